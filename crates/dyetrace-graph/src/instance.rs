//! The state flow graph of one function, as it is called in one context.
//!
//! Only state nodes are stored. A state's statement is its instruction, and its symbol is the SSA
//! variable that the instruction defines, so the IR already holds the other two kinds of node.

use dyetrace_ir::{InstrId, Name};
use dyetrace_link::{FunctionId, Key, Namespace};
use dyetrace_rules::{SanitizerId, SinkId, Taint};
use index_vec::define_index_type;
use smallvec::SmallVec;

define_index_type! { pub struct InstanceId = u32; }

#[derive(Debug)]
pub struct Instance {
    pub function: FunctionId,
    /// False when it is specialised for what one of its callers knows.
    pub is_generic: bool,
    /// It stands for so many overrides that a given call is unlikely to run any given one.
    pub is_guess: bool,
    pub states: Box<[State]>,
    /// Pairs of indices into `states`, in no order and perhaps repeated.
    pub edges: Box<[(u32, u32)]>,
    pub calls: Box<[CallSite]>,
    pub sources: Box<[SourceMark]>,
    pub sinks: Box<[SinkMark]>,
    pub shared: Box<[SharedAccess]>,
}

#[derive(Clone, Copy, Debug)]
pub struct State {
    pub instr: InstrId,
    pub kind: StateKind,
}

/// Names an input or an output by its access path, so callers and callees agree on it without
/// sharing a numbering.
pub type Port = u64;

/// Stands for every input, or every output, of the callee.
pub const ANY_PORT: Port = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StateKind {
    /// The value of a variable after an assignment.
    Assigned,
    /// The value in a field or an element after a store.
    Stored,
    /// Text or a number that is computed from its predecessors.
    Computed,
    Returned,
    Thrown,
    /// Joins many states; no step of a trace.
    Merged,
    /// An object as a whole. Its predecessors are what it contains.
    Included,
    Filtered(Filter),
    /// Indexes [`Instance::sources`].
    Source(u32),
    /// Indexes [`Instance::sinks`].
    Sink(u32),
    FormalIn(Port),
    FormalOut(Port),
    /// `call` indexes [`Instance::calls`].
    ActualIn {
        call: u32,
        port: Port,
    },
    ActualOut {
        call: u32,
        port: Port,
    },
    /// These index [`Instance::shared`].
    SharedRead(u32),
    SharedWrite(u32),
}

impl StateKind {
    pub(crate) fn port(self) -> Port {
        match self {
            Self::FormalIn(port)
            | Self::FormalOut(port)
            | Self::ActualIn { port, .. }
            | Self::ActualOut { port, .. } => port,
            _ => Port::default(),
        }
    }
}

/// A step that some labels do not survive, or survive with less confidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Filter {
    /// A length or a comparison.
    Measure,
    /// The first or the last few characters.
    Head,
    Tail,
    Sanitizer(SanitizerId),
    /// From an argument of a call that has no model to its result.
    Unmodelled,
    /// From a value to a named field of it.
    Member,
    /// From a value to an element of it.
    Element,
    /// From a map to one of its keys.
    KeyOf,
    /// From a field of one instance of a class to the same field of any other.
    AnyInstance,
    /// From anything within a value to any part of it, after a bound was reached.
    Widened,
}

#[derive(Clone, Copy, Debug)]
pub struct CallSite {
    pub instr: InstrId,
    pub callee: InstanceId,
    /// The function was handed to a library, which may or may not call it.
    pub is_speculative: bool,
    /// A bit for each parameter that is a source by its name but is given a sanitised value.
    pub sanitized_parameters: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SourceMark {
    pub taint: Taint,
    /// What the source is called in the code.
    pub name: Name,
    pub role: SourceRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum SourceRole {
    Parameter(u16),
    Variable,
    Field,
    /// A field that the type of a whole object declares.
    DeclaredField,
    Result,
}

/// Which of a sink's arguments the data is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SinkPart {
    Content,
    Auth,
    /// The address and its query, which are also among the others.
    Address,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SinkMark {
    pub sink: SinkId,
    pub callee: Name,
    pub part: SinkPart,
    /// The known beginnings of the address.
    pub urls: SmallVec<[Name; 1]>,
    /// The sink's statement may or may not be of the kind that counts.
    pub is_doubtful: bool,
}

/// A place that outlives a call. The first key names the variable or field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub namespace: Namespace,
    pub keys: SmallVec<[Key; 3]>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SharedAccess {
    pub location: Location,
    pub extent: Extent,
    /// Applies only if nothing in the project calls the function. Otherwise its callers know the
    /// very objects, and the shared location would mix them up.
    pub only_if_uncalled: bool,
}

impl SharedAccess {
    /// The fields of all instances of a class are one location. That is too coarse to be worth
    /// following arguments into.
    pub(crate) fn is_best_effort(&self) -> bool {
        self.only_if_uncalled || matches!(self.location.namespace, Namespace::Instances(_))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Extent {
    Value,
    /// What the value contains, apart from these keys.
    Contents(SmallVec<[Key; 1]>),
    /// A read of both.
    Whole(SmallVec<[Key; 1]>),
    /// A write of contents whose keys are not known, for reads of any place below.
    Anywhere,
}
