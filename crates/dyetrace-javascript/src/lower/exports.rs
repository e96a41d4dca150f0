//! Exports, of ES modules and of CommonJS. Each is a variable of the module.

use dyetrace_ir::{Const, Name, Op, Operand, Scope, Span, name};
use oxc_ast::ast::{
    AssignmentExpression, CallExpression, ExportDefaultDeclaration, ExportDefaultDeclarationKind,
    Expression, ModuleDeclaration, ModuleExportName, ObjectExpression, ObjectPropertyKind,
};
use oxc_semantic::SymbolId;

use super::Lowerer;
use super::expressions::key_name;
use crate::bindings::Home;
use crate::modules::ITSELF;
use crate::span_of;
use crate::survey::{Exported, Main};
use crate::syntax::{
    Expr, Helper, argument, as_call, as_object, bare, declared_by_default, literal, only_result,
    properties, property, string,
};

/// `exports.a = exports.b = void 0`, with which compilers start a module.
fn is_placeholder(value: Expr<'_>) -> bool {
    match value {
        Expression::AssignmentExpression(inner) => is_placeholder(&inner.right),
        _ => value.is_void() && literal(value) == Some(Const::Null),
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn declare_main_export(&mut self) {
        self.module.main_export = match self.survey.main {
            Main::None => None,
            Main::Default => Some(name!("default")),
            Main::Variable(symbol) => self.module_variable(Some(symbol)),
            Main::Computed => Some(name!("exports").variant(0)),
        };
    }

    pub(super) fn module_variable(&mut self, symbol: Option<SymbolId>) -> Option<Name> {
        if let Home::Module(name) = self.bindings.home(symbol?) { Some(name) } else { None }
    }

    /// The variable that named exports are fields of, where they are not the module's own.
    fn exported_object(&self) -> Option<Name> {
        self.module.main_export.filter(|_| self.survey.main != Main::Default)
    }

    /// The value of `module.exports`.
    pub(super) fn exports(&mut self, span: Span) -> Operand {
        match self.exported_object() {
            Some(variable) => self.code.value(Op::LoadVariable(Scope::Module, variable), span),
            None => self.import(ITSELF, span),
        }
    }

    fn export(&mut self, name: &str, value: Operand, span: Span) {
        if self.exported_object().is_some() {
            let object = self.exports(span);
            self.store(object, name, value, span);
        } else {
            self.code.effect(Op::StoreVariable(Scope::Module, Name::new(name), value), span);
        }
    }

    /// Makes the export another name for the variable, so that both are one location.
    fn export_variable(&mut self, name: &str, symbol: Option<SymbolId>, span: Span) -> Option<()> {
        let variable = self.module_variable(symbol).filter(|_| self.exported_object().is_none())?;
        if &*variable != name {
            let value = match self.survey.main {
                Main::None => {
                    let itself = self.import(ITSELF, span);
                    self.load(itself, &variable, span)
                }
                _ => self.read(symbol?, span),
            };
            self.export(name, value, span);
        }
        Some(())
    }

    fn export_expression(&mut self, name: &str, expr: Expr<'a>, span: Span) -> Operand {
        let value = self.named(expr, Some(name));
        if !is_placeholder(expr)
            && self.export_variable(name, self.survey.variable_in(expr), span).is_none()
        {
            self.export(name, value, span);
        }
        value
    }

    fn export_all(&mut self, specifier: &str, span: Span) -> Operand {
        self.module.wildcard_imports.push(Name::new(specifier));
        self.import(specifier, span)
    }

    pub(super) fn export_declaration(&mut self, export: &'a ModuleDeclaration<'a>) {
        let span = span_of(export);
        match export {
            ModuleDeclaration::ExportDeclaration(export) => self.declaration(&export.declaration),
            ModuleDeclaration::ExportDefaultDeclaration(export)
                if !matches!(
                    export.declaration,
                    ExportDefaultDeclarationKind::FunctionDeclaration(_)
                ) =>
            {
                self.export_default(export)
            }
            ModuleDeclaration::ExportNamedDeclaration(export) => {
                for specifier in &export.specifiers {
                    if let ModuleExportName::IdentifierReference(local) = &specifier.local {
                        self.export_variable(
                            &specifier.exported.name(),
                            self.survey.referent(local),
                            span_of(specifier),
                        );
                    }
                }
            }
            ModuleDeclaration::ExportFromDeclaration(export) => {
                let module = self.import(&export.source.value, span);
                for specifier in &export.specifiers {
                    let value = self.load(module, &specifier.local.name(), span_of(specifier));
                    self.export(&specifier.exported.name(), value, span_of(specifier));
                }
            }
            ModuleDeclaration::ExportAllDeclaration(export) => match &export.exported {
                Some(name) => {
                    let module = self.import(&export.source.value, span);
                    self.export(&name.name(), module, span);
                }
                None => _ = self.export_all(&export.source.value, span),
            },
            ModuleDeclaration::TSExportAssignment(export) => {
                _ = self.export_whole(&export.expression, span)
            }
            _ => {}
        }
    }

    pub(super) fn export_default(&mut self, export: &'a ExportDefaultDeclaration<'a>) {
        let span = span_of(export);
        let value = match &export.declaration {
            ExportDefaultDeclarationKind::FunctionDeclaration(function) => {
                match self.function_declaration(function) {
                    Some(value) => value,
                    None => return,
                }
            }
            ExportDefaultDeclarationKind::ClassDeclaration(class) => {
                self.class(class, Some("default"))
            }
            ExportDefaultDeclarationKind::TSInterfaceDeclaration(interface) => {
                self.interface(interface);
                self.unknown()
            }
            value => {
                self.export_expression("default", value.to_expression(), span);
                return;
            }
        };
        let symbol = declared_by_default(&export.declaration).and_then(|name| name.symbol_id.get());
        if self.export_variable("default", symbol, span).is_none() {
            self.export("default", value, span);
        }
    }

    pub(super) fn assign_export(
        &mut self,
        assignment: &'a AssignmentExpression<'a>,
    ) -> Option<Operand> {
        let span = span_of(&assignment.left);
        Some(match self.survey.exported_by(assignment)? {
            Exported::Whole => self.export_whole(&assignment.right, span),
            Exported::Named(name) => self.export_expression(name, &assignment.right, span),
        })
    }

    fn export_whole(&mut self, value: Expr<'a>, span: Span) -> Operand {
        let value = self.survey.without_exports_alias(value);
        match (self.survey.main, self.module.main_export, as_object(value)) {
            (Main::Computed, Some(variable), _) => {
                let value = self.named(value, Some("exports"));
                self.code.effect(Op::StoreVariable(Scope::Module, variable, value), span);
                value
            }
            (.., Some(listed)) => self.export_listed(listed),
            _ => self.expression(value),
        }
    }

    fn export_listed(&mut self, listed: &'a ObjectExpression<'a>) -> Operand {
        for each in &listed.properties {
            match each {
                ObjectPropertyKind::SpreadProperty(spread) => {
                    match self.survey.specifier(&spread.argument) {
                        Some(specifier) => self.export_all(specifier, span_of(each)),
                        None => self.expression(&spread.argument),
                    }
                }
                ObjectPropertyKind::ObjectProperty(field) => {
                    let got = only_result(&field.value).filter(|_| field.kind.is_accessor());
                    let name = key_name(&field.key).unwrap_or(name!("<computed>"));
                    self.export_expression(&name, got.unwrap_or(&field.value), span_of(&field.key))
                }
            };
        }
        self.exports(span_of(listed))
    }

    /// `Object.defineProperty(exports, …)`, `Object.assign(exports, …)`, and the loop over
    /// `Object.keys(module)` that Babel makes of `export *`.
    pub(super) fn export_call(
        &mut self,
        call: &'a CallExpression<'a>,
        owner: Expr<'a>,
        method: &str,
    ) -> Option<Operand> {
        let (survey, span, first) = (self.survey, span_of(call), argument(call, 0)?);
        if method == "forEach" && self.frame.index == 0 {
            let keys =
                as_call(owner).filter(|keys| survey.is_object_method(&keys.callee, "keys"))?;
            let specifier = survey.specifier(argument(keys, 0)?)?;
            return call
                .span
                .source_text(survey.text)
                .contains("__esModule")
                .then(|| self.export_all(specifier, span));
        }
        let second = argument(call, 1)
            .filter(|_| survey.is_exports(first) && survey.global(owner) == Some("Object"))?;
        match method {
            "defineProperty" => {
                let descriptor = as_object(argument(call, 2)?)?;
                let value = property(descriptor, "get")
                    .and_then(only_result)
                    .or(property(descriptor, "value"))?;
                Some(self.export_expression(string(second)?, value, span))
            }
            "assign" if call.arguments.len() == 2 => match survey.specifier(second) {
                Some(specifier) => Some(self.export_all(specifier, span)),
                None => Some(self.export_listed(as_object(second)?)),
            },
            _ => None,
        }
    }

    pub(super) fn compiled_export(
        &mut self,
        helper: Helper,
        call: &'a CallExpression<'a>,
    ) -> Option<Operand> {
        let span = span_of(call);
        if helper == Helper::ExportAll {
            let mut arguments = call.arguments.iter().filter_map(|each| each.as_expression());
            return Some(
                self.export_all(arguments.find_map(|each| self.survey.specifier(each))?, span),
            );
        }
        if helper == Helper::Export {
            for getter in properties(as_object(argument(call, 1)?)?) {
                if let (Some(name), Some(value)) =
                    (key_name(&getter.key), only_result(&getter.value))
                {
                    self.export_expression(&name, bare(value), span_of(&getter.key));
                }
            }
        }
        Some(self.exports(span))
    }
}
