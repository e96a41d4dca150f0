//! Branches, loops, and the statements that leave them.

use dyetrace_ir::{BlockId, Op, Operand, Span, UnaryOp};
use ruff_python_ast::{self as ast, BoolOp, Expr};

use super::assignments::displayed;
use super::{Enclosing, Lowerer};
use crate::span_of;

/// A short loop over literal keys is unrolled, so that `for k in ("a", "b"): del d[k]` is known
/// to remove both.
const MAX_UNROLLED_ITEMS: usize = 12;
const MAX_UNROLLED_BYTES: u32 = 400;

impl<'a> Lowerer<'a> {
    /// Continues where `test` holds, and goes to `otherwise` where it does not.
    pub(super) fn require(&mut self, test: &'a Expr, otherwise: BlockId) {
        let then = self.code.new_block();
        self.condition(test, then, otherwise);
        self.code.start(then);
    }

    fn condition(&mut self, test: &'a Expr, then: BlockId, otherwise: BlockId) {
        match test {
            Expr::UnaryOp(not) if not.op.is_not() => self.condition(&not.operand, otherwise, then),
            Expr::BoolOp(chain) => {
                for value in &chain.values {
                    let next = self.code.new_block();
                    match chain.op {
                        BoolOp::And => self.condition(value, next, otherwise),
                        BoolOp::Or => self.condition(value, then, next),
                    }
                    self.code.start(next);
                }
                self.code.jump(if chain.op == BoolOp::And { then } else { otherwise });
            }
            _ => {
                let condition = self.expression(test);
                self.code.terminate(Op::Branch { condition, then, otherwise }, span_of(test));
            }
        }
    }

    pub(super) fn if_statement(&mut self, statement: &'a ast::StmtIf) {
        let done = self.code.new_block();
        let rest = statement.elif_else_clauses.iter().map(|each| (each.test.as_ref(), &each.body));
        for (test, body) in std::iter::once((Some(&*statement.test), &statement.body)).chain(rest) {
            let next = self.code.new_block();
            test.into_iter().for_each(|test| self.require(test, next));
            self.statements(body);
            self.code.jump(done);
            self.code.start(next);
        }
        self.code.start(done);
    }

    pub(super) fn while_loop(&mut self, statement: &'a ast::StmtWhile) {
        let [next, ended, exit] = [(); 3].map(|()| self.code.new_block());
        self.code.start(next);
        self.require(&statement.test, ended);
        self.loop_body(&statement.body, next, exit);
        self.code.jump(next);
        self.code.start(ended);
        self.statements(&statement.orelse);
        self.code.start(exit);
    }

    pub(super) fn for_loop(&mut self, statement: &'a ast::StmtFor) {
        let exit = self.code.new_block();
        if let Some(items) = self.unrollable(statement) {
            self.frame.copies += 1;
            for item in items {
                let (value, next) = (self.expression(item), self.code.new_block());
                self.assign(&statement.target, value);
                self.loop_body(&statement.body, next, exit);
                self.code.start(next);
            }
            self.frame.copies -= 1;
        } else {
            let iterable = self.pinned(&statement.iter);
            self.each(iterable, &statement.target, |lowerer, next| {
                lowerer.loop_body(&statement.body, next, exit);
            });
        }
        self.statements(&statement.orelse);
        self.code.start(exit);
    }

    fn unrollable(&self, statement: &'a ast::StmtFor) -> Option<&'a [Expr]> {
        let span = span_of(statement);
        displayed(&statement.iter).filter(|items| {
            self.frame.copies == 0
                && span.end - span.start <= MAX_UNROLLED_BYTES
                && (1..=MAX_UNROLLED_ITEMS).contains(&items.len())
                && items.iter().all(Expr::is_string_literal_expr)
        })
    }

    /// Binds `target` to each element in turn. `body` gets the block that starts the next round.
    pub(super) fn each(
        &mut self,
        iterable: Operand,
        target: &'a Expr,
        body: impl FnOnce(&mut Self, BlockId),
    ) {
        let (next, ended, span) = (self.code.new_block(), self.code.new_block(), span_of(target));
        self.code.start(next);
        let more = self.code.value(Op::Unary(UnaryOp::HasNext, iterable), span);
        self.code.guard(more, ended, span);
        let element = self.code.value(Op::Element(iterable), span);
        self.assign(target, element);
        body(self, next);
        self.code.jump(next);
        self.code.start(ended);
    }

    fn loop_body(&mut self, body: &'a [ast::Stmt], next: BlockId, exit: BlockId) {
        self.frame.enclosing.push(Enclosing::Loop { next, exit });
        self.statements(body);
        self.frame.enclosing.pop();
    }

    pub(super) fn leave_loop(&mut self, for_good: bool) {
        let innermost =
            self.frame.enclosing.iter().enumerate().rev().find_map(|found| match found {
                (depth, &Enclosing::Loop { next, exit }) => {
                    Some((depth, if for_good { exit } else { next }))
                }
                _ => None,
            });
        if let Some((depth, target)) = innermost {
            self.unwind(depth, |lowerer| lowerer.code.jump(target));
        }
    }

    pub(super) fn return_statement(&mut self, value: Option<&'a Expr>, span: Span) {
        let mut result = match value {
            Some(value) => self.expression(value),
            None => self.null(),
        };
        if !self.frame.enclosing.is_empty() {
            result = self.pin(result, span);
        }
        let result = self.frame.stream.unwrap_or(result);
        self.unwind(0, |lowerer| lowerer.code.terminate(Op::Return(result), span));
    }
}
