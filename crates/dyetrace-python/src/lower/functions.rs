//! `def` and `lambda`.

use dyetrace_ir::{
    Collection, DefaultValue, Function, FunctionBuilder, FunctionIndex, FunctionKind, Name, Op,
    Operand, Parameter, ParameterKind, Scope, Span,
};
use ruff_python_ast::{self as ast, Expr};

use super::expressions::literal;
use super::{Frame, Lowerer};
use crate::scopes::{Binding, ScopeId};
use crate::span_of;
use crate::types::{declared_type, head_name, marker};

type Declared<'a> = (&'a ast::Parameter, ParameterKind, Option<&'a Expr>);

fn declared_parameters(list: &ast::Parameters) -> Vec<Declared<'_>> {
    fn fixed(
        list: &[ast::ParameterWithDefault],
        kind: ParameterKind,
    ) -> impl Iterator<Item = Declared<'_>> {
        list.iter().map(move |each| (&each.parameter, kind, each.default()))
    }
    fixed(&list.posonlyargs, ParameterKind::PositionalOnly)
        .chain(fixed(&list.args, ParameterKind::Ordinary))
        .chain(list.vararg.as_deref().map(|rest| (rest, ParameterKind::Rest, None)))
        .chain(fixed(&list.kwonlyargs, ParameterKind::KeywordOnly))
        .chain(list.kwarg.as_deref().map(|rest| (rest, ParameterKind::KeywordRest, None)))
        .take(u16::MAX as usize)
        .collect()
}

