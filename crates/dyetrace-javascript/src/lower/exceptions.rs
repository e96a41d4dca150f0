//! `try`.

use dyetrace_ir::Op;
use oxc_ast::ast::{Statement, TryStatement};

use super::{Enclosing, Lowerer};
use crate::span_of;

/// A `finally` body is copied to each way out, so that the paths stay apart. Copies of copies
/// would multiply; past this depth only the normal way out runs the body.
const MAX_COPY_DEPTH: u32 = 3;

impl<'a> Lowerer<'a> {
    pub(super) fn try_statement(&mut self, statement: &'a TryStatement<'a>) {
        let Some(finalizer) = &statement.finalizer else { return self.try_catch(statement) };
        let (handler, body, span) = (self.code.handler(), &finalizer.body[..], span_of(statement));
        let (failed, done) = (self.code.new_block(), self.code.new_block());
        self.frame.enclosing.push(Enclosing::Finally { body, handler });
        self.code.set_handler(Some(failed));
        self.try_catch(statement);
        self.frame.enclosing.pop();
        self.code.set_handler(handler);
        self.clean_up(body, true);
        self.code.jump(done);

        self.code.start(failed);
        let exception = self.code.value(Op::Catch, span);
        self.clean_up(body, false);
        self.code.terminate(Op::Throw(exception), span);
        self.code.start(done);
    }

    fn clean_up(&mut self, body: &'a [Statement<'a>], is_normal_exit: bool) {
        if is_normal_exit || self.frame.copies < MAX_COPY_DEPTH {
            self.frame.copies += 1;
            self.block(body);
            self.frame.copies -= 1;
        }
    }

    fn try_catch(&mut self, statement: &'a TryStatement<'a>) {
        let Some(clause) = &statement.handler else {
            self.code.split();
            return self.block(&statement.block.body);
        };
        let (outer, failed, done) =
            (self.code.handler(), self.code.new_block(), self.code.new_block());
        self.code.set_handler(Some(failed));
        // An empty block, for an exception before the first statement has any effect.
        self.code.split();
        self.block(&statement.block.body);
        self.code.set_handler(outer);
        self.code.jump(done);

        self.code.start(failed);
        let exception = self.code.value(Op::Catch, span_of(&**clause));
        clause.param.iter().for_each(|caught| self.declare(&caught.pattern, exception));
        self.block(&clause.body.body);
        self.code.start(done);
    }

    /// Runs the `finally` bodies between here and `depth`, then `leave`.
    pub(super) fn unwind(&mut self, depth: usize, leave: impl FnOnce(&mut Self)) {
        let (current, mut passed) = (self.code.handler(), Vec::new());
        while self.frame.enclosing.len() > depth {
            passed.extend(self.frame.enclosing.pop());
            if let Some(&Enclosing::Finally { body, handler }) = passed.last() {
                self.code.set_handler(handler);
                self.clean_up(body, false);
            }
        }
        leave(self);
        self.frame.enclosing.extend(passed.into_iter().rev());
        self.code.set_handler(current);
    }
}
