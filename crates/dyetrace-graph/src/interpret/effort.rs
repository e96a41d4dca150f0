//! Spends the effort where labelled data goes.
//!
//! A function is first analysed under tight bounds. The bounds loosen as soon as a source is in
//! sight, and a callee that reached one is analysed again for a caller that gives it such data.

use smallvec::SmallVec;

use super::Interpreter;
use super::calls::Arguments;
use super::state::{ObjectId, Provenance, Set, Value};
use crate::limits::{self, Bound, Effort};
use crate::summary::Label;
use crate::{Filter, StateKind};

/// How far into the arguments labelled data is looked for.
const MAX_SEARCHED_OBJECTS: usize = 48;

impl Interpreter<'_, '_> {
    pub(super) fn effort(&self) -> &'static Effort {
        if (self.has_labelled_inputs || self.graph.has_labelled) && !self.is_frugal {
            &limits::THOROUGH
        } else {
            &limits::ROUTINE
        }
    }

    /// Notes a bound that a thorough analysis might not reach.
    pub(super) fn trim(&mut self, bound: Bound) {
        self.solver.counters.reach(bound);
        self.is_trimmed |= !self.has_labelled_inputs;
    }

    /// Whether the function's budget, which grows with its size, has room for this much more.
    pub(super) fn can_afford(&self, weight: usize) -> bool {
        let effort = self.effort();
        let budget = effort.base_work + effort.work_per_instruction * self.function.instrs.len();
        weight <= limits::TRIVIAL_SUMMARY || self.work + weight <= budget
    }

    pub(super) fn label_of(&self, flow: Set) -> Label {
        let labels = &self.graph.labels;
        let most = |states: &[u32]| states.iter().map(|&state| labels[state as usize]).max();
        self.values.sets.with(flow, most).unwrap_or_default()
    }

    pub(super) fn is_labelled(&self, flow: Set) -> bool {
        self.label_of(flow) != Label::None
    }

    /// Past these steps a label is too faint to be worth more effort.
    pub(super) fn least_label_kept(&self, state: u32) -> Option<Label> {
        match self.graph.states[state as usize].kind {
            StateKind::Filtered(Filter::Widened) => None,
            StateKind::Filtered(Filter::Member | Filter::KeyOf | Filter::Unmodelled)
                if !self.solver.env.follows_vague_steps =>
            {
                self.solver.env.has_plain_labels.then_some(Label::Plain)
            }
            _ => Some(Label::Personal),
        }
    }

    pub(super) fn passes_labelled(&self, arguments: &Arguments, closure: Option<ObjectId>) -> bool {
        if !self.has_labelled_inputs && !self.graph.has_labelled {
            return false;
        }
        let frame = self.objects_by_identity.get(&Self::FRAME).copied();
        let mut pending: SmallVec<[Value; 8]> =
            arguments.values().chain(closure.into_iter().chain(frame).map(Value::of)).collect();
        let mut seen: SmallVec<[ObjectId; 8]> = SmallVec::new();
        while let Some(value) = pending.pop() {
            if self.is_labelled(value.flow) {
                return true;
            }
            for object in self.values.objects(value) {
                if self.has_labelled_inputs && self.objects[object].provenance == Provenance::Input
                {
                    return true;
                }
                if seen.len() < MAX_SEARCHED_OBJECTS && !seen.contains(&object) {
                    seen.push(object);
                    pending.extend(
                        self.heap
                            .get(object)
                            .into_iter()
                            .flat_map(|fields| &fields.slots)
                            .map(|slot| slot.value),
                    );
                }
            }
        }
        false
    }
}
