//! Marks the places where labelled data enters: by declaration, by a rule pack, or by name.

use dyetrace_ir::{Annotation, Collection, Name, Op, Protocol, TypeExpr, name};
use dyetrace_link::{Atom, ClassId, Key, Known, Namespace, Type};
use dyetrace_rules::{
    Confidence, Evidence, NameContext, Place, Taint, unknown_category, unknown_receiver,
};
use smallvec::SmallVec;

use super::Interpreter;
use super::state::{ObjectId, Origin, Provenance, Set, Shape, Value};
use crate::summary::{Label, Root};
use crate::{Filter, SourceMark, SourceRole, StateKind};

pub(super) type Taints = SmallVec<[Taint; 1]>;

/// Whether the taints already say what kind of personal data this is.
fn is_settled(taints: &[Taint]) -> bool {
    let mut sure = taints.iter().filter(|taint| taint.evidence != Evidence::Carrier);
    sure.any(|taint| taint.datum.is_some_and(|datum| datum.category != unknown_category()))
}

impl Interpreter<'_, '_> {
    /// Passes the value through a source for each taint.
    pub(super) fn mark(
        &mut self,
        mut value: Value,
        taints: &[Taint],
        name: Name,
        role: SourceRole,
    ) -> Value {
        for &taint in taints {
            let mark = SourceMark { taint, name, role };
            let state = self.graph.state(self.here(mark), self.instr, |graph| {
                graph.sources.push(mark);
                StateKind::Source(graph.sources.len() as u32 - 1)
            });
            self.graph
                .label(state, if taint.datum.is_some() { Label::Personal } else { Label::Plain });
            self.connect(value.flow, state);
            value.flow = Set::of(state);
        }
        value
    }

    /// Whether the value could be what a name says it is. A literal, a count, a function, a
    /// sanitised value or an object of a known class could not.
    pub(super) fn may_hold_data(&self, value: Value) -> bool {
        self.values.shapes(value).into_iter().any(|shape| match shape {
            Shape::Object(object) if self.objects[object].is_lazy() => self.is_plain_data(object),
            Shape::Object(object) => {
                let elements =
                    self.heap.slot(object, Key::Each).filter(|_| !self.objects[object].is_excerpt);
                elements.is_some_and(|slot| {
                    self.values.shapes(slot.value).into_iter().any(|shape| match shape {
                        Shape::Object(element) => {
                            self.objects[element].is_lazy() && self.is_plain_data(element)
                        }
                        shape => matches!(shape, Shape::Atom(Atom::Unknown)),
                    })
                })
            }
            shape => {
                matches!(shape, Shape::Atom(Atom::Unknown | Atom::Text(_)) | Shape::Extends(_))
            }
        })
    }

    /// Text with methods, none of which decides how it is printed.
    fn is_text(&self, class: ClassId) -> bool {
        self.program.class(class).wraps == Some(TypeExpr::Text)
            && self.protocol_method(class, Protocol::Text).is_none()
    }

    fn is_plain_data(&self, object: ObjectId) -> bool {
        let info = &self.objects[object];
        let is_code = |shape: &Shape| matches!(shape, Shape::Atom(atom) if atom.is_definition());
        let is_plain = |(ty, members): &(Type, dyetrace_link::Members)| match ty {
            Type::External(name) => !self.catalog.is_class(*name),
            Type::Instance { class, .. } => self.is_text(*class),
            Type::Collection(_) => members
                .get(Key::Any)
                .all(|element| !matches!(element, Known::Object(Type::Instance { .. }, _))),
            _ => false,
        };
        // Such as the members of an enumeration.
        let is_constant =
            info.provenance == Provenance::Shared && info.collection() == Some(Collection::Tuple);
        !is_constant
            && info.types.iter().all(is_plain)
            && !(info.is_hinted && self.values.shapes(info.value).iter().any(is_code))
    }

    /// `owners` are what the object with this field is called.
    pub(super) fn by_name(
        &mut self,
        name: Name,
        is_getter: bool,
        owners: impl FnOnce(&Self) -> SmallVec<[Name; 2]>,
    ) -> Option<Taint> {
        let catalog = self.catalog;
        let read = || if is_getter { catalog.read_getter(name) } else { catalog.read_name(name) };
        let reading = (*self.solver.caches.readings.entry((name, is_getter)).or_insert_with(read))?;
        catalog.named_taint(
            reading,
            &NameContext { owners: &owners(self), function: self.program.functions[self.id].name },
        )
    }

