//! What a front end makes of one file.

use index_vec::{IndexVec, define_index_type};
use smallvec::SmallVec;

use crate::{
    Annotation, BlockId, Collection, Const, ConstId, Instr, InstrId, Name, Op, Operand, Scope,
    Span, Var,
};

define_index_type! {
    /// A function within its module. Index 0 is the top-level code.
    pub struct FunctionIndex = u32;
}
define_index_type! { pub struct ClassIndex = u32; }

#[derive(Debug, Default)]
pub struct Module {
    pub functions: IndexVec<FunctionIndex, Function>,
    pub classes: IndexVec<ClassIndex, Class>,
    /// The package that the file says it belongs to.
    pub package: Option<Name>,
    /// Modules whose public names are all visible here.
    pub wildcard_imports: Vec<Name>,
    /// The names that a wildcard import of this module takes, where the module lists them.
    pub exports: Option<Vec<Name>>,
    /// The variable whose value an import gives, in place of the module itself.
    pub main_export: Option<Name>,
    /// The names that it declares as another name for a type.
    pub type_aliases: Vec<Name>,
    /// Sorted by position.
    pub annotations: Vec<Annotation>,
    /// The functions and lines that are marked `@safe-pii`.
    pub audited: Vec<Span>,
}

impl Module {
    pub fn annotation_at(&self, target: Span) -> Option<&Annotation> {
        let found = self.annotations.binary_search_by_key(&target, |each| each.target);
        found.ok().map(|index| &self.annotations[index])
    }
}

/// The last word of the type of each parameter and result. `None` fits any.
pub type Signature = Box<[Option<Name>]>;

#[derive(Debug, Default)]
pub struct Function {
    /// Qualified within the module (`Class.method`); `None` for top-level code.
    pub name: Option<Name>,
    pub span: Span,
    pub kind: FunctionKind,
    /// The function whose code defines this one.
    pub parent: Option<FunctionIndex>,
    pub class: Option<ClassIndex>,
    pub parameters: Vec<Parameter>,
    pub returns: Option<TypeExpr>,
    /// Of a method that implements interfaces without naming them.
    pub signature: Signature,
    /// The decorators or annotations on it.
    pub markers: Vec<TypeExpr>,
    /// The named arguments of those, and the type of the result under `returns`, as written.
    pub settings: Vec<(Name, Name)>,
    /// The markers on its parameters, each with the parameter's index.
    pub parameter_markers: Vec<(u16, TypeExpr)>,
    /// In SSA form, every edge to an earlier block closes a loop.
    pub blocks: IndexVec<BlockId, Block>,
    pub instrs: IndexVec<InstrId, Instr>,
    pub constants: IndexVec<ConstId, Const>,
    /// A variable's name in the source; `None` for a temporary.
    pub variables: IndexVec<Var, Option<Name>>,
    /// The instruction that sets each variable. Empty until the function is in SSA form.
    pub definitions: IndexVec<Var, Option<InstrId>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FunctionKind {
    /// As a member of a class, it gets the instance as its first argument.
    #[default]
    Plain,
    Static,
    /// Gets the class as its first argument.
    OnClass,
    Getter,
    Setter,
    /// Stands in only where nothing overrides it.
    Abstract,
}

/// Straight-line code that ends in a terminator.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub start: InstrId,
    pub end: InstrId,
    /// Where exceptions go. The edge leaves from the block's end, so builders end a block after
    /// each instruction that may throw.
    pub handler: Option<BlockId>,
}

impl Block {
    pub fn instr_ids(&self) -> impl DoubleEndedIterator<Item = InstrId> + use<> {
        (self.start.index()..self.end.index()).map(InstrId::new)
    }
}

impl Function {
    pub fn takes_receiver(&self) -> bool {
        self.parameters.first().is_some_and(|first| first.kind == ParameterKind::Receiver)
    }

