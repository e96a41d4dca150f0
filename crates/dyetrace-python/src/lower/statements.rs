//! Sends each statement to the code for its construct.

use ruff_python_ast::Stmt;

use super::Lowerer;
use crate::span_of;

impl<'a> Lowerer<'a> {
    pub(super) fn statements(&mut self, body: &'a [Stmt]) {
        for statement in body {
            self.statement(statement);
            self.code.may_throw();
        }
    }

    fn statement(&mut self, statement: &'a Stmt) {
        let span = span_of(statement);
        match statement {
            Stmt::FunctionDef(def) => self.function_definition(def),
            Stmt::ClassDef(def) => self.class_definition(def),
            Stmt::Assign(assign) => self.assignment(assign),
            Stmt::AugAssign(assign) => self.augmented_assignment(assign),
            Stmt::AnnAssign(assign) => self.annotated_assignment(assign),
            Stmt::TypeAlias(alias) => {
                let value = self.expression(&alias.value);
                self.assign(&alias.name, value);
            }
            Stmt::Delete(delete) => delete.targets.iter().for_each(|target| self.delete(target)),
            Stmt::If(branches) => self.if_statement(branches),
            Stmt::While(repeat) => self.while_loop(repeat),
            Stmt::For(each) => self.for_loop(each),
            Stmt::Match(cases) => self.match_statement(cases),
            Stmt::Return(result) => self.return_statement(result.value.as_deref(), span),
            Stmt::Break(_) => self.leave_loop(true),
            Stmt::Continue(_) => self.leave_loop(false),
            Stmt::Try(attempt) => self.try_statement(attempt),
            Stmt::With(with) => self.with_statement(&with.items, with),
            Stmt::Raise(raise) => self.raise(raise),
            Stmt::Assert(assert) => self.assert(assert),
            Stmt::Import(import) => self.import(import),
            Stmt::ImportFrom(import) => self.import_from(import),
            Stmt::Expr(docstring) if docstring.value.is_literal_expr() => {}
            Stmt::Expr(expression) => _ = self.expression(&expression.value),
            Stmt::Global(_) | Stmt::Nonlocal(_) | Stmt::Pass(_) | Stmt::IpyEscapeCommand(_) => {}
        }
    }
}
