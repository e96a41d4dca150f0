//! A method with many overrides gets one summary that stands for them all, so that each call of it
//! costs as much as any other call.

use dyetrace_ir::{ArgumentKind, FunctionKind, Name, ParameterKind};
use dyetrace_link::{Atom, ClassId, FunctionId, Known, Variable};

use super::Arguments;
use super::resolve::{Target, Targets};
use crate::interpret::Interpreter;
use crate::interpret::control::Exit;
use crate::interpret::memory::Members;
use crate::interpret::state::{Heap, Value};
use crate::limits;
use crate::summary::Root;

impl<'e> Interpreter<'_, 'e> {
    /// Takes the methods of this kind out of `members` if they are many, and returns the target
    /// that stands for them.
    pub(super) fn take_virtual(
        &mut self,
        class: ClassId,
        kind: FunctionKind,
        members: &mut Members<'e>,
    ) -> Option<Target> {
        let alike: Members<'e> =
            members.iter().copied().filter(|member| member.method == Some(kind)).collect();
        if alike.len() <= limits::DIRECT_OVERRIDES || self.has_sink(&alike) {
            return None;
        }
        // Its parameters are those of the first that has a receiver and no wrapper.
        let function = alike.iter().find_map(|member| match self.program.known(member)[..] {
            [Known::Atom(Atom::Function(function))] => {
                let is_own = self.method_name(function) == member.name
                    && self.program.function(function).kind == kind;
                (is_own && !self.program.function(function).parameters.is_empty())
                    .then_some(function)
            }
            _ => None,
        })?;
        members.retain(|member| member.method != Some(kind));
        Some(Target::Virtual { function, class })
    }

    /// A rule about one of the methods must see the call itself.
    fn has_sink(&mut self, members: &[&Variable]) -> bool {
        let program = self.program;
        members.iter().flat_map(|member| program.known(member)).any(|known| match *known {
            Known::Atom(Atom::Function(function)) => {
                !self.call_facts(program.functions[function].name).sinks.is_empty()
            }
            _ => false,
        })
    }

    /// Takes the getters out of `members` if they are many, and returns what they give.
    pub(in crate::interpret) fn read_virtual(
        &mut self,
        class: ClassId,
        members: &mut Members<'e>,
        receiver: Value,
    ) -> Option<Value> {
        let target = self.take_virtual(class, FunctionKind::Getter, members)?;
        Some(self.uncertainly(!members.is_empty(), |this| {
            this.call_target(target, Some(receiver), &Arguments::default())
        }))
    }

    /// In place of the function's body, hands its parameters to each method that `class` and its
    /// subclasses have under the same name.
    pub(in crate::interpret) fn run_overrides(&mut self, class: ClassId) -> Exit {
        let mut arguments = Arguments::default();
        for (index, parameter) in self.function.parameters.iter().enumerate() {
            let kind = match parameter.kind {
                ParameterKind::Receiver
                | ParameterKind::PositionalOnly
                | ParameterKind::Ordinary => ArgumentKind::Positional,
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
        let kind = Some(self.function.kind);
        for member in
            self.candidates(class, false, name).into_iter().filter(|member| member.method == kind)
        {
            self.resolve_member(member, receiver, &mut targets);
        }
        self.graph.is_guess = targets.list.len() > limits::LIKELY_OVERRIDES;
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
        let name = Name::new(self.program.functions[function].name.last_segment());
        self.language
            .method(name, self.program.function(function).parameters.len().saturating_sub(1))
    }
}
