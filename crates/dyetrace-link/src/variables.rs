//! Indexes the stores to every variable that outlives a call.

use std::sync::OnceLock;

use dyetrace_ir::{
    Access, Callee, Const, Function, FunctionIndex, FunctionKind, Name, Op, Operand, Scope,
};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::evaluate::Evaluator;
use crate::{
    Atom, FunctionId, Known, ModuleId, ModuleInfo, Namespace, Program, Site, Type, Variable,
};

/// The object, name and value of `object.name = value`.
fn attribute_store(function: &Function, op: &Op) -> Option<(Operand, Name, Operand)> {
    match *op {
        Op::Store { object, key, access: Access::Attribute, value } => {
            match function.constant(key)? {
                Const::Str(name) => Some((object, name, value)),
                _ => None,
            }
        }
        _ => None,
    }
}

/// The function that `value` defines, under any decorators.
fn defined_function(function: &Function, mut value: Operand) -> Option<FunctionIndex> {
    loop {
        match function.origin(value)? {
            Op::Closure(index) => return Some(*index),
            Op::Call(Callee::Decorator(_), arguments) => value = arguments.first()?.value,
            _ => return None,
        }
    }
}

fn is_import(function: &Function, value: Operand) -> bool {
    match function.origin(value) {
        Some(Op::Import(_)) => true,
        Some(Op::Load { object, .. }) => matches!(function.origin(*object), Some(Op::Import(_))),
        _ => false,
    }
}

type Variables = FxHashMap<(Namespace, Name), Variable>;

fn entry(variables: &mut Variables, namespace: Namespace, name: Name) -> &mut Variable {
    variables.entry((namespace, name)).or_insert_with(|| Variable {
        namespace,
        name,
        definitions: SmallVec::new(),
        method: None,
        setter: None,
        is_shared: false,
        is_reassigned: false,
        is_import: true,
        known: OnceLock::new(),
    })
}

pub(crate) fn index_variables(id: ModuleId, module: &mut ModuleInfo) {
    let mut variables = Variables::default();
    let mut mentioned_elsewhere = FxHashSet::default();
    let place = |scope: Scope| match scope {
        Scope::Module => (Namespace::Module(id), FunctionIndex::new(0)),
        Scope::Function(owner) => (Namespace::Frame(module.function_id(owner)), owner),
    };
    for (index, function) in module.ir.functions.iter_enumerated() {
        for (instr, op) in function.instrs.iter_enumerated().map(|(id, instr)| (id, &instr.op)) {
            let (namespace, name, value, is_owner) = match *op {
                Op::LoadVariable(scope, name) if place(scope).1 != index => {
                    mentioned_elsewhere.insert((place(scope).0, name));
                    continue;
                }
                Op::StoreVariable(scope, name, value) => {
                    (place(scope).0, name, value, place(scope).1 == index)
                }
                _ => {
                    let Some((object, name, value)) = attribute_store(function, op) else {
                        continue;
                    };
                    let Some(namespace) = own_namespace(module, function, object) else { continue };
                    (namespace, name, value, true)
                }
            };
            let variable = entry(&mut variables, namespace, name);
            let defined = defined_function(function, value);
            let kind = defined.map(|defined| module.ir.functions[defined].kind);
            if kind == Some(FunctionKind::Setter) {
                variable.setter = defined.map(|setter| module.function_id(setter));
                continue;
            }
            variable.definitions.push(Site { function: module.function_id(index), instr });
            variable.method = kind.or(variable.method);
            variable.is_reassigned |= !is_owner;
            variable.is_import &= is_import(function, value);
        }
    }
    for (key, variable) in &mut variables {
        variable.is_shared = variable.is_reassigned || mentioned_elsewhere.contains(key);
    }
    module.variables = variables;
}

pub(crate) fn index_packages(program: &mut Program) {
    for (id, module) in program.modules.iter_enumerated() {
        let Some(package) = module.package else { continue };
        let own = module
            .variables
            .values()
            .filter(|each| each.namespace == Namespace::Module(id) && !each.is_import);
        own.for_each(|each| _ = program.package_members.entry((package, each.name)).or_insert(id));
    }
}

/// The namespace of a class that is being defined, or of a method's receiver.
fn own_namespace(module: &ModuleInfo, function: &Function, object: Operand) -> Option<Namespace> {
    let is_receiver = |op: &Op| match *op {
        Op::Parameter(0) => true,
        // A receiver that an inner function captures.
        Op::LoadVariable(Scope::Function(_), name) => {
            function.parameters.first().is_some_and(|first| first.name == name)
        }
        _ => false,
    };
    match function.origin(object)? {
        Op::Class(class, _) => Some(Namespace::Class(module.class_id(*class))),
        op if is_receiver(op) => {
            let class = module.class_id(function.class?);
            match function.kind {
                FunctionKind::Static => None,
                FunctionKind::OnClass => Some(Namespace::Class(class)),
                _ => Some(Namespace::Instances(class)),
            }
        }
        _ => None,
    }
}

