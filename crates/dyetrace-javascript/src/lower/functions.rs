//! Functions, arrows and methods.

use dyetrace_ir::{
    ClassIndex, Collection, Function, FunctionBuilder, FunctionIndex, FunctionKind, Name, Op,
    Operand, Span,
};
use oxc_ast::ast::{
    self, ArrowFunctionBody, BindingIdentifier, Expression, FormalParameters, Statement,
    TSTypeAnnotation,
};
use oxc_semantic::{ScopeId, SymbolId};

use super::{Frame, Implicit, Lowerer};
use crate::span_of;
use crate::survey::Use;
use crate::syntax::Expr;

/// What a function is to a class.
#[derive(Clone, Copy)]
pub(super) struct Role<'a> {
    pub class: Option<ClassIndex>,
    pub kind: FunctionKind,
    /// The class whose fields it sets up.
    pub initializes: Option<&'a ast::Class<'a>>,
}

impl Role<'_> {
    pub const FREE: Self = Self { class: None, kind: FunctionKind::Plain, initializes: None };

    pub fn member(class: ClassIndex, kind: FunctionKind) -> Self {
        Self { class: Some(class), kind, initializes: None }
    }
}

/// What functions and arrows have in common.
pub(super) struct Definition<'a> {
    pub scope: ScopeId,
    pub span: Span,
    /// The name by which a function expression calls itself.
    own_name: Option<&'a BindingIdentifier<'a>>,
    pub parameters: Option<&'a FormalParameters<'a>>,
    returns: Option<&'a TSTypeAnnotation<'a>>,
    statements: &'a [Statement<'a>],
    result: Option<Expr<'a>>,
    is_arrow: bool,
    is_generator: bool,
}

impl<'a> Definition<'a> {
    pub fn empty(scope: ScopeId, span: Span) -> Self {
        Self {
            scope,
            span,
            own_name: None,
            parameters: None,
            returns: None,
            statements: &[],
            result: None,
            is_arrow: false,
            is_generator: false,
        }
    }

    pub fn of(function: &'a ast::Function<'a>) -> Self {
        Self {
            own_name: function.id.as_ref().filter(|_| function.is_expression()),
            parameters: Some(&function.params),
            returns: function.return_type.as_deref(),
            statements: function.body.as_ref().map_or(&[], |body| &body.statements),
            is_generator: function.generator,
            ..Self::empty(function.scope_id(), span_of(function))
        }
    }

