//! Instructions and their operands.

use index_vec::define_index_type;
use smallvec::{SmallVec, smallvec};

use crate::{ClassIndex, FunctionIndex, Name, Span, TypeExpr};

define_index_type! { pub struct Var = u32; }
define_index_type! { pub struct ConstId = u32; }
define_index_type! { pub struct BlockId = u32; }
define_index_type! { pub struct InstrId = u32; }

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Const {
    Null,
    Bool(bool),
    Int(i64),
    /// Text or bytes.
    Str(Name),
    /// Whatever a failed test gave: false, null, zero or empty.
    Falsy,
    /// A literal that is never folded, such as a float.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Var(Var),
    Const(ConstId),
}

#[derive(Clone, Debug)]
pub struct Instr {
    pub result: Option<Var>,
    pub op: Op,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Op {
    Parameter(u16),
    Copy(Operand),
    /// Only in SSA form. A predecessor on which the variable is unset has no entry.
    Phi(Vec<(BlockId, Operand)>),
    Unary(UnaryOp, Operand),
    Binary(BinaryOp, Operand, Operand),
    /// The parts, each rendered as text, joined.
    Format(Box<[Operand]>),
    New(Collection),
    /// An object literal: an object without a class, whose text keys are its attributes.
    Record,
    Load {
        object: Operand,
        key: Operand,
        access: Access,
    },
    Store {
        object: Operand,
        key: Operand,
        access: Access,
        value: Operand,
    },
    Delete {
        object: Operand,
        key: Operand,
        access: Access,
    },
    Append {
        collection: Operand,
        value: Operand,
    },
    /// Adds the elements of `source`, or its entries when `collection` is a map.
    Extend {
        collection: Operand,
        source: Operand,
    },
    /// A null bound is an open one.
    Slice {
        object: Operand,
        start: Operand,
        end: Operand,
    },
    /// Any one of the values that iteration yields.
    Element(Operand),
    LoadVariable(Scope, Name),
    StoreVariable(Scope, Name, Operand),
    /// The module that this specifier names, in the language's own syntax.
    Import(Name),
    Closure(FunctionIndex),
    /// A class with its bases. Its members are stored into the result.
    Class(ClassIndex, Box<[Operand]>),
    Call(Callee, Box<[Argument]>),
    /// The value, with the type that the source declares for it.
    Declare(Operand, Box<TypeExpr>),
    /// The part of the value that is (or, with `matching` false, is not) an instance of `class`.
    Narrow {
        value: Operand,
        class: Operand,
        matching: bool,
    },
    /// The exception that led to this block.
    Catch,

    Jump(BlockId),
    Branch {
        condition: Operand,
        then: BlockId,
        otherwise: BlockId,
    },
    Return(Operand),
    Throw(Operand),
}

/// Where a variable lives when more than one function can see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    Module,
    Function(FunctionIndex),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// `object.key`
    Attribute,
    /// An attribute, looked up in the classes that follow this one.
    Super(ClassIndex),
    /// `object[key]`
    Item,
    /// `object[key]`, where a text key names an attribute.
    Property,
    /// The n-th value that iteration yields, as in unpacking.
    Position,
    /// The n-th field of a record, as in a positional pattern.
    Component,
    /// The n-th result of a call. Several come as a tuple, and any other value is the first, so a
    /// library's model need not list the rest. The key -1 asks for an only result that is an error.
    Result,
    /// An item that a pointer's cell holds. A struct stands for its own address, and has none.
    Pointee,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Collection {
    List,
    Tuple,
    Set,
    Map,
    /// What a generator or an iterator yields.
    Stream,
}

#[derive(Clone, Copy, Debug)]
pub enum Callee {
    Value(Operand),
    Method {
        receiver: Operand,
        name: Name,
        after: Option<ClassIndex>,
    },
    /// A call whose result is taken to be its argument unless the callee is known to differ.
    Decorator(Operand),
}

impl Callee {
    /// The keyword of a class whose static method, if it has one of that name, is called in place
    /// of the receiver's. The receiver is then its first argument.
    pub fn or_static_in() -> Name {
        crate::name!("<class>")
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Argument {
    pub kind: ArgumentKind,
    pub value: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArgumentKind {
    Positional,
    Keyword(Name),
    Spread,
    SpreadKeywords,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Not,
    Negate,
    /// Any other arithmetic on one operand.
    Arithmetic,
    /// Whether iteration may yield another value.
    HasNext,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
    MatrixMultiply,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    Equal,
    Identical,
    Less,
    LessOrEqual,
    In,
    InstanceOf,
}

impl BinaryOp {
    pub fn is_comparison(self) -> bool {
        use BinaryOp::{Equal, Identical, In, InstanceOf, Less, LessOrEqual};
        matches!(self, Equal | Identical | Less | LessOrEqual | In | InstanceOf)
    }
}

/// One body for the shared and the mutable walk over an operation's operands.
macro_rules! walk_operands {
    ($op:expr, $visit:ident, $($borrow:tt)+) => {
        match $op {
            Op::Parameter(_)
            | Op::New(_)
            | Op::Record
            | Op::LoadVariable(..)
            | Op::Import(_)
            | Op::Closure(_)
            | Op::Catch
            | Op::Jump(_) => {}
            Op::Copy(a)
            | Op::Unary(_, a)
            | Op::Element(a)
            | Op::StoreVariable(_, _, a)
            | Op::Declare(a, _)
            | Op::Branch { condition: a, .. }
            | Op::Return(a)
            | Op::Throw(a) => $visit(a),
            Op::Binary(_, a, b)
            | Op::Load { object: a, key: b, .. }
            | Op::Delete { object: a, key: b, .. }
            | Op::Append { collection: a, value: b }
            | Op::Extend { collection: a, source: b }
            | Op::Narrow { value: a, class: b, .. } => [a, b].into_iter().for_each($visit),
            Op::Store { object: a, key: b, value: c, .. }
            | Op::Slice { object: a, start: b, end: c } => [a, b, c].into_iter().for_each($visit),
            Op::Format(operands) | Op::Class(_, operands) => operands.into_iter().for_each($visit),
            Op::Phi(inputs) => inputs.into_iter().for_each(|input| $visit($($borrow)+ input.1)),
            Op::Call(callee, arguments) => {
                let (Callee::Value(a) | Callee::Decorator(a) | Callee::Method { receiver: a, .. }) =
                    callee;
                $visit(a);
                arguments.into_iter().for_each(|argument| $visit($($borrow)+ argument.value));
            }
        }
    };
}

impl Op {
    pub fn for_each_operand(&self, mut visit: impl FnMut(&Operand)) {
        walk_operands!(self, visit, &);
    }

    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        walk_operands!(self, visit, &mut);
    }

    /// The blocks that a terminator may go to without an exception.
    pub fn targets(&self) -> SmallVec<[BlockId; 3]> {
        match *self {
            Op::Jump(target) => smallvec![target],
            Op::Branch { then, otherwise, .. } => smallvec![then, otherwise],
            _ => SmallVec::new(),
        }
    }

    pub(crate) fn retarget(&mut self, renumber: impl Fn(BlockId) -> BlockId) {
        match self {
            Op::Jump(target) => *target = renumber(*target),
            Op::Branch { then, otherwise, .. } => {
                (*then, *otherwise) = (renumber(*then), renumber(*otherwise));
            }
            _ => {}
        }
    }
}
