//! Operators and text: the methods behind them, and the keys that they build.

use dyetrace_ir::{BinaryOp, Collection, Const, Name, Protocol};

use super::Solver;
use super::heap::Key;
use super::nodes::NodeId;
use super::reads::How;
use super::rules::{Cause, Rule};
use super::values::{Kind, Value, ValueId};
use crate::limits;

/// Whether the text could be, or start, the name of a member or a key in a table of functions.
fn is_key_like(text: &str) -> bool {
    text.len() <= limits::KEY_LENGTH
        && text.chars().all(|c| c.is_alphanumeric() || "_-:$".contains(c))
}

impl Solver<'_> {
    pub(super) fn binary(
        &mut self,
        at: Cause,
        op: BinaryOp,
        left: NodeId,
        right: NodeId,
        out: NodeId,
    ) {
        self.insist(at, left, Rule::Operate { op, right, out });
        let reflected = self.language(at).protocol(Protocol::ReflectedOperator(op));
        if reflected.iter().any(|&name| self.program.is_defined(name)) {
            self.derive(out, right, at, Rule::Reflect { op, left, out });
        }
    }

    pub(super) fn operate(
        &mut self,
        at: Cause,
        op: BinaryOp,
        left: ValueId,
        right: NodeId,
        out: NodeId,
    ) {
        match (self.value(left), op) {
            _ if self.defines(at, left, Protocol::Operator(op)) => {
                self.call_protocol(at, left, Protocol::Operator(op), &[right], out);
            }
            (Value::Const(Const::Str(start)), BinaryOp::Add) if is_key_like(&start) => {
                self.derive(out, right, at, Rule::Concat { start, out });
            }
            (Value::Text(_), BinaryOp::Add) => self.add(out, left),
            (Value::Const(Const::Str(_)) | Value::Text(_), _) => self.put(out, Value::any_text()),
            (Value::Object(_, kind @ Kind::Collection(collection)), _) => {
                let joined = self.make(at, 0, kind);
                if collection == Collection::Map {
                    self.add_base(joined, left, 0);
                    self.insist(at, right, Rule::Base { target: joined, offset: 0 });
                } else {
                    let cell = self.cell(joined, Key::Any);
                    self.load(left, Key::All, cell);
                    if op != BinaryOp::Multiply {
                        self.read(at, right, Key::All, How::Content, cell);
                    }
                }
                self.add(out, joined);
            }
            (Value::Const(_) | Value::Scalar, _) => self.put(out, Value::Scalar),
            _ => self.put(out, Value::Unknown),
        }
    }

    pub(super) fn reflect(
        &mut self,
        at: Cause,
        op: BinaryOp,
        left: NodeId,
        right: ValueId,
        out: NodeId,
    ) {
        self.call_protocol(at, right, Protocol::ReflectedOperator(op), &[left], out);
    }

    pub(super) fn concat(&mut self, start: Name, end: ValueId, out: NodeId) {
        let (end, text): (Name, fn(Name) -> Value) = match self.value(end) {
            Value::Const(Const::Str(end)) => (end, |whole| Value::Const(Const::Str(whole))),
            Value::Text(end) => (end, Value::Text),
            _ => return self.put(out, Value::Text(start)),
        };
        let joined = [start.as_str(), end.as_str()].concat();
        // The start says more than would be left of too many whole names.
        let has_room = self.nodes[out].values.len() < usize::from(self.detail.constants / 2);
        self.put(
            out,
            if has_room && is_key_like(&joined) {
                text(Name::new(&joined))
            } else {
                Value::Text(start)
            },
        );
    }

    pub(super) fn format(&mut self, at: Cause, parts: &[NodeId], out: NodeId) {
        let variable = |this: &Self, part: &NodeId| this.fixed_key(*part).is_none();
        for part in parts {
            if variable(self, part) {
                self.on(*part, at, Rule::Show);
            }
        }
        match (parts.first().and_then(|&first| self.fixed_key(first)), parts) {
            (Some(Key::Name(start)), &[_, end]) if is_key_like(&start) => {
                self.derive(out, end, at, Rule::Concat { start, out });
            }
            (Some(Key::Name(start)), _) if is_key_like(&start) => self.put(out, Value::Text(start)),
            _ => self.put(out, Value::any_text()),
        }
    }

    /// Runs a protocol whose result holds no functions.
    pub(super) fn convert(&mut self, at: Cause, value: ValueId, protocol: Protocol) {
        if self.defines(at, value, protocol) {
            let ignored = self.temporary();
            self.call_protocol(at, value, protocol, &[], ignored);
        }
    }
}