    pub fn in_expression(expr: Expr<'a>) -> Option<Self> {
        match expr {
            Expression::FunctionExpression(function) => Some(Self::of(function)),
            Expression::ArrowFunctionExpression(arrow) => Some(Self {
                parameters: Some(&arrow.params),
                returns: arrow.return_type.as_deref(),
                statements: match &arrow.body {
                    ArrowFunctionBody::FunctionBody(body) => &body.statements,
                    _ => &[],
                },
                result: arrow.body.as_expression(),
                is_arrow: true,
                ..Self::empty(arrow.scope_id(), span_of(&**arrow))
            }),
            _ => None,
        }
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn function_declaration(
        &mut self,
        function: &'a ast::Function<'a>,
    ) -> Option<Operand> {
        function.body.as_ref()?;
        let symbol = function.id.as_ref().and_then(|name| name.symbol_id.get());
        let value = match symbol.filter(|&symbol| self.survey.is_constructor(symbol)) {
            Some(symbol) => self.constructor_function(symbol, function),
            None => {
                let name = self.qualify(function.id.as_ref().map_or("default", |name| &name.name));
                self.closure(Definition::of(function), name, Role::FREE)
            }
        };
        function.id.iter().for_each(|name| self.bind(name, value));
        Some(value)
    }

    pub(super) fn function_value(
        &mut self,
        expr: Expr<'a>,
        name: Option<&str>,
        role: Role<'a>,
    ) -> Operand {
        let Some(definition) = Definition::in_expression(expr) else {
            return self.expression(expr);
        };
        if let Expression::FunctionExpression(function) = expr
            && let Some(symbol) =
                self.survey.constructor_symbol(definition.scope).filter(|_| role.class.is_none())
        {
            return self.constructor_function(symbol, function);
        }
        let name = match name.or(definition.own_name.map(|name| name.name.as_str())) {
            Some(name) => self.qualify(name),
            None => {
                let count = self.lambda_counts.entry(self.frame.prefix).or_default();
                *count += u32::from(!self.functions.contains_key(&definition.scope));
                let name = format!("<lambda{count}>");
                self.qualify(&name)
            }
        };
        self.closure(definition, name, role)
    }

    pub(super) fn closure(
        &mut self,
        definition: Definition<'a>,
        name: Name,
        role: Role<'a>,
    ) -> Operand {
        let index = match self.functions.get(&definition.scope) {
            Some(&index) => index,
            None => self.function(&definition, name, role),
        };
        self.code.value(Op::Closure(index), definition.span)
    }

    fn function(
        &mut self,
        definition: &Definition<'a>,
        name: Name,
        role: Role<'a>,
    ) -> FunctionIndex {
        let index = self.module.functions.push(Function::default());
        self.functions.insert(definition.scope, index);
        let header = Function {
            name: Some(name),
            span: definition.span,
            kind: role.kind,
            parent: Some(self.frame.index),
            class: role.class,
            returns: definition
                .returns
                .map(|declared| self.declared_type(&declared.type_annotation)),
            ..Function::default()
        };
        // An arrow in a class's field is a method that cannot lose its receiver.
        let borrows = definition.is_arrow && role.class.is_none();
        let borrowed =
            |outer: Implicit| Implicit { value: None, shared: outer.shared.filter(|_| borrows) };
        let frame = Frame {
            index,
            prefix: Some(name),
            this: borrowed(self.frame.this),
            arguments: borrowed(self.frame.arguments),
            class: if borrows { self.frame.class } else { role.class },
            is_async: self.survey.awaiting.contains(&definition.scope),
            ..Frame::default()
        };
        let outer_code = std::mem::replace(&mut self.code, FunctionBuilder::new(header));
        let outer_frame = std::mem::replace(&mut self.frame, frame);
        self.body(definition, role, borrows);
        self.frame = outer_frame;
        self.module.functions[index] = std::mem::replace(&mut self.code, outer_code).finish();
        index
    }

    /// Makes an older decorator work as a standard one: it takes the method, and gives the new one.
    fn describe_decorated(&mut self, descriptor: SymbolId, definition: &Definition<'a>) {
        let first = definition
            .parameters
            .and_then(|list| list.items.first()?.pattern.get_binding_identifier());
        let (Some(first), span) = (first, definition.span) else { return };
        let (method, described) =
            (self.read(first.symbol_id(), span), self.code.value(Op::Record, span));
        self.store(described, "value", method, span);
        self.write(descriptor, described, span);
        self.frame.descriptor = Some(described);
    }

    fn body(&mut self, definition: &Definition<'a>, role: Role<'a>, borrows: bool) {
        let uses = |scope| self.survey.implicit.get(&scope).copied().unwrap_or_default();
        let mut implicit = uses(definition.scope);
        if let Some(class) = role.initializes {
            implicit.this = implicit.this.max(uses(class.scope_id()).this).max(Use::Directly);
        } else if definition.is_arrow && !borrows {
            implicit.this = self.survey.arrow_use(definition.scope);
        }
        self.parameters(definition, implicit);
        if let Some(name) = definition.own_name.filter(|name| {
            !self.survey.scoping.symbol_is_unused(name.symbol_id())
                && !self.frame.locals.contains_key(&name.symbol_id())
        }) {
            let itself = match role
                .class
                .filter(|_| self.survey.constructor_symbol(definition.scope).is_some())
            {
                Some(class) => self.class_value(class, span_of(name)),
                None => self.code.value(Op::Closure(self.frame.index), span_of(name)),
            };
            self.bind(name, itself);
        }
        self.declare_unset(definition.scope);
        if let Some(class) = role.initializes {
            self.initialize_fields(class, definition);
        }
        if definition.is_generator && !self.frame.is_async {
            self.frame.stream = Some(self.code.value(Op::New(Collection::Stream), definition.span));
        }
        if let Some(&descriptor) = self.survey.method_replacers.get(&definition.scope) {
            self.describe_decorated(descriptor, definition);
        }
        self.block(definition.statements);
        if let Some(result) = definition.result {
            self.return_statement(Some(result), span_of(result));
        }
        self.finish_body();
    }
}
