//! Calls and parameters, for the backward evaluator.

use dyetrace_ir::{
    Argument, ArgumentKind, Callee, FunctionKind, Name, Op, ParameterKind, Protocol,
};
use smallvec::smallvec;

use super::{Activation, Env, Evaluator, add_member, atom, unknown, with_declared};
use crate::{
    Atom, CallResult, ClassId, FunctionId, Kept, Key, Known, Knowns, Members, Type, add_known,
};

/// How many of a class's constructions are asked what they pass.
const MAX_CONSTRUCTIONS: usize = 6;

#[derive(Default)]
struct Arguments {
    positional: Vec<Knowns>,
    keywords: Vec<(Name, Knowns)>,
}

impl Evaluator<'_> {
    pub(super) fn parameter(&mut self, function: FunctionId, index: usize, env: Env<'_>) -> Knowns {
        let declared = self.program.parameter_type(function, index);
        if let Some(given) = env.and_then(|env| env.arguments[index].clone()) {
            return with_declared(given, declared);
        }
        let mut found = declared;
        if env.is_none() && self.follows_calls && index > 0 {
            let passed = self.constructor_arguments(function, index);
            // The declared type already covers the objects; only addresses add to it.
            let is_declared = !found.is_empty();
            add_known(
                &mut found,
                passed.into_iter().filter(|known| !is_declared || matches!(known, Known::Atom(_))),
            );
        }
        if env.is_none() && found.is_empty() {
            found = self.installed_with(function, index);
        }
        if let Some(dyetrace_ir::DefaultValue::Const(default)) =
            self.program.function(function).parameters[index].default
        {
            add_known(&mut found, atom(Atom::Const(default)));
        }
        add_known(&mut found, unknown());
        found
    }

    pub(crate) fn installed_with(&mut self, function: FunctionId, index: usize) -> Knowns {
        let (program, mut found) = (self.program, Knowns::new());
        let position = index.checked_sub(usize::from(program.function(function).takes_receiver()));
        for site in program.installations.get(&function).into_iter().flatten() {
            if let Op::Call(_, arguments) = &program.function(site.function).instrs[site.instr].op
                && let Some(argument) = position.and_then(|position| arguments.get(position))
            {
                let passed = self.operand(site.function, argument.value, None);
                add_known(&mut found, passed.into_iter().filter(Known::is_hint));
            }
        }
        found
    }

    /// What the project passes to an initializer: the way that a class learns its collaborators.
    fn constructor_arguments(&mut self, function: FunctionId, index: usize) -> Knowns {
        let program = self.program;
        let language = program.module_of(function).language;
        let initializers = language.protocol(Protocol::Initialize);
        let is_initializer = initializers
            .iter()
            .any(|name| **name == *program.functions[function].name.last_segment());
        let Some(class) = program.functions[function].class.filter(|_| is_initializer) else {
            return Knowns::new();
        };
        let sites =
            program.constructions.get(&Name::new(program.classes[class].name.last_segment()));
        let (name, mut found) = (program.function(function).parameters[index].name, Knowns::new());
        for site in sites.into_iter().flatten().take(MAX_CONSTRUCTIONS) {
            let Op::Call(callee, arguments) =
                &program.function(site.function).instrs[site.instr].op
            else {
                continue;
            };
            let count =
                arguments.iter().filter(|each| each.kind == ArgumentKind::Positional).count();
            if language.has_overloads() && count + 1 != program.function(function).parameters.len()
            {
                continue;
            }
            let mut positional =
                arguments.iter().take_while(|each| each.kind == ArgumentKind::Positional);
            let named = arguments.iter().find(|each| each.kind == ArgumentKind::Keyword(name));
            let Some(argument) = named.or_else(|| positional.nth(index - 1)) else { continue };
            if self.callee(site.function, *callee, None).contains(&Known::Atom(Atom::Class(class)))
            {
                let passed = self.operand(site.function, argument.value, None);
                add_known(&mut found, passed.into_iter().filter(Known::is_hint).map(inexact));
            }
        }
        found
    }

    pub(crate) fn callee(&mut self, function: FunctionId, callee: Callee, env: Env<'_>) -> Knowns {
        match callee {
            Callee::Value(callee) | Callee::Decorator(callee) => {
                self.operand(function, callee, env)
            }
            Callee::Method { after: Some(_), .. } => unknown(),
            Callee::Method { receiver, name, .. } => {
                let receiver = self.operand(function, receiver, env);
                let mut found = self.load(&receiver, Key::Name(name));
                // Stands for "text made from this address", as after `.rstrip("/")`.
                add_known(&mut found, addresses(&receiver));
                found
            }
        }
    }

    pub(super) fn call(
        &mut self,
        function: FunctionId,
        callee: Callee,
        given: &[Argument],
        env: Env<'_>,
    ) -> Knowns {
        let targets = self.callee(function, callee, env);
        let (mut arguments, mut is_spread) = (Arguments::default(), false);
        for argument in given {
            match argument.kind {
                ArgumentKind::Positional if !is_spread => {
                    arguments.positional.push(self.operand(function, argument.value, env));
                }
                ArgumentKind::Keyword(name) => {
                    arguments.keywords.push((name, self.operand(function, argument.value, env)));
                }
                _ => is_spread = true,
            }
        }
        let mut found = Knowns::new();
        targets
            .iter()
            .for_each(|target| add_known(&mut found, self.apply(target, None, &arguments)));
        if let Callee::Decorator(_) = callee {
            found.retain(|known| {
                matches!(known, Known::Atom(Atom::Function(_)) | Known::Object(Type::Closure(_), _))
            });
            if found.is_empty() {
                return arguments.positional.pop().unwrap_or_else(unknown);
            }
        }
        found
    }

    fn apply(&mut self, target: &Known, receiver: Option<Known>, arguments: &Arguments) -> Knowns {
        match target {
            &Known::Atom(Atom::Function(function)) => {
                self.invoke(function, Members::default(), receiver, arguments)
            }
            Known::Object(Type::Closure(function), captured) => {
                self.invoke(*function, captured.clone(), receiver, arguments)
            }
            &Known::Atom(Atom::Class(class)) => smallvec![self.construct(class, arguments)],
            Known::Object(Type::Method(name), members) => {
                let mut found = Knowns::new();
                for receiver in members.get(Key::Receiver) {
                    add_known(&mut found, self.apply_method(receiver, *name, arguments));
                }
                found
            }
            &Known::Atom(Atom::External(name)) | &Known::Object(Type::External(name), _) => {
                self.library_call(name, arguments)
            }
            Known::Atom(Atom::Text(_)) => smallvec![target.clone()],
            _ => unknown(),
        }
    }

    fn apply_method(&mut self, receiver: &Known, name: Name, arguments: &Arguments) -> Knowns {
        let (&Known::Atom(Atom::Class(class)) | &Known::Object(Type::Instance { class, .. }, _)) =
            receiver
        else {
            return unknown();
        };
        let Some(variable) = self.program.class_member(class, name, None) else { return unknown() };
        let first = match variable.method {
            Some(FunctionKind::Static) => None,
            Some(FunctionKind::OnClass) => Some(Known::Atom(Atom::Class(class))),
            _ => Some(receiver.clone()),
        };
        let mut found = Knowns::new();
        for target in self.variable(variable, None) {
            if matches!(target, Known::Atom(Atom::Function(_)) | Known::Object(Type::Closure(_), _))
            {
                add_known(&mut found, self.apply(&target, first.clone(), arguments));
            }
        }
        if found.is_empty() { unknown() } else { found }
    }

    fn activate(
        &self,
        function: FunctionId,
        captured: Members,
        receiver: Option<Known>,
        given: &Arguments,
    ) -> Activation {
        let absent = self.program.function(function).takes_receiver().then_some(Known::UNKNOWN);
        let receiver = receiver.or(absent).map(|receiver| smallvec![receiver]);
        let mut positional = receiver.into_iter().chain(given.positional.iter().cloned());
        let parameters = self.program.function(function).parameters.iter();
        let arguments = parameters.map(|parameter| {
            let named = || {
                given
                    .keywords
                    .iter()
                    .find(|keyword| keyword.0 == parameter.name)
                    .map(|k| k.1.clone())
            };
            match parameter.kind {
                ParameterKind::Receiver
                | ParameterKind::PositionalOnly
                | ParameterKind::Ordinary => positional.next().or_else(named),
                ParameterKind::KeywordOnly => named(),
                ParameterKind::Rest | ParameterKind::KeywordRest => None,
            }
        });
        Activation { function, arguments: arguments.collect(), captured }
    }

    fn invoke(
        &mut self,
        function: FunctionId,
        captured: Members,
        receiver: Option<Known>,
        given: &Arguments,
    ) -> Knowns {
        let (program, mut found) = (self.program, Knowns::new());
        if self.fuel == 0 {
            return unknown();
        }
        let (code, activation) =
            (program.function(function), self.activate(function, captured, receiver, given));
        for block in code.blocks.indices() {
            if let Op::Return(value) = *code.terminator(block) {
                add_known(&mut found, self.operand(function, value, Some(&activation)));
            }
        }
        if found.is_empty() {
            found = unknown();
        }
        let declared = code
            .returns
            .as_ref()
            .map(|ty| program.declared(program.functions[function].module, ty));
        with_declared(found, declared.unwrap_or_default())
    }

    /// An instance, with what its own initializer stores from the arguments.
    fn construct(&mut self, class: ClassId, given: &Arguments) -> Known {
        let (program, ty) = (self.program, Type::Instance { class, exact: true });
        let mut members = Vec::new();
        if given
            .positional
            .iter()
            .chain(given.keywords.iter().map(|k| &k.1))
            .flatten()
            .any(Known::is_hint)
        {
            let language = program.modules[program.classes[class].module].language;
            let mut initializers = language.protocol(Protocol::Initialize).iter();
            let member = |&name| language.method(name, given.positional.len());
            match initializers.find_map(|name| program.class_member(class, member(name), None)) {
                Some(initializer) => {
                    for known in self.variable(initializer, None) {
                        if let Known::Atom(Atom::Function(function)) = known {
                            self.stored_fields(function, Known::object(ty), given, &mut members);
                        }
                    }
                }
                None => given.keywords.iter().for_each(|(name, known)| {
                    add_member(&mut members, Key::Name(*name), known.clone())
                }),
            }
        }
        Known::Object(ty, Members::new(members))
    }

    fn stored_fields(
        &mut self,
        function: FunctionId,
        this: Known,
        given: &Arguments,
        members: &mut Vec<(Key, Knowns)>,
    ) {
        let code = self.program.function(function);
        let activation = self.activate(function, Members::default(), Some(this), given);
        for instr in &code.instrs {
            if let Op::Store { object, key, value, .. } = instr.op
                && let (Some(Op::Parameter(0)), Some(key)) =
                    (code.origin(object), code.constant(key))
            {
                add_member(members, Key::of(key), self.operand(function, value, Some(&activation)));
            }
        }
    }

    fn library_call(&mut self, name: Name, given: &Arguments) -> Knowns {
        let mut members = Vec::new();
        for (name, known) in &given.keywords {
            // A switch that is turned on may make a sink of the object's methods.
            if known[..] == [Known::Atom(Atom::Const(dyetrace_ir::Const::Bool(true)))] {
                members.push((Key::Name(*name), known.clone()));
            }
            add_member(&mut members, Key::Name(*name), known.clone());
        }
        let ty = match self.program.library.call_result(name) {
            CallResult::Argument(index) => {
                return given.positional.get(index).cloned().unwrap_or_else(unknown);
            }
            CallResult::Collection(kind) => Type::Collection(kind),
            CallResult::Instance(name) => Type::External(name),
            CallResult::Partial => {
                let keys = std::iter::once(Key::Callee).chain((0..).map(Key::Index));
                keys.zip(&given.positional)
                    .for_each(|(key, known)| add_member(&mut members, key, known.clone()));
                Type::Partial(given.positional.len().saturating_sub(1).min(u8::MAX.into()) as u8)
            }
        };
        let is_told = |argument: &Knowns| argument.iter().any(Known::is_hint);
        let kept = given.positional.iter().any(is_told).then(|| self.program.library.kept_by(name));
        for Kept { field, position, option } in kept.into_iter().flatten() {
            let argument = given.positional.get(position).cloned().unwrap_or_default();
            let kept = option.map(|option| self.load(&argument, Key::Name(option)));
            add_member(
                &mut members,
                Key::Name(field),
                kept.unwrap_or(argument)
                    .into_iter()
                    .filter(
                        |known| matches!(known, Known::Atom(atom) if atom.text_prefix().is_some()),
                    )
                    .collect(),
            );
        }
        let is_plain_function = matches!(ty, Type::External(name) if !name.is_class_like());
        let passed = given.positional.iter().chain(given.keywords.iter().map(|keyword| &keyword.1));
        let passed: Knowns = passed.flat_map(|known| addresses(known)).collect();
        if !is_plain_function {
            given.positional.iter().take(1).for_each(|first| {
                add_member(&mut members, Key::Index(0), addresses(first).collect())
            });
        }
        let mut found: Knowns = smallvec![Known::Object(ty, Members::new(members))];
        // An address that goes into a function, as a default or a base, is likely to come out.
        add_known(&mut found, passed.into_iter().filter(|_| is_plain_function));
        found
    }
}

fn addresses(knowns: &[Known]) -> impl Iterator<Item = Known> {
    knowns.iter().filter(|known| known.is_hint()).filter_map(|known| match known {
        Known::Atom(atom) => atom
            .text_prefix()
            .filter(|text| text.contains("://"))
            .map(|prefix| Known::Atom(Atom::Text(prefix))),
        Known::Object(..) => None,
    })
}

/// Callers outside the project may pass a subclass.
fn inexact(known: Known) -> Known {
    match known {
        Known::Object(Type::Instance { class, .. }, members) => {
            Known::Object(Type::Instance { class, exact: false }, members)
        }
        other => other,
    }
}
