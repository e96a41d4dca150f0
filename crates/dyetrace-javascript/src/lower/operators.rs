//! Unary, binary, logical and conditional operators.

use dyetrace_ir::{BinaryOp, BlockId, Const, Op, Operand, Span, UnaryOp, Var};
use oxc_ast::ast::{
    BinaryExpression, BinaryOperator, ConditionalExpression, Expression, LogicalExpression,
    LogicalOperator, UnaryExpression, UnaryOperator,
};

use super::Lowerer;
use crate::span_of;
use crate::syntax::{Expr, bare, literal};

fn is_text(expr: Expr<'_>) -> bool {
    matches!(expr, Expression::StringLiteral(_) | Expression::TemplateLiteral(_))
}

impl<'a> Lowerer<'a> {
    pub(super) fn unary(&mut self, unary: &'a UnaryExpression<'a>) -> Operand {
        let span = span_of(unary);
        if unary.operator == UnaryOperator::Delete {
            if let Some(member) = bare(&unary.argument).get_member_expr() {
                let (object, key, access) = self.place(member);
                self.code.effect(Op::Delete { object, key, access }, span);
            }
            return self.unknown();
        }
        let operand = self.expression(&unary.argument);
        let op = match (unary.operator, self.code.function.constant(operand)) {
            (UnaryOperator::Void, _) => return self.null(),
            (UnaryOperator::UnaryNegation, Some(Const::Int(number))) => return self.int(-number),
            (UnaryOperator::UnaryNegation, _) => Op::Unary(UnaryOp::Negate, operand),
            (UnaryOperator::LogicalNot, _) => Op::Unary(UnaryOp::Not, operand),
            // It tells no more about the value than a type test does.
            (UnaryOperator::Typeof, _) => Op::Binary(BinaryOp::InstanceOf, operand, self.unknown()),
            _ => Op::Unary(UnaryOp::Arithmetic, operand),
        };
        self.code.value(op, span)
    }

    pub(super) fn binary(&mut self, binary: &'a BinaryExpression<'a>) -> Operand {
        if binary.operator == BinaryOperator::Addition {
            return self.sum(binary);
        }
        let (left, right) = (self.expression(&binary.left), self.expression(&binary.right));
        self.operate(binary.operator, left, right, span_of(binary))
    }

    /// A chain of `+` adds until it meets text, and joins from there on.
    fn sum(&mut self, sum: &'a BinaryExpression<'a>) -> Operand {
        let (mut terms, mut first) = (vec![&sum.right], &sum.left);
        while let Expression::BinaryExpression(inner) = first
            && inner.operator == BinaryOperator::Addition
        {
            terms.push(&inner.right);
            first = &inner.left;
        }
        let (span, mut joins) = (span_of(sum), is_text(first));
        let mut parts = vec![self.expression(first)];
        for term in terms.into_iter().rev() {
            joins |= is_text(term);
            let value = self.expression(term);
            if joins {
                parts.push(value);
            } else {
                parts[0] = self.code.value(Op::Binary(BinaryOp::Add, parts[0], value), span);
            }
        }
        if joins { self.code.value(Op::Format(parts.into()), span) } else { parts[0] }
    }

    pub(super) fn operate(
        &mut self,
        operator: BinaryOperator,
        left: Operand,
        right: Operand,
        span: Span,
    ) -> Operand {
        use BinaryOperator as Js;
        let op = match operator {
            Js::Equality | Js::StrictEquality | Js::Inequality | Js::StrictInequality => {
                BinaryOp::Equal
            }
            Js::LessThan | Js::GreaterThan => BinaryOp::Less,
            Js::LessEqualThan | Js::GreaterEqualThan => BinaryOp::LessOrEqual,
            Js::Addition => BinaryOp::Add,
            Js::Subtraction => BinaryOp::Subtract,
            Js::Multiplication => BinaryOp::Multiply,
            Js::Division => BinaryOp::Divide,
            Js::Remainder => BinaryOp::Remainder,
            Js::Exponential => BinaryOp::Power,
            Js::ShiftLeft => BinaryOp::ShiftLeft,
            Js::ShiftRight | Js::ShiftRightZeroFill => BinaryOp::ShiftRight,
            Js::BitwiseOR => BinaryOp::BitOr,
            Js::BitwiseXOR => BinaryOp::BitXor,
            Js::BitwiseAnd => BinaryOp::BitAnd,
            Js::In => BinaryOp::In,
            Js::Instanceof => BinaryOp::InstanceOf,
        };
        let is_swapped = matches!(operator, Js::GreaterThan | Js::GreaterEqualThan);
        let (left, right) = if is_swapped { (right, left) } else { (left, right) };
        let value = self.code.value(Op::Binary(op, left, right), span);
        if matches!(operator, Js::Inequality | Js::StrictInequality) {
            self.code.value(Op::Unary(UnaryOp::Not, value), span)
        } else {
            value
        }
    }

