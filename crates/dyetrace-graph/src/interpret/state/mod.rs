//! The abstract state: values, objects and the heap.

mod heap;
mod objects;
mod sets;
mod values;

pub(super) use heap::{Fields, Heap, Slot};
pub(super) use objects::{Object, ObjectId, Origin, Provenance};
pub(super) use sets::Set;
pub(super) use values::{Shape, Value, Values};
