//! Finds which recorded states matter, and keeps only those.

use dyetrace_link::FunctionId;

use super::recorder::Recorder;
use crate::summary::{InputMask, input_bit};
use crate::{Instance, State, StateKind};

/// Why a state matters; each reason includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    None,
    /// It reaches shared state that is no reason to ask the callers for anything.
    Local,
    Output,
    /// It reaches a sink or shared state, here or in a callee.
    Escapes,
}

pub(super) struct Reach {
    uses: Vec<Use>,
    keeps_all: bool,
}

impl Reach {
    pub(super) fn matters_to_callers(&self, state: u32) -> bool {
        self.keeps_all || self.uses[state as usize] >= Use::Output
    }

    /// A state that was added since is there because it matters.
    pub(super) fn matters(&self, state: u32) -> bool {
        self.keeps_all || self.uses.get(state as usize) != Some(&Use::None)
    }

    pub(super) fn escapes(&self, state: u32) -> bool {
        self.uses[state as usize] == Use::Escapes
    }
}

/// What reaches a state.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Origins {
    pub inputs: InputMask,
    pub clear_inputs: InputMask,
    /// A source or shared state.
    pub is_sourced: bool,
    is_sourced_if_uncalled: bool,
}

impl Recorder {
    /// Goes over the edges until nothing changes. They are recorded nearly in the order of flow, so
    /// that takes one pass, one more to see it, and one for each time round a loop.
    fn propagate<T: Copy + PartialEq>(
        &self,
        facts: &mut [T],
        is_forward: bool,
        merge: impl Fn(usize, T, T) -> T,
    ) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            let mut pass = |edge: usize, from: u32, to: u32| {
                let merged = merge(edge, facts[from as usize], facts[to as usize]);
                has_changed |= std::mem::replace(&mut facts[to as usize], merged) != merged;
            };
            if is_forward {
                self.edges.iter().enumerate().for_each(|(edge, &(from, to))| pass(edge, from, to));
            } else {
                self.edges
                    .iter()
                    .enumerate()
                    .rev()
                    .for_each(|(edge, &(from, to))| pass(edge, to, from));
            }
        }
    }

    pub(super) fn reach(&self, outputs: &[u32], keeps_all: bool) -> Reach {
        let uses = self.states.iter().map(|state| match state.kind {
            StateKind::SharedWrite(access) if self.shared[access as usize].is_best_effort() => {
                Use::Local
            }
            StateKind::SharedWrite(_) | StateKind::Sink(_) => Use::Escapes,
            _ => Use::None,
        });
        let mut uses: Vec<Use> = uses.collect();
        outputs.iter().for_each(|&state| uses[state as usize] = Use::Output);
        self.escaping.iter().for_each(|&state| uses[state as usize] = Use::Escapes);
        self.propagate(&mut uses, false, |_, a, b| a.max(b));
        Reach { uses, keeps_all }
    }

    pub(super) fn origins(&self, reach: &Reach, inputs: &[u32]) -> Vec<Origins> {
        let mut origins =
            vec![Origins { is_sourced: reach.keeps_all, ..Origins::default() }; self.states.len()];
        for (state, origins) in self.states.iter().zip(&mut origins) {
            match state.kind {
                StateKind::SharedRead(access) if self.shared[access as usize].only_if_uncalled => {
                    origins.is_sourced_if_uncalled = true
                }
                StateKind::Source(_) | StateKind::SharedRead(_) => origins.is_sourced = true,
                _ => {}
            }
        }
        for (index, &state) in inputs.iter().enumerate() {
            let origins = &mut origins[state as usize];
            (origins.inputs, origins.clear_inputs) = (input_bit(index), input_bit(index));
        }
        self.sourced.iter().for_each(|&state| origins[state as usize].is_sourced = true);
        let mut is_faint = vec![false; self.edges.len()];
        self.faint_edges.iter().for_each(|&edge| is_faint[edge] = true);
        self.propagate(&mut origins, true, |edge, from, to| Origins {
            inputs: from.inputs | to.inputs,
            clear_inputs: to.clear_inputs | if is_faint[edge] { 0 } else { from.clear_inputs },
            is_sourced: from.is_sourced | to.is_sourced,
            is_sourced_if_uncalled: from.is_sourced_if_uncalled | to.is_sourced_if_uncalled,
        });
        origins
    }

    /// The states that something reaches and that reach something.
    pub(super) fn instance(
        &mut self,
        reach: &Reach,
        origins: &[Origins],
        function: FunctionId,
        is_generic: bool,
    ) -> Instance {
        let mut numbers = vec![None; self.states.len()];
        let (mut states, mut shared) =
            (Vec::with_capacity(self.states.len()), Vec::with_capacity(self.shared.len()));
        for (old, &State { instr, mut kind }) in self.states.iter().enumerate() {
            if !reach.matters(old as u32) || origins[old] == Origins::default() {
                continue;
            }
            if let StateKind::SharedRead(access) | StateKind::SharedWrite(access) = &mut kind {
                shared.push(self.shared[*access as usize].clone());
                *access = shared.len() as u32 - 1;
            }
            numbers[old] = Some(states.len() as u32);
            states.push(State { instr, kind });
        }
        let is_edge = |&&(from, to): &&(u32, u32)| {
            from != to && !matches!(self.states[to as usize].kind, StateKind::ActualOut { .. })
        };
        let kept = self
            .edges
            .iter()
            .filter(is_edge)
            .filter_map(|&(from, to)| numbers[from as usize].zip(numbers[to as usize]));
        let mut edges = Vec::with_capacity(self.edges.len());
        edges.extend(kept);
        Instance {
            function,
            is_generic,
            is_guess: self.is_guess,
            states: states.into(),
            edges: edges.into(),
            calls: std::mem::take(&mut self.calls).into(),
            sources: std::mem::take(&mut self.sources).into(),
            sinks: std::mem::take(&mut self.sinks).into(),
            shared: shared.into(),
        }
    }
}