    pub fn block_instrs(&self, block: BlockId) -> &[Instr] {
        let Block { start, end, .. } = self.blocks[block];
        &self.instrs.raw[start.index()..end.index()]
    }

    pub fn terminator(&self, block: BlockId) -> &Op {
        &self.instrs[self.blocks[block].end - 1].op
    }

    /// Normal successors, then the handler.
    pub fn successors(&self, block: BlockId) -> SmallVec<[BlockId; 3]> {
        let mut successors = self.terminator(block).targets();
        successors.extend(self.blocks[block].handler);
        successors
    }

    pub fn constant(&self, operand: Operand) -> Option<Const> {
        match operand {
            Operand::Const(id) => Some(self.constants[id]),
            Operand::Var(_) => None,
        }
    }

    /// The operation that computes an operand, looking through copies.
    pub fn origin(&self, mut operand: Operand) -> Option<&Op> {
        loop {
            let Operand::Var(var) = operand else { return None };
            match &self.instrs[(*self.definitions.get(var)?)?].op {
                Op::Copy(source) => operand = *source,
                op => return Some(op),
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    pub kind: ParameterKind,
    pub declared: Option<TypeExpr>,
    pub default: Option<DefaultValue>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    /// The object that the function was reached through, in a class or in a field. It comes first,
    /// and no argument is bound to it.
    Receiver,
    PositionalOnly,
    Ordinary,
    KeywordOnly,
    /// The remaining positional arguments.
    Rest,
    /// The remaining keyword arguments.
    KeywordRest,
}

#[derive(Clone, Copy, Debug)]
pub enum DefaultValue {
    Const(Const),
    /// Computed where the function is defined, and kept in this variable.
    Variable(Scope, Name),
}

#[derive(Debug)]
pub struct Class {
    /// Qualified within the module.
    pub name: Name,
    /// The decorators or annotations on the class, as written.
    pub markers: Vec<TypeExpr>,
    pub fields: Vec<Field>,
    /// The fields that positional patterns bind, where the class lists them itself.
    pub components: Vec<Name>,
    /// The interfaces that it implements or extends.
    pub interfaces: Vec<TypeExpr>,
    /// It only describes plain objects, and makes none.
    pub is_structural: bool,
    /// Any class that has these methods implements it.
    pub required: Vec<(Name, Signature)>,
    /// The fields whose members are its own as well.
    pub embedded: Vec<Name>,
    /// The fields that are left out when it is serialised.
    pub transient: Vec<Name>,
    /// Those that are left out when it is written to a database.
    pub unstored: Vec<Name>,
    /// The text or number to which it only gives a name and methods.
    pub wraps: Option<TypeExpr>,
}

impl Class {
    pub fn named(name: Name) -> Self {
        Self {
            name,
            markers: Vec::new(),
            fields: Vec::new(),
            components: Vec::new(),
            interfaces: Vec::new(),
            is_structural: false,
            required: Vec::new(),
            embedded: Vec::new(),
            transient: Vec::new(),
            unstored: Vec::new(),
            wraps: None,
        }
    }
}

/// A field that the class body declares.
#[derive(Debug)]
pub struct Field {
    pub name: Name,
    pub span: Span,
    pub declared: Option<TypeExpr>,
    /// Left out of the text that is generated for the object.
    pub hidden: bool,
}

/// A declared type, reduced to what the analysis uses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeExpr {
    /// A dotted name, to be resolved in the declaring module.
    Named(Name),
    /// An instance of a class in the declaring module, which may have no name.
    Own(ClassIndex),
    /// The class itself rather than an instance.
    ClassOf(Name),
    /// A dotted name in the module that a specifier names. The module must import that.
    Imported(Name, Name),
    Boolean,
    /// One that the language or a framework is taken to enforce.
    Number,
    Text,
    Union(Box<[TypeExpr]>),
    /// A collection with this type of element, or of value for a map.
    Collection(Collection, Box<TypeExpr>),
    Unknown,
}
