//! Keeps a value from standing for so many objects that every use of it is slow.

use std::rc::Rc;

use dyetrace_link::Atom;
use dyetrace_rules::View;
use smallvec::SmallVec;

use crate::Filter;
use crate::interpret::Interpreter;
use crate::interpret::state::{ObjectId, Provenance, Set, Shape, Value};
use crate::limits::{self, Bound};
use crate::summary::Exposure;

type Objects = SmallVec<[ObjectId; 4]>;

impl Interpreter<'_, '_> {
    pub(in crate::interpret) fn thin(&mut self, value: Value) -> Value {
        if self.values.sets.len(value.shapes) <= limits::FEW_OBJECTS {
            return value;
        }
        self.thin_with(value, true)
    }

    fn thin_with(&mut self, value: Value, may_merge: bool) -> Value {
        let mut objects = self.values.objects(value);
        let before = objects.len();
        self.drop_blank_twins(&mut objects);
        let mut flow = value.flow;
        if may_merge && objects.len() > limits::OBJECTS {
            self.solver.counters.reach(Bound::Objects);
            self.merge_alike(&mut objects);
        }
        if objects.len() > limits::OBJECTS {
            // Functions are kept first, since losing one loses a call; then the shallowest.
            objects.sort_by_key(|&each| {
                (!self.objects[each].is_code(), self.objects[each].depth, each)
            });
            let room = objects
                .iter()
                .take(limits::OVERRIDES)
                .filter(|&&each| self.objects[each].is_code())
                .count();
            let surplus: Objects = objects.drain(room.max(limits::OBJECTS - 1)..).collect();
            let surplus = self.values.any_of(surplus.into_iter().map(Shape::Object));
            let blurred = self.within("surplus", |this| this.blur(surplus));
            flow = self.values.sets.union(flow, blurred);
            let rest = self.opaque(None);
            objects.extend(self.values.objects(rest));
        }
        let mut shapes = self.values.shapes(value);
        let (mut markers, mut atoms) = (0, 0);
        shapes.retain(|shape| match shape {
            Shape::Object(_) => false,
            Shape::Atom(atom) => {
                atoms +=
                    usize::from(matches!(atom, Atom::Const(_) | Atom::Text(_) | Atom::External(_)));
                atoms <= limits::CONSTANTS
                    || !matches!(atom, Atom::Const(_) | Atom::Text(_) | Atom::External(_))
            }
            Shape::Extends(_) | Shape::Depends(_) => {
                markers += 1;
                markers <= limits::FEW_OBJECTS
            }
        });
        if objects.len() == before && markers <= limits::FEW_OBJECTS && atoms <= limits::CONSTANTS {
            return value;
        }
        shapes.extend((atoms > limits::CONSTANTS).then_some(Shape::Atom(
            if self.is_clean(value) { Atom::Clean } else { Atom::Unknown },
        )));
        shapes.extend(objects.into_iter().map(Shape::Object));
        self.values.any_of(shapes).with_flow(flow)
    }

    fn have_same_types(&self, a: ObjectId, b: ObjectId) -> bool {
        self.objects[a].type_list().eq(self.objects[b].type_list())
    }

    /// Of the library objects that nothing was stored in, one of each type says it all.
    fn drop_blank_twins(&self, objects: &mut Objects) {
        let mut blanks = Objects::new();
        objects.retain(|&mut object| {
            if self.objects[object].provenance != Provenance::Opaque
                || self.heap.get(object).is_some()
            {
                return true;
            }
            let is_first = !blanks.iter().any(|&other| self.have_same_types(object, other));
            blanks.extend(is_first.then_some(object));
            is_first
        });
    }

    /// Replaces the collections of each kind by one that has all their fields.
    fn merge_alike(&mut self, objects: &mut Objects) {
        let mut groups: Vec<Objects> = Vec::new();
        for &object in objects.iter() {
            let provenance = self.objects[object].provenance;
            let is_alike = |group: &&mut Objects| {
                matches!(provenance, Provenance::Local | Provenance::Opaque)
                    && self.objects[object].class().is_none()
                    && self.objects[group[0]].provenance == provenance
                    && self.have_same_types(group[0], object)
            };
            match groups.iter_mut().find(is_alike) {
                Some(group) => group.push(object),
                None => groups.push(Objects::from_elem(object, 1)),
            }
        }
        *objects = groups
            .iter()
            .map(|group| if group.len() == 1 { group[0] } else { self.merge(group) })
            .collect();
    }

    /// The first takes on the fields of the others.
    fn merge(&mut self, group: &[ObjectId]) -> ObjectId {
        let mut fields = self.all_fields(group);
        for slot in &mut fields.slots {
            slot.value = self.truncate(slot.value);
        }
        self.objects[group[0]].is_many = true;
        *self.heap.entry(group[0]) = Some(Rc::new(fields));
        group[0]
    }

    /// Thins a value without merging, which could go on to the objects within.
    pub(super) fn truncate(&mut self, value: Value) -> Value {
        if self.values.sets.len(value.shapes) <= limits::OBJECTS * 2 {
            return value;
        }
        self.thin_with(value, false)
    }

    /// What is left of objects that are no longer tracked: whatever they hold, vaguely.
    pub(in crate::interpret) fn blur(&mut self, value: Value) -> Set {
        if !self.solver.env.follows_vague_steps {
            return Set::EMPTY;
        }
        let inside = self.contents(value, &Exposure::of(View::Assigned));
        self.filter(Filter::Widened, inside)
    }
}
