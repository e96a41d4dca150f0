//! Declared types, and the other hints about parameters and fields.

use dyetrace_ir::{Collection, DefaultValue, Field, FunctionKind, Name, ParameterKind, TypeExpr};
use smallvec::smallvec;

use crate::evaluate::Evaluator;
use crate::{
    Atom, ClassId, FunctionId, Key, Known, Knowns, Members, ModuleId, Namespace, Program, Type,
    add_known,
};

impl Program {
    /// What a name means at the top of a module.
    fn meaning(&self, module: ModuleId, name: &TypeExpr, mut evaluator: Evaluator<'_>) -> Knowns {
        let (TypeExpr::Named(dotted) | TypeExpr::Imported(_, dotted)) = name else {
            return Knowns::new();
        };
        let mut segments = dotted.split('.').map(Name::new);
        let start = evaluator.member(match name {
            TypeExpr::Imported(specifier, _) => self.import(module, *specifier),
            _ => self.global(module, segments.next().unwrap_or(*dotted)),
        });
        segments.fold(start, |owner, name| evaluator.load(&owner, Key::Name(name)))
    }

    /// The library's names for a decorator or an annotation.
    pub fn marker_names(
        &self,
        module: ModuleId,
        marker: &TypeExpr,
    ) -> impl Iterator<Item = Name> + use<> {
        self.meaning(module, marker, Evaluator::new(self)).into_iter().filter_map(|known| {
            match known {
                Known::Atom(Atom::External(name)) | Known::Object(Type::External(name), _) => {
                    Some(name)
                }
                _ => None,
            }
        })
    }

    fn instances(&self, classes: &[Known]) -> impl Iterator<Item = Known> {
        classes.iter().filter_map(|known| match *known {
            Known::Atom(Atom::Class(class)) => {
                Some(Known::object(Type::Instance { class, exact: false }))
            }
            Known::Atom(Atom::External(name)) => {
                Some(Known::object(Type::External(self.library.type_name(name))))
            }
            _ => None,
        })
    }

    fn named_types(&self, module: ModuleId, name: Name) -> Knowns {
        let info = &self.modules[module];
        let mut found = self.meaning(module, &TypeExpr::Named(name), Evaluator::shallow(self));
        let is_unresolved = found[..] == [Known::Atom(Atom::External(info.language.builtin(name)))];
        // A class that is defined inside a function or another class.
        let mut nested = info.ir.classes.iter_enumerated().filter(|_| is_unresolved);
        if let Some((index, _)) = nested.find(|(_, class)| class.name.last_segment() == &*name) {
            found = smallvec![Known::Atom(Atom::Class(info.class_id(index)))];
        }
        found
    }

    /// The values that a declared type admits. Empty when it says nothing useful.
    pub fn declared(&self, module: ModuleId, declared: &TypeExpr) -> Knowns {
        let mut found = Knowns::new();
        match declared {
            TypeExpr::Unknown | TypeExpr::Number | TypeExpr::Text => {}
            TypeExpr::Boolean => found.push(Known::Atom(Atom::Boolean)),
            TypeExpr::Named(name) => found.extend(self.instances(&self.named_types(module, *name))),
            TypeExpr::Imported(..) => found.extend(self.instances(&self.meaning(
                module,
                declared,
                Evaluator::shallow(self),
            ))),
            TypeExpr::Own(index) => {
                let class = self.modules[module].class_id(*index);
                found.push(Known::object(Type::Instance { class, exact: false }));
            }
            TypeExpr::ClassOf(name) => {
                found = self.named_types(module, *name);
                found.retain(|known| matches!(known, Known::Atom(Atom::Class(_))));
            }
            TypeExpr::Union(members) => {
                members
                    .iter()
                    .for_each(|member| add_known(&mut found, self.declared(module, member)));
                // Only a plain boolean is sure to hold no data.
                found.retain(|known| known.is_hint());
            }
            TypeExpr::Collection(kind, element) => {
                found.push(collection_of(*kind, self.declared(module, element)))
            }
        }
        found
    }

