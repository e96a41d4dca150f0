//! What the packs and the hierarchy say about a class.

use std::sync::Arc;

use dyetrace_ir::{Field, Name, Protocol};
use dyetrace_link::{ClassId, Knowns, Variable};
use dyetrace_rules::Prints;
use smallvec::SmallVec;

use crate::interpret::Interpreter;

/// What one name may be in a class and its subclasses.
pub type Members<'e> = SmallVec<[&'e Variable; 2]>;

pub struct ClassTraits<'e> {
    pub is_record: bool,
    pub prints: Option<Prints>,
    pub fields: Vec<&'e Field>,
    /// The library classes that may supply the members that it lacks.
    pub library_bases: Vec<Name>,
    /// One of them is not modelled, and so may hold anything.
    pub is_opaque: bool,
}

impl ClassTraits<'_> {
    /// Whether the class body's value for `name` describes a field, rather than being one.
    pub fn declares(&self, name: Name) -> bool {
        self.is_record && self.fields.iter().any(|field| field.name == name)
    }
}

impl<'e> Interpreter<'_, 'e> {
    pub(in crate::interpret) fn traits(&mut self, class: ClassId) -> Arc<ClassTraits<'e>> {
        let (program, catalog) = (self.program, self.catalog);
        let traits = self.solver.caches.classes.entry(class).or_insert_with(|| {
            let info = &program.classes[class];
            // The library itself may be what is being scanned.
            let own = info.mro.iter().map(|&ancestor| program.classes[ancestor].name);
            let names = info.markers.iter().chain(&info.external_bases).copied().chain(own);
            let facts = names
                .flat_map(|name| catalog.lineage(name))
                .filter_map(|name| catalog.type_facts(name));
            let facts: Vec<_> = facts.collect();
            let is_inert = |base: &Name| catalog.type_facts(*base).is_some_and(|facts| facts.inert);
            let library_bases: Vec<Name> =
                info.external_bases.iter().copied().filter(|base| !is_inert(base)).collect();
            Arc::new(ClassTraits {
                is_record: facts.iter().any(|facts| facts.record),
                prints: facts.iter().find_map(|facts| facts.prints).or_else(|| {
                    let is_error =
                        |base: &Name| base.ends_with("Error") || base.ends_with("Exception");
                    let plain = program.class(class).is_structural.then_some(Prints::Fields);
                    library_bases.iter().any(is_error).then_some(Prints::Arguments).or(plain)
                }),
                fields: program.fields(class).into_iter().map(|field| field.1).collect(),
                is_opaque: library_bases.iter().any(|&base| catalog.type_facts(base).is_none()),
                library_bases,
            })
        });
        traits.clone()
    }

    pub(in crate::interpret) fn field_hints(&mut self, class: ClassId, name: Name) -> Knowns {
        let hints = self.solver.caches.fields.entry((class, name));
        hints.or_insert_with(|| self.program.field_hints(class, name)).clone()
    }

    /// The members that `name` may be on an instance of `class`: its own, then any overrides.
    pub(in crate::interpret) fn candidates(
        &mut self,
        class: ClassId,
        exact: bool,
        name: Name,
    ) -> Members<'e> {
        let program = self.program;
        let mut found: SmallVec<_> = program.class_member(class, name, None).into_iter().collect();
        if !exact && !program.classes[class].descendants.is_empty() {
            let overrides = self.solver.caches.overrides.entry((class, name));
            let overrides = overrides.or_insert_with(|| program.overrides(class, name).into());
            found.extend_from_slice(overrides);
        }
        found
    }

    /// The name of the method with which `class` implements a protocol.
    pub(in crate::interpret) fn protocol_method(
        &self,
        class: ClassId,
        protocol: Protocol,
    ) -> Option<Name> {
        let mut names = self.language.protocol(protocol).iter().copied();
        names.find(|&name| self.program.class_member(class, name, None).is_some())
    }
}
