//! Finds which recorded states matter, and keeps only those.

use dyetrace_link::FunctionId;

use super::recorder::Recorder;
use crate::summary::{InputMask, input_bit};
use crate::{Instance, State, StateKind};

/// Why a state matters; each reason includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    None,
    /// It reaches shared state that is written only if the function has no callers.
    IfUncalled,
    Output,
    /// It reaches a sink or shared state, here or in a callee.
    Escapes,
}

/// Neighbours by state, in two flat vectors.
struct Adjacency {
    starts: Vec<u32>,
    neighbours: Vec<u32>,
}

impl Adjacency {
    fn new(count: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 2];
        pairs.clone().for_each(|(from, _)| starts[from as usize + 2] += 1);
        (2..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut neighbours = vec![0; starts[count + 1] as usize];
        for (from, to) in pairs {
            neighbours[starts[from as usize + 1] as usize] = to;
            starts[from as usize + 1] += 1;
        }
        Self { starts, neighbours }
    }

    fn of(&self, state: u32) -> &[u32] {
        &self.neighbours
            [self.starts[state as usize] as usize..self.starts[state as usize + 1] as usize]
    }
}

pub(super) struct Reach {
    uses: Vec<Use>,
    keeps_all: bool,
}

impl Reach {
    pub(super) fn matters_to_callers(&self, state: u32) -> bool {
        self.keeps_all || self.uses[state as usize] >= Use::Output
    }

    pub(super) fn escapes(&self, state: u32) -> bool {
        self.uses[state as usize] == Use::Escapes
    }
}

/// For each state, the inputs that reach it and whether a source does.
pub(super) struct Origins(Vec<(InputMask, bool)>);

impl Origins {
    pub(super) fn of(&self, state: u32) -> (InputMask, bool) {
        self.0[state as usize]
    }
}

impl Recorder {
    fn all_edges(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        self.edges.iter().chain(&self.bridges).copied()
    }

    pub(super) fn reach(&self, outputs: &[u32], keeps_all: bool) -> Reach {
        let predecessors =
            Adjacency::new(self.states.len(), self.all_edges().map(|(from, to)| (to, from)));
        let mut seeds: Vec<(Use, u32)> =
            outputs.iter().map(|&state| (Use::Output, state)).collect();
        seeds.extend(self.escaping.iter().map(|&state| (Use::Escapes, state)));
        seeds.extend(self.states.iter().zip(0..).filter_map(|(state, index)| match state.kind {
            StateKind::SharedWrite(access) if self.shared[access as usize].only_if_uncalled => {
                Some((Use::IfUncalled, index))
            }
            StateKind::SharedWrite(_) | StateKind::Sink(_) => Some((Use::Escapes, index)),
            _ => None,
        }));
        // The strongest reason is taken first, so each state is visited once.
        seeds.sort_unstable();
        let mut uses = vec![Use::None; self.states.len()];
        while let Some((reason, state)) = seeds.pop() {
            if uses[state as usize] < reason {
                uses[state as usize] = reason;
                seeds.extend(predecessors.of(state).iter().map(|&earlier| (reason, earlier)));
            }
        }
        Reach { uses, keeps_all }
    }

    pub(super) fn origins(&self, reach: &Reach, inputs: &[u32]) -> Origins {
        let mut origins = vec![(0, reach.keeps_all); self.states.len()];
        let mut pending = std::collections::VecDeque::new();
        for (index, &state) in inputs.iter().enumerate() {
            origins[state as usize].0 |= input_bit(index);
        }
        self.sourced.iter().for_each(|&state| origins[state as usize].1 = true);
        for (index, state) in self.states.iter().enumerate() {
            origins[index].1 |= match state.kind {
                StateKind::Source(_) => true,
                StateKind::SharedRead(access) => !self.shared[access as usize].only_if_uncalled,
                _ => false,
            };
        }
        let is_needed = |state: u32| reach.matters_to_callers(state);
        let successors =
            Adjacency::new(self.states.len(), self.all_edges().filter(|edge| is_needed(edge.1)));
        // States are mostly made before those that they flow to, so one pass in order nearly does it.
        let mut is_pending: Vec<bool> = (0..self.states.len() as u32).map(is_needed).collect();
        pending.extend((0..self.states.len() as u32).filter(|&state| is_needed(state)));
        while let Some(state) = pending.pop_front() {
            is_pending[state as usize] = false;
            let (mask, is_sourced) = origins[state as usize];
            for &next in successors.of(state) {
                let old = origins[next as usize];
                origins[next as usize] = (old.0 | mask, old.1 | is_sourced);
                if origins[next as usize] != old
                    && !std::mem::replace(&mut is_pending[next as usize], true)
                {
                    pending.push_back(next);
                }
            }
        }
        Origins(origins)
    }

    pub(super) fn into_instance(
        mut self,
        reach: &Reach,
        function: FunctionId,
        is_generic: bool,
    ) -> Instance {
        let is_kept = |state: usize| reach.keeps_all || reach.uses[state] != Use::None;
        let mut numbers = vec![u32::MAX; self.states.len()];
        let mut states =
            Vec::with_capacity((0..self.states.len()).filter(|&state| is_kept(state)).count());
        let mut shared = Vec::new();
        for (old, &State { instr, mut kind }) in
            self.states.iter().enumerate().filter(|(old, _)| is_kept(*old))
        {
            if let StateKind::SharedRead(access) | StateKind::SharedWrite(access) = &mut kind {
                shared.push(self.shared[*access as usize].clone());
                *access = shared.len() as u32 - 1;
            }
            numbers[old] = states.len() as u32;
            states.push(State { instr, kind });
        }
        self.edges.retain(|&(from, to)| from != to && is_kept(to as usize));
        let mut edges: Vec<(u32, u32)> = self
            .edges
            .iter()
            .map(|&(from, to)| (numbers[from as usize], numbers[to as usize]))
            .collect();
        edges.sort_unstable();
        edges.dedup();
        edges.shrink_to_fit();
        shared.shrink_to_fit();
        Instance {
            function,
            is_generic,
            states,
            edges,
            calls: self.calls,
            sources: self.sources,
            sinks: self.sinks,
            shared,
        }
    }
}