    /// What each parameter is declared as, or defaults to.
    pub fn parameter_hints(&self, function: FunctionId) -> &[Knowns] {
        self.functions[function].parameters.get_or_init(|| {
            let parameters = self.function(function).parameters.iter().enumerate();
            let hints = parameters.map(|(index, parameter)| {
                let mut hints = self.parameter_type(function, index);
                if hints.is_empty() {
                    hints = Evaluator::new(self).installed_with(function, index);
                }
                let default = match parameter.default {
                    Some(DefaultValue::Const(value)) => smallvec![Known::Atom(Atom::Const(value))],
                    Some(DefaultValue::Variable(scope, name)) => {
                        let namespace = self.namespace(self.functions[function].module, scope);
                        self.variable(namespace, name).map(|v| self.known(v).clone()).unwrap_or_default()
                    }
                    None => Knowns::new(),
                };
                // A default object is more often a sentinel, or a framework's marker, than a sample.
                let is_sample = |known: &Known| matches!(known, Known::Atom(atom) if atom.text_prefix().is_some());
                add_known(&mut hints, default.into_iter().filter(|known| known.is_hint() && is_sample(known)));
                hints
            });
            hints.collect()
        })
    }

    pub(crate) fn parameter_type(&self, function: FunctionId, index: usize) -> Knowns {
        let (info, code) = (&self.functions[function], self.function(function));
        let parameter = &code.parameters[index];
        let declared = || {
            parameter.declared.as_ref().map(|ty| self.declared(info.module, ty)).unwrap_or_default()
        };
        match (parameter.kind, info.class.filter(|_| index == 0), code.kind) {
            (ParameterKind::Rest, ..) => smallvec![collection_of(Collection::Tuple, declared())],
            (ParameterKind::KeywordRest, ..) => {
                smallvec![collection_of(Collection::Map, declared())]
            }
            (ParameterKind::Receiver, None, _) if info.holder.is_some() => {
                smallvec![Known::object(Type::Record(info.holder))]
            }
            (_, None, _) | (_, _, FunctionKind::Static) => declared(),
            (_, Some(class), FunctionKind::OnClass) => smallvec![Known::Atom(Atom::Class(class))],
            (_, Some(class), _) => smallvec![Known::object(Type::Instance { class, exact: false })],
        }
    }

    /// The fields that a class and its ancestors declare, the oldest first, each with its class.
    pub fn fields(&self, class: ClassId) -> Vec<(ClassId, &Field)> {
        let mut fields: Vec<(ClassId, &Field)> = Vec::new();
        for &owner in self.classes[class].mro.iter().rev() {
            let inherited = fields.len();
            for field in &self.class(owner).fields {
                match fields[..inherited].iter_mut().find(|known| known.1.name == field.name) {
                    Some(redeclared) => *redeclared = (owner, field),
                    None => fields.push((owner, field)),
                }
            }
        }
        fields
    }

    /// Whether the class or an ancestor declares the field, or sets it on its instances.
    pub fn has_field(&self, class: ClassId, name: Name) -> bool {
        self.classes[class].mro.iter().any(|&owner| {
            self.variable(Namespace::Instances(owner), name).is_some()
                || self.class(owner).fields.iter().any(|field| field.name == name)
        })
    }

    /// What an instance of `class` is declared to hold, or is given, in a field.
    pub fn field_hints(&self, class: ClassId, name: Name) -> Knowns {
        let (mut hints, mut is_typed) = (Knowns::new(), false);
        for &owner in &self.classes[class].mro {
            let fields = self.class(owner).fields.iter().filter(|field| field.name == name);
            for declared in fields.filter_map(|field| field.declared.as_ref()) {
                let module = self.classes[owner].module;
                add_known(&mut hints, self.declared(module, declared));
                is_typed |= self.modules[module].language.has_overloads()
                    && matches!(declared, TypeExpr::Text | TypeExpr::Number);
            }
            if let Some(variable) = self.variable(Namespace::Instances(owner), name) {
                // The evaluator cannot tell overloads apart, but text is no object.
                let fits = |known: &Known| !is_typed || matches!(known, Known::Atom(_));
                add_known(
                    &mut hints,
                    self.known(variable).iter().filter(|k| k.is_hint() && fits(k)).cloned(),
                );
            }
        }
        hints
    }
}

fn collection_of(kind: Collection, mut element: Knowns) -> Known {
    element.retain(|known| known.is_hint());
    let members = if element.is_empty() { Vec::new() } else { vec![(Key::Any, element)] };
    Known::Object(Type::Collection(kind), Members::new(members))
}
