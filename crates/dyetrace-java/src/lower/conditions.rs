//! Conditions as branches, and the patterns that they may hold.

use dyetrace_ir::{Access, BinaryOp, BlockId, Const, Op, Operand, Span};
use dyetrace_syntax::Node;

use super::Lowerer;
use crate::syntax::without_parentheses;

impl<'t> Lowerer<'t> {
    /// Continues where the condition is `truth`, and goes to `otherwise` where it is not.
    pub(super) fn require(&mut self, condition: Node<'t>, truth: bool, otherwise: BlockId) {
        let node = without_parentheses(condition);
        match (node.kind(), node.field("operator").kind()) {
            ("unary_expression", "!") => self.require(node.field("operand"), !truth, otherwise),
            ("binary_expression", operator @ ("&&" | "||")) if (operator == "&&") == truth => {
                self.require(node.field("left"), truth, otherwise);
                self.require(node.field("right"), truth, otherwise);
            }
            ("instanceof_expression", _) if truth => {
                let value = self.expression(node.field("left"));
                match node.field("pattern") {
                    pattern if pattern.exists() => self.match_pattern(value, pattern, otherwise),
                    _ => self.match_type(value, node.field("right"), node.field("name"), otherwise),
                }
            }
            ("binary_expression", "&&" | "||") | ("instanceof_expression", _) => {
                let then = self.code.new_block();
                self.require(node, !truth, then);
                self.code.jump(otherwise);
                self.code.start(then);
            }
            _ => {
                let (condition, next) = (self.expression(node), self.code.new_block());
                let (then, otherwise) = if truth { (next, otherwise) } else { (otherwise, next) };
                self.code.terminate(Op::Branch { condition, then, otherwise }, node.span());
                self.code.start(next);
            }
        }
    }

    pub(super) fn truth_value(&mut self, node: Node<'t>) -> Operand {
        let (result, otherwise, after) =
            (self.code.variable(None), self.code.new_block(), self.code.new_block());
        // The last operand is the result, so that a caller learns what it has checked.
        let (first, last, settled) = match node.field("operator").kind() {
            "" => (node, None, false),
            operator => (node.field("left"), Some(node.field("right")), operator == "||"),
        };
        self.require(first, !settled, otherwise);
        let value = match last {
            Some(last) => self.expression_as(last, &dyetrace_ir::TypeExpr::Boolean),
            None => self.code.constant(Const::Bool(true)),
        };
        for (value, next) in [(value, otherwise), (self.code.constant(Const::Bool(settled)), after)]
        {
            self.code.push(Some(result), Op::Copy(value), node.span());
            self.code.jump(after);
            self.code.start(next);
        }
        Operand::Var(result)
    }

    pub(super) fn match_pattern(&mut self, value: Operand, pattern: Node<'t>, otherwise: BlockId) {
        match pattern.kind() {
            "pattern" => self.match_pattern(value, pattern.child(0), otherwise),
            "type_pattern" | "record_pattern_component" if pattern.child(1).exists() => {
                self.match_type(value, pattern.child(0), pattern.last_child(), otherwise)
            }
            "record_pattern" => {
                self.match_type(value, pattern.child(0), pattern.absent(), otherwise);
                let ty = self.type_expr(pattern.child(0));
                let object = self.narrowed(value, pattern.child(0), pattern.span());
                let object = self.declare_as(object, &ty, pattern.span());
                for (position, part) in (0..).zip(pattern.last_child().children()) {
                    let key = self.code.constant(Const::Int(position));
                    let component = self
                        .code
                        .value(Op::Load { object, key, access: Access::Component }, part.span());
                    self.match_pattern(component, part, otherwise);
                }
            }
            _ => {}
        }
    }

    pub(super) fn match_type(
        &mut self,
        value: Operand,
        ty: Node<'t>,
        name: Node<'t>,
        otherwise: BlockId,
    ) {
        if ty.text() != "var" {
            let class = self.class_value(ty);
            let matches =
                self.code.value(Op::Binary(BinaryOp::InstanceOf, value, class), ty.span());
            self.code.guard(matches, otherwise, ty.span());
        }
        if name.exists() {
            let (declared, value) = (self.type_expr(ty), self.narrowed(value, ty, name.span()));
            self.define(name, declared, value);
        }
    }

    fn narrowed(&mut self, value: Operand, ty: Node<'t>, span: Span) -> Operand {
        let class = self.class_value(ty);
        self.code.value(Op::Narrow { value, class, matching: true }, span)
    }
}
