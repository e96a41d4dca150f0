//! Builds the program's tables from its modules.

use std::sync::{Arc, OnceLock};

use dyetrace_ir::{
    Access, Callee, Const, Function, FunctionIndex, FunctionKind, Language, Layout, Module,
    ModuleIndex, Name, Op, Operand, Resolution, Scope, SourceFile,
};
use index_vec::IndexVec;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::evaluate::Evaluator;
use crate::{
    Atom, ClassInfo, FunctionId, FunctionInfo, Known, Library, ModuleId, ModuleInfo, Namespace,
    Program, Site, Variable, hierarchy,
};

/// One file, lowered and in SSA form.
pub struct Unit {
    pub file: SourceFile,
    pub module: Module,
}

/// `roots` are the absolute paths of the directories that were asked for.
pub fn link(
    languages: Vec<(&'static dyn Language, Vec<Unit>)>,
    roots: &[String],
    library: Arc<dyn Library>,
) -> Program {
    let mut program = Program {
        modules: IndexVec::new(),
        functions: IndexVec::new(),
        classes: IndexVec::new(),
        library,
        definers: FxHashMap::default(),
        function_names: FxHashSet::default(),
        constructions: FxHashMap::default(),
    };
    for (language, units) in languages {
        add_language(&mut program, language, units, roots);
    }
    program.modules.raw.par_iter_mut().enumerate().for_each(|(id, module)| {
        resolve_imports(ModuleId::new(id), module);
        index_variables(ModuleId::new(id), module);
    });
    hierarchy::link_classes(&mut program);
    index_distant_uses(&mut program);
    program
}

fn specifiers(module: &Module) -> impl Iterator<Item = Name> {
    let instrs = module.functions.iter().flat_map(|function| &function.instrs);
    instrs.filter_map(
        |instr| if let Op::Import(specifier) = instr.op { Some(specifier) } else { None },
    )
}

fn add_language(
    program: &mut Program,
    language: &'static dyn Language,
    units: Vec<Unit>,
    roots: &[String],
) {
    let files = units.iter().map(|unit| unit.file.absolute_path.as_str()).collect();
    let specifiers = units.par_iter().flat_map_iter(|unit| specifiers(&unit.module)).collect();
    let index: Arc<dyn ModuleIndex> =
        language.module_index(&Layout { files, roots, specifiers }).into();
    let first_of_language = program.modules.next_idx();
    let mut units = units.into_iter();
    for number in 0..index.module_count() {
        let (file, ir) =
            units.next().map_or_else(Default::default, |unit| (Some(unit.file), unit.module));
        let info = ModuleInfo {
            name: index.qualified_name(number),
            file,
            ir,
            language,
            index: index.clone(),
            first_of_language,
            first_function: program.functions.next_idx(),
            first_class: program.classes.next_idx(),
            imports: FxHashMap::default(),
            variables: FxHashMap::default(),
        };
        add_definitions(program, &info);
        program.modules.push(info);
    }
}

fn add_definitions(program: &mut Program, info: &ModuleInfo) {
    let module = program.modules.next_idx();
    for (index, function) in info.ir.functions.iter_enumerated() {
        program.functions.push(FunctionInfo {
            module,
            index,
            name: function.name.map_or(info.name, |name| info.name.dot(&name)),
            class: function.class.map(|class| info.class_id(class)),
            captures: SmallVec::new(),
            parameters: OnceLock::new(),
        });
    }
    for (index, function) in info.ir.functions.iter_enumerated() {
        for owner in scopes_used(function) {
            let outward =
                std::iter::successors(Some(index), |&inner| info.ir.functions[inner].parent);
            for user in outward.take_while(|&user| user != owner) {
                let captures = &mut program.functions[info.function_id(user)].captures;
                if !captures.contains(&info.function_id(owner)) {
                    captures.push(info.function_id(owner));
                }
            }
        }
    }
    for (index, class) in info.ir.classes.iter_enumerated() {
        program.classes.push(ClassInfo {
            module,
            index,
            name: info.name.dot(&class.name),
            mro: vec![info.class_id(index)],
            external_bases: Vec::new(),
            markers: Vec::new(),
            descendants: Vec::new(),
        });
    }
}

fn scopes_used(function: &Function) -> impl Iterator<Item = FunctionIndex> {
    let in_code = function.instrs.iter().filter_map(|instr| match instr.op {
        Op::LoadVariable(scope, _) | Op::StoreVariable(scope, ..) => Some(scope),
        _ => None,
    });
    let in_defaults = function.parameters.iter().filter_map(|parameter| match parameter.default {
        Some(dyetrace_ir::DefaultValue::Variable(scope, _)) => Some(scope),
        _ => None,
    });
    in_code.chain(in_defaults).filter_map(|scope| match scope {
        Scope::Function(owner) => Some(owner),
        Scope::Module => None,
    })
}

fn resolve_imports(id: ModuleId, module: &mut ModuleInfo) {
    let first = module.first_of_language;
    for specifier in specifiers(&module.ir) {
        module.imports.entry(specifier).or_insert_with(|| {
            match module.index.resolve(id.index() - first.index(), &specifier) {
                Resolution::Module(number) => Atom::Module(first + number),
                Resolution::External(name) => Atom::External(name),
            }
        });
    }
}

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

pub(crate) fn is_import(function: &Function, value: Operand) -> bool {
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

fn index_variables(id: ModuleId, module: &mut ModuleInfo) {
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
    /// `module.name = …` or `Class.name = …`
    Store(Namespace, Name, Option<FunctionKind>),
    Construction(Name),
}

fn index_distant_uses(program: &mut Program) {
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
            DistantUse::Store(namespace, name, method) => {
                let home = program.home(namespace);
                let variable = entry(&mut program.modules[home].variables, namespace, name);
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
                Some(&Op::LoadVariable(_, name)) => Some(name),
                _ => None,
            },
            _ => None,
        };
        if let Some(name) = called.filter(|name| class_names.contains(name)) {
            uses.push((site, DistantUse::Construction(name)));
        }
        let Some((object, name, value)) = attribute_store(function, op) else { continue };
        if !matches!(
            function.origin(object),
            Some(Op::LoadVariable(..) | Op::Import(_) | Op::Load { .. })
        ) {
            continue;
        }
        let method = defined_function(function, value).map(|_| FunctionKind::Plain);
        for known in Evaluator::shallow(program).operand(id, object, None) {
            let namespace = match known {
                Known::Atom(Atom::Module(module)) => Namespace::Module(module),
                Known::Atom(Atom::Class(class)) => Namespace::Class(class),
                _ => continue,
            };
            uses.push((site, DistantUse::Store(namespace, name, method)));
        }
    }
    uses
}
