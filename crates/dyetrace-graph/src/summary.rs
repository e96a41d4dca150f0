//! What a caller needs to know about a function, in terms of the function's inputs.

use dyetrace_ir::{Const, Name, stable_hash};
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
    /// The value itself counts, and not only what it contains.
    pub with_itself: bool,
    /// Its fields were copied into a map, so its own way of printing does not apply.
    pub as_map: bool,
    /// Keys that were overwritten or removed before.
    pub except: SmallVec<[Key; 1]>,
}

impl Exposure {
    pub(crate) fn of(view: View) -> Self {
        Self { view, with_itself: false, as_map: false, except: SmallVec::new() }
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

/// A set of inputs: input `i` is bit `i % 64`.
pub(crate) type InputMask = u64;

pub(crate) fn input_bit(index: usize) -> InputMask {
    1 << (index % InputMask::BITS as usize)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Output {
    pub port: Port,
    pub inputs: InputMask,
    /// Those of them whose labels come through clearly.
    pub clear_inputs: InputMask,
    /// A source or shared state reaches it, whatever the inputs.
    pub is_sourced: bool,
    /// The sources that do.
    pub label: Label,
}

/// The most lasting of the labels that have been seen to reach a state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Label {
    #[default]
    None,
    /// It fades in a part of the value, and in a call without a model.
    Personal,
    /// Every part keeps it.
    Plain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SummaryShape {
    Atom(Atom),
    /// An index into [`Summary::objects`].
    Object(u32),
    /// An object whose fields are not listed, named by the place where it is found.
    Opaque(u64, Option<Type>),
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
    /// As an option that decides whether a call is a sink.
    Setting,
    Key,
    /// Its type decides which method of this name runs.
    Method(Name),
    Branch,
}

impl Need {
    /// Whether the summary covers every answer already, only less sharply.
    pub(crate) fn only_sharpens(self, is_typed: bool) -> bool {
        matches!(self, Self::Branch | Self::Key) || matches!(self, Self::Method(_)) && is_typed
    }

    /// Where a summary has too many questions, those of the lowest rank are kept.
    pub(crate) fn rank(self) -> u8 {
        match self {
            Self::Callee | Self::Text | Self::Setting => 0,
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
    /// A parameter or a captured variable, rather than a field of one.
    pub is_near: bool,
    /// The types that the function already takes the input to have.
    pub assumed: SmallVec<[Type; 1]>,
}

/// The default is that of a function that has not returned yet: the start of a fixed point.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Summary {
    /// Each after its parent.
    pub paths: Vec<Path>,
    /// Those that are written to or through, and whose attributes are used.
    pub instances: Vec<PathId>,
    pub inputs: Vec<Input>,
    pub outputs: Vec<Output>,
    pub objects: Vec<SummaryObject>,
    pub writes: Vec<(PathId, Vec<SummarySlot>)>,
    /// Inputs that are changed in more ways than `writes` lists.
    pub disturbed: Vec<PathId>,
    pub returned: SummaryValue,
    pub thrown: SummaryValue,
    pub demands: Vec<Demand>,
    /// Inputs that are safe when the call ends in a certain way.
    pub checks: Vec<(dyetrace_rules::Outcome, PathId, dyetrace_rules::SanitizerId)>,
    /// A bit for each parameter that is a source by its name.
    pub named_parameters: u32,
    /// A thorough analysis would say more.
    pub is_trimmed: bool,
    /// What it cost to make.
    pub work: usize,
}

impl Summary {
    /// What it costs to apply.
    pub(crate) fn weight(&self) -> usize {
        let slots = self
            .objects
            .iter()
            .map(|object| &object.slots)
            .chain(self.writes.iter().map(|write| &write.1));
        self.paths.len()
            + self.inputs.len()
            + self.objects.len()
            + slots.map(Vec::len).sum::<usize>()
    }

    /// What the summary says, as hashes that do not depend on how its parts are numbered.
    pub(crate) fn facts(&self) -> Vec<u64> {
        let mut paths: Vec<u64> = Vec::with_capacity(self.paths.len());
        for path in &self.paths {
            paths.push(match *path {
                Path::Root(root) => stable_hash(&root),
                Path::Child(parent, key) => stable_hash(&(paths[parent as usize], key)),
            });
        }
        let mut facts: Vec<u64> =
            self.inputs.iter().map(|input| stable_hash(&(input.port, input.escapes))).collect();
        let callbacks = self.demands.iter().filter(|demand| demand.need == Need::Callee);
        facts.extend(callbacks.map(|demand| stable_hash(&("callee", demand.identity))));
        let mut add = |place: u64, value: &SummaryValue| {
            facts.extend(value.shapes.iter().map(|&shape| match shape {
                SummaryShape::Atom(Atom::Const(Const::Str(_) | Const::Int(_)) | Atom::Text(_)) => {
                    stable_hash(&(place, 0))
                }
                SummaryShape::Atom(atom) => stable_hash(&(place, atom)),
                SummaryShape::Object(index) => {
                    stable_hash(&(place, self.objects[index as usize].kind()))
                }
                SummaryShape::Path(path) => stable_hash(&(place, paths[path as usize])),
                SummaryShape::Opaque(..) | SummaryShape::Extends(_) | SummaryShape::Depends(_) => {
                    place
                }
            }));
            let Some(output) = value.output.map(|output| self.outputs[output as usize]) else {
                return;
            };
            facts.push(stable_hash(&(place, output.is_sourced)));
            let feeding = self
                .inputs
                .iter()
                .enumerate()
                .filter(|(index, _)| output.inputs & input_bit(*index) != 0);
            facts.extend(feeding.map(|(_, input)| stable_hash(&(place, input.port))));
        };
        add(1, &self.returned);
        add(2, &self.thrown);
        let written = self.writes.iter().map(|write| (paths[write.0 as usize], &write.1));
        for (owner, slots) in
            written.chain(self.objects.iter().map(|object| (object.kind(), &object.slots)))
        {
            slots.iter().for_each(|slot| add(stable_hash(&(owner, slot.key)), &slot.value));
        }
        facts
    }
}

impl SummaryObject {
    fn kind(&self) -> u64 {
        stable_hash(&self.types.first().map(|entry| entry.0))
    }
}

/// What a caller knows about some inputs, each named by the identity of its path. Sorted.
pub(crate) type Context = Vec<(u64, Knowns)>;
