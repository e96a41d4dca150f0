//! A method with many overrides gets one summary that stands for them all, so that each call of it
//! costs as much as any other call.

use dyetrace_ir::{ArgumentKind, FunctionKind, Name, ParameterKind};
use dyetrace_link::{Atom, ClassId, FunctionId, Known, Variable};

use super::Arguments;
use super::resolve::{Target, Targets};
use crate::interpret::Interpreter;
use crate::interpret::control::Exit;
use crate::interpret::state::{Heap, Value};
use crate::limits;
use crate::summary::Root;

impl<'e> Interpreter<'_, 'e> {
    /// The target that stands for all of `members`, if they are many and alike.
    pub(super) fn virtual_target(
        &self,
        class: ClassId,
        members: &[&'e Variable],
    ) -> Option<Target> {
        let kind = members
            .first()?
            .method
            .filter(|kind| matches!(kind, FunctionKind::Plain | FunctionKind::Getter))?;
        if members.len() <= limits::DIRECT_OVERRIDES
            || members.iter().any(|member| member.method != Some(kind))
        {
            return None;
        }
        // Its parameters are those of one of them.
        let function = members.iter().find_map(|member| match self.program.known(member)[..] {
            [Known::Atom(Atom::Function(function))]
                if self.program.functions[function].name.last_segment() == &*member.name =>
            {
                Some(function)
            }
            _ => None,
        });
        function
            .filter(|&function| !self.program.function(function).parameters.is_empty())
            .map(|function| Target::Virtual { function, class })
    }

    pub(in crate::interpret) fn call_virtual(
        &mut self,
        class: ClassId,
        members: &[&'e Variable],
        receiver: Value,
    ) -> Option<Value> {
        let target = self.virtual_target(class, members)?;
        Some(self.call_target(target, Some(receiver), &Arguments::default()))
    }

    /// In place of the function's body, hands its parameters to each method that `class` and its
    /// subclasses have under the same name.
    pub(in crate::interpret) fn run_overrides(&mut self, class: ClassId) -> Exit {
        let mut arguments = Arguments::default();
        for (index, parameter) in self.function.parameters.iter().enumerate() {
            let kind = match parameter.kind {
                ParameterKind::PositionalOnly | ParameterKind::Ordinary => ArgumentKind::Positional,
                ParameterKind::KeywordOnly => ArgumentKind::Keyword(parameter.name),
                ParameterKind::Rest => ArgumentKind::Spread,
                ParameterKind::KeywordRest => ArgumentKind::SpreadKeywords,
            };
            let value = self.input(Root::Parameter(index as u16));
            self.add_argument(&mut arguments, kind, value);
        }
        let receiver = if arguments.positional.is_empty() {
            Value::NONE
        } else {
            arguments.positional.remove(0)
        };
        let (name, mut targets) = (self.method_name(self.id), Targets::default());
        for member in self.candidates(class, false, name) {
            self.resolve_member(member, receiver, &mut targets);
        }
        // Each starts from the same heap, so that one's writes are not what the next one reads.
        let mut exit = Exit::default();
        for (target, receiver) in targets.list {
            self.heap = Heap::default();
            let result =
                self.within(target.step(), |this| this.call_target(target, receiver, &arguments));
            exit.returned = self.values.join(exit.returned, result);
            self.merge_into(&mut exit.normal, self.heap.clone());
        }
        exit.thrown = self.thrown;
        exit
    }

    fn method_name(&self, function: FunctionId) -> Name {
        Name::new(self.program.functions[function].name.last_segment())
    }
}
