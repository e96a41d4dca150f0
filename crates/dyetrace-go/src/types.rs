//! Types, as far as one file shows them.

use dyetrace_ir::{ClassIndex, Collection, Const, Name, Signature, TypeExpr};

use crate::literals::constant;
use crate::outline::Outline;
use crate::syntax::{GoNode, Node};

/// Types may be defined by each other in a circle.
const MAX_STEPS: usize = 8;

/// The outermost layer of a type. What lies within is still syntax, so that a type may hold itself.
#[derive(Clone, Copy)]
pub enum Type<'t> {
    Unknown,
    /// A string, or a slice of bytes.
    Text,
    Number,
    /// A byte or a rune, of which text can be made again.
    Character,
    Boolean,
    /// An interface that says nothing to the analysis, or a type parameter.
    Any,
    Function(Node<'t>),
    Pointer(Node<'t>),
    Slice(Node<'t>),
    Array(Node<'t>, Option<i64>),
    Map(Node<'t>),
    Channel(Node<'t>),
    Struct(ClassIndex),
    Interface(ClassIndex),
    /// Any other type that has methods in this file.
    Defined(ClassIndex),
    /// From the package with this import path, or from another file of this one.
    Foreign(Option<Name>, &'t str),
}

pub struct StructField<'t> {
    pub name: &'t str,
    pub name_node: Node<'t>,
    pub declared: Node<'t>,
    pub is_embedded: bool,
    pub tag: &'t str,
}

/// The variable that holds a type. The one with its plain name holds the conversion to it.
pub fn type_variable(name: &str) -> Name {
    Name::new(name).variant(0)
}

pub fn predeclared(name: &str) -> Option<Type<'static>> {
    Some(match name {
        "string" => Type::Text,
        "bool" => Type::Boolean,
        "byte" | "rune" => Type::Character,
        "any" | "error" | "comparable" => Type::Any,
        "int" | "int8" | "int16" | "int32" | "int64" | "uint" | "uint8" | "uint16" | "uint32"
        | "uint64" | "uintptr" | "float32" | "float64" | "complex64" | "complex128" => Type::Number,
        _ => return None,
    })
}

/// The name and the type of each parameter or result. Either may be absent.
pub fn signature_entries(list: Node<'_>) -> Vec<(Node<'_>, Node<'_>)> {
    if list.kind() != "parameter_list" {
        return list.exists().then(|| (list.field("<none>"), list)).into_iter().collect();
    }
    let mut entries = Vec::new();
    for declaration in list.children() {
        let names = declaration.fields("name").skip(1);
        let names = std::iter::once(declaration.field("name")).chain(names);
        entries.extend(names.map(|name| (name, declaration.field("type"))));
    }
    entries
}

impl<'t> Outline<'t> {
    pub fn resolve(&self, node: Node<'t>) -> Type<'t> {
        let mut node = node.bare();
        for _ in 0..MAX_STEPS {
            node = node.subscript().map_or(node, |generic| generic.0);
            let Some(declared) = self.type_named(node) else { return self.spelled_out(node) };
            let Some(definition) = declared.definition else { return Type::Any };
            match self.class_of(definition) {
                Some(class) if !matches!(definition.kind(), "struct_type" | "interface_type") => {
                    return Type::Defined(class);
                }
                _ => node = definition,
            }
        }
        Type::Unknown
    }

    fn spelled_out(&self, node: Node<'t>) -> Type<'t> {
        if let Some(name) = node.identifier() {
            return predeclared(name).unwrap_or(Type::Foreign(None, name));
        }
        if let Some((package, name)) = node.selection() {
            let path = self.imports.path_of(package.text());
            return path.map_or(Type::Unknown, |path| Type::Foreign(Some(path), name.text()));
        }
        let element = node.field("element");
        match node.kind() {
            "slice_type" if matches!(element.text(), "byte" | "rune") => Type::Text,
            "slice_type" => Type::Slice(element),
            "array_type" | "implicit_length_array_type" => match constant(node.field("length")) {
                Some(Const::Int(length)) => Type::Array(element, Some(length)),
                _ => Type::Array(element, None),
            },
            "map_type" => Type::Map(node.field("value")),
            "channel_type" => Type::Channel(node.field("value")),
            "function_type" => Type::Function(node),
            "struct_type" => self.class_of(node).map_or(Type::Unknown, Type::Struct),
            "interface_type" => self.class_of(node).map_or(Type::Any, Type::Interface),
            _ => node.operand_of("*").map_or(Type::Unknown, Type::Pointer),
        }
    }

    pub fn underlying(&self, mut ty: Type<'t>) -> Type<'t> {
        for _ in 0..MAX_STEPS {
            let Type::Defined(class) = ty else { return ty };
            ty = self.resolve(self.classes[class].0);
        }
        Type::Unknown
    }

    /// A number with a name, but without methods in this file.
    pub fn is_plain_number(&self, ty: Type<'t>) -> bool {
        let Type::Defined(class) = ty else { return false };
        matches!(self.underlying(ty), Type::Number)
            && self.classes[class].1.is_none_or(|name| !self.has_methods(name))
    }

    pub fn pointee(&self, ty: Type<'t>) -> Type<'t> {
        if let Type::Pointer(target) = ty { self.resolve(target) } else { ty }
    }

    /// Of a collection: what indexing or receiving gives.
    pub fn element(&self, ty: Type<'t>) -> Type<'t> {
        match self.underlying(ty) {
            Type::Slice(inner)
            | Type::Array(inner, _)
            | Type::Map(inner)
            | Type::Channel(inner) => self.resolve(inner),
            Type::Text => Type::Character,
            _ => Type::Unknown,
        }
    }

    pub fn fields(&self, class: ClassIndex) -> impl Iterator<Item = StructField<'t>> + use<'t> {
        let declarations = self.classes[class].0.child_of_kind("field_declaration_list").children();
        declarations.flat_map(|declaration| {
            let (declared, tag) = (declaration.field("type"), declaration.field("tag").text());
            let is_embedded = !declaration.field("name").exists();
            let names = declaration.fields("name").map(|name| (name.text(), name));
            let embedded = is_embedded.then(|| (declared.last_name(), declared));
            names.chain(embedded).map(move |(name, name_node)| StructField {
                name,
                name_node,
                declared,
                is_embedded,
                tag,
            })
        })
    }

    /// Of a method, or of an interface's element. A package's name is left out, since each file
    /// has its own for it.
    pub fn signature(&self, method: Node<'t>) -> Signature {
        let entries = ["parameters", "result"]
            .into_iter()
            .flat_map(|list| signature_entries(method.field(list)));
        let last_word = |(_, declared): (Node<'t>, Node<'t>)| {
            let words = std::iter::once(declared).chain(declared.descendants());
            let word = words.filter(|each| each.kind() == "type_identifier").last()?;
            match word.text() {
                _ if self.type_named(word).is_some_and(|named| named.definition.is_none()) => None,
                "any" => None,
                "byte" => Some("uint8"),
                "rune" => Some("int32"),
                other => Some(other),
            }
        };
        entries.map(|entry| last_word(entry).map(Name::new)).collect()
    }

    pub fn declared(&self, ty: Type<'t>) -> TypeExpr {
        self.declared_within(ty, MAX_STEPS)
    }

    fn declared_within(&self, ty: Type<'t>, steps: usize) -> TypeExpr {
        let Some(steps) = steps.checked_sub(1) else { return TypeExpr::Unknown };
        let inner = |node| self.declared_within(self.resolve(node), steps);
        let collection = |kind, node| TypeExpr::Collection(kind, Box::new(inner(node)));
        match ty {
            Type::Unknown | Type::Any | Type::Character | Type::Function(_) => TypeExpr::Unknown,
            Type::Text => TypeExpr::Text,
            Type::Number => TypeExpr::Number,
            Type::Boolean => TypeExpr::Boolean,
            // A pointer to a struct is the struct. One to a collection may be a cell that holds it.
            Type::Pointer(target) => match inner(target) {
                TypeExpr::Collection(..) => TypeExpr::Unknown,
                target => target,
            },
            Type::Slice(element) | Type::Array(element, _) => collection(Collection::List, element),
            Type::Map(value) => collection(Collection::Map, value),
            Type::Channel(element) => collection(Collection::Stream, element),
            Type::Struct(class) | Type::Interface(class) | Type::Defined(class) => {
                TypeExpr::Own(class)
            }
            Type::Foreign(Some(path), name) => TypeExpr::Imported(path, type_variable(name)),
            Type::Foreign(None, name) => TypeExpr::Named(type_variable(name)),
        }
    }
}
