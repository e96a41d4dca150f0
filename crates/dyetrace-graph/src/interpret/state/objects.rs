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

impl Origin {
    pub fn is_parameter(self) -> bool {
        matches!(self, Self::Root(Root::Parameter(_)))
    }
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
    /// The state for what flows into it from outside, once there is one.
    pub own_inflow: Option<u32>,
    pub depth: u8,
    /// How many partial views of its contents the function has asked for.
    pub exposure_count: u8,
    pub name: Option<Name>,
    /// The library type that a framework passes in this parameter.
    pub supplied: Option<Name>,
    /// Stands for more than one object, so a store adds to a field rather than replacing it.
    pub is_many: bool,
    /// The context says what this input is, so there is no need to ask callers.
    pub is_bound: bool,
    /// Hinted to be a function, class, module or library value.
    pub is_hinted: bool,
    /// The code uses its attributes, so it is no map or sequence.
    pub has_attributes: bool,
    /// Nothing can flow into the value itself, though something may into its fields.
    pub is_unfed: bool,
    /// A library has hold of it.
    pub is_leaked: bool,
    /// It may have been changed in ways that the heap does not show.
    pub is_disturbed: bool,
    /// Only the summaries of callees have mentioned it, and not the function's own code.
    pub is_inherited: bool,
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
        let mut classes = smallvec::SmallVec::new();
        self.type_list().filter_map(class).for_each(|each| classes.push(each));
        classes
    }

    pub fn class(&self) -> Option<ClassId> {
        self.type_list()
            .find_map(|ty| if let Type::Instance { class, .. } = ty { Some(class) } else { None })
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

    pub fn is_record(&self) -> bool {
        self.type_list().any(|ty| matches!(ty, Type::Record(_)))
    }

    /// A function or a frame: something that holds values but never shows them.
    pub fn is_code(&self) -> bool {
        self.type_list().any(|ty| {
            matches!(
                ty,
                Type::Closure(_)
                    | Type::Method(_)
                    | Type::Partial(_)
                    | Type::Bound(_)
                    | Type::Frame
            )
        })
    }
}
