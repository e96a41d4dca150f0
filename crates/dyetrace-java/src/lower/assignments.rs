//! Assignments, plain and compound.

use dyetrace_ir::{Access, Const, Name, Op, Operand, Span};
use dyetrace_syntax::Node;

use super::Lowerer;
use super::names::Meaning;
use super::variables::Local;
use crate::syntax::without_parentheses;

/// What is assigned to, with its own operands evaluated.
enum Place {
    Local(Local),
    Part { object: Operand, key: Operand, access: Access },
    Nowhere,
}

impl<'t> Lowerer<'t> {
    fn place(&mut self, node: Node<'t>) -> Place {
        let span = node.span();
        let (object, name) = match node.kind() {
            "array_access" => {
                let (object, key) =
                    (self.expression(node.field("array")), self.expression(node.field("index")));
                return Place::Part { object, key, access: Access::Item };
            }
            "field_access" => (self.expression(node.field("object")), node.field("field")),
            "identifier" => match self.meaning(node) {
                Meaning::Local(local) if local.owner == self.current_function() => {
                    return Place::Local(local);
                }
                Meaning::Field(class, field) => (self.field_owner(class, &field, span), node),
                Meaning::Member(class) => (self.instance_or_class(class, span), node),
                Meaning::Global(path) if path.len() > 1 => {
                    (self.read_path(&path[..path.len() - 1], span), node)
                }
                _ => return Place::Nowhere,
            },
            _ => return Place::Nowhere,
        };
        let key = self.code.constant(Const::Str(Name::new(name.text())));
        Place::Part { object, key, access: Access::Attribute }
    }

    fn read_place(&mut self, place: &Place, span: Span) -> Operand {
        match *place {
            Place::Local(ref local) => self.code.value(Op::Copy(Operand::Var(local.var)), span),
            Place::Part { object, key, access } => {
                self.code.value(Op::Load { object, key, access }, span)
            }
            Place::Nowhere => self.unknown(),
        }
    }

    fn write_place(&mut self, place: &Place, value: Operand, span: Span) {
        match *place {
            Place::Local(ref local) => {
                let value = self.declare_as(value, &local.ty, span);
                self.code.push(Some(local.var), Op::Copy(value), span);
            }
            Place::Part { object, key, access } => {
                self.code.effect(Op::Store { object, key, access, value }, span)
            }
            Place::Nowhere => {}
        }
    }

    pub(super) fn assignment(&mut self, node: Node<'t>) -> Operand {
        let (left, right, span) = (node.field("left"), node.field("right"), node.span());
        let place = self.place(left);
        let value = match (node.field("operator").kind().trim_end_matches('='), &place) {
            ("", Place::Local(local)) => self.expression_as(right, &local.ty),
            ("", _) => self.expression(right),
            (operator, _) => {
                let (old, more) = (self.read_place(&place, left.span()), self.expression(right));
                match operator == "+" && (self.is_text(left) || self.is_text(right)) {
                    true => self.code.value(Op::Format([old, more].into()), span),
                    false => self.operation(operator, old, more, span),
                }
            }
        };
        self.annotatable.push((left.span(), span.end));
        self.write_place(&place, value, left.span());
        value
    }

    /// `++` and `--`, on either side.
    pub(super) fn update(&mut self, node: Node<'t>) -> Operand {
        let (target, span) = (node.child(0), node.span());
        let (place, is_postfix) =
            (self.place(without_parentheses(target)), target.span().start == span.start);
        let is_increment =
            if is_postfix { node.text().ends_with('+') } else { node.text().starts_with('+') };
        let (old, one) = (self.read_place(&place, span), self.code.constant(Const::Int(1)));
        let new = self.operation(if is_increment { "+" } else { "-" }, old, one, span);
        self.write_place(&place, new, target.span());
        if is_postfix { old } else { new }
    }
}
