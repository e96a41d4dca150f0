//! Statements.

use dyetrace_ir::{Op, Operand, UnaryOp};

use super::Lowerer;
use crate::ast::{Block, Expression, Statement, Word};

impl<'a> Lowerer<'a> {
    pub(super) fn block(&mut self, block: &'a [Statement]) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Let(binding, value) => {
                let value = self.expression(value);
                let value = self.typed(value, &binding.declared, binding.name.span);
                self.annotate(binding);
                self.assign(binding.name, value);
            }
            Statement::SetField { object, field, value } => {
                let (object, value) = (self.expression(object), self.expression(value));
                self.set_field(object, *field, value);
            }
            Statement::Return(value, span) => self.return_statement(value, *span),
            Statement::Evaluate(value) => _ = self.expression(value),
            Statement::If { arms, otherwise } => self.if_statement(arms, otherwise),
            Statement::Match { subject, cases } => self.match_statement(subject, cases),
            Statement::ForEach { variable, collection, body } => {
                let collection = self.expression(collection);
                self.for_each(*variable, collection, body);
            }
            Statement::Scope(body) => self.block(body),
            Statement::Workflow(steps) => self.workflow(steps),
        }
    }

    fn if_statement(&mut self, arms: &'a [(Expression, Block)], otherwise: &'a Block) {
        self.choose(arms, otherwise, |lowerer, block| lowerer.block(block));
    }

    /// Lowers the first arm whose condition holds, or else `otherwise`.
    pub(super) fn choose<T>(
        &mut self,
        arms: &'a [(Expression, T)],
        otherwise: &'a T,
        lower: impl Fn(&mut Self, &'a T),
    ) {
        let done = self.frame.code.new_block();
        for (condition, arm) in arms {
            let (value, next) = (self.expression(condition), self.frame.code.new_block());
            self.frame.code.guard(value, next, condition.span);
            lower(self, arm);
            self.frame.code.jump(done);
            self.frame.code.start(next);
        }
        lower(self, otherwise);
        self.frame.code.start(done);
    }

    fn for_each(&mut self, variable: Word, collection: Operand, body: &'a Block) {
        let (code, span) = (&mut self.frame.code, variable.span);
        let (head, done) = (code.new_block(), code.new_block());
        code.start(head);
        let has_next = code.value(Op::Unary(UnaryOp::HasNext, collection), span);
        code.guard(has_next, done, span);
        let element = code.value(Op::Element(collection), span);
        self.assign(variable, element);
        self.block(body);
        self.frame.code.jump(head);
        self.frame.code.start(done);
    }
}
