//! `for`, in its three forms.

use dyetrace_ir::{Access, BlockId, Collection, Op, Operand, Span, UnaryOp};

use super::{Enclosing, Lowerer};
use crate::syntax::{GoNode, Node};
use crate::types::{Type, signature_entries};

/// Where the collection's type is not known, a lone variable with such a name is its index.
fn is_index_name(name: &str) -> bool {
    matches!(name, "i" | "j" | "idx" | "index")
}

/// A loop up to a literal is tested before it starts and after each round, rather than at its
/// head, which shows that it runs at all and whether it runs again.
fn is_counted(clause: Node<'_>) -> bool {
    let condition = clause.field("condition");
    clause.field("initializer").exists()
        && condition.field("left").identifier().is_some()
        && condition.field("right").kind() == "int_literal"
}

impl<'t> Lowerer<'t> {
    pub(super) fn for_statement(&mut self, node: Node<'t>, label: Option<&'t str>) {
        let (clause, [head, next, exit]) = (node.child(0), [(); 3].map(|()| self.code.new_block()));
        if clause.kind() == "range_clause" {
            self.range(clause, head, exit);
        } else {
            self.statement(clause.field("initializer"));
            let condition =
                if clause.kind() == "for_clause" { clause.field("condition") } else { clause };
            if is_counted(clause) {
                self.branch(condition, head, exit);
            }
            self.code.start(head);
            if condition.exists() && condition.kind() != "block" && !is_counted(clause) {
                let body = self.code.new_block();
                self.branch(condition, body, exit);
                self.code.start(body);
            }
        }
        self.frame.enclosing.push(Enclosing { label, next: Some(next), exit });
        self.statement(node.field("body"));
        self.frame.enclosing.pop();
        self.code.start(next);
        self.statement(clause.field("update"));
        if is_counted(clause) {
            self.branch(clause.field("condition"), head, exit);
        } else {
            self.code.jump(head);
        }
        self.code.start(exit);
    }

    fn range(&mut self, clause: Node<'t>, head: BlockId, exit: BlockId) {
        let (targets, source, span) = (clause.field("left"), clause.field("right"), clause.span());
        let (first, second) = (targets.child(0), targets.child(1));
        let ty = self.outline.underlying(self.type_of(source));
        let mut object = self.expression(source);
        object = self.pin(object, span);
        match ty {
            Type::Function(signature) => object = self.yielded(object, signature, span),
            Type::Channel(_) | Type::Unknown | Type::Foreign(..) if !second.exists() => self.wait(),
            _ => {}
        }
        self.code.start(head);
        let has_next = self.code.value(Op::Unary(UnaryOp::HasNext, object), span);
        self.code.guard(has_next, exit, span);

        let is_definition = targets.precedes_definition();
        if first.exists() && first.text() != "_" {
            let (value, ty) = match ty {
                Type::Slice(_) | Type::Array(..) | Type::Text | Type::Number => {
                    (self.unknown(), Type::Number)
                }
                Type::Channel(_) => {
                    (self.code.value(Op::Element(object), span), self.outline.element(ty))
                }
                Type::Map(_) => (self.code.value(Op::Element(object), span), Type::Unknown),
                _ if is_index_name(first.text()) => (self.unknown(), Type::Unknown),
                _ if second.exists() => {
                    (self.call_builtin("<key>", &[object], span), Type::Unknown)
                }
                _ => (self.code.value(Op::Element(object), span), Type::Unknown),
            };
            self.bind(first, ty, value, is_definition);
        }
        if second.exists() {
            let (key, ty) = (self.unknown(), self.outline.element(ty));
            let value = self.code.value(Op::Load { object, key, access: Access::Item }, span);
            let value = self.own_value(second, ty, value).unwrap_or(value);
            self.bind(second, ty, value, is_definition);
        }
    }

    /// Runs an iterator function, and gives a collection of what it yields.
    pub(super) fn yielded(
        &mut self,
        iterator: Operand,
        signature: Node<'t>,
        span: Span,
    ) -> Operand {
        let callback = signature.field("parameters").child(0).field("type");
        let yields_pairs = signature_entries(callback.field("parameters")).len() == 2;
        let (kind, collector) = if yields_pairs {
            (Collection::Map, "<pairs>")
        } else {
            (Collection::Stream, "<values>")
        };
        let collection = self.code.value(Op::New(kind), span);
        self.call_builtin(collector, &[iterator, collection], span);
        collection
    }
}
