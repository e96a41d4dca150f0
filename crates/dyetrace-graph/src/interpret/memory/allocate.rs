//! Makes objects: at a site in the code, or lazily along an access path.

use std::rc::Rc;

use dyetrace_ir::{Collection, Const, Name, stable_hash};
use dyetrace_link::{Atom, Key, Known, Knowns, Members, Namespace, Type, add_known};
use dyetrace_rules::View;

use crate::Filter;
use crate::interpret::Interpreter;
use crate::interpret::state::{
    Fields, Object, ObjectId, Origin, Provenance, Set, Shape, Slot, Value,
};
use crate::limits::{self, Bound};
use crate::summary::{Exposure, Root, Types};

impl Object {
    pub fn new(origin: Origin, provenance: Provenance, types: Types) -> Self {
        Self {
            origin,
            provenance,
            types,
            value: Value::NONE,
            identity: 0,
            site: 0,
            own_inflow: None,
            depth: 0,
            exposure_count: 0,
            name: None,
            supplied: None,
            is_many: false,
            is_bound: false,
            is_hinted: false,
            has_attributes: false,
            is_unfed: false,
            is_leaked: false,
            is_disturbed: false,
            is_inherited: false,
            is_excerpt: false,
            is_allocated: false,
        }
    }
}

impl Interpreter<'_, '_> {
    /// The object with this identity. `make` runs only if it is new.
    pub(in crate::interpret) fn intern(
        &mut self,
        identity: u64,
        make: impl FnOnce(&mut Self) -> Object,
    ) -> ObjectId {
        if let Some(&object) = self.objects_by_identity.get(&identity) {
            return object;
        }
        self.work += 1;
        let (made, id) = (make(self), self.objects.next_idx());
        let site = if made.site == 0 { stable_hash(&(self.id, identity)) } else { made.site };
        self.objects.push(Object { identity, site, value: Value::of(id), ..made });
        self.objects_by_identity.insert(identity, id);
        id
    }

    /// An object with nothing in it, also when an earlier pass over the code left something.
    pub(in crate::interpret) fn allocate_as(
        &mut self,
        provenance: Provenance,
        types: Types,
    ) -> ObjectId {
        let kinds: smallvec::SmallVec<[Type; 1]> = types.iter().map(|entry| entry.0).collect();
        let (identity, origin) = (self.here(("allocated", kinds)), Origin::Site(self.block));
        let object = self.intern(identity, |_| Object {
            is_allocated: true,
            ..Object::new(origin, provenance, types)
        });
        *self.heap.entry(object) = Some(Rc::new(Fields::default()));
        object
    }

    pub(in crate::interpret) fn allocate(&mut self, ty: Option<Type>) -> ObjectId {
        self.allocate_as(
            Provenance::Local,
            ty.into_iter().map(|ty| (ty, Members::default())).collect(),
        )
    }

    pub(in crate::interpret) fn collection(&mut self, kind: Collection) -> ObjectId {
        let object = self.allocate(Some(Type::Collection(kind)));
        self.heap.fields_mut(object).length = (kind != Collection::Map).then_some(0);
        object
    }

    /// A value that nothing is known about, but that can still be stored into.
    pub(in crate::interpret) fn opaque(&mut self, ty: Option<Name>) -> Value {
        self.opaque_as(ty.into_iter().map(|ty| (Type::External(ty), Members::default())).collect())
    }

    pub(in crate::interpret) fn opaque_as(&mut self, types: Types) -> Value {
        let (identity, origin) =
            (self.here(("opaque", types.first().map(|entry| entry.0))), Origin::Site(self.block));
        Value::of(self.intern(identity, |_| Object::new(origin, Provenance::Opaque, types)))
    }

    /// Sets a field of an object that was just made.
    pub(in crate::interpret) fn initialize(&mut self, object: ObjectId, key: Key, value: Value) {
        let is_definite = !matches!(key, Key::Any | Key::Each | Key::Keys | Key::Base);
        self.heap.fields_mut(object).set(Slot { key, value, is_definite });
    }

    pub(in crate::interpret) fn root(&mut self, root: Root) -> ObjectId {
        let identity = stable_hash(&root);
        if let Some(&object) = self.objects_by_identity.get(&identity) {
            return object;
        }
        let (provenance, name, hints) = match root {
            Root::Parameter(index) => {
                let name = self.function.parameters[usize::from(index)].name;
                (
                    Provenance::Input,
                    Some(name),
                    self.program.parameter_hints(self.id)[usize::from(index)].clone(),
                )
            }
            Root::Scope(_) => {
                (Provenance::Input, None, Knowns::from_elem(Known::object(Type::Frame), 1))
            }
            Root::Shared(namespace, name) => {
                (Provenance::Shared, Some(name.as_written()), self.variable_hints(namespace, name))
            }
        };
        let object = self.intern(identity, |_| Object {
            name,
            ..Object::new(Origin::Root(root), provenance, Types::new())
        });
        self.apply_hints(object, &hints, matches!(root, Root::Shared(..)));
        object
    }