    pub(super) fn logical(&mut self, logical: &'a LogicalExpression<'a>) -> Operand {
        let left = self.expression(&logical.left);
        self.short_circuit(logical.operator, left, span_of(logical), |this| {
            this.expression(&logical.right)
        })
    }

    pub(super) fn short_circuit(
        &mut self,
        operator: LogicalOperator,
        left: Operand,
        span: Span,
        right: impl FnOnce(&mut Self) -> Operand,
    ) -> Operand {
        let (result, otherwise, done) =
            (self.code.variable(None), self.code.new_block(), self.code.new_block());
        let (needs_right, kept) = match operator {
            // What is falsy holds no data, which matters in `user && user.id`.
            LogicalOperator::And => (left, self.code.constant(Const::Falsy)),
            LogicalOperator::Or => (self.code.value(Op::Unary(UnaryOp::Not, left), span), left),
            LogicalOperator::Coalesce => {
                let null = self.null();
                (self.code.value(Op::Binary(BinaryOp::Equal, left, null), span), left)
            }
        };
        self.code.guard(needs_right, otherwise, span);
        let value = right(self);
        self.end_arm(result, value, done, span);
        self.code.start(otherwise);
        self.end_arm(result, kept, done, span);
        self.code.start(done);
        Operand::Var(result)
    }

    fn end_arm(&mut self, result: Var, value: Operand, done: BlockId, span: Span) {
        self.code.push(Some(result), Op::Copy(value), span);
        self.code.jump(done);
    }

    pub(super) fn conditional(&mut self, choice: &'a ConditionalExpression<'a>) -> Operand {
        let (result, otherwise, done) =
            (self.code.variable(None), self.code.new_block(), self.code.new_block());
        self.require(&choice.test, otherwise);
        for (arm, next) in [(&choice.consequent, otherwise), (&choice.alternate, done)] {
            let value = self.expression(arm);
            self.end_arm(result, value, done, span_of(arm));
            self.code.start(next);
        }
        Operand::Var(result)
    }

    /// Continues where `test` holds, and goes to `otherwise` where it does not.
    pub(super) fn require(&mut self, test: Expr<'a>, otherwise: BlockId) {
        let then = self.code.new_block();
        self.condition(test, then, otherwise);
        self.code.start(then);
    }

    pub(super) fn condition(&mut self, test: Expr<'a>, then: BlockId, otherwise: BlockId) {
        let span = span_of(test);
        match test {
            Expression::UnaryExpression(not) if not.operator.is_not() => {
                self.condition(&not.argument, otherwise, then)
            }
            Expression::LogicalExpression(both) if !both.operator.is_coalesce() => {
                let next = self.code.new_block();
                match both.operator {
                    LogicalOperator::And => self.condition(&both.left, next, otherwise),
                    _ => self.condition(&both.left, then, next),
                }
                self.code.start(next);
                self.condition(&both.right, then, otherwise);
            }
            // `null` and `undefined` are one constant, so a match with it may be the other one.
            Expression::BinaryExpression(strict)
                if matches!(
                    strict.operator,
                    BinaryOperator::StrictEquality | BinaryOperator::StrictInequality
                ) && literal(&strict.right) == Some(Const::Null) =>
            {
                let is_equal = strict.operator == BinaryOperator::StrictEquality;
                let (then, otherwise) =
                    if is_equal { (then, otherwise) } else { (otherwise, then) };
                let (value, null, condition) =
                    (self.expression(&strict.left), self.null(), self.unknown());
                let is_missing = self.code.value(Op::Binary(BinaryOp::Equal, value, null), span);
                self.code.guard(is_missing, otherwise, span);
                self.code.terminate(Op::Branch { condition, then, otherwise }, span);
            }
            _ => {
                let condition = self.expression(test);
                self.code.terminate(Op::Branch { condition, then, otherwise }, span);
            }
        }
    }
}
