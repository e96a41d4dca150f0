//! Functions that a framework will call: because they were handed to it, as in
//! `app.get("/notes", list)`, because they override one of its methods, or by their name and place.

use dyetrace_ir::{Argument, ArgumentKind, Callee, Const, Function, Name, Op, Operand, name};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::evaluate::Evaluator;
use crate::{Atom, FunctionId, Known, Program, Site, Type};

/// Calls such as `login_required(view)` that a handler is looked for within.
const MAX_WRAPPERS: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Registration {
    /// What the models know this kind of handler by.
    pub name: Name,
    /// The text that it was registered under.
    pub route: Option<Name>,
    /// The call that it was handed to.
    pub site: Option<Site>,
}

impl Program {
    pub fn registrations(&self, function: FunctionId) -> &[Registration] {
        self.registrations.get(&function).map_or(&[], Vec::as_slice)
    }
}

pub(crate) fn find(program: &Program) -> FxHashMap<FunctionId, Vec<Registration>> {
    let all: Vec<(FunctionId, Registration)> = (0..program.functions.len())
        .into_par_iter()
        .map(FunctionId::new)
        .flat_map_iter(|function| by_name(program, function).chain(made_in(program, function)))
        .collect();
    let mut found: FxHashMap<FunctionId, Vec<Registration>> = FxHashMap::default();
    for (function, registration) in all {
        found.entry(function).or_default().push(registration);
    }
    found
}

fn by_name(
    program: &Program,
    function: FunctionId,
) -> impl Iterator<Item = (FunctionId, Registration)> {
    let info = &program.functions[function];
    let method = info.name.last_segment();
    let class = info.class.filter(|_| program.library.may_register(method));
    let bases = class.into_iter().flat_map(|class| &program.classes[class].external_bases);
    let names = bases.map(|base| base.dot(method)).chain([info.name]);
    names
        .filter(|&name| program.library.registers(name))
        .map(move |name| (function, Registration { name, route: None, site: None }))
}

fn made_in(program: &Program, function: FunctionId) -> Vec<(FunctionId, Registration)> {
    let (code, mut found) = (program.function(function), Vec::new());
    for (id, instr) in code.instrs.iter_enumerated() {
        let site = Some(Site { function, instr: id });
        let Op::Call(callee, given) = &instr.op else { continue };
        // `@route("/notes")` is two calls: the first has the route, and the second the function.
        let (callee, settings) = match *callee {
            Callee::Decorator(maker) if let Some(Op::Call(callee, first)) = code.origin(maker) => {
                (*callee, first)
            }
            callee => (callee, given),
        };
        let Some(written) = written_name(code, callee) else { continue };
        if !program.library.may_register(&written) {
            continue;
        }
        let mut handlers = Vec::new();
        add_handlers(program, function, given, MAX_WRAPPERS, &mut handlers);
        if handlers.is_empty() {
            continue;
        }
        let route = settings.first().and_then(|first| match code.constant(first.value)? {
            Const::Str(route) => Some(route),
            _ => None,
        });
        let mut knowns = Evaluator::new(program).callee(function, callee, None);
        // A setting such as `response_class=Html` says more about the handler.
        for setting in settings.iter().filter(|each| matches!(each.kind, ArgumentKind::Keyword(_)))
        {
            knowns.extend(Evaluator::shallow(program).operand(function, setting.value, None));
        }
        let names = knowns.iter().filter_map(|known| match *known {
            Known::Atom(Atom::External(name)) | Known::Object(Type::External(name), _) => {
                Some(name)
            }
            _ => None,
        });
        let is_path = route.is_some_and(|route| route.starts_with('/'));
        let names = names.chain(is_path.then(|| name!("?").member(written)));
        for name in names.filter(|&name| program.library.registers(name)) {
            found.extend(
                handlers.iter().map(|&handler| (handler, Registration { name, route, site })),
            );
        }
    }
    found
}

fn written_name(code: &Function, callee: Callee) -> Option<Name> {
    match callee {
        Callee::Method { name, .. } => Some(name),
        Callee::Decorator(_) => None,
        Callee::Value(callee) => match *code.origin(callee)? {
            Op::LoadVariable(_, name) => Some(name.as_written()),
            Op::Load { key, .. } if let Some(Const::Str(name)) = code.constant(key) => Some(name),
            _ => None,
        },
    }
}

fn add_handlers(
    program: &Program,
    function: FunctionId,
    given: &[Argument],
    wrappers: u32,
    found: &mut Vec<FunctionId>,
) {
    for operand in given.iter().map(|argument| argument.value) {
        match (operand, program.function(function).origin(operand)) {
            (Operand::Const(_), _) => {}
            (_, Some(Op::Call(_, inner))) if wrappers > 0 => {
                add_handlers(program, function, inner, wrappers - 1, found)
            }
            _ => {
                let knowns = Evaluator::shallow(program).operand(function, operand, None);
                found.extend(knowns.iter().filter_map(|known| match *known {
                    Known::Atom(Atom::Function(handler)) => Some(handler),
                    _ => None,
                }));
            }
        }
    }
}
