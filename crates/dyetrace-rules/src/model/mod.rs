//! Library models: a few expressions that stand in for a function's body.

mod parse;

use dyetrace_ir::{Const, Name, Parameter};

#[derive(Debug)]
pub struct Model {
    pub parameters: Vec<Parameter>,
    /// Run in order; the last one gives the result.
    pub body: Vec<Expr>,
    /// Parameters first, then the names that the body assigns.
    pub variable_count: usize,
}

#[derive(Debug)]
pub enum Expr {
    Receiver,
    Variable(usize),
    Const(Const),
    Field(Box<Expr>, Name),
    Item(Box<Expr>, Box<Expr>),
    Call(Box<Expr>, Vec<CallArgument>),
    Primitive(Primitive, Vec<Expr>),
    /// The target is a variable, a field or an item.
    Assign(Box<Expr>, Box<Expr>),
}

#[derive(Debug)]
pub struct CallArgument {
    pub kind: dyetrace_ir::ArgumentKind,
    pub value: Expr,
}

macro_rules! primitives {
    ($($variant:ident = $name:literal $arity:expr),* $(,)?) => {
        /// The operations that the engine offers to models. `docs/rule-packs.md` explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Primitive { $($variant),* }

        impl Primitive {
            fn named(name: &str) -> Option<(Self, std::ops::RangeInclusive<usize>)> {
                match name {
                    $($name => Some((Self::$variant, $arity)),)*
                    _ => None,
                }
            }
        }
    };
}

const MANY: usize = usize::MAX;

primitives! {
    Either = "either" 1..=MANY,
    First = "first" 1..=MANY,
    Each = "each" 1..=1,
    Values = "values" 1..=1,
    Keys = "keys" 1..=1,
    Fields = "fields" 1..=1,
    Attribute = "attribute" 2..=2,
    SetAttribute = "set_attribute" 3..=3,

    Text = "text" 0..=MANY,
    Concat = "concat" 1..=MANY,
    Template = "template" 1..=MANY,
    Serialize = "serialize" 1..=MANY,
    Parse = "parse" 0..=MANY,
    Unmodelled = "unmodelled" 0..=MANY,
    Measure = "measure" 0..=MANY,
    Length = "length" 1..=1,
    IsInstance = "is_instance" 2..=2,

    Tuple = "tuple" 0..=MANY,
    List = "list" 0..=MANY,
    Set = "set" 0..=MANY,
    Stream = "stream" 0..=MANY,
    Map = "map" 0..=0,
    Record = "record" 0..=0,
    Range = "range" 2..=2,
    Slice = "slice" 2..=3,
    Copy = "copy" 1..=1,
    DeepCopy = "deep_copy" 1..=1,
    Object = "object" 0..=0,
    Instance = "instance" 1..=1,
    ClassOf = "class_of" 1..=1,
    Partial = "partial" 3..=3,
    Library = "library" 1..=1,
    Invoke = "invoke" 3..=3,
    CallMethod = "call_method" 3..=3,
    Later = "later" 1..=2,
    Caught = "caught" 0..=0,
    Throw = "throw" 1..=1,

    Append = "append" 2..=2,
    Extend = "extend" 2..=2,
    Fill = "fill" 3..=3,
    Remove = "remove" 2..=2,
    RemoveAll = "remove_all" 2..=2,
    Discard = "discard" 2..=2,
    Clear = "clear" 1..=1,
    Reorder = "reorder" 1..=1,
}

impl Model {
    /// The error is a message for the pack's author.
    pub fn parse(parameters: &[String], body: &str) -> Result<Self, String> {
        parse::model(parameters, body)
    }

    /// Whether the result is an item of the receiver, as for a map's `get`.
    pub fn is_lookup(&self) -> bool {
        let is_item = |expr: &Expr| matches!(expr, Expr::Item(object, _) if matches!(**object, Expr::Receiver));
        match self.body.as_slice() {
            [Expr::Primitive(Primitive::Either, choices)] => choices.iter().any(is_item),
            body => body.iter().all(is_item),
        }
    }
}
