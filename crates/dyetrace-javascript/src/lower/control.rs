//! Branches, loops, and the statements that leave them.

use dyetrace_ir::{BinaryOp, BlockId, Op, Operand, Span, UnaryOp, name};
use oxc_ast::ast::{
    DoWhileStatement, ForInStatement, ForStatement, ForStatementInit, ForStatementLeft,
    IfStatement, LabelIdentifier, LabeledStatement, Statement, SwitchStatement,
};

use super::{Enclosing, Lowerer};
use crate::span_of;
use crate::syntax::Expr;

impl<'a> Lowerer<'a> {
    pub(super) fn if_statement(&mut self, statement: &'a IfStatement<'a>) {
        let otherwise = self.code.new_block();
        self.require(&statement.test, otherwise);
        self.nested(&statement.consequent);
        let Some(alternate) = &statement.alternate else { return self.code.start(otherwise) };
        let done = self.code.new_block();
        self.code.jump(done);
        self.code.start(otherwise);
        self.nested(alternate);
        self.code.start(done);
    }

    pub(super) fn switch(&mut self, switch: &'a SwitchStatement<'a>) {
        let subject = self.expression(&switch.discriminant);
        let statements = switch.cases.iter().flat_map(|case| &case.consequent);
        statements.for_each(|statement| self.hoist(statement));
        let bodies: Vec<BlockId> = switch.cases.iter().map(|_| self.code.new_block()).collect();
        let exit = self.code.new_block();
        let mut fallback = exit;
        for (case, &then) in switch.cases.iter().zip(&bodies) {
            let Some(test) = &case.test else {
                fallback = then;
                continue;
            };
            let (value, otherwise) = (self.expression(test), self.code.new_block());
            let condition =
                self.code.value(Op::Binary(BinaryOp::Equal, subject, value), span_of(test));
            self.code.terminate(Op::Branch { condition, then, otherwise }, span_of(test));
            self.code.start(otherwise);
        }
        self.code.jump(fallback);
        self.within_target(None, exit, false, |this| {
            for (case, body) in switch.cases.iter().zip(bodies) {
                this.code.start(body);
                case.consequent.iter().for_each(|statement| this.statement(statement));
            }
        });
        self.code.start(exit);
    }

    fn within_target(
        &mut self,
        next: Option<BlockId>,
        exit: BlockId,
        needs_label: bool,
        body: impl FnOnce(&mut Self),
    ) {
        let labels = std::mem::take(&mut self.frame.labels);
        self.frame.enclosing.push(Enclosing::Target { labels, next, exit, needs_label });
        body(self);
        self.frame.enclosing.pop();
    }

    pub(super) fn labelled(&mut self, statement: &'a LabeledStatement<'a>) {
        self.frame.labels.push(statement.label.name.as_str());
        if statement.body.is_iteration_statement()
            || matches!(statement.body, Statement::LabeledStatement(_))
        {
            return self.statement(&statement.body);
        }
        let exit = self.code.new_block();
        self.within_target(None, exit, true, |this| this.nested(&statement.body));
        self.code.start(exit);
    }

    pub(super) fn for_loop(&mut self, statement: &'a ForStatement<'a>) {
        match &statement.init {
            Some(ForStatementInit::VariableDeclaration(variables)) => self.variables(variables),
            start => _ = self.or_null(start.as_ref().and_then(ForStatementInit::as_expression)),
        }
        self.repeat(statement.test.as_ref(), &statement.body, statement.update.as_ref());
    }

    pub(super) fn repeat(
        &mut self,
        test: Option<Expr<'a>>,
        body: &'a Statement<'a>,
        update: Option<Expr<'a>>,
    ) {
        let [head, next, exit] = [(); 3].map(|()| self.code.new_block());
        self.code.start(head);
        test.into_iter().for_each(|test| self.require(test, exit));
        self.within_target(Some(next), exit, false, |this| this.nested(body));
        self.code.start(next);
        self.or_null(update);
        self.code.jump(head);
        self.code.start(exit);
    }

    pub(super) fn do_while(&mut self, statement: &'a DoWhileStatement<'a>) {
        let [head, next, exit] = [(); 3].map(|()| self.code.new_block());
        self.code.start(head);
        self.within_target(Some(next), exit, false, |this| this.nested(&statement.body));
        self.code.start(next);
        self.require(&statement.test, exit);
        self.code.jump(head);
        self.code.start(exit);
    }

    pub(super) fn for_in(&mut self, statement: &'a ForInStatement<'a>) {
        let (object, span) = (self.expression(&statement.right), span_of(&statement.right));
        let library = self.read_global("Object", span);
        let keys = self.call_method(library, name!("keys"), &[object], span);
        self.for_each(keys, &statement.left, &statement.body);
    }

    pub(super) fn for_each(
        &mut self,
        iterable: Operand,
        target: &'a ForStatementLeft<'a>,
        body: &'a Statement<'a>,
    ) {
        let (next, exit, span) = (self.code.new_block(), self.code.new_block(), span_of(target));
        self.code.start(next);
        let more = self.code.value(Op::Unary(UnaryOp::HasNext, iterable), span);
        self.code.guard(more, exit, span);
        let element = self.code.value(Op::Element(iterable), span);
        match target {
            ForStatementLeft::VariableDeclaration(only) => {
                only.declarations.iter().for_each(|each| self.declare(&each.id, element))
            }
            _ => self.assign(target.to_assignment_target(), element),
        }
        self.within_target(Some(next), exit, false, |this| this.nested(body));
        self.code.jump(next);
        self.code.start(exit);
    }

    /// `break` if `for_good`, else `continue`.
    pub(super) fn leave(&mut self, label: Option<&LabelIdentifier<'_>>, for_good: bool) {
        let mut enclosing = self.frame.enclosing.iter().enumerate().rev();
        let found = enclosing.find_map(|(depth, each)| {
            let Enclosing::Target { labels, next, exit, needs_label } = each else { return None };
            let is_meant =
                label.map_or(!needs_label, |label| labels.contains(&label.name.as_str()));
            let target = if for_good { Some(*exit) } else { *next };
            target.filter(|_| is_meant).map(|target| (depth, target))
        });
        if let Some((depth, target)) = found {
            self.unwind(depth, |this| this.code.jump(target));
        }
    }

    pub(super) fn return_statement(&mut self, value: Option<Expr<'a>>, span: Span) {
        if !value
            .is_some_and(|value| self.return_from_step(value, span) || self.return_wrapped(value))
        {
            self.leave_function(value, span);
        }
    }

    pub(super) fn leave_function(&mut self, value: Option<Expr<'a>>, span: Span) {
        let mut result = self.or_null(value);
        if self.frame.enclosing.iter().any(|each| matches!(each, Enclosing::Finally { .. })) {
            result = self.pin(result, span);
        }
        let decorated =
            self.frame.descriptor.map(|descriptor| self.load(descriptor, "value", span));
        let result = self.frame.stream.or(decorated).unwrap_or(result);
        self.unwind(0, |this| this.code.terminate(Op::Return(result), span));
    }
}
