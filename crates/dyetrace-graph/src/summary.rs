//! What a caller needs to know about a function, in terms of the function's inputs.

use dyetrace_ir::Name;
use dyetrace_link::{Atom, FunctionId, Key, Knowns, Members, Namespace, Type};
use dyetrace_rules::View;
use smallvec::SmallVec;

use crate::Port;

/// Where an access path starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Root {
    Parameter(u16),
    /// The variables of an enclosing function.
    Scope(FunctionId),
    Shared(Namespace, Name),
}

/// An index into [`Summary::paths`].
pub(crate) type PathId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Path {
    Root(Root),
    Child(PathId, Key),
}

/// How an object is used as a whole.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Exposure {
    pub view: View,
    /// Its fields were copied into a map, so its own way of printing does not apply.
    pub as_map: bool,
    /// Keys that were overwritten or removed before.
    pub except: SmallVec<[Key; 1]>,
}

impl Exposure {
    pub(crate) fn of(view: View) -> Self {
        Self { view, as_map: false, except: SmallVec::new() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Input {
    pub port: Port,
    pub path: PathId,
    /// `None` for the value itself, else for what it contains.
    pub exposure: Option<Exposure>,
    /// It reaches a sink or shared state, so it matters even if the results do not.
    pub escapes: bool,
}

/// A set of inputs: input `i` is bit `i % 128`.
pub(crate) type InputMask = u128;

pub(crate) fn input_bit(index: usize) -> InputMask {
    1 << (index % InputMask::BITS as usize)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Output {
    pub port: Port,
    pub inputs: InputMask,
    /// A source or shared state reaches it, whatever the inputs.
    pub is_sourced: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SummaryShape {
    Atom(Atom),
    /// An index into [`Summary::objects`].
    Object(u32),
    /// An object that nothing is known about, named by the place where it is found.
    Opaque(u64),
    Path(PathId),
    Extends(PathId),
    Depends(PathId),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SummaryValue {
    pub shapes: SmallVec<[SummaryShape; 1]>,
    /// An index into [`Summary::outputs`].
    pub output: Option<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SummarySlot {
    pub key: Key,
    pub value: SummaryValue,
    pub is_definite: bool,
}

pub(crate) type Types = SmallVec<[(Type, Members); 1]>;

/// An object that the function made and that outlives it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SummaryObject {
    pub identity: u64,
    pub site: u64,
    pub types: Types,
    pub is_opaque: bool,
    pub is_many: bool,
    pub is_allocated: bool,
    pub is_excerpt: bool,
    pub length: Option<u32>,
    pub slots: Vec<SummarySlot>,
}

/// Why knowing an input would sharpen the summary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Need {
    Callee,
    /// As an address or a statement.
    Text,
    Key,
    /// Its type decides which method of this name runs.
    Method(Name),
    Branch,
}

impl Need {
    /// Where a summary has too many questions, those of the lowest rank are kept.
    pub(crate) fn rank(self) -> u8 {
        match self {
            Self::Callee | Self::Text => 0,
            Self::Key | Self::Method(_) => 1,
            Self::Branch => 2,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Demand {
    pub path: PathId,
    pub identity: u64,
    pub need: Need,
    /// The types that the function already takes the input to have.
    pub assumed: SmallVec<[Type; 1]>,
}

/// The default is that of a function that has not returned yet: the start of a fixed point.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Summary {
    /// Each after its parent.
    pub paths: Vec<Path>,
    pub inputs: Vec<Input>,
    pub outputs: Vec<Output>,
    pub objects: Vec<SummaryObject>,
    pub writes: Vec<(PathId, Vec<SummarySlot>)>,
    pub returned: SummaryValue,
    pub thrown: SummaryValue,
    pub demands: Vec<Demand>,
    /// A bit for each parameter that is a source by its name.
    pub named_parameters: u32,
}

/// What a caller knows about some inputs, each named by the identity of its path. Sorted.
pub(crate) type Context = Vec<(u64, Knowns)>;
