//! JSX. An element calls its component with its attributes; what is rendered is not followed.

use dyetrace_ir::{Op, Operand};
use oxc_ast::ast::{
    JSXAttributeItem, JSXAttributeValue, JSXChild, JSXElement, JSXElementName, JSXFragment,
    JSXMemberExpression, JSXMemberExpressionObject,
};

use super::Lowerer;
use crate::span_of;

impl<'a> Lowerer<'a> {
    pub(super) fn element(&mut self, element: &'a JSXElement<'a>) -> Operand {
        let span = span_of(&*element.opening_element);
        let component = match &element.opening_element.name {
            JSXElementName::IdentifierReference(name) => Some(self.identifier(name)),
            JSXElementName::MemberExpression(member) => Some(self.component_member(member)),
            _ => None,
        };
        let props = component.map(|_| self.code.value(Op::Record, span));
        for attribute in &element.opening_element.attributes {
            self.attribute(attribute, props);
        }
        let child = self.children(&element.children);
        if let Some((component, props)) = component.zip(props) {
            child.into_iter().for_each(|child| self.store(props, "children", child, span));
            self.call_value(component, &[props], span);
        }
        self.unknown()
    }

    pub(super) fn fragment(&mut self, fragment: &'a JSXFragment<'a>) -> Operand {
        self.children(&fragment.children);
        self.unknown()
    }

    fn component_member(&mut self, member: &'a JSXMemberExpression<'a>) -> Operand {
        let object = match &member.object {
            JSXMemberExpressionObject::IdentifierReference(name) => self.identifier(name),
            JSXMemberExpressionObject::MemberExpression(inner) => self.component_member(inner),
            JSXMemberExpressionObject::ThisExpression(this) => self.this(span_of(&**this)),
        };
        self.load(object, &member.property.name, span_of(member))
    }

    fn attribute(&mut self, attribute: &'a JSXAttributeItem<'a>, props: Option<Operand>) {
        let span = span_of(attribute);
        match attribute {
            JSXAttributeItem::SpreadAttribute(spread) => {
                let source = self.expression(&spread.argument);
                props.into_iter().for_each(|collection| {
                    self.code.effect(Op::Extend { collection, source }, span)
                });
            }
            JSXAttributeItem::Attribute(named) => {
                let value = match &named.value {
                    Some(JSXAttributeValue::StringLiteral(text)) if props.is_some() => {
                        self.text(&text.value)
                    }
                    Some(JSXAttributeValue::ExpressionContainer(inner)) => {
                        self.or_null(inner.expression.as_expression())
                    }
                    Some(JSXAttributeValue::Element(inner)) => self.element(inner),
                    Some(JSXAttributeValue::Fragment(inner)) => self.fragment(inner),
                    _ => self.unknown(),
                };
                let name = named.name.get_identifier().name;
                props.into_iter().for_each(|props| self.store(props, &name, value, span));
            }
        }
    }

    /// Returns the child, if it is the only one and is computed.
    fn children(&mut self, children: &'a [JSXChild<'a>]) -> Option<Operand> {
        let mut computed = Vec::new();
        for child in children {
            match child {
                JSXChild::Element(inner) => _ = self.element(inner),
                JSXChild::Fragment(inner) => _ = self.fragment(inner),
                JSXChild::ExpressionContainer(inner) => computed
                    .extend(inner.expression.as_expression().map(|value| self.expression(value))),
                JSXChild::Spread(inner) => computed.push(self.expression(&inner.expression)),
                JSXChild::Text(_) => {}
            }
        }
        computed.pop().filter(|_| computed.is_empty())
    }
}
