//! Abstract values, interned.

use dyetrace_ir::{Collection, Const, InstrId, Name, name};
use dyetrace_link::{ClassId, FunctionId, ModuleId};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Solver;
use super::contexts::ActivationId;
use super::nodes::NodeId;
use super::rules::Cause;
use crate::limits::Detail;

define_index_type! { pub struct ValueId = u32; }

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Unknown,
    /// A number or a truth value.
    Scalar,
    Const(Const),
    /// Text that starts with this.
    Text(Name),
    Library(Name),
    Module(ModuleId),
    Class(ClassId),
    /// A function, with the activation whose variables it captures.
    Closure(FunctionId, Option<ActivationId>),
    Object(Origin, Kind),
    /// Any instance of the class or of a subclass.
    AnyInstance(ClassId),
    Method {
        closure: ValueId,
        receiver: ValueId,
    },
    LibraryMethod {
        name: Name,
        receiver: ValueId,
    },
}

/// What tells one object from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    /// An instruction may make several, which the number tells apart.
    Made(ActivationId, InstrId, u16),
    /// The rest parameter with this index.
    Rest(ActivationId, u16),
    /// What an instruction, or else a rest parameter, makes in many contexts.
    Merged(FunctionId, Option<InstrId>, u16),
    /// A declared type, which has this node.
    Declared(NodeId),
}

impl Origin {
    /// The number of an object that a read makes, apart from those of a model.
    pub const IMPLICIT: u16 = u16::MAX;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Instance(ClassId),
    Collection(Collection),
    Record,
    Library(Name),
    /// A function with this many of its first arguments, and perhaps its receiver.
    Partial {
        count: u8,
        has_receiver: bool,
    },
}

/// A set holds a bounded number of values of each sort.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Constant,
    Prefix,
    LibraryName,
    Object,
    Family,
    Definition,
    Widest,
}

impl Sort {
    pub const COUNT: usize = 7;

    pub fn limit(self, detail: &Detail, is_roomy: bool) -> u8 {
        match self {
            Self::Definition if is_roomy => detail.listed_definitions,
            Self::Constant | Self::Prefix => detail.constants,
            Self::LibraryName => detail.library_names,
            Self::Object => detail.objects,
            Self::Definition => detail.definitions,
            Self::Family => detail.families,
            Self::Widest => u8::MAX,
        }
    }
}

impl Value {
    pub fn any_text() -> Self {
        Self::Text(name!(""))
    }

    pub fn of(constant: Const) -> Self {
        match constant {
            Const::Bool(_) | Const::Other => Self::Scalar,
            _ => Self::Const(constant),
        }
    }

    /// The class of an instance.
    pub fn class(self) -> Option<ClassId> {
        match self {
            Self::Object(_, Kind::Instance(class)) | Self::AnyInstance(class) => Some(class),
            _ => None,
        }
    }

    pub fn has_fields(self) -> bool {
        matches!(self, Self::Object(..) | Self::AnyInstance(_) | Self::Class(_) | Self::Closure(..))
    }

    fn sort(self) -> Sort {
        match self {
            Self::Unknown | Self::Scalar => Sort::Widest,
            Self::Text(start) if start.is_empty() => Sort::Widest,
            Self::Const(Const::Null) => Sort::Widest,
            Self::Const(_) => Sort::Constant,
            Self::Text(_) => Sort::Prefix,
            Self::Library(_) => Sort::LibraryName,
            Self::Object(Origin::Merged(..), _) => Sort::Family,
            Self::Object(..) => Sort::Object,
            Self::AnyInstance(_) => Sort::Family,
            _ => Sort::Definition,
        }
    }

    /// What stands for this value in a set that has no room for it.
    fn widened(self) -> Self {
        match self {
            Self::Const(Const::Str(_)) | Self::Text(_) => Self::any_text(),
            Self::Const(_) => Self::Scalar,
            Self::Object(_, Kind::Instance(class)) => Self::AnyInstance(class),
            _ => Self::Unknown,
        }
    }
}

pub(super) struct Entry {
    pub value: Value,
    pub sort: Sort,
    wider: Option<ValueId>,
    pub is_tracked: bool,
    /// Until it is tracked: the nodes that hold it.
    pub holders: SmallVec<[NodeId; 4]>,
    /// Until it is tracked: the values through which it can be reached.
    pub wholes: SmallVec<[ValueId; 4]>,
    /// The node that holds nothing else.
    pub node: Option<NodeId>,
}

#[derive(Default)]
pub(super) struct Values {
    pub entries: IndexVec<ValueId, Entry>,
    ids: FxHashMap<Value, ValueId>,
}

impl Solver<'_> {
    pub(super) fn value(&self, id: ValueId) -> Value {
        self.values.entries[id].value
    }

    pub(super) fn intern(&mut self, value: Value) -> ValueId {
        if let Some(&id) = self.values.ids.get(&value) {
            return id;
        }
        let id = self.values.entries.push(Entry {
            value,
            sort: value.sort(),
            wider: None,
            is_tracked: false,
            holders: SmallVec::new(),
            wholes: SmallVec::new(),
            node: None,
        });
        self.values.ids.insert(value, id);
        match value {
            Value::Method { closure, receiver } => {
                self.reach_through(closure, id);
                self.reach_through(receiver, id);
            }
            Value::LibraryMethod { receiver, .. } => self.reach_through(receiver, id),
            Value::Object(_, Kind::Instance(class)) => {
                let any = self.intern(Value::AnyInstance(class));
                self.reach_through(any, id);
            }
            _ => {}
        }
        id
    }

    pub(super) fn widened(&mut self, id: ValueId) -> ValueId {
        self.values.entries[id].wider.unwrap_or_else(|| {
            let wider = self.merged(id).unwrap_or_else(|| self.intern(self.value(id).widened()));
            *self.values.entries[id].wider.insert(wider)
        })
    }

    /// One object that shares its contents with this one, and with its like from other contexts.
    fn merged(&mut self, id: ValueId) -> Option<ValueId> {
        let Value::Object(origin, kind) = self.value(id) else { return None };
        let origin = match origin {
            _ if !self.detail.merges_objects || matches!(kind, Kind::Instance(_)) => return None,
            Origin::Made(maker, instr, part) => {
                Origin::Merged(self.function_of(maker), Some(instr), part)
            }
            Origin::Rest(callee, index) => Origin::Merged(self.function_of(callee), None, index),
            _ => return None,
        };
        let merged = self.intern(Value::Object(origin, kind));
        self.add_base(merged, id, 0);
        self.add_base(id, merged, 0);
        Some(merged)
    }

    /// The `part`-th object that an instruction makes.
    pub(super) fn make(&mut self, at: Cause, part: u16, kind: Kind) -> ValueId {
        self.intern(Value::Object(Origin::Made(at.activation, at.instr, part), kind))
    }
}
