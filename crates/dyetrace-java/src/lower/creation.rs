//! `new`, for objects and arrays.

use dyetrace_ir::{Access, ClassIndex, Collection, Op, Operand, TypeExpr};
use dyetrace_syntax::Node;

use super::constructors::outer_argument;
use super::{Lowerer, positional};
use crate::syntax::segments;

impl<'t> Lowerer<'t> {
    pub(super) fn new_object(&mut self, node: Node<'t>) -> Operand {
        let (ty, span) = (node.field("type"), node.span());
        let words = segments(ty);
        let given = self.arguments(node, words.last().copied().unwrap_or_default());
        let named = self.class_in_file(&words, ty).map(|class| &self.outline.classes[class]);
        let parent = named.filter(|class| class.is_inner).and_then(|class| class.parent);
        let qualifier = Some(node.child(0))
            .filter(|first| first.id() != ty.id() && first.span().start == span.start);
        let outer = match qualifier {
            Some(qualifier) => Some(self.expression(qualifier)),
            None => parent.map(|parent| self.instance_or_class(parent, span)),
        };
        let class = match (self.outline.declared_by(node), outer.filter(|_| named.is_none())) {
            (Some(anonymous), _) => self.class_definition(anonymous),
            (None, Some(outer)) => self.attribute(outer, dyetrace_ir::Name::new(ty.text()), span),
            (None, None) => self.class_value(ty),
        };
        let mut arguments = positional(&given);
        arguments.extend(outer.map(outer_argument));
        let object = self.call_value(class, arguments, span);
        self.finish_object(node, object)
    }

    pub(super) fn enum_constant(&mut self, node: Node<'t>, class: ClassIndex) -> Operand {
        let arguments = positional(&self.arguments(node, ""));
        let class = match self.outline.declared_by(node) {
            Some(anonymous) => self.class_definition(anonymous),
            None => self.own_class(class, node.span()),
        };
        let object = self.call_value(class, arguments, node.span());
        self.finish_object(node, object)
    }

    fn finish_object(&mut self, node: Node<'t>, object: Operand) -> Operand {
        if let Some(anonymous) = self.outline.declared_by(node) {
            self.initialize_fields(anonymous, object, node.span());
            return object;
        }
        for block in node.child_of_kind("class_body").children() {
            self.scoped(|this| {
                let var = this.introduce(super::calls::OBJECT_BEING_SET_UP, TypeExpr::Unknown);
                this.code.push(Some(var), Op::Copy(object), block.span());
                this.statement(block);
            });
        }
        object
    }

    pub(super) fn array_literal(&mut self, node: Node<'t>) -> Operand {
        let elements: Vec<Operand> = node.children().map(|each| self.expression(each)).collect();
        let collection = self.code.value(Op::New(Collection::Tuple), node.span());
        for (value, element) in elements.into_iter().zip(node.children()) {
            self.code.effect(Op::Append { collection, value }, element.span());
        }
        collection
    }

    pub(super) fn new_array(&mut self, node: Node<'t>) -> Operand {
        if node.field("value").exists() {
            return self.array_literal(node.field("value"));
        }
        let (mut value, span) = (self.unknown(), node.span());
        for dimension in node.children().filter(|each| each.kind() == "dimensions_expr") {
            self.expression(dimension.last_child());
            let (object, key) = (self.code.value(Op::New(Collection::Tuple), span), self.unknown());
            self.code.effect(Op::Store { object, key, access: Access::Item, value }, span);
            value = object;
        }
        value
    }
}
