//! Lowers Java's syntax tree to IR, one construct to a file.
//!
//! What Java does without a call, and the IR has no instruction for, becomes a call of a builtin
//! with a name such as `<unwritten>`. `packs/java/language.toml` models those.

mod assignments;
mod calls;
mod classes;
mod conditions;
mod constructors;
mod creation;
mod exceptions;
mod expressions;
mod functions;
mod jumps;
mod lambdas;
mod lombok;
mod names;
mod statements;
mod switches;
mod types;
mod variables;

use dyetrace_ir::{
    Access, Argument, ArgumentKind, Callee, Class, ClassIndex, Const, Function, FunctionBuilder,
    FunctionIndex, Module, Name, Op, Operand, Scope, Span,
};
use dyetrace_syntax::Node;
use index_vec::{IndexVec, index_vec};

use self::jumps::{Enclosing, Finalizer};
use self::variables::Locals;
use crate::imports::Imports;
use crate::outline::Outline;
use crate::syntax::segments;

/// Returns the module, and the places that a comment may annotate.
pub fn lower_module<'t>(root: Node<'t>, outline: &'t Outline<'t>) -> (Module, Vec<(Span, u32)>) {
    let mut lowerer = Lowerer {
        outline,
        imports: Imports::new(root),
        code: FunctionBuilder::new(Function { span: root.span(), ..Function::default() }),
        frame: Frame::default(),
        class: None,
        locals: Locals::default(),
        functions: index_vec![Function::default()],
        classes: outline.classes.iter().map(|class| Class::named(class.name)).collect(),
        annotatable: Vec::new(),
    };
    lowerer.top_level(root);
    let Lowerer { code, mut functions, classes, imports, annotatable, .. } = lowerer;
    functions[0] = code.finish();
    let package = segments(root.child_of_kind("package_declaration").last_child());
    let module = Module {
        functions,
        classes,
        package: (!package.is_empty()).then(|| Name::new(&package.join("."))),
        wildcard_imports: imports.wildcards,
        ..Module::default()
    };
    (module, annotatable)
}

struct Lowerer<'t> {
    outline: &'t Outline<'t>,
    imports: Imports<'t>,
    code: FunctionBuilder,
    frame: Frame<'t>,
    /// The innermost class around the code.
    class: Option<ClassIndex>,
    locals: Locals<'t>,
    functions: IndexVec<FunctionIndex, Function>,
    classes: IndexVec<ClassIndex, Class>,
    annotatable: Vec<(Span, u32)>,
}

/// The state of the function that is being lowered.
#[derive(Default)]
struct Frame<'t> {
    index: usize,
    /// Both are innermost last.
    enclosing: Vec<Enclosing<'t>>,
    finalizers: Vec<Finalizer>,
    lambda_count: u32,
}

fn positional(values: &[Operand]) -> Vec<Argument> {
    values.iter().map(|&value| Argument { kind: ArgumentKind::Positional, value }).collect()
}

impl<'t> Lowerer<'t> {
    fn top_level(&mut self, root: Node<'t>) {
        let span = Span { end: root.span().start, ..root.span() };
        for (index, class) in self.outline.classes.iter_enumerated() {
            if class.parent.is_none() {
                self.class_definition(index);
            }
        }
        // Last, since the code may name more classes in full. Linking does not mind the order.
        for (package, class, variable) in std::mem::take(&mut self.imports.classes) {
            let package = self.code.value(Op::Import(package), span);
            let class = self.attribute(package, class, span);
            self.code.effect(Op::StoreVariable(Scope::Module, variable, class), span);
        }
        for &package in &self.imports.wildcards {
            self.code.value(Op::Import(package), span);
        }
        let nothing = self.null();
        self.code.terminate(Op::Return(nothing), span);
    }

    fn current_function(&self) -> FunctionIndex {
        FunctionIndex::new(self.frame.index)
    }

    fn null(&mut self) -> Operand {
        self.code.constant(Const::Null)
    }

    /// A value that is not followed, or a condition that may go either way.
    fn unknown(&mut self) -> Operand {
        self.code.constant(Const::Other)
    }

    fn attribute(&mut self, object: Operand, name: Name, span: Span) -> Operand {
        let key = self.code.constant(Const::Str(name));
        self.code.value(Op::Load { object, key, access: Access::Attribute }, span)
    }

    fn set_attribute(&mut self, object: Operand, name: Name, value: Operand, span: Span) {
        let key = self.code.constant(Const::Str(name));
        self.code.effect(Op::Store { object, key, access: Access::Attribute, value }, span);
    }

    fn global(&mut self, name: Name, span: Span) -> Operand {
        self.code.value(Op::LoadVariable(Scope::Module, name), span)
    }

    fn call_value(&mut self, callee: Operand, arguments: Vec<Argument>, span: Span) -> Operand {
        self.code.value(Op::Call(Callee::Value(callee), arguments.into()), span)
    }

    fn call_method(
        &mut self,
        receiver: Operand,
        name: &str,
        arguments: &[Operand],
        span: Span,
    ) -> Operand {
        let name = Name::new(name).with_arity(arguments.len());
        let callee = Callee::Method { receiver, name, after: None };
        self.code.value(Op::Call(callee, positional(arguments).into()), span)
    }
}
