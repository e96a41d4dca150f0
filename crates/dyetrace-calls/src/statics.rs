//! Operands that name a global or a module, which linking alone resolves.

use dyetrace_ir::{Access, Callee, InstrId, Name, Op, Operand, Scope};
use dyetrace_link::{Atom, FunctionId, Known, Member, Program, Type, Variable};
use smallvec::SmallVec;

use crate::body::{Source, source, text_of};

/// Longer chains of attributes are left to the solver.
const MAX_SEGMENTS: usize = 8;

/// What the result of an instruction names: `x`, `import m` or `m.a.b`.
pub(crate) fn named(program: &Program, function: FunctionId, instr: InstrId) -> Option<Member<'_>> {
    let (code, module) = (program.function(function), program.functions[function].module);
    let (mut path, mut at) = (SmallVec::<[Name; 4]>::new(), instr);
    let mut found = loop {
        match code.instrs[at].op {
            Op::LoadVariable(Scope::Module, name) => break program.global(module, name),
            Op::Import(specifier) => match path.pop() {
                Some(name) => break program.imported_member(module, specifier, name)?,
                None => break program.import(module, specifier),
            },
            Op::Load { object, key, access: Access::Attribute | Access::Property }
                if path.len() < MAX_SEGMENTS =>
            {
                path.push(text_of(code, key)?);
                let Source::Instr(owner) = source(code, object) else { return None };
                at = owner;
            }
            _ => return None,
        }
    };
    while let Some(name) = path.pop() {
        found = member_of(program, found, name)?;
    }
    Some(found)
}

pub(crate) fn named_operand(
    program: &Program,
    function: FunctionId,
    operand: Operand,
) -> Option<Member<'_>> {
    let Source::Instr(instr) = source(program.function(function), operand) else { return None };
    named(program, function, instr)
}

/// What a call such as `m.f()` names, where `m` is a module.
pub(crate) fn named_method(
    program: &Program,
    function: FunctionId,
    callee: Callee,
) -> Option<Member<'_>> {
    let Callee::Method { receiver, name, after: None } = callee else { return None };
    member_of(program, named_operand(program, function, receiver)?, name)
}

/// The functions that linking finds in a variable.
pub(crate) fn functions_in<'p>(
    program: &'p Program,
    variable: &'p Variable,
) -> impl Iterator<Item = FunctionId> {
    program.known(variable).iter().filter_map(|known| match *known {
        Known::Atom(Atom::Function(function)) | Known::Object(Type::Closure(function), _) => {
            Some(function)
        }
        _ => None,
    })
}

fn member_of<'p>(program: &'p Program, owner: Member<'p>, name: Name) -> Option<Member<'p>> {
    match owner {
        Member::Atom(Atom::Module(module)) => Some(program.module_member(module, name)),
        _ => None,
    }
}
