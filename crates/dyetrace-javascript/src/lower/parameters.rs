//! Parameters, `this` and `arguments`.

use dyetrace_ir::{
    Collection, Const, DefaultValue, Name, Op, Operand, Parameter, ParameterKind, Scope, Span,
    TypeExpr, name,
};
use oxc_ast::ast::{BindingPattern, TSTypeAnnotation};

use super::functions::Definition;
use super::{Implicit, Lowerer};
use crate::bindings::Home;
use crate::span_of;
use crate::survey::{self, Use};
use crate::syntax::{Expr, literal};

const MAX_PARAMETERS: usize = u16::MAX as usize - 2;

impl<'a> Lowerer<'a> {
    pub(super) fn parameters(&mut self, definition: &Definition<'a>, uses: survey::Implicit) {
        let span = Span { end: definition.span.start, ..definition.span };
        let receiver = self.add_parameter(name!("this"), ParameterKind::Receiver, None, None);
        if uses.this != Use::Never {
            let this = self.code.variable(Some(name!("this")));
            self.code.push(Some(this), receiver, span);
            self.frame.this = self.offer(Operand::Var(this), name!("this"), uses.this, span);
        }
        let Some(list) = definition.parameters else { return };
        let mut values = Vec::new();
        for each in list.items.iter().take(MAX_PARAMETERS) {
            let (declared, default) =
                (each.type_annotation.as_deref(), each.initializer.as_deref());
            values.push(self.parameter(
                definition,
                &each.pattern,
                ParameterKind::PositionalOnly,
                declared,
                default,
            ));
        }
        let mut rest = list.rest.as_ref().map(|rest| {
            self.parameter(
                definition,
                &rest.rest.argument,
                ParameterKind::Rest,
                rest.type_annotation.as_deref(),
                None,
            )
        });
        if uses.arguments != Use::Never {
            let rest = *rest.get_or_insert_with(|| self.unnamed_rest(span));
            let all =
                if values.is_empty() { rest } else { self.all_arguments(&values, rest, span) };
            self.frame.arguments = self.offer(all, name!("arguments"), uses.arguments, span);
        }
    }

    pub(super) fn unnamed_rest(&mut self, span: Span) -> Operand {
        let rest = self.add_parameter(name!("arguments"), ParameterKind::Rest, None, None);
        self.code.value(rest, span)
    }

    fn all_arguments(&mut self, named: &[Operand], source: Operand, span: Span) -> Operand {
        let collection = self.code.value(Op::New(Collection::List), span);
        named.iter().for_each(|&value| self.code.effect(Op::Append { collection, value }, span));
        self.code.effect(Op::Extend { collection, source }, span);
        // The call may have left some of the named ones out, so the length is not known.
        let source = self.unknown();
        self.code.effect(Op::Extend { collection, source }, span);
        collection
    }

    /// Makes a value available to the arrows in this function too, if they use it.
    pub(super) fn offer(&mut self, value: Operand, name: Name, how: Use, span: Span) -> Implicit {
        let scope =
            if self.frame.index == 0 { Scope::Module } else { Scope::Function(self.frame.index) };
        let shared = (how == Use::InArrow).then_some((scope, name));
        if shared.is_some() {
            self.code.effect(Op::StoreVariable(scope, name, value), span);
        }
        Implicit { value: Some(value), shared }
    }

    fn add_parameter(
        &mut self,
        name: Name,
        kind: ParameterKind,
        declared: Option<TypeExpr>,
        default: Option<Const>,
    ) -> Op {
        let parameters = &mut self.code.function.parameters;
        parameters.push(Parameter {
            name,
            kind,
            declared,
            default: default.map(DefaultValue::Const),
        });
        Op::Parameter(parameters.len() as u16 - 1)
    }

    fn parameter(
        &mut self,
        definition: &Definition<'a>,
        pattern: &'a BindingPattern<'a>,
        kind: ParameterKind,
        declared: Option<&'a TSTypeAnnotation<'a>>,
        default: Option<Expr<'a>>,
    ) -> Operand {
        let (identifier, span) = (pattern.get_binding_identifier(), span_of(pattern));
        let name = identifier.map_or(name!("<pattern>"), |name| Name::new(&name.name));
        let declared =
            match (kind, declared.map(|declared| self.declared_type(&declared.type_annotation))) {
                (ParameterKind::Rest, Some(TypeExpr::Collection(_, element))) => Some(*element),
                (ParameterKind::Rest, _) => None,
                (_, declared) => declared,
            };
        let constant = default.map_or(Some(Const::Null), literal);
        let op = self.add_parameter(
            name,
            kind,
            declared,
            constant.or(Some(Const::Null)).filter(|_| kind != ParameterKind::Rest),
        );
        let computed = default.filter(|_| constant.is_none());
        let Some(symbol) = identifier.and_then(|name| name.symbol_id.get()) else {
            let given = self.code.value(op, span);
            let value =
                computed.into_iter().fold(given, |given, default| self.or_default(given, default));
            self.declare(pattern, value);
            return given;
        };
        self.annotatable.push((span, span.end));
        let local = self.local(symbol);
        self.code.push(Some(local), op, span);
        let is_set_by_caller = self.survey.wrappers.contains(&definition.scope)
            && matches!(self.bindings.home(symbol), Home::Module(_));
        match computed {
            Some(default) => {
                let value = self.or_default(Operand::Var(local), default);
                self.write(symbol, value, span);
            }
            None if is_set_by_caller => {}
            None => self.share(symbol, Operand::Var(local), span),
        }
        Operand::Var(local)
    }
}
