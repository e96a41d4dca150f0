//! The linked program and its tables.

use std::sync::{Arc, OnceLock};

use dyetrace_ir::{
    Class, ClassIndex, Function, FunctionIndex, FunctionKind, InstrId, Language, Module,
    ModuleIndex, Name, Scope, SourceFile,
};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::{Atom, Knowns, Library, Type};

define_index_type! { pub struct ModuleId = u32; }
define_index_type! { pub struct FunctionId = u32; }
define_index_type! { pub struct ClassId = u32; }

pub struct Program {
    pub modules: IndexVec<ModuleId, ModuleInfo>,
    pub functions: IndexVec<FunctionId, FunctionInfo>,
    pub classes: IndexVec<ClassId, ClassInfo>,
    /// Whether any class embeds another type.
    pub has_embedding: bool,
    pub(crate) library: Arc<dyn Library>,
    /// The classes that define a method or property of each name.
    pub(crate) definers: FxHashMap<Name, Vec<ClassId>>,
    /// The names of all the functions that can be reached as a member of something.
    pub(crate) function_names: FxHashSet<Name>,
    /// Calls of anything that has the name of a class.
    pub(crate) constructions: FxHashMap<Name, Vec<Site>>,
    /// The file that defines each variable of a package.
    pub(crate) package_members: FxHashMap<(ModuleId, Name), ModuleId>,
    /// Where top-level code calls a module that is a function, as it installs a plug-in.
    pub(crate) installations: FxHashMap<FunctionId, Vec<Site>>,
    pub(crate) registrations: FxHashMap<FunctionId, Vec<crate::Registration>>,
    /// The object literals that have a [`Namespace::Record`].
    pub(crate) records_with_methods: FxHashSet<Site>,
}

pub struct ModuleInfo {
    pub name: Name,
    /// `None` for a package that is only a directory.
    pub file: Option<SourceFile>,
    pub ir: Module,
    /// How many instructions it has.
    pub size: usize,
    pub language: &'static dyn Language,
    pub(crate) index: Arc<dyn ModuleIndex>,
    pub(crate) package: Option<ModuleId>,
    /// The id of the first module of this language; `index` counts from there.
    pub(crate) first_of_language: ModuleId,
    pub(crate) first_function: FunctionId,
    pub(crate) first_class: ClassId,
    pub(crate) imports: FxHashMap<Name, Atom>,
    /// The variables of this module, and of its classes and functions.
    pub(crate) variables: FxHashMap<(Namespace, Name), Variable>,
}

pub struct FunctionInfo {
    pub module: ModuleId,
    pub index: FunctionIndex,
    /// Qualified. Top-level code has the name of its module.
    pub name: Name,
    pub class: Option<ClassId>,
    /// Enclosing functions whose variables this one, or one nested in it, uses.
    pub captures: SmallVec<[FunctionId; 2]>,
    /// The object literal that it is a method of.
    pub(crate) holder: Option<Site>,
    pub(crate) parameters: OnceLock<Box<[Knowns]>>,
}

pub struct ClassInfo {
    pub module: ModuleId,
    pub index: ClassIndex,
    pub name: Name,
    /// The class and its ancestors in the project, in method resolution order.
    pub mro: Vec<ClassId>,
    /// Its ancestors in libraries.
    pub external_bases: Vec<Name>,
    /// Library decorators or annotations on it and on its ancestors.
    pub markers: Vec<Name>,
    pub descendants: Vec<ClassId>,
    /// The types that it embeds, the nearest first, each with its own field that leads there.
    pub(crate) embedded: Vec<(Name, Option<Type>)>,
}

/// A set of variables that outlive a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Module(ModuleId),
    Class(ClassId),
    /// The captured variables of a function.
    Frame(FunctionId),
    /// The fields of any instance of a class.
    Instances(ClassId),
    /// The attributes of a function.
    Function(FunctionId),
    /// The functions that are put into the objects which a literal makes.
    Record(Site),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site {
    pub function: FunctionId,
    pub instr: InstrId,
}