    pub(super) fn owner_names(&self, owner: Value) -> SmallVec<[Name; 2]> {
        let mut names = SmallVec::new();
        for shape in self.values.shapes(owner) {
            match shape {
                Shape::Object(object) => {
                    let info = &self.objects[object];
                    names.extend(
                        info.name
                            .into_iter()
                            .chain(info.class().map(|class| self.program.classes[class].name)),
                    );
                }
                Shape::Atom(Atom::External(name)) => names.push(name),
                _ => {}
            }
        }
        names
    }

    fn declared(&self, annotation: &Annotation, name: Name) -> Option<Taint> {
        let level = annotation.level.and_then(|level| level.parse().ok());
        self.catalog.declared_taint(level, annotation.category, name)
    }

    /// What a comment declares about the target of the current instruction.
    fn declared_here(&self, name: Name) -> Option<Taint> {
        self.declared(self.module.ir.annotation_at(self.function.instrs[self.instr].span)?, name)
    }

    fn by_type(&self, value: Value, taints: &mut Taints) {
        for object in
            self.values.objects(value).into_iter().filter(|&object| self.objects[object].is_lazy())
        {
            self.objects[object].type_list().for_each(|ty| self.add_type_taints(ty, taints));
        }
    }

    fn add_type_taints(&self, ty: Type, taints: &mut Taints) {
        if let Type::External(name) = ty {
            taints.extend(self.catalog.sources(Place::Type, name));
        }
    }

    pub(super) fn name_variable(&mut self, value: Value, name: Name, role: SourceRole) -> Value {
        for object in self.values.objects(value) {
            self.objects[object].name.get_or_insert(name);
        }
        let mut taints: Taints = self.declared_here(name).into_iter().collect();
        let place = if role == SourceRole::Variable { Place::Variable } else { Place::Parameter };
        if self.catalog.has_sources(place) {
            taints.extend(self.catalog.sources(place, name));
        }
        let is_typed = match self.function.instrs[self.instr].op {
            Op::Copy(source) | Op::StoreVariable(_, _, source) => {
                matches!(self.function.origin(source), Some(Op::Declare(..)))
            }
            _ => true,
        };
        if is_typed && !is_settled(&taints) {
            self.by_type(value, &mut taints);
        }
        if !is_settled(&taints)
            && let Some(taint) = self.by_name(name, false, |_| SmallVec::new())
            && self.may_hold_data(value)
        {
            taints.push(taint);
            if let SourceRole::Parameter(index) = role {
                self.named_parameters |= 1u32.checked_shl(index.into()).unwrap_or(0);
            }
        }
        self.mark(value, &taints, name, role)
    }

    /// What declarations and packs say about a field of a class.
    pub(super) fn field_taints(&mut self, class: ClassId, name: Name) -> Taints {
        let (program, mut taints) = (self.program, Taints::new());
        for &owner in &program.classes[class].mro {
            let ir = &program.modules[program.classes[owner].module].ir;
            if !ir.annotations.is_empty() {
                let fields = program
                    .class(owner)
                    .fields
                    .iter()
                    .filter(|field| field.name == name)
                    .map(|field| field.span);
                let variables = [Namespace::Instances(owner), Namespace::Class(owner)]
                    .map(|each| program.variable(each, name));
                let stores =
                    variables.into_iter().flatten().flat_map(|variable| &variable.definitions);
                let spans = fields.chain(
                    stores.map(|site| program.function(site.function).instrs[site.instr].span),
                );
                taints.extend(
                    spans
                        .filter_map(|span| ir.annotation_at(span))
                        .take(1)
                        .filter_map(|found| self.declared(found, name)),
                );
            }
            taints.extend(
                self.catalog.sources(Place::Field, program.classes[owner].name.member(name)),
            );
        }
        for base in &program.classes[class].external_bases {
            taints.extend(self.catalog.sources(Place::Field, base.member(name)));
        }
        if !is_settled(&taints) {
            let declared = self.field_hints(class, name);
            let defined =
                program.class_member(class, name, None).filter(|member| member.method.is_none());
            for known in
                declared.iter().chain(defined.into_iter().flat_map(|member| program.known(member)))
            {
                if let Known::Object(ty, _) = known {
                    self.add_type_taints(*ty, &mut taints);
                }
            }
        }
        taints.dedup();
        taints
    }

