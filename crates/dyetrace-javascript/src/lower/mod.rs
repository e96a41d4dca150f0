//! Lowers the syntax tree to IR, one construct to a file.
//!
//! A promise is lowered as the value that it settles with, so `await` does nothing.

mod assignments;
mod calls;
mod classes;
mod collections;
mod compiled;
mod control;
mod exceptions;
mod exports;
mod expressions;
mod functions;
mod imports;
mod jsx;
mod operators;
mod parameters;
mod patterns;
mod prototypes;
mod state_machines;
mod statements;
mod type_declarations;
mod types;
mod variables;

use dyetrace_ir::{
    BlockId, ClassIndex, Const, Function, FunctionBuilder, FunctionIndex, Module, Name, Operand,
    Scope, Span, TypeExpr, Var,
};
use index_vec::index_vec;
use oxc_ast::ast::{Program, Statement, TSType};
use oxc_semantic::{ScopeId, SymbolId};
use rustc_hash::FxHashMap;

use crate::bindings::Bindings;
use crate::survey::Survey;

/// Names stop growing here, which only generated code reaches.
const MAX_PREFIX: usize = 300;

/// Returns the module, and the places that a comment may annotate.
pub fn lower_module<'a>(
    program: &'a Program<'a>,
    survey: &'a Survey<'a>,
    length: u32,
) -> (Module, Vec<(Span, u32)>) {
    let function = Function { span: Span { start: 0, end: length }, ..Function::default() };
    let mut lowerer = Lowerer {
        survey,
        bindings: Bindings::new(survey),
        code: FunctionBuilder::new(function),
        frame: Frame::default(),
        module: Module { functions: index_vec![Function::default()], ..Module::default() },
        functions: FxHashMap::default(),
        classes: FxHashMap::default(),
        aliases: survey.aliases.iter().map(|&(symbol, written)| (symbol, Err(written))).collect(),
        lambda_counts: FxHashMap::default(),
        annotatable: Vec::new(),
    };
    lowerer.declare_main_export();
    lowerer.declare_unset(survey.scoping.root_scope_id());
    lowerer.block(&program.body);
    lowerer.finish_body();
    let Lowerer { code, mut module, annotatable, .. } = lowerer;
    module.functions[0] = code.finish();
    (module, annotatable)
}

struct Lowerer<'a> {
    survey: &'a Survey<'a>,
    bindings: Bindings<'a>,
    code: FunctionBuilder,
    frame: Frame<'a>,
    module: Module,
    /// Code that is copied, such as a `finally` body, defines its functions and classes once.
    functions: FxHashMap<ScopeId, FunctionIndex>,
    classes: FxHashMap<ClassKey, ClassIndex>,
    /// Each type alias, reduced or else as it is written.
    aliases: FxHashMap<SymbolId, Result<TypeExpr, &'a TSType<'a>>>,
    lambda_counts: FxHashMap<Option<Name>, u32>,
    annotatable: Vec<(Span, u32)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum ClassKey {
    Named(SymbolId),
    /// By where it starts.
    Anonymous(u32),
}

/// The state of the function that is being lowered.
struct Frame<'a> {
    index: FunctionIndex,
    /// The qualified name of the innermost function, class or object literal.
    prefix: Option<Name>,
    locals: FxHashMap<SymbolId, Var>,
    this: Implicit,
    arguments: Implicit,
    /// The class that `super` starts after.
    class: Option<ClassIndex>,
    /// What `break`, `continue` and `return` pass on their way out, innermost last.
    enclosing: Vec<Enclosing<'a>>,
    /// The labels of the statement that is about to be lowered.
    labels: Vec<&'a str>,
    /// What `yield` adds to. Without it, `yield` is a compiled `await`.
    stream: Option<Operand>,
    is_async: bool,
    /// In a decorator, the object whose `value` is its result.
    descriptor: Option<Operand>,
    machine: Option<state_machines::Machine>,
    /// How many copies of the current code are being made.
    copies: u32,
}

impl Default for Frame<'_> {
    fn default() -> Self {
        Self {
            index: FunctionIndex::new(0),
            prefix: None,
            locals: FxHashMap::default(),
            this: Implicit::default(),
            arguments: Implicit::default(),
            class: None,
            enclosing: Vec::new(),
            labels: Vec::new(),
            stream: None,
            is_async: false,
            descriptor: None,
            machine: None,
            copies: 0,
        }
    }
}

/// Where `this` or `arguments` is: for the function itself, and for the arrows in it.
#[derive(Clone, Copy, Default)]
struct Implicit {
    value: Option<Operand>,
    shared: Option<(Scope, Name)>,
}

enum Enclosing<'a> {
    /// A loop if it has `next`. A labelled block is left only by its label.
    Target {
        labels: Vec<&'a str>,
        next: Option<BlockId>,
        exit: BlockId,
        needs_label: bool,
    },
    Finally {
        body: &'a [Statement<'a>],
        handler: Option<BlockId>,
    },
}

impl Lowerer<'_> {
    fn null(&mut self) -> Operand {
        self.code.constant(Const::Null)
    }

    fn text(&mut self, text: &str) -> Operand {
        self.code.constant(Const::Str(Name::new(text)))
    }

    fn int(&mut self, number: i64) -> Operand {
        self.code.constant(Const::Int(number))
    }

    /// A value that is not followed, or a condition that may go either way.
    fn unknown(&mut self) -> Operand {
        self.code.constant(Const::Other)
    }

    fn qualify(&self, name: &str) -> Name {
        match self.frame.prefix {
            Some(prefix) if prefix.len() < MAX_PREFIX => prefix.dot(name),
            _ => Name::new(name),
        }
    }

    fn with_prefix<T>(&mut self, prefix: Option<Name>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame.prefix, prefix);
        let result = work(self);
        self.frame.prefix = outer;
        result
    }

    fn finish_body(&mut self) {
        let end = self.code.function.span.end;
        if self.code.is_open() {
            self.leave_function(None, Span { start: end, end });
        }
    }
}
