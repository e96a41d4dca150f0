//! Base classes and method resolution order.

use dyetrace_ir::{Name, Op};
use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;

use crate::evaluate::Evaluator;
use crate::{Atom, ClassId, FunctionId, Known, Program, Type};

/// Ancestors past this many are not searched; it keeps a generated chain from going quadratic.
const MAX_ANCESTORS: usize = 256;

#[derive(Clone, Default)]
struct Bases {
    project: Vec<ClassId>,
    external: Vec<Name>,
    markers: Vec<Name>,
}

pub(crate) fn link_classes(program: &mut Program) {
    let found: Vec<(ClassId, Bases)> = (0..program.functions.len())
        .into_par_iter()
        .flat_map_iter(|function| classes_defined_in(program, FunctionId::new(function)))
        .collect();
    let mut bases: IndexVec<ClassId, Bases> = index_vec![Bases::default(); program.classes.len()];
    // A class may be given its base after it is made.
    for (class, found) in found {
        extend_distinct(&mut bases[class].project, &found.project);
        extend_distinct(&mut bases[class].external, &found.external);
        extend_distinct(&mut bases[class].markers, &found.markers);
    }

    for (class, bases) in bases.iter_mut_enumerated() {
        extend_distinct(&mut bases.project, &interfaces(program, class));
    }

    // Bases first. A class that is its own ancestor finds that base still without ancestors.
    let mut seen = vec![false; bases.len()];
    let mut stack: Vec<(ClassId, bool)> =
        bases.indices().rev().map(|class| (class, false)).collect();
    while let Some((class, is_expanded)) = stack.pop() {
        if is_expanded {
            program.classes[class].mro = linearize(program, class, &bases[class].project);
        } else if !std::mem::replace(&mut seen[class.index()], true) {
            stack.push((class, true));
            stack.extend(bases[class].project.iter().map(|&base| (base, false)));
        }
    }

    for class in bases.indices() {
        for ancestor in program.classes[class].mro.clone() {
            let info = &mut program.classes[class];
            extend_distinct(&mut info.external_bases, &bases[ancestor].external);
            extend_distinct(&mut info.markers, &bases[ancestor].markers);
            if ancestor != class {
                program.classes[ancestor].descendants.push(class);
            }
        }
    }
}

/// Only the project's own: a library's interface gives a class no state and no code.
fn interfaces(program: &Program, class: ClassId) -> Vec<ClassId> {
    let declared = program.class(class).interfaces.iter();
    let known = declared.flat_map(|each| program.declared(program.classes[class].module, each));
    let other = |known| match known {
        Known::Object(Type::Instance { class: base, .. }, _) if base != class => Some(base),
        _ => None,
    };
    known.filter_map(other).collect()
}

fn extend_distinct<T: Copy + PartialEq>(list: &mut Vec<T>, more: &[T]) {
    for item in more {
        if !list.contains(item) {
            list.push(*item);
        }
    }
}

fn classes_defined_in(
    program: &Program,
    function: FunctionId,
) -> impl Iterator<Item = (ClassId, Bases)> {
    program.function(function).instrs.iter().filter_map(move |instr| {
        let Op::Class(index, operands) = &instr.op else { return None };
        let class = program.module_of(function).class_id(*index);
        let mut bases = Bases::default();
        for known in
            operands.iter().flat_map(|&base| Evaluator::new(program).operand(function, base, None))
        {
            match known {
                Known::Atom(Atom::Class(base)) if base != class => {
                    extend_distinct(&mut bases.project, &[base])
                }
                Known::Atom(Atom::External(name)) | Known::Object(Type::External(name), _) => {
                    bases.external.push(name);
                }
                _ => {}
            }
        }
        for marker in &program.class(class).markers {
            bases.markers.extend(program.marker_names(program.classes[class].module, marker));
        }
        Some((class, bases))
    })
}

/// C3 linearization. Where the bases contradict each other, the leftmost wins.
fn linearize(program: &Program, class: ClassId, bases: &[ClassId]) -> Vec<ClassId> {
    let mut lists: Vec<&[ClassId]> =
        bases.iter().map(|&base| &program.classes[base].mro[..]).collect();
    if bases.len() > 1 {
        lists.push(bases);
    }
    let mut order = vec![class];
    while order.len() < MAX_ANCESTORS {
        for list in &mut lists {
            *list = &list[list.iter().take_while(|head| order.contains(head)).count()..];
        }
        let heads = lists.iter().filter_map(|list| list.first().copied());
        let is_free =
            |head: &ClassId| lists.iter().all(|list| !list.iter().skip(1).any(|c| c == head));
        let Some(next) = heads.clone().find(is_free).or(heads.clone().next()) else { break };
        order.push(next);
    }
    order
}
