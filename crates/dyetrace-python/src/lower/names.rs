//! Reading and binding names, and imports, which bind them too.

use dyetrace_ir::{Access, Name, Op, Operand, Scope, Span, Var};
use ruff_python_ast as ast;

use super::Lowerer;
use crate::scopes::{Binding, ScopeId};
use crate::span_of;

impl<'a> Lowerer<'a> {
    pub(super) fn local(&mut self, scope: ScopeId, name: &'a str) -> Var {
        let code = &mut self.code;
        *self
            .frame
            .locals
            .entry((scope, name))
            .or_insert_with(|| code.variable(Some(Name::new(name))))
    }

    /// Whether the name is global here, and so perhaps a builtin.
    pub(super) fn is_global(&self, name: &str) -> bool {
        matches!(self.scopes.resolve(self.scope, name), Binding::Global)
    }

    pub(super) fn read_name(&mut self, name: &'a str, span: Span) -> Operand {
        let mut binding = self.scopes.resolve(self.scope, name);
        if let Binding::ClassMember = binding {
            match &self.class_body {
                Some(class) if class.bound.contains(name) => {
                    return self.attribute(class.value, name, span);
                }
                _ => binding = self.scopes.resolve_outside_class(self.scope, name),
            }
        }
        let scope = match binding {
            Binding::Local(scope) => return Operand::Var(self.local(scope, name)),
            Binding::Captured(owner) => Scope::Function(owner),
            Binding::Global | Binding::ClassMember => Scope::Module,
        };
        self.code.value(Op::LoadVariable(scope, Name::new(name)), span)
    }

    pub(super) fn bind_name(&mut self, name: &'a str, value: Operand, span: Span) {
        let scope = match (self.scopes.resolve(self.scope, name), &mut self.class_body) {
            (Binding::Local(scope), _) => {
                let variable = self.local(scope, name);
                return self.code.push(Some(variable), Op::Copy(value), span);
            }
            (Binding::ClassMember, Some(class)) => {
                class.bound.insert(name);
                let (object, key) = (class.value, self.text(name));
                let access = Access::Attribute;
                return self.code.effect(Op::Store { object, key, access, value }, span);
            }
            (Binding::Captured(owner), _) => Scope::Function(owner),
            (Binding::Global | Binding::ClassMember, _) => Scope::Module,
        };
        self.code.effect(Op::StoreVariable(scope, Name::new(name), value), span);
    }

    pub(super) fn attribute(&mut self, object: Operand, name: &str, span: Span) -> Operand {
        let key = self.text(name);
        self.code.value(Op::Load { object, key, access: Access::Attribute }, span)
    }

    pub(super) fn import(&mut self, import: &'a ast::StmtImport) {
        for alias in &import.names {
            let span = span_of(alias);
            let mut module = self.code.value(Op::Import(Name::new(&alias.name)), span);
            let mut bound = alias.asname.as_ref().unwrap_or(&alias.name).as_str();
            if let Some((package, _)) = bound.split_once('.') {
                module = self.code.value(Op::Import(Name::new(package)), span);
                bound = package;
            }
            self.bind_name(bound, module, span);
        }
    }

    pub(super) fn import_from(&mut self, import: &'a ast::StmtImportFrom) {
        let dotted = import.module.as_ref().map_or("", |module| module.as_str());
        let specifier = Name::new(&(".".repeat(import.level as usize) + dotted));
        let module = self.code.value(Op::Import(specifier), span_of(import));
        for alias in &import.names {
            if alias.name.as_str() == "*" {
                self.module.wildcard_imports.push(specifier);
            } else {
                let value = self.attribute(module, &alias.name, span_of(alias));
                self.bind_name(alias.asname.as_ref().unwrap_or(&alias.name), value, span_of(alias));
            }
        }
    }
}
