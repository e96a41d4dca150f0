//! Reading and binding variables.

use dyetrace_ir::{Name, Op, Operand, Scope, Span, Var};
use oxc_ast::ast::{BindingIdentifier, IdentifierReference};
use oxc_semantic::{ScopeId, SymbolId};

use super::{Implicit, Lowerer};
use crate::bindings::{Home, undeclared};
use crate::modules::GLOBALS;
use crate::span_of;

impl<'a> Lowerer<'a> {
    pub(super) fn local(&mut self, symbol: SymbolId) -> Var {
        let (code, scoping) = (&mut self.code, self.survey.scoping);
        let name = || Some(Name::new(scoping.symbol_name(symbol)));
        *self.frame.locals.entry(symbol).or_insert_with(|| code.variable(name()))
    }

    fn scope_of(&self, function: ScopeId) -> Scope {
        self.functions.get(&function).map_or(Scope::Module, |&index| Scope::Function(index))
    }

    pub(super) fn identifier(&mut self, name: &IdentifierReference<'_>) -> Operand {
        match self.survey.referent(name) {
            Some(symbol) => self.read(symbol, span_of(name)),
            None if name.name == "arguments" => self.implicit(self.frame.arguments, span_of(name)),
            None => self.read_global(&name.name, span_of(name)),
        }
    }

    pub(super) fn read_global(&mut self, name: &str, span: Span) -> Operand {
        self.code.value(Op::LoadVariable(Scope::Module, undeclared(name)), span)
    }

    pub(super) fn write_global(&mut self, name: &str, value: Operand, span: Span) {
        let globals = self.import(GLOBALS, span);
        self.store(globals, name, value, span);
    }

    pub(super) fn read(&mut self, symbol: SymbolId, span: Span) -> Operand {
        if let Some(specifier) = self.survey.required.get(&symbol) {
            return self.import(specifier, span);
        }
        let (scope, name) = match self.bindings.home(symbol) {
            Home::Module(name) => (Scope::Module, name),
            Home::Frame(owner, name) => (self.scope_of(owner), name),
            Home::Mirrored(owner, name)
                if self.scope_of(owner) != Scope::Function(self.frame.index) =>
            {
                (self.scope_of(owner), name)
            }
            Home::Local | Home::Mirrored(..) => return Operand::Var(self.local(symbol)),
        };
        self.code.value(Op::LoadVariable(scope, name), span)
    }

    pub(super) fn bind(&mut self, name: &BindingIdentifier<'_>, value: Operand) {
        if let Some(symbol) = name.symbol_id.get() {
            self.write(symbol, value, span_of(name));
        }
    }

    pub(super) fn write(&mut self, symbol: SymbolId, mut value: Operand, span: Span) {
        if let Home::Local | Home::Mirrored(..) = self.bindings.home(symbol) {
            let local = self.local(symbol);
            self.code.push(Some(local), Op::Copy(value), span);
            value = Operand::Var(local);
        }
        self.share(symbol, value, span);
    }

    /// Puts the value where other functions look for the variable, if any do.
    pub(super) fn share(&mut self, symbol: SymbolId, value: Operand, span: Span) {
        let (scope, name) = match self.bindings.home(symbol) {
            Home::Local => return,
            Home::Module(name) => (Scope::Module, name),
            Home::Mirrored(owner, name) | Home::Frame(owner, name) => (self.scope_of(owner), name),
        };
        self.code.effect(Op::StoreVariable(scope, name, value), span);
    }

    /// A `var` exists from the start of its function.
    pub(super) fn declare_unset(&mut self, scope: ScopeId) {
        let scoping = self.survey.scoping;
        for &(symbol, lacks_value) in self.survey.unset.get(&scope).into_iter().flatten() {
            let is_local = matches!(self.bindings.home(symbol), Home::Local | Home::Mirrored(..));
            // A parameter may be declared again.
            if (is_local || lacks_value) && !self.frame.locals.contains_key(&symbol) {
                let null = self.null();
                self.write(symbol, null, span_of(&scoping.symbol_span(symbol)));
            }
        }
    }

    pub(super) fn this(&mut self, span: Span) -> Operand {
        self.implicit(self.frame.this, span)
    }

    fn implicit(&mut self, implicit: Implicit, span: Span) -> Operand {
        match (implicit.value, implicit.shared) {
            (Some(value), _) => value,
            (None, Some((scope, name))) => self.code.value(Op::LoadVariable(scope, name), span),
            (None, None) => self.unknown(),
        }
    }

    /// The operand's present value, safe from later assignments to its variable.
    pub(super) fn pin(&mut self, value: Operand, span: Span) -> Operand {
        match value {
            Operand::Var(var) if self.code.function.variables[var].is_some() => {
                self.code.value(Op::Copy(value), span)
            }
            _ => value,
        }
    }
}
