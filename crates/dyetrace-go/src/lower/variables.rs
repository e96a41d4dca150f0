//! Declaring, reading and setting variables.
//!
//! Where a local variable lives depends on code that comes after its declaration. So a function
//! is lowered once to learn how its variables are used, and again if that taught anything.

use dyetrace_ir::{FunctionIndex, Name, Op, Operand, Scope, Span, Var, name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowerer;
use crate::syntax::{GoNode, Node};
use crate::types::Type;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Use {
    Captured,
    Addressed,
    /// One of its fields or elements is assigned to.
    Changed,
}

#[derive(Clone, Copy)]
pub(super) struct Local<'t> {
    pub declaration: Node<'t>,
    pub ty: Type<'t>,
    pub var: Var,
    owner: FunctionIndex,
    /// Its name among its owner's captured variables, where shadowing makes namesakes.
    shared_name: Name,
    depth: usize,
}

#[derive(Default)]
pub(super) struct Locals<'t> {
    by_name: FxHashMap<&'t str, Vec<Local<'t>>>,
    declared: Vec<&'t str>,
    depth: usize,
    uses: FxHashSet<(u32, Use)>,
}

impl<'t> Locals<'t> {
    pub fn get(&self, name: Node<'t>) -> Option<Local<'t>> {
        self.by_name.get(name.identifier()?)?.last().copied()
    }

    pub fn is_in_innermost_scope(&self, name: Node<'t>) -> bool {
        self.get(name).is_some_and(|local| local.depth == self.depth)
    }

    pub fn note(&mut self, local: Local<'t>, used: Use) {
        self.uses.insert((local.declaration.id(), used));
    }

    pub fn is(&self, declaration: Node<'t>, used: Use) -> bool {
        self.uses.contains(&(declaration.id(), used))
    }
}

impl<'t> Lowerer<'t> {
    pub(super) fn scoped<T>(&mut self, code: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.locals.declared.len();
        self.locals.depth += 1;
        let result = code(self);
        self.locals.depth -= 1;
        for name in self.locals.declared.drain(outer..) {
            self.locals.by_name.get_mut(name).and_then(Vec::pop);
        }
        result
    }

    /// Lowers an outermost function, a second time if the first showed how to.
    pub(super) fn with_uses_known<T>(&mut self, lower: impl Fn(&mut Self) -> T) -> T {
        if self.frame.index != 0 {
            return lower(self);
        }
        self.locals.uses.clear();
        let before = (self.functions.len(), self.annotatable.len());
        let first = lower(self);
        if self.locals.uses.is_empty() {
            return first;
        }
        self.functions.truncate(before.0);
        self.annotatable.truncate(before.1);
        lower(self)
    }

    /// Brings a variable into scope, without a value.
    pub(super) fn introduce(&mut self, declaration: Node<'t>, ty: Type<'t>) -> Local<'t> {
        let name = Name::new(declaration.text());
        let is_captured = self.locals.is(declaration, Use::Captured);
        let local = Local {
            declaration,
            ty,
            var: self.code.variable(declaration.exists().then_some(name)),
            owner: self.current_function(),
            shared_name: if is_captured { name.variant(declaration.id()) } else { name },
            depth: self.locals.depth,
        };
        self.locals.by_name.entry(declaration.text()).or_default().push(local);
        self.locals.declared.push(declaration.text());
        local
    }

    pub(super) fn declare(&mut self, name: Node<'t>, ty: Type<'t>, value: Operand) {
        if name.identifier().is_some_and(|name| name != "_") {
            let local = self.introduce(name, ty);
            self.annotatable.push((name.span(), name.span().end));
            self.code.push(Some(local.var), Op::Copy(value), name.span());
            self.move_to_home(local);
        }
    }

    /// Puts a new variable's value where closures and pointers will look for it.
    pub(super) fn move_to_home(&mut self, local: Local<'t>) {
        let (span, mut value) = (local.declaration.span(), Operand::Var(local.var));
        if self.is_in_cell(local) {
            value = self.new_cell(value, span);
            if !self.locals.is(local.declaration, Use::Captured) {
                self.code.push(Some(local.var), Op::Copy(value), span);
            }
        }
        if self.locals.is(local.declaration, Use::Captured) {
            let scope = Scope::Function(local.owner);
            self.code.effect(Op::StoreVariable(scope, local.shared_name, value), span);
        }
    }

    fn is_captured(&mut self, local: Local<'t>) -> bool {
        if local.owner != self.current_function() {
            self.locals.note(local, Use::Captured);
        }
        self.locals.is(local.declaration, Use::Captured)
    }

    /// The variable's value, or the cell that holds it.
    pub(super) fn home(&mut self, local: Local<'t>, span: Span) -> Operand {
        if !self.is_captured(local) {
            return Operand::Var(local.var);
        }
        self.code.value(Op::LoadVariable(Scope::Function(local.owner), local.shared_name), span)
    }

    pub(super) fn read_local(&mut self, local: Local<'t>, span: Span) -> Operand {
        let home = self.home(local, span);
        if !self.is_in_cell(local) {
            return home;
        }
        // What came in through a pointer has yet to get the variable's type and name.
        let content = self.cell_content(home, span);
        let content = self.declare_as(content, local.ty, span);
        let named = self.code.variable(Some(Name::new(local.declaration.text())));
        self.code.push(Some(named), Op::Copy(content), local.declaration.span());
        Operand::Var(named)
    }

    pub(super) fn write_local(&mut self, local: Local<'t>, value: Operand, span: Span) {
        if self.is_in_cell(local) {
            let cell = self.home(local, span);
            self.fill_cell(cell, value, span);
        } else if self.is_captured(local) {
            let scope = Scope::Function(local.owner);
            self.code.effect(Op::StoreVariable(scope, local.shared_name, value), span);
        } else {
            self.code.push(Some(local.var), Op::Copy(value), span);
        }
    }

    /// The import path, if the node names a package.
    pub(super) fn package(&self, node: Node<'t>) -> Option<Name> {
        self.outline.imports.path_of(node.identifier()?).filter(|_| self.locals.get(node).is_none())
    }

    /// Whether neither a scope nor this file gives the name a meaning.
    pub(super) fn is_undeclared(&self, name: Node<'t>) -> bool {
        name.identifier().is_some_and(|name| !self.outline.declares_value(name))
            && self.locals.get(name).is_none()
    }

    pub(super) fn read_name(&mut self, name: Node<'t>) -> Operand {
        match (self.locals.get(name), self.package(name)) {
            (Some(local), _) => self.read_local(local, name.span()),
            (None, Some(path)) => self.code.value(Op::Import(path), name.span()),
            (None, None) => self.global(Name::new(name.text()), name.span()),
        }
    }

    pub(super) fn write_name(&mut self, name: Node<'t>, value: Operand) {
        let span = name.span();
        match self.locals.get(name) {
            _ if name.text() == "_" => {}
            Some(local) => self.write_local(local, value, span),
            None if self.outline.declares_value(name.text()) => self
                .code
                .effect(Op::StoreVariable(Scope::Module, Name::new(name.text()), value), span),
            // Another file of the package declares it.
            None => {
                let package = self.code.value(Op::Import(name!(".")), span);
                self.set_attribute(package, name.text(), value, span);
            }
        }
    }
}
