//! Records the states and edges of the graph as the interpreter meets them.

use std::hash::Hash;

use dyetrace_ir::{InstrId, Op, stable_hash};
use dyetrace_link::Namespace;
use rustc_hash::FxHashMap;

use super::Interpreter;
use super::state::{ObjectId, Origin, Provenance, Set, Value};
use crate::summary::{Exposure, Label, Root};
use crate::{
    CallSite, Extent, Filter, Location, SharedAccess, SinkMark, SourceMark, State, StateKind,
};

/// A value with more states than this gets one that merges them.
const MAX_FLOW: usize = 8;
const MAX_EXPOSURES: u8 = 3;

/// An input's state, its object, and whether it stands for the object's contents.
pub(super) type InputState = (u32, ObjectId, Option<Exposure>);

#[derive(Default)]
pub(super) struct Recorder {
    pub states: Vec<State>,
    by_identity: FxHashMap<u64, u32>,
    /// For each state, what has been seen to reach it so far.
    pub labels: Vec<Label>,
    pub has_labelled: bool,
    /// See [`crate::Instance::is_guess`].
    pub is_guess: bool,
    /// An edge to a call's result is no edge of the graph. It says that the callee's summary lets
    /// that argument reach the result.
    pub edges: Vec<(u32, u32)>,
    /// The positions in `edges` of those past which a label is too faint to be worth more effort.
    pub faint_edges: Vec<usize>,
    /// Arguments that reach a sink or shared state inside the callee.
    pub escaping: Vec<u32>,
    /// Results that a source reaches inside the callee.
    pub sourced: Vec<u32>,
    pub inputs: Vec<InputState>,
    pub calls: Vec<CallSite>,
    pub call_numbers: FxHashMap<u64, u32>,
    pub sources: Vec<SourceMark>,
    pub sinks: Vec<SinkMark>,
    pub shared: Vec<SharedAccess>,
}

impl Recorder {
    /// The state with this identity. `kind` runs only if it is new.
    pub(super) fn state(
        &mut self,
        identity: u64,
        instr: InstrId,
        kind: impl FnOnce(&mut Self) -> StateKind,
    ) -> u32 {
        if let Some(&state) = self.by_identity.get(&identity) {
            return state;
        }
        let (state, kind) = (self.states.len() as u32, kind(self));
        self.states.push(State { instr, kind });
        self.labels.push(Label::None);
        self.by_identity.insert(identity, state);
        state
    }

    pub(super) fn clear(&mut self) {
        self.states.clear();
        self.labels.clear();
        (self.has_labelled, self.is_guess) = (false, false);
        self.by_identity.clear();
        self.edges.clear();
        self.faint_edges.clear();
        self.escaping.clear();
        self.sourced.clear();
        self.inputs.clear();
        self.call_numbers.clear();
        self.shared.clear();
    }

    pub(super) fn label(&mut self, state: u32, label: Label) {
        self.labels[state as usize] = self.labels[state as usize].max(label);
        self.has_labelled |= label != Label::None;
    }

    fn access(&mut self, access: SharedAccess) -> u32 {
        self.shared.push(access);
        self.shared.len() as u32 - 1
    }
}

impl Interpreter<'_, '_> {
    /// Names something that the current step of the current instruction makes.
    pub(super) fn here(&self, what: impl Hash) -> u64 {
        stable_hash(&(self.instr, self.tag, what))
    }

    pub(super) fn connect(&mut self, from: Set, to: u32) {
        let (first, least) = (self.graph.edges.len(), self.least_label_kept(to));
        let is_clear = least == Some(Label::Personal);
        if let Some(least) = least.filter(|_| self.graph.has_labelled)
            && let label = self.label_of(from)
            && label >= least
        {
            self.graph.label(to, label);
        }
        self.values
            .sets
            .with(from, |from| self.graph.edges.extend(from.iter().map(|&from| (from, to))));
        if !is_clear {
            self.graph.faint_edges.extend(first..self.graph.edges.len());
        }
    }

    pub(super) fn is_idle(&self, flow: Set) -> bool {
        flow.is_empty() && !self.solver.env.keeps_all_states
    }

    /// `flow` after it has passed through a state of this kind.
    pub(super) fn step(&mut self, kind: StateKind, flow: Set) -> Set {
        if self.is_idle(flow) {
            return flow;
        }
        let state = self.graph.state(self.here(kind), self.instr, |_| kind);
        self.connect(flow, state);
        Set::of(state)
    }

