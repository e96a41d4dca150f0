//! Array and object literals.

use dyetrace_ir::{Collection, FunctionKind, Op, Operand};
use oxc_ast::ast::{
    ArrayExpression, ArrayExpressionElement, ObjectExpression, ObjectProperty, ObjectPropertyKind,
    PropertyKind,
};

use super::expressions::key_name;
use super::{ClassKey, Lowerer};
use crate::span_of;
use crate::syntax::properties;

/// Whether only a class can say what the property does.
fn needs_class<'a>(property: &'a ObjectProperty<'a>) -> bool {
    property.kind != PropertyKind::Init
        || property.method
            && key_name(&property.key).is_some_and(|name| {
                name.starts_with("Symbol:") || matches!(&*name, "toString" | "toJSON")
            })
}

pub(super) fn accessor_kind(kind: PropertyKind) -> FunctionKind {
    match kind {
        PropertyKind::Init => FunctionKind::Plain,
        PropertyKind::Get => FunctionKind::Getter,
        PropertyKind::Set => FunctionKind::Setter,
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn array(&mut self, array: &'a ArrayExpression<'a>) -> Operand {
        let collection = self.code.value(Op::New(Collection::List), span_of(array));
        for element in &array.elements {
            let op = match element {
                ArrayExpressionElement::SpreadElement(spread) => {
                    Op::Extend { collection, source: self.expression(&spread.argument) }
                }
                _ => Op::Append { collection, value: self.or_null(element.as_expression()) },
            };
            self.code.effect(op, span_of(element));
        }
        collection
    }

    pub(super) fn object(&mut self, literal: &'a ObjectExpression<'a>) -> Operand {
        let object = if properties(literal).any(needs_class) {
            self.only_instance(literal)
        } else {
            self.code.value(Op::Record, span_of(literal))
        };
        for property in &literal.properties {
            match property {
                ObjectPropertyKind::SpreadProperty(spread) => {
                    let source = self.expression(&spread.argument);
                    self.code.effect(Op::Extend { collection: object, source }, span_of(property));
                }
                ObjectPropertyKind::ObjectProperty(field) if needs_class(field) => {}
                ObjectPropertyKind::ObjectProperty(field) => {
                    let ((key, access), span) = (self.key(&field.key), span_of(&field.key));
                    let value = self.named(&field.value, key_name(&field.key).as_deref());
                    self.annotatable.push((span, field.span.end));
                    self.code.effect(Op::Store { object, key, access, value }, span);
                }
            }
        }
        object
    }

    /// An object with accessors is the one instance of a class that has them.
    fn only_instance(&mut self, literal: &'a ObjectExpression<'a>) -> Operand {
        let span = span_of(literal);
        let name = self.frame.prefix.unwrap_or_else(|| self.qualify("<object>"));
        let class = self.class_index(ClassKey::Anonymous(span.start), name);
        self.module.classes[class].is_structural = true;
        for accessor in properties(literal).filter(|each| needs_class(each)) {
            self.define(
                class,
                key_name(&accessor.key),
                accessor_kind(accessor.kind),
                &accessor.value,
                span_of(&accessor.key),
            );
        }
        let class = self.class_value(class, span);
        self.call_value(class, &[], span)
    }
}