/// The decorators that change how a method is bound, rather than what it does.
fn binding_decorator(decorator: &Expr) -> Option<FunctionKind> {
    match head_name(decorator)? {
        "staticmethod" => Some(FunctionKind::Static),
        "classmethod" => Some(FunctionKind::OnClass),
        "getter" | "reify" => Some(FunctionKind::Getter),
        "setter" => Some(FunctionKind::Setter),
        name if name.ends_with("property") => Some(FunctionKind::Getter),
        _ => None,
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn function_definition(&mut self, def: &'a ast::StmtFunctionDef) {
        let Some(scope) = self.scopes.of_statement(def) else { return };
        let mut kind = match def.name.as_str() {
            "__new__" => FunctionKind::Static,
            "__init_subclass__" | "__class_getitem__" => FunctionKind::OnClass,
            _ => FunctionKind::Plain,
        };
        let mut decorators: Vec<&Expr> = def.decorator_list.iter().map(|d| &d.expression).collect();
        let is_never_called =
            decorators.iter().any(|each| matches!(head_name(each), Some("overload" | "deleter")));
        if self.class_body.is_some() {
            kind = decorators.iter().find_map(|each| binding_decorator(each)).unwrap_or(kind);
            decorators.retain(|each| binding_decorator(each).is_none());
        }
        let header = Function {
            name: Some(self.qualify(&def.name)),
            span: span_of(def),
            kind,
            returns: def.returns.as_deref().map(declared_type),
            markers: decorators.iter().filter_map(|each| marker(each)).collect(),
            ..Function::default()
        };
        let parameters = declared_parameters(&def.parameters);
        let closure = self.closure(scope, header, &parameters, |body| body.statements(&def.body));
        if !is_never_called {
            let value = self.decorate(closure, &decorators);
            self.bind_name(&def.name, value, span_of(&def.name));
        }
    }

    pub(super) fn lambda(&mut self, lambda: &'a ast::ExprLambda) -> Operand {
        let Some(scope) = self.scopes.of_expression(lambda) else { return self.unknown() };
        let is_new = self.functions[self.scopes.scopes[scope].function].is_none();
        let count = self.lambda_counts.entry(self.prefix).or_default();
        *count += u32::from(is_new);
        let name = format!("<lambda{count}>");
        let header = Function {
            name: Some(self.qualify(&name)),
            span: span_of(lambda),
            ..Function::default()
        };
        let parameters = lambda.parameters.as_deref().map(declared_parameters).unwrap_or_default();
        self.closure(scope, header, &parameters, |body| {
            body.return_statement(Some(&lambda.body), span_of(&*lambda.body));
        })
    }

    fn closure(
        &mut self,
        scope: ScopeId,
        mut header: Function,
        parameters: &[Declared<'a>],
        body: impl FnOnce(&mut Self),
    ) -> Operand {
        let (index, span) = (self.scopes.scopes[scope].function, header.span);
        header.parent = Some(self.current_function());
        header.class = self.class_body.as_ref().map(|class| class.index);
        for (index_of_parameter, &(parameter, kind, default)) in (0..).zip(parameters) {
            // `Depends(…)` and its like come as the default, or within `Annotated[…]`.
            let annotated = parameter
                .annotation()
                .and_then(|each| each.as_subscript_expr()?.slice.as_tuple_expr());
            let calls = default
                .into_iter()
                .chain(annotated.into_iter().flatten())
                .filter(|each| each.is_call_expr());
            header
                .parameter_markers
                .extend(calls.filter_map(marker).map(|each| (index_of_parameter, each)));
            header.parameters.push(Parameter {
                name: Name::new(&parameter.name),
                kind,
                declared: parameter.annotation().map(declared_type),
                default: default.map(|value| self.default_value(index, parameter, value)),
            });
        }
        // Code that is copied, such as a `finally` body, defines its functions once.
        if self.functions[index].is_none() {
            self.functions[index] = Some(self.function_body(scope, header, parameters, body));
        }
        self.code.value(Op::Closure(index), span)
    }

    pub(super) fn current_function(&self) -> FunctionIndex {
        self.scopes.scopes[self.scope].function
    }

    fn default_value(
        &mut self,
        function: FunctionIndex,
        parameter: &ast::Parameter,
        value: &'a Expr,
    ) -> DefaultValue {
        if let Some(constant) = literal(value) {
            return DefaultValue::Const(constant);
        }
        let owner = self.current_function();
        let scope = if owner == 0 { Scope::Module } else { Scope::Function(owner) };
        let name = Name::new(&format!("<default {} of f{}>", parameter.name, function.index()));
        let computed = self.expression(value);
        self.code.effect(Op::StoreVariable(scope, name, computed), span_of(value));
        DefaultValue::Variable(scope, name)
    }

    fn function_body(
        &mut self,
        scope: ScopeId,
        header: Function,
        parameters: &[Declared<'a>],
        body: impl FnOnce(&mut Self),
    ) -> Function {
        let receiver = parameters.first().map(|first| first.0.name.as_str());
        let is_bound = header.class.is_some() && header.kind != FunctionKind::Static;
        let frame = Frame { method: header.class.zip(receiver), ..Frame::default() };
        let (name, span) = (header.name, header.span);
        let outer = (
            std::mem::replace(&mut self.code, FunctionBuilder::new(header)),
            std::mem::replace(&mut self.frame, frame),
            std::mem::replace(&mut self.scope, scope),
            std::mem::replace(&mut self.prefix, name),
            self.class_body.take(),
        );
        for (index, (parameter, ..)) in parameters.iter().enumerate() {
            let span = span_of(&parameter.name);
            if index > 0 || !is_bound {
                self.annotatable.push((span, span.end));
            }
            self.parameter(index as u16, &parameter.name, span);
        }
        if self.scopes.scopes[scope].is_generator {
            self.frame.stream = Some(self.code.value(Op::New(Collection::Stream), span));
        }
        body(self);
        self.finish_body();
        let code;
        (code, self.frame, self.scope, self.prefix, self.class_body) = outer;
        std::mem::replace(&mut self.code, code).finish()
    }

    fn parameter(&mut self, index: u16, name: &'a str, span: Span) {
        let variable = self.local(self.scope, name);
        self.code.push(Some(variable), Op::Parameter(index), span);
        if let Binding::Captured(_) = self.scopes.resolve(self.scope, name) {
            self.bind_name(name, Operand::Var(variable), span);
        }
    }
}
