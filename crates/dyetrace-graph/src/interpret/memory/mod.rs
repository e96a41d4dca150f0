//! Operations on the heap.

mod allocate;
mod classes;
mod collections;
mod contents;
mod copies;
mod crowds;
mod export;
mod iterate;
mod load;
mod read;
mod store;
mod structs;
mod variables;

pub(super) use classes::{ClassTraits, Members};
pub(super) use load::How;
