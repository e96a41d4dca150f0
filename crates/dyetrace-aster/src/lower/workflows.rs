//! A workflow: its steps run in turn and share their variables.

use dyetrace_ir::{Const, Name, Op, Span};
use rustc_hash::FxHashMap;

use super::Lowerer;
use crate::ast::{Block, Step};

impl<'a> Lowerer<'a> {
    pub(super) fn workflow(&mut self, steps: &'a [Step]) {
        let Some(first) = steps.first() else { return };
        let null = self.constant(Const::Null);
        let code = &mut self.frame.code;
        let outcome = *self.frame.outcome.get_or_insert_with(|| code.variable(None));
        code.push(Some(outcome), Op::Copy(null), first.name.span);
        let ordered = in_order(steps);
        ordered.iter().for_each(|step| self.step(&step.body));
        // A failure undoes the steps, the last one first.
        for step in ordered.iter().rev().filter(|step| !step.compensation.is_empty()) {
            self.compensation(&step.compensation, step.name.span);
        }
    }

    /// `Return` ends the step, not the function.
    fn step(&mut self, body: &'a Block) {
        let end = self.frame.code.new_block();
        let outer = self.frame.step_end.replace(end);
        self.block(body);
        self.frame.step_end = outer;
        self.frame.code.start(end);
    }

    fn compensation(&mut self, body: &'a Block, span: Span) {
        let skipped = self.frame.code.new_block();
        self.either_way(skipped, span);
        self.step(body);
        self.frame.code.start(skipped);
    }
}

/// As written, but each step after those that it depends on. A cycle is cut where it closes.
fn in_order(steps: &[Step]) -> Vec<&Step> {
    let numbers: FxHashMap<Name, usize> =
        steps.iter().enumerate().map(|(number, step)| (step.name.name, number)).collect();
    let (mut ordered, mut is_seen) = (Vec::new(), vec![false; steps.len()]);
    let mut pending: Vec<_> = (0..steps.len()).rev().map(|number| (number, false)).collect();
    while let Some((number, is_ready)) = pending.pop() {
        if is_ready {
            ordered.push(&steps[number]);
        } else if !std::mem::replace(&mut is_seen[number], true) {
            pending.push((number, true));
            let earlier = steps[number].dependencies.iter().filter_map(|name| numbers.get(name));
            pending.extend(earlier.rev().map(|&number| (number, false)));
        }
    }
    ordered
}
