//! What must be known about a whole file before any of it is lowered.

mod commonjs;
mod walk;

use oxc_ast::ast::{Expression, IdentifierReference, Program, TSType};
use oxc_ast_visit::Visit;
use oxc_semantic::{ScopeId, Scoping, SymbolId};
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::commonjs::{Exported, Main};
use crate::syntax::{Expr, bare, member, owner_of};

/// How a function uses what it is given without naming it.
#[derive(Clone, Copy, Default)]
pub struct Implicit {
    pub this: Use,
    pub arguments: Use,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    #[default]
    Never,
    Directly,
    InArrow,
}

pub struct Survey<'a> {
    pub scoping: &'a Scoping,
    pub text: &'a str,
    /// Functions that run once, as the module loads. Their variables are the module's.
    pub run_once: FxHashSet<ScopeId>,
    /// Those of them that are called where they are written.
    pub wrappers: FxHashSet<ScopeId>,
    /// Functions that a compiler wrapped around another's body.
    pub inlined: FxHashSet<ScopeId>,
    /// Generators that a compiler made of async functions.
    pub awaiting: FxHashSet<ScopeId>,
    /// Decorators of the older kind, which replace a method in their third parameter.
    pub method_replacers: FxHashMap<ScopeId, SymbolId>,
    pub class_scopes: FxHashSet<ScopeId>,
    pub implicit: FxHashMap<ScopeId, Implicit>,
    /// Each `var` that may be read before it is set, by its scope, and whether it is never given a
    /// value where it is declared.
    pub unset: FxHashMap<ScopeId, Vec<(SymbolId, bool)>>,
    /// Variables that stand for a module, with its specifier.
    pub required: FxHashMap<SymbolId, &'a str>,
    /// Variables that stand for the prototype of a function.
    prototypes: FxHashMap<SymbolId, SymbolId>,
    /// Variables that stand for the constructor of the enclosing class's base.
    pub base_constructors: FxHashSet<SymbolId>,
    /// Variables that hold a function, which is not an arrow, with its scope.
    functions: FxHashMap<SymbolId, ScopeId>,
    holders: FxHashMap<ScopeId, SymbolId>,
    arrow_uses: FxHashMap<ScopeId, Use>,
    with_prototype: FxHashSet<SymbolId>,
    instantiated: FxHashSet<SymbolId>,
    /// Variables that other modules can reach, and whether by their own name.
    pub exported: FxHashMap<SymbolId, bool>,
    pub main: Main,
    pub aliases: Vec<(SymbolId, &'a TSType<'a>)>,
}

impl<'a> Survey<'a> {
    pub fn of(program: &'a Program<'a>, scoping: &'a Scoping) -> Self {
        let survey = Self {
            scoping,
            text: program.source_text,
            run_once: FxHashSet::default(),
            wrappers: FxHashSet::default(),
            inlined: FxHashSet::default(),
            awaiting: FxHashSet::default(),
            method_replacers: FxHashMap::default(),
            class_scopes: FxHashSet::default(),
            implicit: FxHashMap::default(),
            unset: FxHashMap::default(),
            required: FxHashMap::default(),
            prototypes: FxHashMap::default(),
            base_constructors: FxHashSet::default(),
            functions: FxHashMap::default(),
            holders: FxHashMap::default(),
            arrow_uses: FxHashMap::default(),
            with_prototype: FxHashSet::default(),
            instantiated: FxHashSet::default(),
            exported: FxHashMap::default(),
            main: Main::None,
            aliases: Vec::new(),
        };
        let mut walk = walk::Walk::new(survey);
        walk.visit_program(program);
        walk.survey
    }

    pub fn referent(&self, name: &IdentifierReference<'_>) -> Option<SymbolId> {
        self.scoping.get_reference(name.reference_id.get()?).symbol_id()
    }

    pub fn symbol(&self, expr: Expr<'_>) -> Option<SymbolId> {
        self.referent(bare(expr).get_identifier_reference()?)
    }

    /// The name of a global, also as a member of the global object.
    pub fn global(&self, expr: Expr<'a>) -> Option<&'a str> {
        match bare(expr) {
            Expression::Identifier(name) => {
                self.referent(name).is_none().then(|| name.name.as_str())
            }
            other => member(other)
                .filter(|member| self.is_global_object(member.0))
                .map(|member| member.1),
        }
    }

    pub fn is_global_object(&self, expr: Expr<'a>) -> bool {
        matches!(expr, Expression::Identifier(name)
            if matches!(name.name.as_str(), "globalThis" | "global" | "window" | "self") && self.referent(name).is_none())
    }

    /// Whether this is the callee `Object.method`.
    pub fn is_object_method(&self, callee: Expr<'a>, method: &str) -> bool {
        owner_of(callee, method).is_some_and(|owner| self.global(owner) == Some("Object"))
    }

    /// Whether the variable holds a function that is used as a class.
    pub fn is_constructor(&self, symbol: SymbolId) -> bool {
        let Some(scope) = self.functions.get(&symbol) else { return false };
        let uses_this = self.implicit.get(scope).is_some_and(|uses| uses.this != Use::Never);
        let is_capitalised = self.scoping.symbol_name(symbol).starts_with(char::is_uppercase);
        self.with_prototype.contains(&symbol)
            || uses_this && (is_capitalised || self.instantiated.contains(&symbol))
    }

    /// The variable that holds this function, if it is used as a class.
    pub fn constructor_symbol(&self, function: ScopeId) -> Option<SymbolId> {
        self.holders.get(&function).copied().filter(|&symbol| self.is_constructor(symbol))
    }

    /// How an arrow would use `this`, were it a method.
    pub fn arrow_use(&self, arrow: ScopeId) -> Use {
        self.arrow_uses.get(&arrow).copied().unwrap_or_default()
    }

    /// The variable whose prototype this is.
    pub fn prototype_owner(&self, expr: Expr<'_>) -> Option<SymbolId> {
        match owner_of(expr, "prototype") {
            Some(owner) => self.symbol(owner),
            None => self.prototypes.get(&self.symbol(expr)?).copied(),
        }
    }
}
