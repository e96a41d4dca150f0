//! `try`, `raise`, `assert` and `with`.

use dyetrace_ir::{BinaryOp, Name, Op, Operand, Scope, Span, name};
use ruff_python_ast::{self as ast, Stmt};

use super::{Enclosing, Lowerer};
use crate::span_of;
use crate::types::head_name;

/// A `finally` body is copied to each way out, so that the paths stay apart. Copies of copies
/// would multiply; past this depth only the normal way out runs the body.
const MAX_COPY_DEPTH: u32 = 3;

impl<'a> Lowerer<'a> {
    pub(super) fn try_statement(&mut self, statement: &'a ast::StmtTry) {
        if statement.finalbody.is_empty() {
            return self.try_except(statement);
        }
        let (handler, body) = (self.code.handler(), &statement.finalbody[..]);
        let (failed, done) = (self.code.new_block(), self.code.new_block());
        self.frame.enclosing.push(Enclosing::Finally { body, handler });
        self.code.set_handler(Some(failed));
        self.try_except(statement);
        self.frame.enclosing.pop();
        self.code.set_handler(handler);
        self.frame.copies += 1;
        self.statements(body);
        self.frame.copies -= 1;
        self.code.jump(done);

        self.code.start(failed);
        let exception = self.code.value(Op::Catch, span_of(statement));
        self.finally_copy(body);
        self.code.terminate(Op::Throw(exception), span_of(statement));
        self.code.start(done);
    }

    fn finally_copy(&mut self, body: &'a [Stmt]) {
        if self.frame.copies < MAX_COPY_DEPTH {
            self.frame.copies += 1;
            self.statements(body);
            self.frame.copies -= 1;
        }
    }

    fn try_except(&mut self, statement: &'a ast::StmtTry) {
        let Some(first) = statement.handlers.first() else {
            self.code.split();
            return self.statements(&statement.body);
        };
        let (outer, failed, done) =
            (self.code.handler(), self.code.new_block(), self.code.new_block());
        self.code.set_handler(Some(failed));
        // An empty block, for an exception before the first statement has any effect.
        self.code.split();
        self.statements(&statement.body);
        self.code.set_handler(outer);
        self.statements(&statement.orelse);
        self.code.jump(done);

        self.code.start(failed);
        let mut exception = self.code.value(Op::Catch, span_of(first));
        for ast::ExceptHandler::ExceptHandler(clause) in &statement.handlers {
            let (span, next) = (span_of(clause), self.code.new_block());
            let class = clause.type_.as_deref();
            let class =
                class.filter(|ty| !matches!(head_name(ty), Some("Exception" | "BaseException")));
            let class = class.map(|class| self.expression(class));
            let mut caught = exception;
            if let Some(class) = class {
                let test =
                    self.code.value(Op::Binary(BinaryOp::InstanceOf, exception, class), span);
                self.code.guard(test, next, span);
                if !statement.is_star {
                    caught =
                        self.code.value(Op::Narrow { value: caught, class, matching: true }, span);
                }
            }
            if let Some(name) = &clause.name {
                self.bind_name(name, caught, span_of(name));
            }
            let previous = self.frame.caught.replace(caught);
            self.statements(&clause.body);
            self.frame.caught = previous;
            self.code.jump(done);
            self.code.start(next);
            if let Some(class) = class {
                let rest = Op::Narrow { value: exception, class, matching: false };
                exception = self.code.value(rest, span);
            }
        }
        self.code.terminate(Op::Throw(exception), span_of(first));
        self.code.start(done);
    }

    /// Runs the clean-ups between here and `depth`, then `leave`.
    pub(super) fn unwind(&mut self, depth: usize, leave: impl FnOnce(&mut Self)) {
        let handler = self.code.handler();
        let mut passed = Vec::new();
        while self.frame.enclosing.len() > depth {
            passed.extend(self.frame.enclosing.pop());
            match passed[passed.len() - 1] {
                Enclosing::Loop { .. } => {}
                Enclosing::Finally { body, handler } => {
                    self.code.set_handler(handler);
                    self.finally_copy(body);
                }
                Enclosing::With { manager, exit, span } => self.exit_context(manager, exit, span),
            }
        }
        leave(self);
        self.frame.enclosing.extend(passed.into_iter().rev());
        self.code.set_handler(handler);
    }

    pub(super) fn raise(&mut self, statement: &'a ast::StmtRaise) {
        let exception = match (&statement.exc, self.frame.caught) {
            (Some(exception), _) => self.expression(exception),
            (None, Some(caught)) => caught,
            (None, None) => self.unknown(),
        };
        statement.cause.iter().for_each(|cause| _ = self.expression(cause));
        self.code.terminate(Op::Throw(exception), span_of(statement));
    }

    pub(super) fn assert(&mut self, statement: &'a ast::StmtAssert) {
        let (span, failed, done) =
            (span_of(statement), self.code.new_block(), self.code.new_block());
        self.require(&statement.test, failed);
        self.code.jump(done);
        self.code.start(failed);
        let exception = match &statement.msg {
            Some(message) => {
                let message = self.expression(message);
                let class = Op::LoadVariable(Scope::Module, name!("AssertionError"));
                let class = self.code.value(class, span);
                self.call_value(class, &[message], span)
            }
            None => self.unknown(),
        };
        self.code.terminate(Op::Throw(exception), span);
        self.code.start(done);
    }

    pub(super) fn with_statement(&mut self, items: &'a [ast::WithItem], with: &'a ast::StmtWith) {
        let Some((item, rest)) = items.split_first() else { return self.with_body(with) };
        let (enter, exit) = if with.is_async {
            (name!("__aenter__"), name!("__aexit__"))
        } else {
            (name!("__enter__"), name!("__exit__"))
        };
        let span = span_of(&item.context_expr);
        let manager = self.pinned(&item.context_expr);
        let entered = self.call_method(manager, enter, &[], span);
        item.optional_vars.iter().for_each(|target| self.assign(target, entered));
        self.frame.enclosing.push(Enclosing::With { manager, exit, span });
        self.with_statement(rest, with);
        self.frame.enclosing.pop();
        self.exit_context(manager, exit, span);
    }

    /// A body that ends in `raise` counts on its manager to swallow that, so the code goes on.
    fn with_body(&mut self, with: &'a ast::StmtWith) {
        if !with.body.last().is_some_and(Stmt::is_raise_stmt) {
            return self.statements(&with.body);
        }
        let (swallowed, either) = (self.code.new_block(), self.unknown());
        self.code.guard(either, swallowed, span_of(with));
        self.statements(&with.body);
        self.code.start(swallowed);
    }

    fn exit_context(&mut self, manager: Operand, exit: Name, span: Span) {
        let unknown = self.unknown();
        self.call_method(manager, exit, &[unknown; 3], span);
    }
}