    pub(super) fn stepped(&mut self, kind: StateKind, value: Value) -> Value {
        value.with_flow(self.step(kind, value.flow))
    }

    pub(super) fn filter(&mut self, filter: Filter, flow: Set) -> Set {
        let env = self.solver.env;
        let is_followed = match filter {
            Filter::Measure => env.follows_measures,
            Filter::Head | Filter::Tail | Filter::Widened => env.follows_vague_steps,
            Filter::Member | Filter::KeyOf => env.follows_members,
            Filter::Sanitizer(id) => {
                env.keeps_all_states || !self.catalog.sanitizers[id].cleans_everything
            }
            _ => true,
        };
        if is_followed && !flow.is_empty() {
            self.step(StateKind::Filtered(filter), flow)
        } else {
            Set::EMPTY
        }
    }

    /// Keeps a value that is added to again and again from costing more each time.
    pub(super) fn compact(&mut self, step: impl Hash, value: Value) -> Value {
        if self.values.sets.len(value.flow) <= MAX_FLOW {
            return value;
        }
        self.within(step, |this| this.stepped(StateKind::Merged, value))
    }

    /// What flows into a lazy object from outside the function: into the value itself or, with an
    /// exposure, into what it contains.
    pub(super) fn inflow(&mut self, object: ObjectId, exposure: Option<&Exposure>) -> Set {
        let info = &self.objects[object];
        let (provenance, port) = (info.provenance, stable_hash(&(info.identity, exposure)));
        if let Some(&state) = self.graph.by_identity.get(&port) {
            return Set::of(state);
        }
        if let Some(exposure) = exposure.filter(|exposure| !exposure.except.is_empty()) {
            // Each set of keys left out is an input of its own, so they are rationed.
            let variants = &mut self.objects[object].exposure_count;
            if *variants >= MAX_EXPOSURES {
                return self
                    .inflow(object, Some(&Exposure { except: Default::default(), ..*exposure }));
            }
            *variants += 1;
        }
        if provenance == Provenance::Input {
            let state =
                self.graph.state(port, self.entry_of(object), |_| StateKind::FormalIn(port));
            self.graph.inputs.push((state, object, exposure.cloned()));
            return Set::of(state);
        }
        match self.location(object) {
            // A record from a library, or from past a bound, is seldom one that was seen elsewhere.
            Some(location @ Location { namespace: Namespace::Instances(_), .. })
                if self.language.keeps_data_in_classes() =>
            {
                if !self.solver.env.follows_vague_steps {
                    return Set::EMPTY;
                }
                let any = self.shared_read(stable_hash(&(port, "any")), location, exposure, false);
                let vague =
                    self.graph.state(port, self.instr, |_| StateKind::Filtered(Filter::Widened));
                self.connect(Set::of(any), vague);
                Set::of(vague)
            }
            Some(location) => Set::of(self.shared_read(port, location, exposure, false)),
            None => Set::EMPTY,
        }
    }

    pub(super) fn shared_read(
        &mut self,
        identity: u64,
        location: Location,
        exposure: Option<&Exposure>,
        only_if_uncalled: bool,
    ) -> u32 {
        let extent = exposure.map_or(Extent::Value, |exposure| {
            if exposure.with_itself {
                Extent::Whole(exposure.except.clone())
            } else {
                Extent::Contents(exposure.except.clone())
            }
        });
        let access = SharedAccess { location, extent, only_if_uncalled };
        self.graph.state(identity, self.instr, |graph| StateKind::SharedRead(graph.access(access)))
    }

    pub(super) fn shared_write(&mut self, access: SharedAccess, flow: Set) {
        if !flow.is_empty() {
            let identity = stable_hash(&(self.instr, &access));
            let state = self
                .graph
                .state(identity, self.instr, |graph| StateKind::SharedWrite(graph.access(access)));
            self.connect(flow, state);
        }
    }

    /// Where a trace shows an input coming in: at its parameter, if it has one.
    fn entry_of(&self, mut object: ObjectId) -> InstrId {
        loop {
            match self.objects[object].origin {
                Origin::Child(parent, _) => object = parent,
                Origin::Root(Root::Parameter(index)) => {
                    let found = self
                        .function
                        .instrs
                        .position(|instr| matches!(instr.op, Op::Parameter(i) if i == index));
                    return found.unwrap_or(self.instr);
                }
                _ => return self.instr,
            }
        }
    }
}
