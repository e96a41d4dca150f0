//! `import`, in all its forms.

use dyetrace_ir::{Name, Op, Operand, Span};
use oxc_ast::ast::{
    ImportDeclaration, ImportDeclarationSpecifier, ImportExpression, TSImportEqualsDeclaration,
    TSModuleReference, TSTypeName,
};

use super::Lowerer;
use crate::span_of;
use crate::syntax::string;

impl<'a> Lowerer<'a> {
    pub(super) fn import(&mut self, specifier: &str, span: Span) -> Operand {
        self.code.value(Op::Import(Name::new(specifier)), span)
    }

    pub(super) fn import_declaration(&mut self, import: &'a ImportDeclaration<'a>) {
        let module = self.import(&import.source.value, span_of(import));
        for specifier in import.specifiers.iter().flatten() {
            let value = match specifier {
                ImportDeclarationSpecifier::ImportSpecifier(named) => {
                    self.load(module, &named.imported.name(), span_of(specifier))
                }
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => {
                    self.load(module, "default", span_of(specifier))
                }
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => module,
            };
            self.bind(specifier.local(), value);
        }
    }

    pub(super) fn dynamic_import(&mut self, import: &'a ImportExpression<'a>) -> Operand {
        if let Some(specifier) = string(&import.source) {
            return self.import(specifier, span_of(import));
        }
        let (load, specifier) =
            (self.read_global("import", span_of(import)), self.expression(&import.source));
        self.call_value(load, &[specifier], span_of(import))
    }

    pub(super) fn import_equals(&mut self, import: &'a TSImportEqualsDeclaration<'a>) {
        let span = span_of(&import.module_reference);
        let value = match &import.module_reference {
            TSModuleReference::ExternalModuleReference(module) => {
                self.import(&module.expression.value, span)
            }
            TSModuleReference::IdentifierReference(name) => self.identifier(name),
            TSModuleReference::QualifiedName(name) => {
                let owner = self.qualified_value(&name.left);
                self.load(owner, &name.right.name, span)
            }
        };
        self.bind(&import.id, value);
    }

    fn qualified_value(&mut self, name: &'a TSTypeName<'a>) -> Operand {
        match name {
            TSTypeName::IdentifierReference(name) => self.identifier(name),
            TSTypeName::QualifiedName(name) => {
                let owner = self.qualified_value(&name.left);
                self.load(owner, &name.right.name, span_of(&**name))
            }
            TSTypeName::ThisExpression(_) => self.unknown(),
        }
    }
}
