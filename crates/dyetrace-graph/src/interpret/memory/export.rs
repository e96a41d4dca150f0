//! Hands what a function leaves in shared state to the other functions that read it.

use dyetrace_link::{ClassId, Key, Namespace};
use dyetrace_rules::View;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::interpret::Interpreter;
use crate::interpret::state::{ObjectId, Origin, Provenance, Shape, Value};
use crate::summary::{Exposure, Root};
use crate::{Bound, Extent, Location, SharedAccess};

/// From one variable or object. Further ones are only followed vaguely.
const MAX_EXPORTED_OBJECTS: usize = 48;
const MAX_EXPORTED_DEPTH: usize = 5;

struct Export {
    only_if_uncalled: bool,
    /// Objects on the way here, and those whose class has been given their fields.
    ancestors: Vec<ObjectId>,
    classified: FxHashSet<ObjectId>,
    blurred: FxHashSet<ObjectId>,
    /// Bounds the walk where many paths lead to the same objects.
    budget: usize,
}

impl Export {
    fn new(only_if_uncalled: bool) -> Self {
        Self {
            only_if_uncalled,
            ancestors: Vec::new(),
            classified: FxHashSet::default(),
            blurred: FxHashSet::default(),
            budget: MAX_EXPORTED_OBJECTS,
        }
    }
}

impl Location {
    fn root(namespace: Namespace) -> Self {
        Self { namespace, keys: SmallVec::new() }
    }

    fn then(&self, key: Key) -> Self {
        let mut longer = self.clone();
        longer.keys.push(key);
        longer
    }
}

impl Interpreter<'_, '_> {
    /// The shared location that a lazy object is read from: below a shared variable, an enclosing
    /// function's scope, or the nearest owner whose class is known.
    pub(in crate::interpret) fn location(&self, object: ObjectId) -> Option<Location> {
        let info = &self.objects[object];
        match info.origin {
            Origin::Root(Root::Shared(namespace, name)) => {
                Some(Location::root(namespace).then(Key::Name(name)))
            }
            Origin::Child(parent, key) => {
                let owner = match (self.objects[parent].origin, self.sharing_class(parent)) {
                    (Origin::Root(Root::Scope(owner)), _) => {
                        Location::root(Namespace::Frame(owner))
                    }
                    (_, Some(class)) if info.provenance != Provenance::Shared => {
                        Location::root(Namespace::Instances(class))
                    }
                    _ => self.location(parent)?,
                };
                Some(owner.then(key))
            }
            _ => None,
        }
    }

    /// Objects that merely have the same shape share no state.
    fn sharing_class(&self, object: ObjectId) -> Option<ClassId> {
        self.objects[object].class().filter(|&class| !self.program.class(class).is_structural)
    }

    /// A store into a shared object takes effect at once, for the calls that follow.
    pub(in crate::interpret) fn export_store(&mut self, object: ObjectId, key: Key, value: Value) {
        if let Some(location) = self.location(object) {
            self.export_slot(&mut Export::new(false), &location, key, value);
        }
    }

    /// At the function's end. The summary hands on the objects in `for_callers`, and has no room
    /// for some of the writes to those in `unlisted`.
    pub(in crate::interpret) fn export_at_exit(
        &mut self,
        for_callers: &[ObjectId],
        unlisted: &[ObjectId],
    ) {
        let (mut always, mut if_uncalled) = (Export::new(false), Export::new(true));
        for object in self.heap.objects() {
            let info = &self.objects[object];
            let home = match info.origin {
                Origin::Root(Root::Scope(owner)) => Some(Location::root(Namespace::Frame(owner))),
                Origin::Root(Root::Shared(..)) => self.location(object),
                _ if info.identity == Self::FRAME => {
                    Some(Location::root(Namespace::Frame(self.id)))
                }
                _ => None,
            };
            let export = match info.provenance {
                _ if unlisted.contains(&object) => &mut always,
                Provenance::Input => &mut if_uncalled,
                _ if home.is_some() || info.is_leaked || !info.is_allocated => &mut always,
                _ if for_callers.contains(&object) => &mut if_uncalled,
                _ => continue,
            };
            if export.only_if_uncalled && !self.is_generic {
                continue;
            }
            export.budget = MAX_EXPORTED_OBJECTS;
            match home {
                Some(home) => self.export_fields(export, &home, object),
                None => self.export_to_class(export, object),
            }
        }
    }

