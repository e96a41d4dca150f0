//! Types that are related without saying so: by embedding one another, or by having the methods
//! that an interface asks for.

use dyetrace_ir::{Name, Op, Signature};
use rustc_hash::FxHashSet;

use crate::{ClassId, Known, Program, Type, Variable};

/// Types past this many, at any depth of embedding, supply no members.
const MAX_EMBEDDED: usize = 32;

pub(crate) fn link_embedding(program: &mut Program) {
    for class in program.classes.indices() {
        let mut found: Vec<(Name, Option<Type>)> = directly_embedded(program, class).collect();
        let mut next = 0;
        while let Some(&(field, ty)) = found.get(next).filter(|_| found.len() < MAX_EMBEDDED) {
            if let Some(Type::Instance { class: inner, .. }) = ty {
                let deeper = directly_embedded(program, inner).map(|each| (field, each.1));
                let new: Vec<_> =
                    deeper.filter(|each| found.iter().all(|old| old.1 != each.1)).collect();
                found.extend(new);
            }
            next += 1;
        }
        program.has_embedding |= !found.is_empty();
        program.classes[class].embedded = found;
    }
}

fn directly_embedded(
    program: &Program,
    class: ClassId,
) -> impl Iterator<Item = (Name, Option<Type>)> {
    let declared = program.class(class);
    declared.fields.iter().filter(|field| declared.embedded.contains(&field.name)).map(
        move |field| {
            let module = program.classes[class].module;
            let known =
                field.declared.iter().flat_map(|each| program.declared(module, each)).next();
            (field.name, if let Some(Known::Object(ty, _)) = known { Some(ty) } else { None })
        },
    )
}

/// Makes each class that answers for one of an interface's methods its descendant.
pub(crate) fn link_implementers(program: &mut Program) {
    let embedders: Vec<ClassId> = program
        .classes
        .indices()
        .filter(|&class| !program.classes[class].embedded.is_empty())
        .collect();
    let aliases: FxHashSet<Name> =
        program.modules.iter().flat_map(|module| &module.ir.type_aliases).copied().collect();
    for interface in program.classes.indices() {
        let inherited = program.classes[interface].mro.iter();
        let required: Vec<&(Name, Signature)> =
            inherited.flat_map(|&each| &program.class(each).required).collect();
        let Some(rarest) =
            required.iter().map(|method| program.definers(method.0)).min_by_key(|all| all.len())
        else {
            continue;
        };
        let providers = |&class: &ClassId| -> Option<Vec<ClassId>> {
            required.iter().map(|method| program.provider(class, method, &aliases)).collect()
        };
        let mut found: Vec<ClassId> =
            rarest.iter().chain(&embedders).filter_map(providers).flatten().collect();
        let descendants = &mut program.classes[interface].descendants;
        descendants.append(&mut found);
        descendants.sort_unstable();
        descendants.dedup();
    }
}

/// An alias may be another name for any type.
fn agree(a: &Signature, b: &Signature, aliases: &FxHashSet<Name>) -> bool {
    let fit = |(a, b): (Name, Name)| a == b || aliases.contains(&a) || aliases.contains(&b);
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.zip(*b).is_none_or(fit))
}

impl Program {
    fn embedded_classes(&self, class: ClassId) -> impl Iterator<Item = (Name, ClassId)> {
        self.classes[class].embedded.iter().filter_map(|&(field, ty)| match ty {
            Some(Type::Instance { class, .. }) => Some((field, class)),
            _ => None,
        })
    }

    /// The class itself or one that it embeds, whichever has such a method.
    fn provider(
        &self,
        class: ClassId,
        &(name, ref wanted): &(Name, Signature),
        aliases: &FxHashSet<Name>,
    ) -> Option<ClassId> {
        let mut own_and_embedded =
            std::iter::once(class).chain(self.embedded_classes(class).map(|each| each.1));
        own_and_embedded.find(|&each| match self.class_member(each, name, None) {
            Some(method) => self.signature(method).is_some_and(|own| agree(own, wanted, aliases)),
            None => self.requires(each, name),
        })
    }

    fn signature(&self, method: &Variable) -> Option<&Signature> {
        let site = method.definitions.first()?;
        let code = self.function(site.function);
        let Op::Store { value, .. } = code.instrs[site.instr].op else { return None };
        let &Op::Closure(index) = code.origin(value)? else { return None };
        Some(&self.module_of(site.function).ir.functions[index].signature)
    }

    fn requires(&self, class: ClassId, name: Name) -> bool {
        let mut interfaces = self.classes[class].mro.iter().map(|&each| self.class(each));
        interfaces.any(|each| each.required.iter().any(|method| method.0 == name))
    }

    fn has_member(&self, class: ClassId, name: Name) -> bool {
        self.class(class).fields.iter().any(|field| field.name == name)
            || self.class_member(class, name, None).is_some()
            || self.requires(class, name)
    }

    /// The embedded field through which an instance of `class` has the member `name`. Of those
    /// from libraries, one that the models know to have it comes first.
    pub fn promoting_field(&self, class: ClassId, name: Name) -> Option<Name> {
        let embedded = &self.classes[class].embedded;
        if embedded.is_empty() || self.has_member(class, name) {
            return None;
        }
        let own = self.embedded_classes(class).find(|each| self.has_member(each.1, name));
        own.map(|each| each.0).or_else(|| {
            let mut foreign = embedded.iter().filter(|each| match each.1 {
                Some(Type::Instance { class, .. }) => self.class(class).is_structural,
                _ => true,
            });
            let modelled = foreign.clone().find(|each| {
                matches!(each.1, Some(Type::External(ty)) if self.library.knows(self.library.member(ty, name)))
            });
            modelled.or(foreign.next()).map(|each| each.0)
        })
    }
}