pub struct Variable {
    pub namespace: Namespace,
    pub name: Name,
    /// The instructions that store to it.
    pub definitions: SmallVec<[Site; 1]>,
    /// How the function in it, if it holds one, is bound to a receiver.
    pub method: Option<FunctionKind>,
    pub setter: Option<FunctionId>,
    /// Whether a function other than the one that owns it mentions it.
    pub is_shared: bool,
    /// Whether a function other than the one that owns it stores to it.
    pub is_reassigned: bool,
    /// Whether it is only ever set by an import.
    pub is_import: bool,
    pub(crate) known: OnceLock<Knowns>,
}

impl Program {
    pub fn function(&self, id: FunctionId) -> &Function {
        let info = &self.functions[id];
        &self.modules[info.module].ir.functions[info.index]
    }

    pub fn class(&self, id: ClassId) -> &Class {
        let info = &self.classes[id];
        &self.modules[info.module].ir.classes[info.index]
    }

    pub fn module_of(&self, function: FunctionId) -> &ModuleInfo {
        &self.modules[self.functions[function].module]
    }

    pub fn library(&self) -> &dyn Library {
        &*self.library
    }

    pub fn namespace(&self, module: ModuleId, scope: Scope) -> Namespace {
        match scope {
            Scope::Module => Namespace::Module(module),
            Scope::Function(owner) => Namespace::Frame(self.modules[module].function_id(owner)),
        }
    }

    pub(crate) fn home(&self, namespace: Namespace) -> ModuleId {
        match namespace {
            Namespace::Module(module) => module,
            Namespace::Class(class) | Namespace::Instances(class) => self.classes[class].module,
            Namespace::Frame(function)
            | Namespace::Function(function)
            | Namespace::Record(Site { function, .. }) => self.functions[function].module,
        }
    }

    /// Where a module keeps a variable: for a package, in the file that defines it.
    pub fn holder(&self, module: ModuleId, name: Name) -> Namespace {
        Namespace::Module(self.package_members.get(&(module, name)).copied().unwrap_or(module))
    }

    pub fn variable(&self, namespace: Namespace, name: Name) -> Option<&Variable> {
        self.modules[self.home(namespace)].variables.get(&(namespace, name))
    }

    /// The classes that define a method or property with this name.
    pub fn definers(&self, name: Name) -> &[ClassId] {
        self.definers.get(&name).map_or(&[], Vec::as_slice)
    }

    /// The type of the objects that the literal at `site` makes.
    pub fn record_type(&self, site: Site) -> Type {
        Type::Record(self.records_with_methods.contains(&site).then_some(site))
    }

    /// Whether any class, module or object literal may have a function with this name.
    pub fn is_defined(&self, name: Name) -> bool {
        self.function_names.contains(&name)
    }

    /// Every module after the ones that it imports, as far as cycles allow.
    pub fn import_order(&self) -> Vec<ModuleId> {
        let mut order = Vec::with_capacity(self.modules.len());
        let mut seen = vec![false; self.modules.len()];
        let mut stack: Vec<(ModuleId, bool)> =
            self.modules.indices().rev().map(|m| (m, false)).collect();
        while let Some((module, is_expanded)) = stack.pop() {
            if is_expanded {
                order.push(module);
            } else if !std::mem::replace(&mut seen[module.index()], true) {
                stack.push((module, true));
                let first = stack.len();
                stack.extend(self.modules[module].imports.values().filter_map(
                    |target| match target {
                        Atom::Module(target) => Some((*target, false)),
                        _ => None,
                    },
                ));
                stack[first..].sort_unstable();
            }
        }
        order
    }
}

impl ModuleInfo {
    /// A package may have no name.
    pub(crate) fn qualify(&self, name: Name) -> Name {
        if self.name.is_empty() { name } else { self.name.dot(&name) }
    }

    pub fn function_id(&self, index: FunctionIndex) -> FunctionId {
        self.first_function + index.index()
    }

    pub fn class_id(&self, index: ClassIndex) -> ClassId {
        self.first_class + index.index()
    }

    pub fn function_ids(&self) -> impl Iterator<Item = FunctionId> {
        self.ir.functions.indices().map(|index| self.function_id(index))
    }

    /// The module or library that `specifier` names here.
    pub fn import(&self, specifier: Name) -> Atom {
        self.imports.get(&specifier).copied().unwrap_or(Atom::Unknown)
    }
}
