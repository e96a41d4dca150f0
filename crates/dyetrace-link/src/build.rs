//! Builds the program's tables from its modules.

use std::sync::{Arc, OnceLock};

use dyetrace_ir::{
    Function, FunctionIndex, Language, Layout, Module, ModuleIndex, Name, Op, ReadManifest,
    Resolution, Scope, SourceFile,
};
use index_vec::IndexVec;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::variables::{index_distant_uses, index_packages, index_variables};
use crate::{
    Atom, ClassInfo, FunctionInfo, Library, ModuleId, ModuleInfo, Program, composition, hierarchy,
    installations, registrations,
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
    read: ReadManifest,
    library: Arc<dyn Library>,
) -> Program {
    let mut program = Program {
        modules: IndexVec::new(),
        functions: IndexVec::new(),
        classes: IndexVec::new(),
        has_embedding: false,
        library,
        definers: FxHashMap::default(),
        function_names: FxHashSet::default(),
        constructions: FxHashMap::default(),
        package_members: FxHashMap::default(),
        installations: FxHashMap::default(),
        registrations: FxHashMap::default(),
        records_with_methods: FxHashSet::default(),
    };
    for (language, units) in languages {
        add_language(&mut program, language, units, roots, read);
    }
    program.modules.raw.par_iter_mut().enumerate().for_each(|(id, module)| {
        resolve_imports(ModuleId::new(id), module);
        index_variables(ModuleId::new(id), module);
    });
    index_packages(&mut program);
    program.installations = installations::find(&program);
    hierarchy::link_classes(&mut program);
    index_distant_uses(&mut program);
    composition::link_embedding(&mut program);
    composition::link_implementers(&mut program);
    program.registrations = registrations::find(&program);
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
    read: ReadManifest,
) {
    let files = units.iter().map(|unit| unit.file.absolute_path.as_str()).collect();
    let specifiers = units.par_iter().flat_map_iter(|unit| specifiers(&unit.module)).collect();
    let packages = units.iter().map(|unit| unit.module.package).collect();
    let is_package = &|name: &str| program.library.is_package(name);
    let index: Arc<dyn ModuleIndex> = language
        .module_index(&Layout { files, packages, roots, specifiers, read, is_package })
        .into();
    let first_of_language = program.modules.next_idx();
    let mut units = units.into_iter();
    for number in 0..index.module_count() {
        let (file, ir): (_, Module) =
            units.next().map_or_else(Default::default, |unit| (Some(unit.file), unit.module));
        let info = ModuleInfo {
            name: index.qualified_name(number),
            file,
            size: ir.functions.iter().map(|function| function.instrs.len()).sum(),
            ir,
            language,
            index: index.clone(),
            package: index.package(number).map(|package| first_of_language + package),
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
            name: function.name.map_or(info.name, |name| info.qualify(name)),
            class: function.class.map(|class| info.class_id(class)),
            captures: SmallVec::new(),
            holder: None,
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
            name: info.qualify(class.name),
            mro: vec![info.class_id(index)],
            external_bases: Vec::new(),
            markers: Vec::new(),
            descendants: Vec::new(),
            embedded: Vec::new(),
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
