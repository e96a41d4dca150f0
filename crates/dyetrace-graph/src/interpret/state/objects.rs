//! What is fixed about an abstract object. Its fields, which change, are in the heap.

use dyetrace_ir::{BlockId, Collection, Name};
use dyetrace_link::{ClassId, Key, Type};
use index_vec::define_index_type;

use super::Value;
use crate::summary::{Root, Types};

define_index_type! { pub struct ObjectId = u32; }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Made by an instruction in this block.
    Site(BlockId),
    Root(Root),
    Child(ObjectId, Key),
}

/// Who knows the fields that the heap does not list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// There are none.
    Local,
    /// Nobody: a library made the object.
    Opaque,
    /// The caller.
    Input,
    /// Whichever functions write the same shared location.
    Shared,
}

#[derive(Clone, Debug)]
pub struct Object {
    pub origin: Origin,
    pub provenance: Provenance,
    pub types: Types,
    /// The object as a value, with whatever else it is hinted to be. For an input that the context
    /// knows to be a constant or a function, just that.
    pub value: Value,
    /// The same in every analysis of the function.
    pub identity: u64,
    /// Where the object was first made, through however many calls it came.
    pub site: u64,
    pub depth: u8,
    pub name: Option<Name>,
    /// Stands for more than one object, so a store adds to a field rather than replacing it.
    pub is_many: bool,
    /// The context says what this input is, so there is no need to ask callers.
    pub is_bound: bool,
    /// Hinted to be a function, class, module or library value.
    pub is_hinted: bool,
    /// A library or a shared variable has hold of it.
    pub is_leaked: bool,
    /// A few characters or elements of something, which no name makes personal again.
    pub is_excerpt: bool,
    /// It is in the heap from the moment that it is made.
    pub is_allocated: bool,
}

impl Object {
    pub fn is_lazy(&self) -> bool {
        self.provenance != Provenance::Local
    }

    pub fn type_list(&self) -> impl Iterator<Item = Type> {
        self.types.iter().map(|entry| entry.0)
    }

    /// Each class that it may be an instance of, and whether subclasses are ruled out.
    pub fn classes(&self) -> smallvec::SmallVec<[(ClassId, bool); 2]> {
        let class =
            |ty| if let Type::Instance { class, exact } = ty { Some((class, exact)) } else { None };
        self.type_list().filter_map(class).collect()
    }

    pub fn class(&self) -> Option<ClassId> {
        self.classes().first().map(|entry| entry.0)
    }

    pub fn collection(&self) -> Option<Collection> {
        self.type_list()
            .find_map(|ty| if let Type::Collection(kind) = ty { Some(kind) } else { None })
    }

    pub fn is_sequence(&self) -> bool {
        self.collection().is_some_and(|kind| kind != Collection::Map)
    }

    pub fn is_map(&self) -> bool {
        self.collection() == Some(Collection::Map)
    }

    /// A function or a frame: something that holds values but never shows them.
    pub fn is_code(&self) -> bool {
        self.type_list().any(|ty| {
            matches!(ty, Type::Closure(_) | Type::Method(_) | Type::Partial(_) | Type::Frame)
        })
    }
}
