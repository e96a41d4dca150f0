//! Sends each statement to the code for its kind, and lowers declarations.

use dyetrace_ir::Op;
use oxc_ast::ast::{Declaration, ExportDefaultDeclarationKind, Statement, VariableDeclaration};

use super::Lowerer;
use crate::span_of;

impl<'a> Lowerer<'a> {
    /// Imports and functions exist before the first statement runs.
    pub(super) fn block(&mut self, statements: &'a [Statement<'a>]) {
        statements.iter().for_each(|statement| self.hoist(statement));
        statements.iter().for_each(|statement| self.statement(statement));
    }

    pub(super) fn hoist(&mut self, statement: &'a Statement<'a>) {
        match statement {
            Statement::ImportDeclaration(import) => self.import_declaration(import),
            Statement::FunctionDeclaration(function) => _ = self.function_declaration(function),
            Statement::ExportDeclaration(export) => {
                if let Declaration::FunctionDeclaration(function) = &export.declaration {
                    self.function_declaration(function);
                }
            }
            Statement::ExportDefaultDeclaration(export) => {
                if let ExportDefaultDeclarationKind::FunctionDeclaration(_) = &export.declaration {
                    self.export_default(export);
                }
            }
            _ => {}
        }
    }

    /// The body of a branch or a loop.
    pub(super) fn nested(&mut self, statement: &'a Statement<'a>) {
        self.block(std::slice::from_ref(statement));
    }

    pub(super) fn statement(&mut self, statement: &'a Statement<'a>) {
        let span = span_of(statement);
        match statement {
            Statement::ExpressionStatement(only) => _ = self.expression(&only.expression),
            Statement::BlockStatement(block) => self.block(&block.body),
            Statement::IfStatement(choice) => self.if_statement(choice),
            Statement::SwitchStatement(switch) => self.switch(switch),
            Statement::WhileStatement(each) => self.repeat(Some(&each.test), &each.body, None),
            Statement::DoWhileStatement(each) => self.do_while(each),
            Statement::ForStatement(each) => self.for_loop(each),
            Statement::ForInStatement(each) => self.for_in(each),
            Statement::ForOfStatement(each) => {
                let iterable = self.expression(&each.right);
                self.for_each(iterable, &each.left, &each.body);
            }
            Statement::LabeledStatement(labelled) => self.labelled(labelled),
            Statement::BreakStatement(jump) if jump.label.is_none() && self.break_step(span) => {}
            Statement::BreakStatement(jump) => self.leave(jump.label.as_ref(), true),
            Statement::ContinueStatement(jump) => self.leave(jump.label.as_ref(), false),
            Statement::ReturnStatement(result) => {
                self.return_statement(result.argument.as_ref(), span)
            }
            Statement::ThrowStatement(thrown) => {
                let exception = self.expression(&thrown.argument);
                self.code.terminate(Op::Throw(exception), span);
            }
            Statement::TryStatement(attempt) => self.try_statement(attempt),
            Statement::WithStatement(with) => {
                self.expression(&with.object);
                self.nested(&with.body);
            }
            _ => match (statement.as_declaration(), statement.as_module_declaration()) {
                (Some(declaration), _) => self.declaration(declaration),
                (_, Some(export)) => self.export_declaration(export),
                _ => {}
            },
        }
    }

    pub(super) fn declaration(&mut self, declaration: &'a Declaration<'a>) {
        match declaration {
            Declaration::VariableDeclaration(variables) => self.variables(variables),
            Declaration::ClassDeclaration(class) => _ = self.class(class, None),
            Declaration::TSInterfaceDeclaration(interface) => self.interface(interface),
            Declaration::TSTypeAliasDeclaration(alias) => self.alias(alias),
            Declaration::TSEnumDeclaration(enumeration) => self.enumeration(enumeration),
            Declaration::TSNamespaceDeclaration(namespace) if !namespace.declare => {
                _ = self.namespace(namespace)
            }
            Declaration::TSImportEqualsDeclaration(import) => self.import_equals(import),
            _ => {}
        }
    }

    pub(super) fn variables(&mut self, declaration: &'a VariableDeclaration<'a>) {
        for each in &declaration.declarations {
            let (name, span) = (each.id.get_identifier_name(), span_of(&each.id));
            let value = match (&each.init, name) {
                (Some(value), _) => self.named(value, name.as_deref()),
                (None, Some(name)) if declaration.declare => self.read_global(&name, span),
                (None, _) if declaration.kind.is_var() => continue,
                (None, _) => self.null(),
            };
            let value = self.with_type(value, each.type_annotation.as_deref(), span);
            self.annotatable.push((span, each.span.end));
            self.declare(&each.id, value);
        }
    }
}
