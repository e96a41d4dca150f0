//! The one seam between the engine and a source language.

use crate::{BinaryOp, Collection, Diagnostic, Module, Name};

/// An operation that a class may define for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    /// Makes the instance, given the class.
    Allocate,
    Initialize,
    /// Runs after a generated initializer.
    AfterInitialize,
    Call,
    GetItem,
    SetItem,
    MissingAttribute,
    /// Computes an attribute on behalf of the class that holds this object.
    ReadDescriptor,
    WriteDescriptor,
    Iterate,
    Next,
    Text,
    /// Gives the data that stands for the object when it is serialised.
    Data,
    Operator(BinaryOp),
    /// An operator, asked of its right operand.
    ReflectedOperator(BinaryOp),
}

/// A name that means something without being declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    /// The attribute that gives an object's class.
    ClassOf,
    /// The attribute that gives an object's fields as a map.
    FieldsOf,
    /// The attribute that gives the length of text or of a sequence.
    Length,
    /// The export that stands for a module which has no such export of its own.
    MainExport,
    /// The method that calls a function with a receiver and then the arguments.
    Invoke,
    /// The same, with the arguments in a sequence.
    InvokeSpread,
    /// The method that fixes a function's receiver and first arguments.
    Bind,
}

pub trait Language: Send + Sync {
    /// As rule packs spell it.
    fn name(&self) -> &'static str;

    /// Lowers one file. Broken input gives what could be read, and diagnostics.
    fn lower(&self, path: &str, text: &str) -> (Module, Vec<Diagnostic>);

    /// Whether a build tool made this file out of others.
    fn is_bundle(&self, _path: &str, _code: &str) -> bool {
        false
    }

    /// The words of an expression, without whatever a formatter may change.
    fn essence(&self, expression: &str) -> String;

    fn module_index(&self, layout: &Layout<'_>) -> Box<dyn ModuleIndex>;

    /// The methods that implement a protocol, in order of preference.
    fn protocol(&self, protocol: Protocol) -> &[Name];

    fn intrinsic(&self, attribute: Name) -> Option<Intrinsic>;

    /// The qualified name of a global that the project does not define.
    fn builtin(&self, name: Name) -> Name;

    /// The library type behind a collection, which names its methods in rule packs.
    fn collection_type(&self, collection: Collection) -> Name;

    fn text_type(&self) -> Name;

    /// The type that every class extends.
    fn root_type(&self) -> Name;

    /// Whether data is kept in objects without a class, whose text shows none of their fields.
    fn has_plain_objects(&self) -> bool;

    /// Whether iteration over a map yields pairs of key and value, rather than keys.
    fn maps_yield_entries(&self) -> bool;

    /// Whether each field that a class declares holds a value of its type from the start.
    fn has_zero_values(&self) -> bool {
        false
    }

    /// Whether a method is a member under [`Name::with_arity`], and may have several definitions.
    fn has_overloads(&self) -> bool {
        false
    }

    /// The member that a call of `name` with this many arguments looks for.
    fn method(&self, name: Name, arity: usize) -> Name {
        if self.has_overloads() { name.as_written().with_arity(arity) } else { name }
    }

    /// Where a function implements an interface, any method of it calls it, apart from those that
    /// the packs give this type.
    fn lambda_type(&self) -> Option<Name> {
        None
    }

    /// Whether a declared type is sure to hold, so that a number is never text.
    fn enforces_types(&self) -> bool {
        false
    }

    /// Whether plain data lives in classes too, so that two instances of one are seldom related.
    fn keeps_data_in_classes(&self) -> bool {
        false
    }

    /// Whether a tuple that a call returns is its several results, of which the last tells
    /// whether it failed.
    fn has_several_results(&self) -> bool {
        false
    }

    /// Whether what is only unsafe for all that is known gets reported, unless the project says
    /// otherwise.
    fn is_conservative(&self) -> bool {
        false
    }

    /// Whether a wildcard import takes this name from a module that lists no exports.
    fn is_public(&self, name: Name) -> bool;
}

/// Gives the text of a file that describes the project, if there is one at this path.
pub type ReadManifest = fn(&str) -> Option<String>;

/// The method names for [`Language::protocol`], interned once.
#[macro_export]
macro_rules! methods {
    ($($method:literal),*) => {{
        static METHODS: std::sync::LazyLock<Vec<$crate::Name>> =
            std::sync::LazyLock::new(|| vec![$($crate::Name::new($method)),*]);
        METHODS.as_slice()
    }};
}

/// The files of one language in a project. Paths are absolute, with `/`.
pub struct Layout<'a> {
    pub files: Vec<&'a str>,
    /// The package that each file declares.
    pub packages: Vec<Option<Name>>,
    /// The directories that were asked for.
    pub roots: &'a [String],
    /// Every specifier that those files import.
    pub specifiers: Vec<Name>,
    pub read: ReadManifest,
    /// Whether the built-in rule packs speak of a package with this name.
    pub is_package: &'a dyn Fn(&str) -> bool,
}

/// Import resolution for one language.
///
/// Modules are numbered: first the files, in the order given, then any that have no file of their
/// own, such as a directory that serves as a package.
pub trait ModuleIndex: Send + Sync {
    fn module_count(&self) -> usize;
    fn qualified_name(&self, module: usize) -> Name;
    fn resolve(&self, importer: usize, specifier: &str) -> Resolution;
    fn submodule(&self, module: usize, name: &str) -> Option<usize>;

    /// The module, without a file, whose variables are those of this file and of its siblings.
    /// Each of the files sees them all.
    fn package(&self, _module: usize) -> Option<usize> {
        None
    }

    /// The module whose variables every other one sees without importing them.
    fn globals(&self) -> Option<usize> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    Module(usize),
    External(Name),
}
