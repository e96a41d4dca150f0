//! Sends each expression to the code for its kind, and lowers the simple kinds.

use dyetrace_ir::{Access, Name, Op, Operand, Span};
use oxc_ast::ast::{
    ChainElement, Expression, MemberExpression, PropertyKey, TemplateLiteral, YieldExpression,
};

use super::Lowerer;
use super::functions::Role;
use crate::span_of;
use crate::syntax::{Expr, bare, literal, member};

impl<'a> Lowerer<'a> {
    pub(super) fn expression(&mut self, expr: Expr<'a>) -> Operand {
        if let Some(constant) = literal(expr) {
            return self.code.constant(constant);
        }
        if let Some(sent) = self.sent_value(expr) {
            return sent;
        }
        let span = span_of(expr);
        match expr {
            _ if self.survey.is_exports(expr) => self.exports(span),
            Expression::Identifier(name) => self.identifier(name),
            Expression::ThisExpression(_) | Expression::Super(_) => self.this(span),
            Expression::TemplateLiteral(template) => self.template(template),
            Expression::ArrayExpression(array) => self.array(array),
            Expression::ObjectExpression(object) => self.object(object),
            Expression::FunctionExpression(_) | Expression::ArrowFunctionExpression(_) => {
                self.function_value(expr, None, Role::FREE)
            }
            Expression::ClassExpression(class) => self.class(class, None),
            Expression::AssignmentExpression(assignment) => self.assignment(assignment),
            Expression::UpdateExpression(update) => self.update(update),
            Expression::UnaryExpression(unary) => self.unary(unary),
            Expression::BinaryExpression(binary) => self.binary(binary),
            Expression::LogicalExpression(logical) => self.logical(logical),
            Expression::ConditionalExpression(choice) => self.conditional(choice),
            Expression::CallExpression(call) => self.call(call),
            Expression::NewExpression(new) => self.construct(new),
            Expression::TaggedTemplateExpression(tagged) => self.tagged_template(tagged),
            Expression::ImportExpression(import) => self.dynamic_import(import),
            Expression::YieldExpression(given) => self.yielded(given),
            Expression::AwaitExpression(awaited) => self.expression(&awaited.argument),
            // Nothing flows out of a missing value, so `?.` needs no branch.
            Expression::ChainExpression(chain) => match &chain.expression {
                ChainElement::CallExpression(call) => self.call(call),
                ChainElement::TSNonNullExpression(inner) => self.expression(&inner.expression),
                other => self.member(other.to_member_expression()),
            },
            Expression::SequenceExpression(sequence) => {
                let first = self.null();
                sequence.expressions.iter().fold(first, |_, each| self.expression(each))
            }
            Expression::JSXElement(element) => self.element(element),
            Expression::JSXFragment(fragment) => self.fragment(fragment),
            Expression::TSAsExpression(cast) => self.cast(&cast.expression, &cast.type_annotation),
            Expression::TSTypeAssertion(cast) => self.cast(&cast.expression, &cast.type_annotation),
            Expression::ParenthesizedExpression(_)
            | Expression::TSSatisfiesExpression(_)
            | Expression::TSNonNullExpression(_)
            | Expression::TSInstantiationExpression(_) => {
                self.expression(expr.get_inner_expression())
            }
            Expression::ImportMeta(_) => self.read_global("import.meta", span),
            _ => match expr.as_member_expression() {
                Some(member) => self.member(member),
                None => self.unknown(),
            },
        }
    }

    /// A function, a class or an object takes the name of the place that it is put in.
    pub(super) fn named(&mut self, expr: Expr<'a>, name: Option<&str>) -> Operand {
        match (bare(expr), name) {
            (Expression::FunctionExpression(_) | Expression::ArrowFunctionExpression(_), _) => {
                self.function_value(bare(expr), name, Role::FREE)
            }
            (Expression::ClassExpression(class), _) => self.class(class, name),
            (Expression::ObjectExpression(_), Some(name)) => {
                self.with_prefix(Some(self.qualify(name)), |this| this.expression(expr))
            }
            _ => self.expression(expr),
        }
    }

