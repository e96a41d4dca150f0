//! Lowers Python's syntax tree to IR, one construct to a file.

mod assignments;
mod calls;
mod classes;
mod collections;
mod control;
mod exceptions;
mod expressions;
mod functions;
mod names;
mod patterns;
mod statements;
mod strings;

use dyetrace_ir::{
    BlockId, ClassIndex, Const, Function, FunctionBuilder, FunctionIndex, Module, Name, Op,
    Operand, Span, Var,
};
use index_vec::IndexVec;
use ruff_python_ast::Stmt;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::scopes::{ScopeId, Scopes};

/// Returns the module, and the places that a comment may annotate.
pub fn lower_module<'a>(
    body: &'a [Stmt],
    scopes: &'a Scopes<'a>,
    length: u32,
) -> (Module, Vec<(Span, u32)>) {
    let function = Function { span: Span { start: 0, end: length }, ..Function::default() };
    let mut lowerer = Lowerer {
        scopes,
        scope: ScopeId::new(0),
        code: FunctionBuilder::new(function),
        frame: Frame::default(),
        class_body: None,
        prefix: None,
        functions: (0..scopes.function_count).map(|_| None).collect(),
        module: Module::default(),
        lambda_counts: FxHashMap::default(),
        annotatable: Vec::new(),
    };
    lowerer.statements(body);
    lowerer.finish_body();
    let Lowerer { code, mut functions, mut module, annotatable, .. } = lowerer;
    functions[0] = Some(code.finish());
    // Error recovery can leave a function where no lowering looks.
    module.functions = functions.into_iter().map(|each| each.unwrap_or_else(empty)).collect();
    (module, annotatable)
}

fn empty() -> Function {
    let mut code =
        FunctionBuilder::new(Function { name: Some(Name::new("<unread>")), ..Function::default() });
    let null = code.constant(Const::Null);
    code.terminate(Op::Return(null), Span::default());
    code.finish()
}

struct Lowerer<'a> {
    scopes: &'a Scopes<'a>,
    scope: ScopeId,
    code: FunctionBuilder,
    frame: Frame<'a>,
    class_body: Option<ClassBody<'a>>,
    /// The qualified name of the innermost function or class.
    prefix: Option<Name>,
    functions: IndexVec<FunctionIndex, Option<Function>>,
    module: Module,
    lambda_counts: FxHashMap<Option<Name>, u32>,
    annotatable: Vec<(Span, u32)>,
}

/// The state of the function that is being lowered.
#[derive(Default)]
struct Frame<'a> {
    locals: FxHashMap<(ScopeId, &'a str), Var>,
    /// What `break`, `continue` and `return` pass on their way out, innermost last.
    enclosing: Vec<Enclosing<'a>>,
    /// What a bare `raise` throws again.
    caught: Option<Operand>,
    /// What `yield` adds to.
    stream: Option<Operand>,
    /// The class and receiver that a bare `super()` means.
    method: Option<(ClassIndex, &'a str)>,
    /// How many copies of the current code are being made.
    copies: u32,
}

#[derive(Clone, Copy)]
enum Enclosing<'a> {
    Loop { next: BlockId, exit: BlockId },
    Finally { body: &'a [Stmt], handler: Option<BlockId> },
    With { manager: Operand, exit: Name, span: Span },
}

struct ClassBody<'a> {
    index: ClassIndex,
    value: Operand,
    bound: FxHashSet<&'a str>,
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

    /// The operand's present value, safe from later assignments to its variable.
    fn pin(&mut self, value: Operand, span: Span) -> Operand {
        match value {
            Operand::Var(var) if self.code.function.variables[var].is_some() => {
                self.code.value(Op::Copy(value), span)
            }
            _ => value,
        }
    }

    fn qualify(&self, name: &str) -> Name {
        self.prefix.map_or_else(|| Name::new(name), |prefix| prefix.dot(name))
    }

    fn finish_body(&mut self) {
        let result = self.frame.stream.unwrap_or_else(|| self.null());
        let end = self.code.function.span.end;
        self.code.terminate(Op::Return(result), Span { start: end, end });
    }
}
