//! Composite literals and zero values.

use dyetrace_ir::{Access, Callee, ClassIndex, Collection, Const, Op, Operand, Span, name};

use super::{Lowerer, positional};
use crate::syntax::{GoNode, Node};
use crate::types::Type;

/// A longer array has one zero for all of its elements.
const MAX_ZEROS: i64 = 8;
/// How many elements, of arrays within arrays, get a zero of their own.
const ZERO_BUDGET: i64 = 64;

impl<'t> Lowerer<'t> {
    /// The engine makes the fields of a struct when they are first used.
    pub(super) fn zero(&mut self, ty: Type<'t>, span: Span) -> Operand {
        self.zero_within(ty, ZERO_BUDGET, span)
    }

    fn zero_within(&mut self, ty: Type<'t>, budget: i64, span: Span) -> Operand {
        match ty {
            Type::Text => self.text(""),
            Type::Number | Type::Character => self.int(0),
            Type::Defined(_) if self.outline.is_plain_number(ty) => self.int(0),
            Type::Boolean => self.code.constant(Const::Bool(false)),
            Type::Array(element, length) if budget > 0 => {
                self.zeros_within(self.outline.resolve(element), length, budget, span)
            }
            Type::Struct(_) | Type::Defined(_) | Type::Foreign(..) => {
                let class = self.type_value(ty, span).unwrap_or_else(|| self.unknown());
                let made = self.call_value(class, &[], span);
                // A type from elsewhere may be an interface, so its zero may be nil.
                if matches!(ty, Type::Foreign(..)) && budget == ZERO_BUDGET {
                    let nothing = self.null();
                    return self.either(made, nothing, span);
                }
                made
            }
            Type::Unknown | Type::Array(..) => self.unknown(),
            _ => self.null(),
        }
    }

    pub(super) fn zeros(&mut self, element: Type<'t>, length: Option<i64>, span: Span) -> Operand {
        self.zeros_within(element, length, ZERO_BUDGET, span)
    }

    fn zeros_within(
        &mut self,
        element: Type<'t>,
        length: Option<i64>,
        budget: i64,
        span: Span,
    ) -> Operand {
        let object = self.code.value(Op::New(Collection::List), span);
        let Some(length @ 0..=MAX_ZEROS) = length else {
            let (key, value) = (self.unknown(), self.zero_within(element, budget / 2, span));
            self.code.effect(Op::Store { object, key, access: Access::Item, value }, span);
            return object;
        };
        for _ in 0..length {
            let value = self.zero_within(element, budget / length.max(2), span);
            self.code.effect(Op::Append { collection: object, value }, span);
        }
        object
    }

    pub(super) fn composite_literal(&mut self, node: Node<'t>) -> Operand {
        let ty = self.outline.resolve(node.field("type"));
        if self.is_context_key(node, ty) {
            return self
                .text(&[node.field("type").last_name(), node.field("body").text()].concat());
        }
        self.composite(node.field("body"), ty, node.span())
    }

    /// Such a literal is a constant in all but name, and keys must be constants to be told apart.
    fn is_context_key(&self, literal: Node<'t>, ty: Type<'t>) -> bool {
        let name = literal.field("type").last_name().to_lowercase();
        let body = literal.field("body");
        let is_labelled =
            body.child(0).bare().kind() == "interpreted_string_literal" && !body.child(1).exists();
        name.ends_with("key")
            && match ty {
                Type::Struct(class) => is_labelled || self.outline.fields(class).next().is_none(),
                Type::Foreign(..) => {
                    !body.child(0).exists() && (name.contains("ctx") || name.contains("context"))
                }
                _ => false,
            }
    }

    fn composite(&mut self, body: Node<'t>, ty: Type<'t>, span: Span) -> Operand {
        let is_keyed = body.child(0).kind() == "keyed_element";
        let object = match (ty, self.outline.underlying(ty)) {
            (Type::Defined(_), underlying) => {
                let plain = self.composite(body, underlying, span);
                return self.convert(plain, ty, span);
            }
            (Type::Foreign(..), _) if !is_keyed && body.child(0).exists() => {
                return self.foreign_composite(body, ty, span);
            }
            (Type::Struct(_) | Type::Foreign(..), _) => self.zero_within(ty, 0, span),
            (Type::Map(_), _) => self.code.value(Op::New(Collection::Map), span),
            (Type::Array(element, length @ Some(_)), _) if is_keyed || !body.child(0).exists() => {
                self.zeros(self.outline.resolve(element), length, span)
            }
            (Type::Unknown | Type::Any, _) if is_keyed => self.code.value(Op::Record, span),
            _ => self.code.value(Op::New(Collection::List), span),
        };
        match ty {
            Type::Struct(class) => self.fill_struct(object, body, class),
            _ => self.fill(object, body, ty),
        }
        object
    }

    /// Only the file that defines the type knows what the positions mean.
    fn foreign_composite(&mut self, body: Node<'t>, ty: Type<'t>, span: Span) -> Operand {
        let receiver = self.type_value(ty, span).unwrap_or_else(|| self.unknown());
        let elements =
            body.children().map(|each| positional(self.element(each, Type::Unknown))).collect();
        let callee = Callee::Method { receiver, name: name!("<literal>"), after: None };
        self.code.value(Op::Call(callee, elements), span)
    }

    /// An inner literal may leave out its type, and the `&` before it.
    fn element(&mut self, node: Node<'t>, ty: Type<'t>) -> Operand {
        match node.bare() {
            body if body.kind() == "literal_value" => {
                self.composite(body, self.outline.pointee(ty), body.span())
            }
            value => self.expression(value),
        }
    }

    fn fill_struct(&mut self, object: Operand, body: Node<'t>, class: ClassIndex) {
        let mut fields = self.outline.fields(class);
        for element in body.children() {
            let (name, value) = match element.kind() {
                "keyed_element" => (element.field("key").text(), element.field("value")),
                _ => (fields.next().map_or("_", |field| field.name), element),
            };
            let value = self.element(value, Type::Unknown);
            self.set_attribute(object, name, value, element.span());
        }
    }

    fn fill(&mut self, object: Operand, body: Node<'t>, ty: Type<'t>) {
        let inner = self.outline.element(ty);
        let has_field_names = matches!(ty, Type::Foreign(..) | Type::Unknown | Type::Any)
            && body.children().all(|each| each.field("key").bare().identifier().is_some());
        for element in body.children() {
            let (key, span) = (element.field("key"), element.span());
            if element.kind() != "keyed_element" {
                let value = self.element(element, inner);
                self.code.effect(Op::Append { collection: object, value }, span);
            } else if has_field_names {
                let value = self.element(element.field("value"), inner);
                self.set_attribute(object, key.text(), value, span);
            } else {
                let (key, value) =
                    (self.element(key, Type::Unknown), self.element(element.field("value"), inner));
                self.code.effect(Op::Store { object, key, access: Access::Item, value }, span);
            }
        }
    }
}
