//! What code that is not known is assumed to do with its arguments.

use dyetrace_ir::Protocol;

use super::Solver;
use super::arguments::Arguments;
use super::calls::{Call, CallId};
use super::heap::Key;
use super::reads::How;
use super::rules::{Cause, Rule};
use super::values::{Kind, Origin, Value, ValueId};
use crate::EdgeKind;

impl Solver<'_> {
    pub(super) fn call_unknown(&mut self, at: Cause, id: CallId) {
        let call = self.calls.all[id].clone();
        self.note_target(at, id, None);
        self.lose_callee(at);
        self.lose_arguments(id);
        self.hand_over(at, id, false);
        match call.arguments.positional.first().filter(|_| call.is_decorator) {
            Some(&decorated) => self.flow(decorated, call.out),
            None => self.put(call.out, Value::Unknown),
        }
    }

    /// It may call any function that it is given, unless it is known to print them.
    pub(super) fn hand_over(&mut self, at: Cause, id: CallId, prints: bool) {
        if at.kind == EdgeKind::Assumed || !self.calls.handed_over.insert(id) {
            return;
        }
        let given = self.calls.all[id].arguments.clone();
        for mut value in given.nodes() {
            if Some(value) == given.spread || given.keyword_maps.contains(&value) {
                value = self.part(at, value, Key::All, How::Content);
            }
            match prints {
                true => self.insist(at, value, Rule::Show),
                false => self.insist(at.through(EdgeKind::Assumed), value, Rule::Callback),
            }
        }
    }

    pub(super) fn assume_called(&mut self, at: Cause, value: ValueId) {
        let is_callable = match self.value(value) {
            Value::Closure(..) | Value::Method { .. } | Value::Object(_, Kind::Partial { .. }) => {
                true
            }
            // A literal that the caller itself writes is a set of options.
            Value::Object(Origin::Made(maker, ..), Kind::Record) if maker == at.activation => {
                let options = self.cell(value, Key::All);
                return self.insist(at.through(EdgeKind::Assumed), options, Rule::Callback);
            }
            _ => self.defines(at, value, Protocol::Call),
        };
        if is_callable {
            let arguments =
                Arguments { spread: Some(self.fixed(Value::Unknown)), ..Arguments::default() };
            let (callee, ignored) = (self.only(value), self.temporary());
            self.call(at, callee, Call::new(arguments, ignored));
        }
    }
}