    fn export_to_class(&mut self, export: &mut Export, object: ObjectId) {
        if let Some(class) = self.sharing_class(object)
            && export.classified.insert(object)
        {
            self.export_fields(export, &Location::root(Namespace::Instances(class)), object);
        }
    }

    fn export_fields(&mut self, export: &mut Export, location: &Location, object: ObjectId) {
        let Some(fields) = self.heap.get(object).cloned() else { return };
        export.ancestors.push(object);
        for slot in &fields.slots {
            match self.untouched_child(object, *slot) {
                Some(child) => self.export_within(export, &location.then(slot.key), child),
                None => self.export_slot(export, location, slot.key, slot.value),
            }
        }
        export.ancestors.pop();
    }

    /// The child in a slot that only links it to its parent.
    pub(in crate::interpret) fn untouched_child(
        &mut self,
        parent: ObjectId,
        slot: crate::interpret::state::Slot,
    ) -> Option<ObjectId> {
        self.linked_child(parent, slot.key, slot.value)
            .filter(|&child| self.entry_value(child) == slot.value)
    }

    fn export_slot(&mut self, export: &mut Export, owner: &Location, key: Key, value: Value) {
        let location =
            if matches!(key, Key::Binding | Key::Base) { owner.clone() } else { owner.then(key) };
        if location.keys.is_empty() {
            return;
        }
        let only_if_uncalled = export.only_if_uncalled;
        let access = |extent| SharedAccess { location: location.clone(), extent, only_if_uncalled };
        // Where nothing calls the function, nothing flows into its parameters.
        let is_unfed = |this: &Self, object: ObjectId| {
            only_if_uncalled && this.objects[object].origin.is_parameter()
        };
        if !matches!(self.values.only(value), Some(Shape::Object(object)) if is_unfed(self, object) && self.objects[object].own_inflow == value.flow.only())
        {
            self.shared_write(access(Extent::Value), value.flow);
        }
        let is_too_far = location.keys.len() > MAX_EXPORTED_DEPTH || export.budget == 0;
        for object in self.values.objects(value) {
            let info = &self.objects[object];
            let is_fed = info.provenance != Provenance::Opaque && !is_unfed(self, object)
                || matches!(info.origin, Origin::Child(..));
            if info.is_lazy() && !info.is_code() && is_fed {
                if info.class().is_none_or(|class| self.traits(class).prints.is_some()) {
                    let printed = self.inflow(object, Some(&Exposure::of(View::Printed)));
                    self.shared_write(access(Extent::Contents(SmallVec::new())), printed);
                }
                if self.solver.env.follows_vague_steps {
                    let anything = self.inflow(object, Some(&Exposure::of(View::Assigned)));
                    self.shared_write(access(Extent::Anywhere), anything);
                }
            }
            if !is_too_far && key != Key::Base {
                self.export_within(export, &location, object);
            } else if is_too_far && self.heap.get(object).is_some() && export.blurred.insert(object)
            {
                self.solver.counters.reach(Bound::PathDepth);
                let anything = self.within("exported", |this| this.blur(Value::of(object)));
                self.shared_write(access(Extent::Anywhere), anything);
            }
        }
    }

    fn export_within(&mut self, export: &mut Export, location: &Location, object: ObjectId) {
        if self.heap.get(object).is_none() || export.ancestors.contains(&object) {
            return;
        }
        export.budget = export.budget.saturating_sub(1);
        self.export_to_class(export, object);
        // A reader that starts from an instance starts again from each instance that it meets.
        if self.sharing_class(object).is_none()
            || !matches!(location.namespace, Namespace::Instances(_))
        {
            self.export_fields(export, location, object);
        }
    }
}