    fn variable_hints(&self, namespace: Namespace, name: Name) -> Knowns {
        let known =
            self.program.variable(namespace, name).map(|variable| self.program.known(variable));
        known.cloned().unwrap_or_default()
    }

    /// The value of a parameter, an enclosing scope or a shared variable as the function starts.
    pub(in crate::interpret) fn input(&mut self, root: Root) -> Value {
        let object = self.root(root);
        self.entry_value(object)
    }

    pub(in crate::interpret) fn entry_value(&mut self, object: ObjectId) -> Value {
        let info = &self.objects[object];
        if let Some(state) = info.own_inflow {
            return info.value.with_flow(Set::of(state));
        }
        let flow = if info.is_unfed { Set::EMPTY } else { self.inflow(object, None) };
        self.objects[object].own_inflow = flow.only();
        self.objects[object].value.with_flow(flow)
    }

    /// `is_complete` says that the hints list everything that the object can be.
    fn apply_hints(&mut self, object: ObjectId, hints: &[Known], mut is_complete: bool) {
        let (identity, mut knowns) = (self.objects[object].identity, Knowns::new());
        let bound = self.context.binary_search_by_key(&identity, |entry| entry.0).ok();
        if let Some(bound) = bound.map(|index| &self.context[index].1) {
            // The declared form of a type says more: what the elements are.
            let declared = |known: &Known| match known {
                Known::Object(ty, _) => {
                    hints.iter().find(|hint| matches!(hint, Known::Object(same, _) if same == ty))
                }
                Known::Atom(_) => None,
            };
            knowns.extend(bound.iter().map(|known| declared(known).unwrap_or(known).clone()));
            is_complete = !bound.contains(&Known::UNKNOWN);
            self.objects[object].is_bound = true;
        }
        if bound.is_none() || !is_complete {
            add_known(&mut knowns, hints.iter().cloned());
        }
        // A variable that only ever holds literals and new objects is a source only if one says so.
        let is_literal = |known: &Known| {
            matches!(
                known,
                Known::Atom(Atom::Const(_) | Atom::Class(_) | Atom::Function(_))
                    | Known::Object(
                        Type::Instance { exact: true, .. }
                            | Type::Collection(_)
                            | Type::Record(_)
                            | Type::Closure(_),
                        _
                    )
            )
        };
        let is_made_here =
            self.objects[object].provenance == Provenance::Shared && knowns.iter().all(is_literal);
        if knowns.is_empty() {
            return;
        }
        is_complete = (is_complete || knowns[..] == [Known::Atom(Atom::Boolean)])
            && !knowns.contains(&Known::UNKNOWN);
        let (mut types, mut shapes) = (Types::new(), Vec::new());
        let is_switched_on = knowns[..] == [Known::Atom(Atom::Const(Const::Bool(true)))];
        for known in
            knowns.into_iter().filter(|known| is_complete || is_switched_on || known.is_hint())
        {
            match known {
                Known::Object(ty, members) => types.push((ty, members)),
                Known::Atom(atom) => shapes.push(Shape::Atom(atom)),
            }
        }
        let is_hinted = shapes.iter().any(|shape| matches!(shape, Shape::Atom(atom) if atom.is_definition() || matches!(atom, Atom::External(_))));
        if !is_complete || !types.is_empty() {
            shapes.push(Shape::Object(object));
        }
        let value = self.values.any_of(shapes);
        let is_unfed = matches!(types[..], [(Type::Frame, _)])
            || is_complete && is_made_here && !self.solver.env.has_stated_sources;
        let info = &mut self.objects[object];
        info.is_unfed = is_unfed;
        (info.types, info.value, info.is_hinted) = (types, value, is_hinted);
    }

    fn child_hints(&mut self, parent: ObjectId, key: Key) -> Knowns {
        let mut hints = Knowns::new();
        if let (
            Origin::Root(Root::Scope(owner)) | Origin::Child(_, Key::Scope(owner)),
            Key::Name(name),
        ) = (self.objects[parent].origin, key)
            && self.objects[parent].types.iter().all(|entry| entry.1.get(key).next().is_none())
        {
            return self.variable_hints(Namespace::Frame(owner), name);
        }
        for (ty, members) in self.objects[parent].types.clone() {
            if key != Key::Each || ty != Type::Collection(Collection::Map) {
                add_known(&mut hints, members.get(key).cloned());
            }
            let library = match (ty, key) {
                (Type::Instance { class, .. }, Key::Name(name)) if hints.is_empty() => {
                    hints = self.field_hints(class, name);
                    let is_own =
                        !hints.is_empty() || self.program.class_member(class, name, None).is_some();
                    self.traits(class).library_bases.first().copied().filter(|_| !is_own)
                }
                (Type::Record(Some(literal)), Key::Name(name)) if hints.is_empty() => {
                    hints = self.variable_hints(Namespace::Record(literal), name);
                    None
                }
                (Type::External(name), _) if hints.is_empty() => Some(name),
                _ => None,
            };
            if let (Some(library), Key::Name(name)) = (library, key) {
                let member = self.library_member(library, name);
                add_known(
                    &mut hints,
                    self.catalog.may_extend(member).then(|| Known::object(Type::External(member))),
                );
            }
        }
        hints
    }

