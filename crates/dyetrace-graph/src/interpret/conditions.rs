//! The conditions that sinks and guards put on the arguments of a call.

use dyetrace_ir::{Const, Name, name};
use dyetrace_link::Atom;
use dyetrace_rules::{Condition, matches_pattern};
use smallvec::SmallVec;

use super::Interpreter;
use super::sinks::SinkCall;
use super::state::{Shape, Value};
use crate::summary::Need;

impl Interpreter<'_, '_> {
    pub(super) fn may_hold(&mut self, condition: &Condition, call: SinkCall<'_>) -> bool {
        self.verdicts(condition, call).contains(&true)
    }

    pub(super) fn must_hold(&mut self, condition: &Condition, call: SinkCall<'_>) -> bool {
        let verdicts = self.verdicts(condition, call);
        !verdicts.is_empty() && !verdicts.contains(&false)
    }

    /// One for each thing that any of the arguments may be.
    fn verdicts(&mut self, condition: &Condition, call: SinkCall<'_>) -> SmallVec<[bool; 4]> {
        let mut verdicts = SmallVec::new();
        for &argument in &condition.args {
            let value = self.argument(argument, call);
            self.demand(value, Need::Setting);
            let matches = |spelled: &Name| {
                condition.patterns.iter().any(|each| matches_pattern(each, spelled))
            };
            verdicts.extend(self.spellings(value).iter().map(matches));
        }
        verdicts
    }

    /// Text of which only the beginning is known ends in `…`, and what is not known at all is `?`.
    fn spellings(&self, value: Value) -> SmallVec<[Name; 2]> {
        let mut spellings = self.library_types(value);
        let (is_typed, has_text) = (!spellings.is_empty(), self.prefixes(value).next().is_some());
        spellings.extend(self.values.shapes(value).into_iter().filter_map(|shape| match shape {
            Shape::Atom(Atom::Const(Const::Str(text))) => Some(text),
            Shape::Atom(Atom::Const(Const::Bool(true))) => Some(name!("true")),
            Shape::Atom(Atom::Const(Const::Bool(false) | Const::Falsy)) => Some(name!("false")),
            Shape::Atom(Atom::Const(Const::Null)) => Some(name!("null")),
            Shape::Atom(Atom::Const(Const::Int(number))) => Some(Name::new(&number.to_string())),
            Shape::Atom(Atom::Text(prefix)) => Some(Name::new(&format!("{prefix}…"))),
            // What a missing field reads as, and what a flag is given beside its value.
            Shape::Atom(Atom::Clean | Atom::External(_)) | Shape::Depends(_) => None,
            Shape::Object(object) if let Some(kind) = self.objects[object].collection() => {
                Some(self.language.collection_type(kind))
            }
            Shape::Object(object) if self.objects[object].is_record() => {
                Some(self.language.root_type())
            }
            Shape::Object(object) if let Some(class) = self.objects[object].class() => {
                Some(self.program.classes[class].name)
            }
            // Beside a known beginning, these only stand for the same text again.
            Shape::Object(_) | Shape::Extends(_) if is_typed || has_text => None,
            _ => Some(name!("?")),
        }));
        spellings
    }
}
