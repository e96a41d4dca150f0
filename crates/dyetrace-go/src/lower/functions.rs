//! Functions, methods and literals, with their parameters and results.

use dyetrace_ir::{
    BlockId, ClassIndex, Collection, Function, FunctionBuilder, FunctionIndex, Name, Op, Operand,
    Parameter, ParameterKind, Span, name,
};

use super::variables::Local;
use super::{Frame, Lowerer};
use crate::syntax::{GoNode, Node};
use crate::types::{Type, signature_entries};

#[derive(Default)]
pub(super) struct Results<'t> {
    /// A result without a name has a variable all the same.
    variables: Vec<Local<'t>>,
    ends_in_error: bool,
    /// Where `return` goes, unless it can leave at once. Several results make one tuple there,
    /// which keeps the function's summary small.
    pub exit: Option<BlockId>,
}

impl<'t> Lowerer<'t> {
    pub(super) fn function_literal(&mut self, node: Node<'t>) -> Operand {
        self.frame.literal_count += 1;
        let own = format!("<lambda{}>", self.frame.literal_count);
        let name = self.code.function.name.map_or_else(|| Name::new(&own), |outer| outer.dot(&own));
        self.function(node, name, None)
    }

    pub(super) fn function(
        &mut self,
        node: Node<'t>,
        name: Name,
        class: Option<ClassIndex>,
    ) -> Operand {
        let index = self.with_uses_known(|this| {
            let header =
                Function { name: Some(name), span: node.span(), class, ..Function::default() };
            this.nested_function(header, |this| this.function_body(node))
        });
        self.code.value(Op::Closure(index), node.span())
    }

    pub(super) fn nested_function(
        &mut self,
        header: Function,
        body: impl FnOnce(&mut Self),
    ) -> FunctionIndex {
        let index = self.functions.push(Function::default());
        let header = Function { parent: Some(self.current_function()), ..header };
        let code = std::mem::replace(&mut self.code, FunctionBuilder::new(header));
        let frame =
            std::mem::replace(&mut self.frame, Frame { index: index.index(), ..Frame::default() });
        self.scoped(body);
        self.frame = frame;
        self.functions[index] = std::mem::replace(&mut self.code, code).finish();
        index
    }

    fn function_body(&mut self, node: Node<'t>) {
        let body = node.field("body");
        let end = Span { start: node.span().end.saturating_sub(1), end: node.span().end };
        if node.kind() == "method_declaration" {
            self.code.function.signature = self.outline.signature(node);
        }
        self.parameters(node);
        self.result_variables(node.field("result"));
        let postpones = self.begin_postponing(body);
        if postpones || self.frame.results.variables.len() > 1 {
            self.frame.results.exit = Some(self.code.new_block());
        }
        self.statements(body);
        self.close_labels();
        if let Some(exit) = self.frame.results.exit {
            self.run_postponed(exit, end);
        }
        if self.code.is_open() {
            self.return_variables(end);
        }
        self.end_postponing(end);
    }

    fn parameters(&mut self, node: Node<'t>) {
        let mut entries = signature_entries(node.field("receiver"));
        entries.extend(signature_entries(node.field("parameters")));
        entries.truncate(u16::MAX.into());
        let last = node.field("parameters").children().last();
        let is_variadic = last.is_some_and(|last| last.kind() == "variadic_parameter_declaration");
        for (index, &(name, declared)) in entries.iter().enumerate() {
            let (mut kind, mut ty) =
                (ParameterKind::PositionalOnly, self.outline.resolve(declared));
            let hint = Some(self.outline.declared(ty));
            if is_variadic && index + 1 == entries.len() {
                (kind, ty) = (ParameterKind::Rest, Type::Slice(declared));
            }
            let spelled = if name.exists() { Name::new(name.text()) } else { name!("_") };
            self.code.function.parameters.push(Parameter {
                name: spelled,
                kind,
                declared: hint,
                default: None,
            });
            if !name.exists() || name.text() == "_" {
                continue;
            }
            let local = self.introduce(name, ty);
            self.annotatable.push((name.span(), name.span().end));
            self.code.push(Some(local.var), Op::Parameter(index as u16), name.span());
            if let Some(copy) = self.own_value(name, ty, Operand::Var(local.var)) {
                self.code.push(Some(local.var), Op::Copy(copy), name.span());
            }
            self.move_to_home(local);
        }
    }

