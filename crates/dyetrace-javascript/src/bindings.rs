//! Decides where each variable lives.
//!
//! A module's exports are its variables of the same names. Every other name in a module is a
//! [variant](Name::variant), so that no import can reach it by accident.

use dyetrace_ir::Name;
use oxc_semantic::{ScopeId, SymbolFlags, SymbolId};
use rustc_hash::FxHashMap;

use crate::survey::{Main, Survey};

#[derive(Clone, Copy)]
pub enum Home {
    Local,
    /// Inner functions read it from the frame of this function, which keeps a local copy.
    Mirrored(ScopeId, Name),
    /// Inner functions also write to it.
    Frame(ScopeId, Name),
    Module(Name),
}

/// The variable for a name that the module uses without declaring it.
pub fn undeclared(name: &str) -> Name {
    Name::new(name).variant(0)
}

pub struct Bindings<'a> {
    survey: &'a Survey<'a>,
    /// For each scope, the function whose variables it declares.
    owners: Vec<ScopeId>,
    /// For each scope, the function that its code runs in or, for a field's initialiser, the class.
    regions: Vec<ScopeId>,
    homes: Vec<Option<Home>>,
    namesakes: FxHashMap<(ScopeId, &'a str), u32>,
}

impl<'a> Bindings<'a> {
    pub fn new(survey: &'a Survey<'a>) -> Self {
        let scoping = survey.scoping;
        let (mut owners, mut regions) = (Vec::new(), Vec::new());
        for scope in scoping.scope_descendants_from_root() {
            let is_function =
                scoping.scope_flags(scope).is_function() && !survey.inlined.contains(&scope);
            let parent = scoping.scope_parent_id(scope).filter(|_| !is_function);
            owners.push(parent.map_or(scope, |parent| owners[parent.index()]));
            let parent = parent.filter(|_| !survey.class_scopes.contains(&scope));
            regions.push(parent.map_or(scope, |parent| regions[parent.index()]));
        }
        Self {
            survey,
            owners,
            regions,
            homes: vec![None; scoping.symbols_len()],
            namesakes: FxHashMap::default(),
        }
    }

    pub fn home(&mut self, symbol: SymbolId) -> Home {
        match self.homes[symbol.index()] {
            Some(home) => home,
            None => {
                let home = self.find_home(symbol);
                *self.homes[symbol.index()].insert(home)
            }
        }
    }

    fn find_home(&mut self, symbol: SymbolId) -> Home {
        let (survey, scoping) = (self.survey, self.survey.scoping);
        let (name, root) = (scoping.symbol_name(symbol), scoping.root_scope_id());
        let owner = self.owners[scoping.symbol_scope_id(symbol).index()];
        let (mut is_captured, mut is_changed_within) = (false, false);
        for reference in scoping.get_resolved_references(symbol) {
            let is_within = self.regions[reference.scope_id().index()] != owner;
            is_captured |= is_within && reference.is_value();
            is_changed_within |= is_within && reference.is_write();
        }
        let exported = survey.exported.get(&symbol);
        // Declared types are looked up among a module's variables.
        let may_be_type =
            scoping.symbol_flags(symbol).intersects(SymbolFlags::Import | SymbolFlags::TypeImport);
        if exported == Some(&true) && !matches!(survey.main, Main::Variable(_) | Main::Computed) {
            Home::Module(Name::new(name))
        } else if !is_captured && exported.is_none() && !may_be_type {
            Home::Local
        } else if owner == root || survey.run_once.contains(&owner) {
            Home::Module(Name::new(name).variant(self.count(root, name) + 1))
        } else {
            let name = match self.count(owner, name) {
                0 => Name::new(name),
                earlier => Name::new(name).variant(earlier),
            };
            if is_changed_within { Home::Frame(owner, name) } else { Home::Mirrored(owner, name) }
        }
    }

    /// How many variables of this name the scope had before.
    fn count(&mut self, scope: ScopeId, name: &'a str) -> u32 {
        let count = self.namesakes.entry((scope, name)).or_default();
        std::mem::replace(count, *count + 1)
    }
}
