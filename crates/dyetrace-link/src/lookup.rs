//! Finds what a name means in a module or a class.

use dyetrace_ir::{Const, Intrinsic, Name, Op};

use crate::evaluate::Evaluator;
use crate::{Atom, ClassId, Knowns, ModuleId, Namespace, Program, Variable};

/// How many modules one lookup may pass through, by re-exports and wildcards.
const MAX_VISITED: usize = 256;

type Visited = Vec<(ModuleId, Name)>;

#[derive(Clone, Copy)]
pub enum Member<'p> {
    Variable(&'p Variable),
    Atom(Atom),
}

impl Program {
    /// A global as the module's own code sees it.
    pub fn global(&self, module: ModuleId, name: Name) -> Member<'_> {
        self.find(module, name, &mut Vec::new()).unwrap_or_else(|| {
            let info = &self.modules[module];
            let builtin = info.language.builtin(name);
            let globals = info.index.globals().map(|number| info.first_of_language + number);
            let set =
                globals.and_then(|all| self.variable(Namespace::Module(all), name.as_written()));
            match set {
                // A polyfill stands in for the real thing.
                Some(variable) if !self.library.knows_within(builtin) => Member::Variable(variable),
                _ => Member::Atom(Atom::External(
                    self.library_wildcard(module, name, builtin).unwrap_or(builtin),
                )),
            }
        })
    }

    /// An attribute of a module, as another module sees it.
    pub fn module_member(&self, module: ModuleId, name: Name) -> Member<'_> {
        self.exported(module, name, &mut Vec::new())
    }

    fn exported(&self, module: ModuleId, name: Name, visited: &mut Visited) -> Member<'_> {
        self.find(module, name, visited).unwrap_or_else(|| {
            let info = &self.modules[module];
            let first = info.first_of_language;
            Member::Atom(match info.index.submodule(module.index() - first.index(), &name) {
                Some(number) => Atom::Module(first + number),
                None => Atom::External(info.name.member(name)),
            })
        })
    }

    /// The variable itself, behind any imports, so that all its users share one location.
    fn find(&self, module: ModuleId, name: Name, visited: &mut Visited) -> Option<Member<'_>> {
        let variable = self.variable(Namespace::Module(module), name);
        if let Some(variable) = variable.filter(|v| !v.is_import || v.definitions.len() != 1) {
            return Some(Member::Variable(variable));
        }
        let info = &self.modules[module];
        if let (None, Some(&sibling)) =
            (variable, self.package_members.get(&(info.package.unwrap_or(module), name)))
        {
            return self.variable(Namespace::Module(sibling), name).map(Member::Variable);
        }
        if variable.is_none() && info.ir.wildcard_imports.is_empty()
            || visited.contains(&(module, name))
        {
            return None;
        }
        visited.push((module, name));
        if let Some(variable) = variable {
            let followed = (visited.len() < MAX_VISITED).then(|| self.imported(variable, visited));
            return Some(followed.flatten().unwrap_or(Member::Variable(variable)));
        }
        info.ir.wildcard_imports.iter().rev().find_map(|&specifier| {
            let Member::Atom(Atom::Module(source)) = self.whole(module, specifier, visited) else {
                return None;
            };
            match &self.modules[source].ir.exports {
                Some(exports) => {
                    exports.contains(&name).then(|| self.exported(source, name, visited))
                }
                None if info.language.is_public(name) && visited.len() < MAX_VISITED => {
                    self.find(source, name, visited)
                }
                None => None,
            }
        })
    }

    fn imported(&self, variable: &Variable, visited: &mut Visited) -> Option<Member<'_>> {
        let site = variable.definitions.first()?;
        let function = self.function(site.function);
        let Op::StoreVariable(_, _, value) = function.instrs[site.instr].op else { return None };
        let module = self.functions[site.function].module;
        let (source, name) = match *function.origin(value)? {
            Op::Import(specifier) => return Some(self.whole(module, specifier, visited)),
            Op::Load { object, key, .. } => (function.origin(object)?, function.constant(key)?),
            _ => return None,
        };
        let (Op::Import(specifier), Const::Str(name)) = (source, name) else { return None };
        self.part(module, *specifier, name, visited)
    }

    /// What an import of `specifier` gives: a module, or the one value that it exports.
    pub fn import(&self, module: ModuleId, specifier: Name) -> Member<'_> {
        self.whole(module, specifier, &mut Vec::new())
    }

    /// What an import of `name` from `specifier` gives. `None` means a field of the one value that
    /// the module exports.
    pub fn imported_member(
        &self,
        module: ModuleId,
        specifier: Name,
        name: Name,
    ) -> Option<Member<'_>> {
        self.part(module, specifier, name, &mut Vec::new())
    }

    fn whole(&self, module: ModuleId, specifier: Name, visited: &mut Visited) -> Member<'_> {
        let target = self.modules[module].import(specifier);
        let main = match target {
            Atom::Module(source) => self.modules[source]
                .ir
                .main_export
                .and_then(|name| self.find(source, name, visited)),
            _ => None,
        };
        main.unwrap_or(Member::Atom(target))
    }

    fn part(
        &self,
        module: ModuleId,
        specifier: Name,
        name: Name,
        visited: &mut Visited,
    ) -> Option<Member<'_>> {
        let is_main = self.modules[module].language.intrinsic(name) == Some(Intrinsic::MainExport);
        match self.whole(module, specifier, visited) {
            whole @ Member::Atom(Atom::Module(source)) if is_main => {
                self.find(source, name, visited).or(Some(whole))
            }
            whole if is_main => Some(whole),
            Member::Atom(Atom::Module(source)) => Some(self.exported(source, name, visited)),
            Member::Atom(Atom::External(library)) => {
                Some(Member::Atom(Atom::External(self.library.member(library, name))))
            }
            _ => None,
        }
    }

    /// A library's exports are unknown, so its wildcard supplies the names that the models know
    /// it has or, failing that, the ones that they do not know as builtins.
    fn library_wildcard(&self, module: ModuleId, name: Name, builtin: Name) -> Option<Name> {
        let info = Some(&self.modules[module]).filter(|info| info.language.is_public(name))?;
        let mut candidates =
            info.ir.wildcard_imports.iter().rev().filter_map(|&s| match info.import(s) {
                Atom::External(library) => Some(self.library.member(library, name)),
                _ => None,
            });
        let modelled = candidates.clone().find(|&candidate| self.library.knows(candidate));
        modelled.or_else(|| candidates.next().filter(|_| !self.library.knows(builtin)))
    }

    /// The first definition of `name` in the class's resolution order, past `after` if given.
    pub fn class_member(
        &self,
        class: ClassId,
        name: Name,
        after: Option<ClassId>,
    ) -> Option<&Variable> {
        let mro = &self.classes[class].mro;
        let skipped =
            after.map_or(Some(0), |after| mro.iter().position(|&c| c == after).map(|at| at + 1));
        let Some(skipped) = skipped else { return self.class_member(after?, name, after) };
        mro[skipped..].iter().find_map(|&owner| self.variable(Namespace::Class(owner), name))
    }

    /// The other methods that a subclass of `class` may answer `name` with.
    pub fn overrides(&self, class: ClassId, name: Name) -> Vec<&Variable> {
        let own = self.class_member(class, name, None);
        let mut found: Vec<&Variable> = Vec::new();
        if self.definers(name).len() > usize::from(own.is_some_and(|own| own.method.is_some())) {
            for &subclass in &self.classes[class].descendants {
                let member = self.class_member(subclass, name, None).filter(|member| {
                    !own.into_iter()
                        .chain(found.iter().copied())
                        .any(|seen| std::ptr::eq(seen, *member))
                });
                found.extend(member.filter(|member| member.method.is_some()));
            }
        }
        found
    }

    /// Everything that is ever stored in a variable.
    pub fn known<'p>(&'p self, variable: &'p Variable) -> &'p Knowns {
        variable.known.get_or_init(|| Evaluator::new(self).variable(variable, None))
    }
}