    /// What a lazy object held under `key` before this function wrote to it. `is_inherited` says
    /// that a callee's summary is asking, rather than the function's own code.
    pub(in crate::interpret) fn child(
        &mut self,
        parent: ObjectId,
        key: Key,
        is_inherited: bool,
    ) -> Value {
        let identity = stable_hash(&(self.objects[parent].identity, key));
        if let Some(&child) = self.objects_by_identity.get(&identity) {
            self.objects[child].is_inherited &= is_inherited;
            return self.entry_value(child);
        }
        let hints = self.child_hints(parent, key);
        let info = &self.objects[parent];
        // Nobody will look for what a callee's summary reads from a library's blank object.
        if is_inherited
            && hints.is_empty()
            && info.provenance == Provenance::Opaque
            && info.depth > 0
            && self.location(parent).is_none()
        {
            return self.beyond_bounds(parent, None, &[]);
        }
        // A captured variable, or a bound argument, is as near as a parameter.
        let is_frame =
            matches!(info.origin, Origin::Root(Root::Scope(_)) | Origin::Child(_, Key::Scope(_)));
        let is_field = !is_frame && !matches!(key, Key::Scope(_) | Key::Receiver | Key::Callee);
        let name = if let Key::Name(name) = key { Some(name) } else { None };
        let info = &self.objects[parent];
        let (provenance, depth) = (info.provenance, info.depth + u8::from(is_field));
        let is_many = info.is_many || key == Key::Any;
        let room = if is_inherited { limits::INHERITED_PATHS } else { limits::OWN_PATHS };
        let deepest = match (is_inherited, self.is_in_recursion) {
            (false, _) => limits::PATH_DEPTH,
            (true, false) => self.effort().inherited_path_depth,
            (true, true) => self.effort().recursive_path_depth,
        };
        let bound = if depth > deepest || self.repeats(parent, key) {
            Some(Bound::PathDepth)
        } else {
            (provenance == Provenance::Input && self.path_count >= room).then_some(Bound::PathCount)
        };
        if let Some(bound) = bound {
            if is_inherited && provenance == Provenance::Input {
                self.trim(bound)
            } else {
                self.solver.counters.reach(bound)
            }
            return self.beyond_bounds(parent, name, &hints);
        }
        self.path_count += usize::from(provenance == Provenance::Input);
        let origin = Origin::Child(parent, key);
        let child = self.intern(identity, |_| Object {
            depth,
            name,
            is_many,
            is_inherited,
            ..Object::new(origin, provenance, Types::new())
        });
        self.apply_hints(child, &hints, false);
        self.entry_value(child)
    }

    /// A field that leads to itself, as in a linked list or a tree, is followed twice.
    fn repeats(&self, parent: ObjectId, key: Key) -> bool {
        let steps =
            std::iter::successors(Some(parent), |&object| match self.objects[object].origin {
                Origin::Child(parent, _) => Some(parent),
                _ => None,
            });
        let same = steps.filter(
            |&object| matches!(self.objects[object].origin, Origin::Child(_, step) if step == key),
        );
        same.count() >= 2
    }

    /// Stands for any part of `parent`: everything inside flows to it, vaguely.
    fn beyond_bounds(&mut self, parent: ObjectId, name: Option<Name>, hints: &[Known]) -> Value {
        let (identity, origin) = (self.here(("beyond", name)), Origin::Site(self.block));
        let is_new = !self.objects_by_identity.contains_key(&identity);
        let made = Object {
            name,
            depth: limits::PATH_DEPTH,
            is_many: true,
            ..Object::new(origin, Provenance::Opaque, Types::new())
        };
        let object = self.intern(identity, |_| made);
        if is_new {
            self.apply_hints(object, hints, false);
        }
        let mut flow = Set::EMPTY;
        if self.solver.env.follows_vague_steps {
            let inside = self.inflow(
                parent,
                Some(&Exposure { with_itself: true, ..Exposure::of(View::Assigned) }),
            );
            flow = self.filter(Filter::Widened, inside);
        }
        self.objects[object].value.with_flow(flow)
    }
}
