//! Which scope each name belongs to, and which variables inner functions capture.

use dyetrace_ir::{FunctionIndex, Span};
use index_vec::{IndexVec, define_index_type};
use ruff_python_ast::visitor::{self, Visitor};
use ruff_python_ast::{self as ast, Expr, Pattern, Stmt};
use ruff_text_size::{Ranged, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::span_of;

/// CPython itself gives up far earlier; generated chains of `+` come closest.
pub const MAX_DEPTH: u32 = 5_000;

define_index_type! { pub struct ScopeId = u32; }

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    Module,
    Function,
    Class,
    Comprehension,
}

pub struct ScopeInfo<'a> {
    pub kind: ScopeKind,
    pub parent: Option<ScopeId>,
    /// Class bodies and comprehensions are lowered into the function around them.
    pub function: FunctionIndex,
    pub is_generator: bool,
    bound: FxHashSet<&'a str>,
    captured: FxHashSet<&'a str>,
    globals: FxHashSet<&'a str>,
    nonlocals: FxHashSet<&'a str>,
}

pub struct Scopes<'a> {
    pub scopes: IndexVec<ScopeId, ScopeInfo<'a>>,
    pub function_count: usize,
    by_node: FxHashMap<(TextRange, bool), ScopeId>,
}

#[derive(Clone, Copy)]
pub enum Binding {
    Global,
    Local(ScopeId),
    Captured(FunctionIndex),
    ClassMember,
}

impl Scopes<'_> {
    pub fn of_statement(&self, node: impl Ranged) -> Option<ScopeId> {
        self.by_node.get(&(node.range(), true)).copied()
    }

    pub fn of_expression(&self, node: impl Ranged) -> Option<ScopeId> {
        self.by_node.get(&(node.range(), false)).copied()
    }

    pub fn resolve(&self, scope: ScopeId, name: &str) -> Binding {
        self.binding(self.owner(scope, name, true), name)
    }

    /// What the name means in a class body that has not bound it yet.
    pub fn resolve_outside_class(&self, scope: ScopeId, name: &str) -> Binding {
        self.binding(self.owner(scope, name, false), name)
    }

    fn binding(&self, owner: Option<ScopeId>, name: &str) -> Binding {
        let Some(owner) = owner else { return Binding::Global };
        match &self.scopes[owner] {
            info if info.kind == ScopeKind::Class => Binding::ClassMember,
            info if info.captured.contains(name) => Binding::Captured(info.function),
            _ => Binding::Local(owner),
        }
    }

    fn owner(&self, mut scope: ScopeId, name: &str, mut sees_class: bool) -> Option<ScopeId> {
        loop {
            let info = &self.scopes[scope];
            if info.kind != ScopeKind::Class || sees_class {
                if info.kind == ScopeKind::Module || info.globals.contains(name) {
                    return None;
                }
                if info.bound.contains(name) && !info.nonlocals.contains(name) {
                    return Some(scope);
                }
            }
            (scope, sees_class) = (info.parent?, false);
        }
    }
}

/// Fails with the place where the nesting passes [`MAX_DEPTH`].
pub fn analyse(body: &[Stmt]) -> Result<Scopes<'_>, Span> {
    let scopes =
        Scopes { scopes: IndexVec::new(), function_count: 1, by_node: FxHashMap::default() };
    let mut walker =
        Walker { scopes, current: ScopeId::new(0), uses: Vec::new(), depth: 0, too_deep: None };
    walker.push(ScopeKind::Module, None, FunctionIndex::new(0));
    walker.visit_body(body);
    let Walker { mut scopes, uses, too_deep, .. } = walker;
    for (scope, name) in uses {
        if let Some(owner) = scopes.owner(scope, name, false)
            && scopes.scopes[owner].function != scopes.scopes[scope].function
        {
            scopes.scopes[owner].captured.insert(name);
        }
    }
    too_deep.map_or(Ok(scopes), Err)
}

struct Walker<'a> {
    scopes: Scopes<'a>,
    current: ScopeId,
    uses: Vec<(ScopeId, &'a str)>,
    depth: u32,
    too_deep: Option<Span>,
}

impl<'a> Walker<'a> {
    fn push(&mut self, kind: ScopeKind, parent: Option<ScopeId>, function: FunctionIndex) {
        self.current = self.scopes.scopes.push(ScopeInfo {
            kind,
            parent,
            function,
            is_generator: false,
            bound: FxHashSet::default(),
            captured: FxHashSet::default(),
            globals: FxHashSet::default(),
            nonlocals: FxHashSet::default(),
        });
    }