    fn member(&mut self, member: &'a MemberExpression<'a>) -> Operand {
        let span = span_of(member);
        match member.static_property_name() {
            Some(name) if self.survey.is_global_object(member.object()) => {
                self.read_global(name, span)
            }
            // A class and its prototype keep their members together.
            Some("prototype") => self.expression(member.object()),
            _ => {
                let (object, key, access) = self.place(member);
                self.code.value(Op::Load { object, key, access }, span)
            }
        }
    }

    pub(super) fn place(&mut self, member: &'a MemberExpression<'a>) -> (Operand, Operand, Access) {
        let object = self.expression(member.object());
        match (member, member_name(member), self.frame.class) {
            (_, Some(name), Some(class)) if member.object().is_super() => {
                (object, self.text(&name), Access::Super(class))
            }
            (_, Some(name), _) => (object, self.text(&name), Access::Attribute),
            (MemberExpression::ComputedMemberExpression(computed), ..) => {
                (object, self.expression(&computed.expression), Access::Property)
            }
            _ => (object, self.unknown(), Access::Property),
        }
    }

    pub(super) fn key(&mut self, key: &'a PropertyKey<'a>) -> (Operand, Access) {
        match (key_name(key), key.as_expression()) {
            (Some(name), _) => (self.text(&name), Access::Attribute),
            (None, Some(computed)) => (self.expression(computed), Access::Property),
            (None, None) => (self.unknown(), Access::Property),
        }
    }

    pub(super) fn load(&mut self, object: Operand, name: &str, span: Span) -> Operand {
        let key = self.text(name);
        self.code.value(Op::Load { object, key, access: Access::Attribute }, span)
    }

    pub(super) fn store(&mut self, object: Operand, name: &str, value: Operand, span: Span) {
        let key = self.text(name);
        self.code.effect(Op::Store { object, key, access: Access::Attribute, value }, span);
    }

    fn template(&mut self, template: &'a TemplateLiteral<'a>) -> Operand {
        let mut parts = Vec::new();
        for (index, quasi) in template.quasis.iter().enumerate() {
            let text = quasi.value.cooked.unwrap_or(quasi.value.raw);
            parts.extend((!text.is_empty()).then(|| self.text(&text)));
            parts.extend(template.expressions.get(index).map(|part| self.expression(part)));
        }
        self.code.value(Op::Format(parts.into()), span_of(template))
    }

    fn yielded(&mut self, given: &'a YieldExpression<'a>) -> Operand {
        let value = self.or_null(given.argument.as_ref());
        self.emit(value, given.delegate, span_of(given))
    }

    /// Yields the value, or each of its elements. Returns what the generator is resumed with.
    pub(super) fn emit(&mut self, value: Operand, is_spread: bool, span: Span) -> Operand {
        let Some(collection) = self.frame.stream else { return value };
        let op = if is_spread {
            Op::Extend { collection, source: value }
        } else {
            Op::Append { collection, value }
        };
        self.code.effect(op, span);
        // Coroutine libraries resume a generator with the result of what it yielded.
        value
    }

    pub(super) fn or_null(&mut self, expr: Option<Expr<'a>>) -> Operand {
        match expr {
            Some(expr) => self.expression(expr),
            None => self.null(),
        }
    }
}

fn computed_name(key: Expr<'_>) -> Option<Name> {
    match (crate::syntax::string(key), member(key)) {
        (Some(text), _) => Some(Name::new(text)),
        (_, Some((owner, name))) if owner.is_specific_id("Symbol") => {
            Some(Name::new(&format!("Symbol:{name}")))
        }
        _ => None,
    }
}

/// A private member is named with its `#`, and a well-known symbol as `Symbol:iterator`.
pub(super) fn member_name<'a>(member: &'a MemberExpression<'a>) -> Option<Name> {
    match member {
        MemberExpression::StaticMemberExpression(field) => Some(Name::new(&field.property.name)),
        MemberExpression::PrivateFieldExpression(field) => {
            Some(Name::new(&format!("#{}", field.field.name)))
        }
        MemberExpression::ComputedMemberExpression(computed) => computed_name(&computed.expression),
    }
}

pub(super) fn key_name<'a>(key: &'a PropertyKey<'a>) -> Option<Name> {
    match key {
        PropertyKey::StaticIdentifier(name) => Some(Name::new(&name.name)),
        PropertyKey::PrivateIdentifier(name) => Some(Name::new(&format!("#{}", name.name))),
        computed => computed_name(computed.as_expression()?),
    }
}