    /// The value of `owner.name` or `owner["name"]`, as a source if it is one.
    pub(super) fn name_field(&mut self, value: Value, owner: Value, name: Name) -> Value {
        let mut taints = Taints::new();
        let mut sanitizers = SmallVec::<[_; 1]>::new();
        let (mut is_library_data, mut declared) = (false, None);
        for shape in self.values.shapes(owner) {
            let qualifier = match shape {
                Shape::Object(object) => {
                    match self.objects[object].types.first().map(|entry| entry.0) {
                        Some(Type::Instance { class, .. }) => {
                            taints.extend(self.cached_field_taints(class, name));
                            let traits = self.traits(class);
                            let field = traits.fields.iter().find(|field| field.name == name);
                            declared = field.and_then(|field| field.declared.as_ref()).or(declared);
                            match self.is_vaguely_typed(object).then(|| self.guessed_type(object)) {
                                Some(Some(guessed)) => guessed,
                                _ => continue,
                            }
                        }
                        Some(Type::External(ty)) if self.catalog.mentions_owner(ty) => ty,
                        Some(Type::External(ty)) if !self.language.has_plain_objects() => ty,
                        // A type that the packs do not know may be one more name for a request.
                        Some(Type::External(ty)) => self.guessed_type(object).unwrap_or(ty),
                        _ => self.guessed_type(object).unwrap_or(unknown_receiver()),
                    }
                }
                Shape::Atom(Atom::External(library)) => {
                    // What a class holds is a constant, such as an error code.
                    is_library_data = !name.is_class_like() && !library.is_class_like();
                    library
                }
                Shape::Atom(Atom::Module(module)) => self.program.modules[module].name,
                Shape::Atom(Atom::Class(class)) => self.program.classes[class].name,
                _ => unknown_receiver(),
            };
            sanitizers.extend(self.catalog.field_sanitizers(qualifier, name));
            let known = self.solver.caches.field_sources.entry((qualifier, name));
            taints.extend_from_slice(known.or_insert_with(|| {
                self.catalog.sources(Place::Field, qualifier.member(name)).collect()
            }));
        }
        taints.dedup();
        // A declaration is about the data that belongs there, not about its sanitised stand-in.
        taints.retain(|taint| {
            taint.datum.is_none()
                || !self.is_clean(value)
                || taint.evidence == Evidence::Declared && !self.is_sanitized(value)
        });
        if !is_settled(&taints)
            && let Some(taint) = self.by_name(name, false, |this| this.owner_names(owner))
            && (is_library_data || self.may_hold_data(value))
            && !self.is_enumerated(owner, name)
        {
            taints.push(taint);
        }
        let value = self.mark(value, &taints, name, SourceRole::Field);
        let value = sanitizers.into_iter().fold(value, |value, id| self.sanitized_by(id, value));
        match declared {
            Some(TypeExpr::Number | TypeExpr::Boolean) => {
                self.sanitized_as(name!("<number>"), value)
            }
            _ => self.enforce(value, declared),
        }
    }

    /// Whether this reads like `Failure.BadPassword`, from an object that serves as an enumeration.
    fn is_enumerated(&self, owner: Value, member: Name) -> bool {
        let is_table = |object: ObjectId| {
            matches!(self.objects[object].origin,
                Origin::Root(Root::Shared(_, variable)) if variable.is_class_like())
        };
        self.language.has_plain_objects()
            && member.is_class_like()
            && self.values.objects(owner).into_iter().any(is_table)
    }

    pub(super) fn cached_field_taints(&mut self, class: ClassId, name: Name) -> Taints {
        if let Some(taints) = self.solver.caches.field_taints.get(&(class, name)) {
            return taints.clone();
        }
        let taints = self.field_taints(class, name);
        self.solver.caches.field_taints.insert((class, name), taints.clone());
        taints
    }

    pub(super) fn is_sanitized(&self, value: Value) -> bool {
        self.is_clean(value) && self.values.shapes(value).contains(&Shape::Atom(Atom::Clean))
    }

    /// A value that is put under a field, key or keyword is what that name says.
    pub(super) fn name_stored(&mut self, value: Value, owner: Value, name: Name) -> Value {
        let mut taints: Taints = self.declared_here(name).into_iter().collect();
        if taints.is_empty() && !self.is_sanitized(value) {
            for object in self.values.objects(owner) {
                if let Some(class) = self.objects[object].class() {
                    taints.extend(self.cached_field_taints(class, name));
                }
            }
            taints.retain(|taint| {
                taint.datum.is_some()
                    && (taint.evidence == Evidence::Declared || self.may_hold_data(value))
            });
        }
        if taints.is_empty()
            && let Some(taint) = self.by_name(name, false, |this| this.owner_names(owner))
            && self.may_hold_data(value)
            && !self.is_declared_as_object(owner, name)
        {
            taints.push(taint);
        }
        self.mark(value, &taints, name, SourceRole::Field)
    }

