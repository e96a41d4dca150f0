//! Lowers Go's syntax tree to IR, one construct to a file.
//!
//! What Go does without a call, and the IR has no instruction for, becomes a call of a builtin
//! with a name such as `<copy>`. `packs/go/language.toml` models those.

mod assignments;
mod builtins;
mod calls;
mod composites;
mod concurrency;
mod declarations;
mod expressions;
mod formats;
mod functions;
mod inference;
mod loops;
mod named_types;
mod pointers;
mod statements;
mod switches;
mod variables;

use dyetrace_ir::{
    Access, Argument, ArgumentKind, BlockId, Callee, Const, Function, FunctionBuilder,
    FunctionIndex, Module, Name, Op, Operand, Scope, Span, TypeExpr,
};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use self::concurrency::Postponed;
use self::functions::Results;
use self::variables::Locals;
use crate::outline::Outline;
use crate::syntax::Node;
use crate::types::Type;

/// Returns the module, and the places that a comment may annotate.
pub fn lower_module<'t>(root: Node<'t>, outline: &'t Outline<'t>) -> (Module, Vec<(Span, u32)>) {
    let mut lowerer = Lowerer {
        outline,
        code: FunctionBuilder::new(Function { span: root.span(), ..Function::default() }),
        frame: Frame::default(),
        locals: Locals::default(),
        functions: index_vec![Function::default()],
        annotatable: Vec::new(),
        iota: None,
    };
    let classes = lowerer.classes();
    lowerer.package_level(root.span());
    let Lowerer { code, mut functions, annotatable, .. } = lowerer;
    functions[0] = code.finish();
    let clause = root.descendants().find(|node| node.kind() == "package_clause");
    let aliases = outline.declarations.iter().filter(|node| node.kind() == "type_alias");
    let module = Module {
        functions,
        classes,
        package: clause.map(|clause| Name::new(clause.child(0).text())),
        type_aliases: aliases.map(|alias| Name::new(alias.field("name").text())).collect(),
        wildcard_imports: outline.imports.merged.clone(),
        ..Module::default()
    };
    (module, annotatable)
}

struct Lowerer<'t> {
    outline: &'t Outline<'t>,
    code: FunctionBuilder,
    frame: Frame<'t>,
    locals: Locals<'t>,
    functions: IndexVec<FunctionIndex, Function>,
    annotatable: Vec<(Span, u32)>,
    /// Set within a declaration of constants.
    iota: Option<i64>,
}

/// The state of the function that is being lowered.
#[derive(Default)]
struct Frame<'t> {
    index: usize,
    results: Results<'t>,
    postponed: Postponed,
    /// What `break` and `continue` may leave, innermost last.
    enclosing: Vec<Enclosing<'t>>,
    /// Each label's block, and whether it has been reached.
    labels: FxHashMap<&'t str, (BlockId, bool)>,
    next_case: Option<BlockId>,
    /// Variables that an enclosing `if` has found not to be nil.
    not_nil: Vec<&'t str>,
    literal_count: u32,
}

#[derive(Clone, Copy)]
struct Enclosing<'t> {
    label: Option<&'t str>,
    /// Only a loop has one.
    next: Option<BlockId>,
    exit: BlockId,
}

fn positional(value: Operand) -> Argument {
    Argument { kind: ArgumentKind::Positional, value }
}

impl<'t> Lowerer<'t> {
    fn current_function(&self) -> FunctionIndex {
        FunctionIndex::new(self.frame.index)
    }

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

    fn attribute(&mut self, object: Operand, name: &str, span: Span) -> Operand {
        let key = self.text(name);
        self.code.value(Op::Load { object, key, access: Access::Attribute }, span)
    }

    fn set_attribute(&mut self, object: Operand, name: &str, value: Operand, span: Span) {
        let key = self.text(name);
        self.code.effect(Op::Store { object, key, access: Access::Attribute, value }, span);
    }

    fn global(&mut self, name: Name, span: Span) -> Operand {
        self.code.value(Op::LoadVariable(Scope::Module, name), span)
    }

    fn call_value(&mut self, callee: Operand, arguments: &[Operand], span: Span) -> Operand {
        let arguments = arguments.iter().copied().map(positional).collect();
        self.code.value(Op::Call(Callee::Value(callee), arguments), span)
    }

    fn call_builtin(&mut self, name: &str, arguments: &[Operand], span: Span) -> Operand {
        let callee = self.global(Name::new(name), span);
        self.call_value(callee, arguments, span)
    }

    fn declare_as(&mut self, value: Operand, ty: Type<'t>, span: Span) -> Operand {
        match (self.outline.declared(ty), value) {
            (TypeExpr::Unknown | TypeExpr::Text, _) | (_, Operand::Const(_)) => value,
            (declared, _) => self.code.value(Op::Declare(value, Box::new(declared)), span),
        }
    }

    /// Lowers code that may or may not run.
    fn perhaps(&mut self, span: Span, code: impl FnOnce(&mut Self)) {
        let (condition, after) = (self.unknown(), self.code.new_block());
        self.code.guard(condition, after, span);
        code(self);
        self.code.start(after);
    }

    fn either(&mut self, first: Operand, second: Operand, span: Span) -> Operand {
        let result = self.code.variable(None);
        self.code.push(Some(result), Op::Copy(first), span);
        self.perhaps(span, |this| this.code.push(Some(result), Op::Copy(second), span));
        Operand::Var(result)
    }
}