enum DistantUse {
    /// A store to an attribute of a module, a class, a function or an object literal, with the
    /// function that it defines.
    Store(Namespace, Name, Option<FunctionId>),
    /// A field of an object literal that may be given a function.
    Callable(Name),
    Construction(Name),
}

pub(crate) fn index_distant_uses(program: &mut Program) {
    let class_names: FxHashSet<Name> =
        program.classes.iter().map(|class| Name::new(class.name.last_segment())).collect();
    let uses: Vec<(Site, DistantUse)> = (0..program.functions.len())
        .into_par_iter()
        .flat_map_iter(|function| distant_uses(program, FunctionId::new(function), &class_names))
        .collect();
    for (site, found) in uses {
        match found {
            DistantUse::Construction(name) => {
                program.constructions.entry(name).or_default().push(site)
            }
            DistantUse::Callable(name) => _ = program.function_names.insert(name),
            DistantUse::Store(namespace, name, defined) => {
                if let Namespace::Record(literal) = namespace {
                    program.records_with_methods.insert(literal);
                    defined
                        .into_iter()
                        .for_each(|method| program.functions[method].holder = Some(literal));
                }
                let method = defined.map(|defined| program.function(defined).kind);
                let home = program.home(namespace);
                let variable = entry(&mut program.modules[home].variables, namespace, name);
                if method == Some(FunctionKind::Setter) {
                    variable.setter = defined;
                    continue;
                }
                variable.definitions.push(site);
                variable.method = variable.method.or(method);
                (variable.is_shared, variable.is_reassigned, variable.is_import) =
                    (true, true, false);
            }
        }
    }
    for variable in program.modules.iter().flat_map(|module| module.variables.values()) {
        program.function_names.extend(variable.method.map(|_| variable.name));
        if let (Namespace::Class(class), Some(_)) = (variable.namespace, variable.method) {
            program.definers.entry(variable.name).or_default().push(class);
        }
    }
    program.definers.values_mut().for_each(|classes| classes.sort_unstable());
}

fn distant_uses(
    program: &Program,
    id: FunctionId,
    class_names: &FxHashSet<Name>,
) -> Vec<(Site, DistantUse)> {
    let (function, mut uses) = (program.function(id), Vec::new());
    for (instr, op) in function.instrs.iter_enumerated().map(|(id, instr)| (id, &instr.op)) {
        let site = Site { function: id, instr };
        let called = match *op {
            Op::Call(Callee::Method { name, .. }, _) => Some(name),
            Op::Call(Callee::Value(callee), _) => match function.origin(callee) {
                Some(&Op::LoadVariable(_, name)) => Some(name.as_written()),
                Some(&Op::Class(class, _)) => {
                    Some(Name::new(program.module_of(id).ir.classes[class].name.last_segment()))
                }
                _ => None,
            },
            _ => None,
        };
        if let Some(name) = called.filter(|name| class_names.contains(name)) {
            uses.push((site, DistantUse::Construction(name)));
        }
        let Some((object, name, value)) = attribute_store(function, op) else { continue };
        let defined =
            defined_function(function, value).map(|index| program.module_of(id).function_id(index));
        let may_be_code = function.constant(value).is_none();
        match function.origin(object) {
            Some(Op::LoadVariable(..) | Op::Import(_) | Op::Load { .. } | Op::Closure(_)) => {}
            Some(Op::Parameter(_)) if program.installations.contains_key(&id) => {}
            Some(Op::Record) if defined.is_some() => {}
            Some(Op::Record) if may_be_code => {
                uses.push((site, DistantUse::Callable(name)));
                continue;
            }
            _ => continue,
        }
        for known in Evaluator::shallow(program).operand(id, object, None) {
            let namespace = match known {
                Known::Atom(Atom::Module(module)) => program.holder(module, name),
                Known::Atom(Atom::Class(class)) => Namespace::Class(class),
                Known::Atom(Atom::Function(function)) => Namespace::Function(function),
                Known::Object(Type::Record(Some(literal)), _) if defined.is_some() => {
                    Namespace::Record(literal)
                }
                _ => continue,
            };
            uses.push((site, DistantUse::Store(namespace, name, defined)));
        }
    }
    uses
}