    fn is_declared_as_object(&mut self, owner: Value, field: Name) -> bool {
        let class = self.values.objects(owner).first().and_then(|&each| self.objects[each].class());
        class.is_some_and(|class| {
            self.language.enforces_types() && !self.is_plain_field(class, field)
        })
    }

    fn is_plain_field(&mut self, class: ClassId, name: Name) -> bool {
        self.field_hints(class, name).iter().all(|known| match known {
            Known::Object(Type::External(name), _) => !self.catalog.is_class(*name),
            Known::Object(Type::Instance { class, .. }, _) => self.is_text(*class),
            Known::Object(Type::Collection(_), members) => members.get(Key::Any).next().is_none(),
            Known::Object(..) => false,
            Known::Atom(atom) => *atom != Atom::Boolean,
        })
    }

    /// The sources among the declared fields of an object that is used as a whole.
    pub(super) fn declared_field(&mut self, object: ObjectId, class: ClassId, name: Name) -> Set {
        let mut taints = self.cached_field_taints(class, name);
        if !is_settled(&taints) && self.is_plain_field(class, name) {
            taints.extend(self.by_name(name, false, |this| this.owner_names(Value::of(object))));
        }
        self.mark(Value::NONE, &taints, name, SourceRole::DeclaredField).flow
    }

    /// The result of a call, as a source if a pack or the callee's name says that it is one.
    pub(super) fn name_result(
        &mut self,
        result: Value,
        callee: Name,
        receiver: Option<Value>,
        modelled: &[Taint],
    ) -> Value {
        let mut taints = Taints::from_slice(modelled);
        if !is_settled(&taints)
            && let Some(taint) =
                self.by_name(callee, true, |this| this.owner_names(receiver.unwrap_or_default()))
            && self.may_hold_data(result)
        {
            // `get_email(user)` says less about its owner than `user.email` does.
            taints.push(Taint {
                confidence: if receiver.is_some() {
                    taint.confidence
                } else {
                    taint.confidence.min(Confidence::Medium)
                },
                ..taint
            });
        }
        self.mark(result, &taints, callee, SourceRole::Result)
    }

    /// What is sure to be a number, or of a type that a sanitizer names, holds no other text.
    pub(super) fn enforce(&mut self, value: Value, declared: Option<&TypeExpr>) -> Value {
        let Some(mut declared) = declared.filter(|_| self.language.enforces_types()) else {
            return value;
        };
        if let TypeExpr::Collection(kind, element) = declared
            && *kind != Collection::Map
        {
            declared = element;
        }
        let ty = match self.values.objects(value)[..] {
            [object] => self.objects[object].type_list().next(),
            _ => None,
        };
        let form = match (declared, ty) {
            _ if value.flow.is_empty() => return value,
            (TypeExpr::Number | TypeExpr::Boolean, _) => name!("<number>"),
            (_, Some(Type::Instance { class, .. }))
                if self.program.class(class).wraps == Some(TypeExpr::Number) =>
            {
                name!("<number>")
            }
            (TypeExpr::Imported(..), Some(Type::External(library))) => library,
            _ => return value,
        };
        self.sanitized_as(form, value)
    }

    /// Gives a declared type to the objects whose type is not known.
    pub(super) fn declare(&mut self, value: Value, declared: &TypeExpr) -> Value {
        let is_vague = |this: &Self, object: ObjectId| {
            let info = &this.objects[object];
            info.is_lazy()
                && !info.is_bound
                && info
                    .type_list()
                    .all(|ty| matches!(ty, Type::External(name) if !this.catalog.is_class(name)))
        };
        let vague: SmallVec<[ObjectId; 2]> =
            self.values.objects(value).into_iter().filter(|&o| is_vague(self, o)).collect();
        if vague.is_empty() {
            return value;
        }
        let knowns = self.program.declared(self.module_id, declared);
        if knowns[..] == [Known::Atom(Atom::Boolean)] {
            return self.values.atom(Atom::Boolean).with_flow(value.flow);
        }
        let types = knowns.into_iter().filter_map(|known| match known {
            Known::Object(ty, members) => Some((ty, members)),
            Known::Atom(_) => None,
        });
        let types: crate::summary::Types = types.collect();
        for object in vague.into_iter().filter(|_| !types.is_empty()) {
            self.objects[object].types = types.clone();
        }
        // An object of a class is not the text that it was made from, though it may hold it.
        let is_object = types.iter().any(|entry| match entry.0 {
            Type::External(name) => self.catalog.is_class(name),
            Type::Instance { class, .. } => !self.is_text(class),
            _ => false,
        });
        if is_object && self.language.has_overloads() {
            return value.with_flow(self.filter(Filter::Unmodelled, value.flow));
        }
        value
    }
}