    fn result_variables(&mut self, list: Node<'t>) {
        let entries = signature_entries(list);
        self.frame.results.ends_in_error =
            entries.last().is_some_and(|last| last.1.text() == "error");
        if let [(_, only)] = entries[..] {
            self.code.function.returns = Some(self.outline.declared(self.outline.resolve(only)));
        }
        for (name, declared) in entries {
            let ty = self.outline.resolve(declared);
            let zero = if name.exists() { self.zero(ty, name.span()) } else { self.null() };
            let local = self.introduce(name, ty);
            let span = if name.exists() { name.span() } else { declared.span() };
            self.code.push(Some(local.var), Op::Copy(zero), span);
            self.move_to_home(local);
            self.frame.results.variables.push(local);
        }
    }

    pub(super) fn return_statement(&mut self, node: Node<'t>) {
        let (list, span) = (node.child(0), node.span());
        let variables = self.frame.results.variables.clone();
        let values =
            if list.exists() { self.values(variables.len().max(1), list) } else { Vec::new() };
        let mut values: Vec<Operand> = values.into_iter().map(|value| value.0).collect();
        // `return f()` may stand for several results, none of which has syntax of its own.
        if list.children().count() == variables.len()
            && let (Some(value), Some(local)) = (values.last_mut(), variables.last())
        {
            *value = self.last_result(*value, list.child(variables.len() - 1).bare(), local.ty);
        }
        match (self.frame.results.exit, values.first()) {
            (Some(exit), _) => {
                for (local, value) in variables.into_iter().zip(values) {
                    self.write_local(local, value, span);
                }
                self.code.jump(exit);
            }
            (None, Some(&value)) => self.code.terminate(Op::Return(value), span),
            (None, None) => self.return_variables(span),
        }
    }

    fn last_result(&mut self, value: Operand, node: Node<'t>, ty: Type<'t>) -> Operand {
        if self.frame.results.ends_in_error && self.is_failure(node) {
            // Tells a validator's refusals from its consent.
            let class = self.null();
            return self.code.value(Op::Narrow { value, class, matching: false }, node.span());
        }
        match ty {
            _ if self.frame.results.ends_in_error && node.kind() == "call_expression" => {
                self.error_from(value, node)
            }
            Type::Number => self.declare_as(value, ty, node.span()),
            // Callers in other files cannot know that they range over a function.
            Type::Foreign(Some(package), _)
                if &*package == "iter" && node.kind() == "func_literal" =>
            {
                self.yielded(value, node, node.span())
            }
            _ => value,
        }
    }

    /// Whether an expression of type `error` is plainly not nil.
    fn is_failure(&self, node: Node<'t>) -> bool {
        let node = node.operand_of("&").unwrap_or(node);
        match node.kind() {
            "composite_literal" => true,
            "call_expression" => node.field("function").text().to_lowercase().contains("err"),
            _ if self.locals.get(node).is_some() => self.frame.not_nil.contains(&node.text()),
            _ => node.last_name().to_lowercase().starts_with("err"),
        }
    }

    fn return_variables(&mut self, span: Span) {
        let variables = self.frame.results.variables.clone();
        let result = match variables[..] {
            [] => self.null(),
            [only] => self.read_local(only, span),
            _ => {
                let collection = self.code.value(Op::New(Collection::Tuple), span);
                for local in variables {
                    let value = self.read_local(local, span);
                    let value = self.declare_as(value, local.ty, span);
                    self.code.effect(Op::Append { collection, value }, span);
                }
                collection
            }
        };
        self.code.terminate(Op::Return(result), span);
    }
}
