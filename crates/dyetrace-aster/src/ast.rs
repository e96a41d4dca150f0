//! The syntax tree. Chains are lists, so the tree is only as deep as the parser recursed.

use dyetrace_ir::{BinaryOp, Const, Name, Span};

#[derive(Clone, Copy)]
pub struct Word {
    pub name: Name,
    pub span: Span,
}

#[derive(Default)]
pub struct File {
    pub module: Option<Name>,
    pub imports: Vec<Import>,
    pub records: Vec<Record>,
    pub aliases: Vec<(Name, Type)>,
    pub functions: Vec<(Word, Function)>,
}

pub struct Import {
    pub module: Word,
    pub alias: Option<Name>,
}

pub struct Record {
    pub name: Word,
    pub fields: Vec<Binding>,
}

/// A parameter, a field, or the variable of a `Let`.
pub struct Binding {
    pub name: Word,
    pub declared: Type,
}

/// `@pii(level, category)`.
#[derive(Clone, Copy)]
pub struct Pii {
    pub level: Option<Name>,
    pub category: Option<Name>,
}

/// The default is a type that is not written.
#[derive(Default)]
pub struct Type {
    pub name: Option<Name>,
    pub arguments: Vec<Type>,
    pub pii: Option<Pii>,
}

pub struct Function {
    pub span: Span,
    /// Annotations such as `@auth`, without the `@`.
    pub markers: Vec<Name>,
    pub parameters: Vec<Binding>,
    pub result: Type,
    /// Empty for a function that is only declared.
    pub body: Block,
}

pub type Block = Vec<Statement>;

pub enum Statement {
    Let(Binding, Expression),
    SetField { object: Expression, field: Word, value: Expression },
    Return(Expression, Span),
    Evaluate(Expression),
    If { arms: Vec<(Expression, Block)>, otherwise: Block },
    Match { subject: Expression, cases: Vec<(Pattern, Block)> },
    ForEach { variable: Word, collection: Expression, body: Block },
    Scope(Block),
    Workflow(Vec<Step>),
}

pub struct Step {
    pub name: Word,
    pub dependencies: Vec<Name>,
    pub body: Block,
    pub compensation: Block,
}

pub enum Pattern {
    /// A literal, or a variant without fields.
    Constant,
    Bind(Word),
    Constructor(Vec<Word>, Vec<Pattern>),
}

pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

pub enum ExpressionKind {
    Literal(Const),
    /// A variable or a module, and members of it.
    Path(Vec<Word>),
    /// Each suffix comes with the place where it ends.
    Suffixed(Box<Expression>, Vec<(Suffix, u32)>),
    /// Applied from left to right.
    Operations(Box<Expression>, Vec<(Operator, Expression)>),
    Not(Box<Expression>),
    Negate(Box<Expression>),
    Conditional {
        arms: Vec<(Expression, Expression)>,
        otherwise: Box<Expression>,
    },
    List(Vec<Expression>),
    Entries(Vec<(Word, Expression)>),
    /// `Type with field set to value`.
    Construct(Vec<Word>, Vec<(Word, Expression)>),
    Wrap(Wrapper, Box<Expression>),
    Lambda(Box<Function>),
}

pub enum Suffix {
    Field(Word),
    Index(Expression),
    Call(Vec<(Option<Word>, Expression)>),
}

#[derive(Clone, Copy)]
pub enum Operator {
    And,
    Or,
    Plain(BinaryOp),
    /// The opposite of a comparison, as `>` is of `<=`.
    Negated(BinaryOp),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wrapper {
    Ok,
    Err,
    Some,
}

impl Wrapper {
    pub fn named(word: &str) -> Option<Self> {
        let all = [("ok", Self::Ok), ("err", Self::Err), ("some", Self::Some)];
        all.into_iter().find(|each| each.0.eq_ignore_ascii_case(word)).map(|each| each.1)
    }
}

pub fn is_capitalized(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

pub fn dotted(path: &[Word]) -> Name {
    Name::new(&path.iter().map(|word| word.name.as_str()).collect::<Vec<_>>().join("."))
}
