//! The heap at one program point. Copies share what they have not changed.

use std::rc::Rc;

use dyetrace_link::Key;
use smallvec::SmallVec;

use super::{ObjectId, Value, Values};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot {
    pub key: Key,
    pub value: Value,
    /// Set on every path here, so nothing else answers for the key. With no value, it is deleted.
    pub is_definite: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fields {
    pub slots: SmallVec<[Slot; 2]>,
    /// For a sequence whose elements are all in index slots.
    pub length: Option<u32>,
}

impl Fields {
    pub fn slot(&self, key: Key) -> Option<Slot> {
        self.slots.iter().find(|slot| slot.key == key).copied()
    }

    pub fn set(&mut self, new: Slot) {
        match self.slots.iter_mut().find(|slot| slot.key == new.key) {
            Some(slot) => *slot = new,
            None => self.slots.push(new),
        }
    }

    pub fn definite_keys(&self) -> impl Iterator<Item = Key> {
        self.slots
            .iter()
            .filter(|slot| slot.is_definite && slot.key.is_constant())
            .map(|slot| slot.key)
    }

    pub fn join(&self, other: &Self, merge: Merge, values: &mut Values) -> Self {
        let mut joined = Self {
            slots: self.slots.clone(),
            length: self.length.filter(|_| self.length == other.length),
        };
        for (index, slot) in joined.slots.iter_mut().enumerate() {
            let aligned = other.slots.get(index).copied().filter(|theirs| theirs.key == slot.key);
            let theirs = aligned.or_else(|| other.slot(slot.key));
            slot.value =
                merge(values, slot.value, theirs.map_or(Value::NONE, |theirs| theirs.value));
            slot.is_definite &= theirs.is_some_and(|theirs| theirs.is_definite);
        }
        for (index, slot) in other.slots.iter().enumerate() {
            if self.slots.get(index).is_none_or(|ours| ours.key != slot.key)
                && self.slot(slot.key).is_none()
            {
                joined.slots.push(Slot { is_definite: false, ..*slot });
            }
        }
        joined
    }
}

/// [`Values::join`] or [`Values::widen`].
pub type Merge = fn(&mut Values, Value, Value) -> Value;

thread_local! {
    static NO_FIELDS: Rc<Fields> = Rc::default();
}

const CHUNK: usize = 16;
type Chunk = [Option<Rc<Fields>>; CHUNK];

#[derive(Clone, Default)]
pub struct Heap {
    chunks: Vec<Option<Rc<Chunk>>>,
}

impl Heap {
    pub fn get(&self, object: ObjectId) -> Option<&Rc<Fields>> {
        self.chunks.get(object.index() / CHUNK)?.as_ref()?[object.index() % CHUNK].as_ref()
    }

    /// A snapshot, which is empty if nothing has been written to the object.
    pub fn fields(&self, object: ObjectId) -> Rc<Fields> {
        self.get(object).cloned().unwrap_or_else(|| NO_FIELDS.with(Rc::clone))
    }

    pub fn slot(&self, object: ObjectId, key: Key) -> Option<Slot> {
        self.get(object)?.slot(key)
    }

    pub fn length(&self, object: ObjectId) -> Option<u32> {
        self.get(object)?.length
    }

    pub fn entry(&mut self, object: ObjectId) -> &mut Option<Rc<Fields>> {
        let chunk = object.index() / CHUNK;
        if self.chunks.len() <= chunk {
            self.chunks.resize(chunk + 1, None);
        }
        &mut Rc::make_mut(self.chunks[chunk].get_or_insert_default())[object.index() % CHUNK]
    }

    pub fn fields_mut(&mut self, object: ObjectId) -> &mut Fields {
        Rc::make_mut(self.entry(object).get_or_insert_default())
    }

    pub fn objects(&self) -> Vec<ObjectId> {
        self.changed_since(&Self::default())
    }

    /// The objects whose entries are not the very same as in `other`.
    pub fn changed_since(&self, other: &Self) -> Vec<ObjectId> {
        let mut changed = Vec::new();
        for index in 0..self.chunks.len().max(other.chunks.len()) {
            let [ours, theirs] =
                [self, other].map(|heap| heap.chunks.get(index).and_then(Option::as_ref));
            if ours.map(Rc::as_ptr) == theirs.map(Rc::as_ptr) {
                continue;
            }
            for offset in 0..CHUNK {
                let at = |chunk: Option<&Rc<Chunk>>| chunk?[offset].as_ref().map(Rc::as_ptr);
                if at(ours) != at(theirs) {
                    changed.push(ObjectId::new(index * CHUNK + offset));
                }
            }
        }
        changed
    }

    /// Returns whether anything changed. An object that one side lacks does not exist there if
    /// `is_allocated`; any other is there, and has not been written to.
    pub fn join(
        &mut self,
        other: &Self,
        merge: Merge,
        values: &mut Values,
        is_allocated: impl Fn(ObjectId) -> bool,
    ) -> bool {
        let mut has_changed = false;
        let untouched = NO_FIELDS.with(Rc::clone);
        for object in self.changed_since(other) {
            let (ours, theirs) = (self.get(object), other.get(object));
            let joined = match (ours, theirs) {
                (Some(only), None) | (None, Some(only)) if is_allocated(object) => only.clone(),
                _ => {
                    let (ours, theirs) = (ours.unwrap_or(&untouched), theirs.unwrap_or(&untouched));
                    let joined = ours.join(theirs, merge, values);
                    // Sharing the entry keeps later joins from comparing it again.
                    [theirs, ours]
                        .into_iter()
                        .find(|same| ***same == joined)
                        .cloned()
                        .unwrap_or_else(|| Rc::new(joined))
                }
            };
            has_changed |= ours.is_none_or(|ours| *ours != joined);
            if ours.is_none_or(|ours| !Rc::ptr_eq(ours, &joined)) {
                *self.entry(object) = Some(joined);
            }
        }
        has_changed
    }
}
