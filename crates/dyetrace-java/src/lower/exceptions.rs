//! `try`, with its resources, `catch` clauses and `finally`.

use dyetrace_ir::{BlockId, Op, Operand, TypeExpr};
use dyetrace_syntax::Node;

use super::Lowerer;
use super::jumps::Exit;
use crate::syntax::Declared;

impl<'t> Lowerer<'t> {
    pub(super) fn try_statement(&mut self, node: Node<'t>) {
        let block = node.child_of_kind("finally_clause").child(0);
        if !block.exists() {
            return self.try_and_catch(node);
        }
        let (outer, handler, span) = (self.code.handler(), self.code.new_block(), block.span());
        let (normal, after) = (self.code.new_block(), self.code.new_block());
        self.begin_finalizer();
        self.code.set_handler(Some(handler));
        self.try_and_catch(node);
        // A copy for the normal end keeps it apart from the others, but copies of copies multiply.
        let is_copied =
            block.descendants().all(|each| !matches!(each.kind(), "finally_clause" | "class_body"));
        if is_copied {
            self.code.jump(normal);
        } else {
            let (depth, nothing) = (self.frame.finalizers.len() - 1, self.null());
            self.enter_finalizer(Exit::To { block: after, depth }, nothing, span);
        }
        self.code.set_handler(outer);
        self.code.start(handler);
        let exception = self.code.value(Op::Catch, span);
        self.enter_finalizer(Exit::Throw, exception, span);
        if let Some(finalizer) = self.frame.finalizers.pop() {
            self.code.start(finalizer.entry);
            self.statement(block);
            self.end_finalizer(finalizer, span);
        }
        self.code.start(normal);
        if is_copied {
            self.statement(block);
        }
        self.code.start(after);
    }

    fn try_and_catch(&mut self, node: Node<'t>) {
        let mut clauses = node.children().filter(|each| each.kind() == "catch_clause").peekable();
        let Some(span) = clauses.peek().map(|first| first.child(0).span()) else {
            return self.protected(node);
        };
        let (outer, handler, after) =
            (self.code.handler(), self.code.new_block(), self.code.new_block());
        self.code.set_handler(Some(handler));
        self.protected(node);
        self.code.jump(after);
        self.code.set_handler(outer);
        self.code.start(handler);
        let exception = self.code.value(Op::Catch, span);
        for clause in clauses {
            let next = self.code.new_block();
            self.scoped(|this| this.catch_clause(clause, exception, next));
            self.code.jump(after);
            self.code.start(next);
        }
        self.code.terminate(Op::Throw(exception), span);
        self.code.start(after);
    }

    fn protected(&mut self, node: Node<'t>) {
        self.scoped(|this| {
            for resource in
                node.field("resources").children().filter(|each| each.field("name").exists())
            {
                this.local_declaration(Declared::new(resource, resource));
            }
            this.statement(node.field("body"));
        });
    }

    fn catch_clause(&mut self, clause: Node<'t>, exception: Operand, next: BlockId) {
        let parameter = clause.child(0);
        let (types, name) = (parameter.child_of_kind("catch_type"), parameter.field("name"));
        if types.children().any(|ty| matches!(ty.text(), "Exception" | "Throwable")) {
            self.define(name, TypeExpr::Unknown, exception);
        } else if types.child(1).exists() {
            let matches = self.unknown();
            self.code.guard(matches, next, types.span());
            self.define(name, TypeExpr::Unknown, exception);
        } else {
            self.match_type(exception, types.child(0), name, next);
        }
        self.statement(clause.field("body"));
    }
}
