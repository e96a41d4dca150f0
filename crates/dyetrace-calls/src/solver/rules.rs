//! What is done with each value that reaches a node.

use dyetrace_ir::{BinaryOp, FunctionKind, InstrId, Name, Protocol};
use dyetrace_link::ClassId;
use index_vec::define_index_type;

use super::Solver;
use super::calls::CallId;
use super::contexts::ActivationId;
use super::heap::Key;
use super::nodes::NodeId;
use super::reads::How;
use super::values::ValueId;
use crate::{EdgeKind, limits};

define_index_type! { pub struct RuleId = u32; }

/// The instruction on whose behalf something is done.
#[derive(Clone, Copy)]
pub(super) struct Cause {
    pub activation: ActivationId,
    pub instr: InstrId,
    /// The kind of any edge that comes of it.
    pub kind: EdgeKind,
    depth: u8,
}

impl Cause {
    pub fn new(activation: ActivationId, instr: InstrId) -> Self {
        Self { activation, instr, kind: EdgeKind::Call, depth: 0 }
    }

    /// One indirection further.
    pub fn through(self, kind: EdgeKind) -> Self {
        Self { kind: self.kind.max(kind), depth: self.depth + 1, ..self }
    }
}

/// Each comment says what the value is.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// An object.
    Read {
        key: Key,
        how: How,
        out: NodeId,
    },
    Write {
        key: Key,
        how: How,
        value: NodeId,
    },
    /// A key.
    ReadAt {
        object: NodeId,
        how: How,
        out: NodeId,
    },
    WriteAt {
        object: NodeId,
        how: How,
        value: NodeId,
    },
    /// A member of the class of `receiver`.
    Bind {
        receiver: ValueId,
        kind: Option<FunctionKind>,
        is_called: bool,
        out: NodeId,
    },
    /// A field of `holder` that is called.
    Hold {
        holder: ValueId,
        out: NodeId,
    },
    /// A member that `value` is assigned over.
    Assign {
        receiver: ValueId,
        value: NodeId,
    },
    /// A base of `class`, whose members can be reached through it.
    Derive {
        class: ValueId,
    },
    /// A base of `class` that only values reveal.
    Inherited {
        class: ClassId,
        receiver: ValueId,
        name: Name,
        is_called: bool,
        out: NodeId,
    },

    /// A collection.
    Extend {
        source: NodeId,
    },
    Reorder,
    /// What `target` is a copy of, from position `offset` on.
    Base {
        target: ValueId,
        offset: i32,
    },
    /// What is copied or sliced. `None` means that positions are lost.
    Copy {
        part: u16,
        offset: Option<i32>,
        out: NodeId,
    },
    /// What the map `target` is given: a map, or pairs.
    Entries {
        target: ValueId,
    },

    /// A callee.
    Call(CallId),
    /// What a library is handed.
    Callback,
    /// A class.
    Instantiate {
        part: u16,
        out: NodeId,
    },
    /// What is thrown.
    Throw,
    /// An object.
    ClassOf {
        out: NodeId,
    },
    Fields {
        out: NodeId,
    },
    Show,
    Serialize,

    /// A left operand.
    Operate {
        op: BinaryOp,
        right: NodeId,
        out: NodeId,
    },
    /// A right operand.
    Reflect {
        op: BinaryOp,
        left: NodeId,
        out: NodeId,
    },
    Concat {
        start: Name,
        out: NodeId,
    },
    /// Anything that is declared to be one of `declared`.
    Refine {
        declared: NodeId,
        out: NodeId,
    },
    /// A class to test `value` against.
    Narrow {
        value: NodeId,
        out: NodeId,
    },
    Keep {
        class: ClassId,
        out: NodeId,
    },
}

impl Solver<'_> {
    pub(super) fn apply(&mut self, rule: RuleId, it: ValueId) {
        self.effort.steps += 1;
        let (at, rule) = self.rules[rule];
        if at.depth > limits::INDIRECTIONS {
            return;
        }
        match rule {
            Rule::Read { key, how, out } => self.read_from(at, it, key, how, out),
            Rule::Write { key, how, value } => self.write_to(at, it, key, how, value),
            Rule::ReadAt { object, how, out } => {
                self.read(at, object, Key::of(self.value(it)), how, out);
            }
            Rule::WriteAt { object, how, value } => {
                self.write(at, object, Key::of(self.value(it)), how, value);
            }
            Rule::Bind { receiver, kind, is_called, out } => {
                self.bind_member(at, it, receiver, kind, is_called, out);
            }
            Rule::Hold { holder, out } => self.hold(it, holder, out),
            Rule::Assign { receiver, value } => self.assign_over(at, it, receiver, value),
            Rule::Derive { class } => self.reach_through(it, class),
            Rule::Inherited { class, receiver, name, is_called, out } => {
                self.read_computed_base(at, (class, it), receiver, name, is_called, out);
            }
            Rule::Extend { source } => self.extend(at, it, source),
            Rule::Reorder => self.reorder(it),
            Rule::Base { target, offset } => self.add_base(target, it, offset),
            Rule::Copy { part, offset, out } => self.copy(at, it, part, offset, out),
            Rule::Entries { target } => self.add_entries(at, target, it),
            Rule::Call(call) => self.call_value(at, call, it),
            Rule::Callback => self.assume_called(at, it),
            Rule::Instantiate { part, out } => self.instantiate(at, it, part, out),
            Rule::Throw => self.throw(at, it),
            Rule::ClassOf { out } => self.class_of(it, out),
            Rule::Fields { out } => self.fields_of(at, it, out),
            Rule::Show => self.convert(at, it, Protocol::Text),
            Rule::Serialize => self.convert(at, it, Protocol::Data),
            Rule::Operate { op, right, out } => self.operate(at, op, it, right, out),
            Rule::Reflect { op, left, out } => self.reflect(at, op, left, it, out),
            Rule::Concat { start, out } => self.concat(start, it, out),
            Rule::Refine { declared, out } => self.refine(it, declared, out),
            Rule::Narrow { value, out } => self.narrow(at, value, it, out),
            Rule::Keep { class, out } => self.keep_instance(it, class, out),
        }
    }
}