    fn info(&mut self) -> &mut ScopeInfo<'a> {
        &mut self.scopes.scopes[self.current]
    }

    fn within(&mut self, kind: ScopeKind, node: (TextRange, bool), walk: impl FnOnce(&mut Self)) {
        let (outer, mut function) = (self.current, self.info().function);
        if kind == ScopeKind::Function {
            function = FunctionIndex::new(self.scopes.function_count);
            self.scopes.function_count += 1;
        }
        self.push(kind, Some(outer), function);
        self.scopes.by_node.insert(node, self.current);
        walk(self);
        self.current = outer;
    }

    fn nested(&mut self, node: TextRange, levels: usize, walk: impl FnOnce(&mut Self)) {
        let outer = self.depth;
        self.depth = outer.saturating_add(levels as u32);
        if self.depth > MAX_DEPTH {
            self.too_deep.get_or_insert(span_of(node));
        } else {
            walk(self);
        }
        self.depth = outer;
    }

    fn bind(&mut self, name: &'a str) {
        self.info().bound.insert(name);
    }

    fn visit_defaults(&mut self, parameters: &'a ast::Parameters) {
        for default in parameters.iter_non_variadic_params().filter_map(|each| each.default()) {
            self.visit_expr(default);
        }
    }

    fn bind_parameters(&mut self, parameters: &'a ast::Parameters) {
        parameters.iter().for_each(|parameter| self.bind(parameter.name()));
    }

    fn comprehension(
        &mut self,
        node: &Expr,
        clauses: &'a [ast::Comprehension],
        parts: &[&'a Expr],
    ) {
        if let Some(first) = clauses.first() {
            self.visit_expr(&first.iter);
        }
        self.within(ScopeKind::Comprehension, (node.range(), false), |walker| {
            walker.nested(node.range(), clauses.len(), |walker| {
                for (index, clause) in clauses.iter().enumerate() {
                    if index > 0 {
                        walker.visit_expr(&clause.iter);
                    }
                    walker.visit_expr(&clause.target);
                    clause.ifs.iter().for_each(|test| walker.visit_expr(test));
                }
                parts.iter().for_each(|part| walker.visit_expr(part));
            });
        });
    }

    /// The scope that `:=` and `yield` act on.
    fn outside_comprehensions(&mut self) -> &mut ScopeInfo<'a> {
        let mut scope = self.current;
        while let ScopeInfo { kind: ScopeKind::Comprehension, parent: Some(parent), .. } =
            self.scopes.scopes[scope]
        {
            scope = parent;
        }
        &mut self.scopes.scopes[scope]
    }

    fn statement(&mut self, stmt: &'a Stmt) {
        match stmt {
            Stmt::FunctionDef(def) => {
                def.decorator_list.iter().for_each(|each| self.visit_decorator(each));
                self.visit_defaults(&def.parameters);
                self.bind(&def.name);
                self.within(ScopeKind::Function, (def.range, true), |walker| {
                    walker.bind_parameters(&def.parameters);
                    walker.visit_body(&def.body);
                });
            }
            Stmt::ClassDef(def) => {
                def.decorator_list.iter().for_each(|each| self.visit_decorator(each));
                def.arguments.iter().for_each(|each| self.visit_arguments(each));
                self.bind(&def.name);
                self.within(ScopeKind::Class, (def.range, true), |each| each.visit_body(&def.body));
            }
            Stmt::Global(names) => {
                self.info().globals.extend(names.names.iter().map(|n| n.as_str()))
            }
            Stmt::Nonlocal(names) => {
                for name in &names.names {
                    self.info().nonlocals.insert(name);
                    self.uses.push((self.current, name));
                }
            }
            Stmt::With(with) => {
                self.nested(with.range, with.items.len(), |each| visitor::walk_stmt(each, stmt));
            }
            _ => visitor::walk_stmt(self, stmt),
        }
    }

    fn expression(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Name(name) if name.ctx.is_load() => self.uses.push((self.current, &name.id)),
            Expr::Name(name) => self.bind(&name.id),
            Expr::Named(named) => {
                if let Expr::Name(target) = &*named.target {
                    self.outside_comprehensions().bound.insert(&target.id);
                }
                self.visit_expr(&named.value);
            }
            Expr::Lambda(lambda) => {
                lambda.parameters.iter().for_each(|each| self.visit_defaults(each));
                self.within(ScopeKind::Function, (lambda.range, false), |walker| {
                    lambda.parameters.iter().for_each(|each| walker.bind_parameters(each));
                    walker.visit_expr(&lambda.body);
                });
            }
            Expr::ListComp(ast::ExprListComp { elt, generators, .. })
            | Expr::SetComp(ast::ExprSetComp { elt, generators, .. })
            | Expr::Generator(ast::ExprGenerator { elt, generators, .. }) => {
                self.comprehension(expr, generators, &[elt]);
            }
            Expr::DictComp(dict) => {
                let parts: Vec<&Expr> =
                    dict.key.as_deref().into_iter().chain([&*dict.value]).collect();
                self.comprehension(expr, &dict.generators, &parts);
            }
            Expr::Yield(_) | Expr::YieldFrom(_) => {
                self.outside_comprehensions().is_generator = true;
                visitor::walk_expr(self, expr);
            }
            _ => visitor::walk_expr(self, expr),
        }
    }
}

impl<'a> Visitor<'a> for Walker<'a> {
    fn visit_stmt(&mut self, stmt: &'a Stmt) {
        self.nested(stmt.range(), 1, |walker| walker.statement(stmt));
    }

    fn visit_expr(&mut self, expr: &'a Expr) {
        self.nested(expr.range(), 1, |walker| walker.expression(expr));
    }

    /// Annotations are read as types and never run.
    fn visit_annotation(&mut self, _: &'a Expr) {}

    fn visit_alias(&mut self, alias: &'a ast::Alias) {
        let name = alias.asname.as_ref().unwrap_or(&alias.name);
        self.bind(name.split('.').next().unwrap_or_default());
    }

    fn visit_except_handler(&mut self, handler: &'a ast::ExceptHandler) {
        let ast::ExceptHandler::ExceptHandler(clause) = handler;
        clause.name.iter().for_each(|name| self.bind(name));
        visitor::walk_except_handler(self, handler);
    }

    fn visit_pattern(&mut self, pattern: &'a Pattern) {
        if let Pattern::MatchAs(ast::PatternMatchAs { name: Some(name), .. })
        | Pattern::MatchStar(ast::PatternMatchStar { name: Some(name), .. })
        | Pattern::MatchMapping(ast::PatternMatchMapping { rest: Some(name), .. }) = pattern
        {
            self.bind(name);
        }
        self.nested(pattern.range(), 1, |walker| visitor::walk_pattern(walker, pattern));
    }
}
