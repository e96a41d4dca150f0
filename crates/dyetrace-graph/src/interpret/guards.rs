//! Tests that make a value safe on the paths where they have passed.
//!
//! The checks that hold at a point travel with the heap, and are met by intersection. A checked
//! value goes through the guard's sanitizer whenever an instruction reads it there.

use dyetrace_ir::{
    Access, BinaryOp, BlockId, Callee, Const, InstrId, Name, Op, Operand, UnaryOp, name,
};
use dyetrace_rules::{Guard, Outcome, SanitizerId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Interpreter;
use super::calls::Arguments;
use super::sinks::SinkCall;
use super::state::{Provenance, Shape, Value};
use crate::{Filter, StateKind};

/// How far a condition, or a value that was resolved, is traced back.
const MAX_STEPS: u32 = 10;
const MAX_CHECKS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Check {
    pub value: Value,
    pub sanitizer: SanitizerId,
}

pub(super) type Checks = Vec<Check>;

#[derive(Default)]
pub(super) struct Guards {
    pub passed: Checks,
    /// The current block has made a call that never returns.
    pub is_dead_end: bool,
    /// What the result of each call would show.
    by_call: FxHashMap<InstrId, Vec<(Outcome, Check)>>,
    by_edge: FxHashMap<(BlockId, BlockId), Checks>,
    /// What holds wherever the function returns something true, something false, or at all.
    pub on_return: [Option<Checks>; 3],
}

pub(super) const OUTCOMES: [Outcome; 3] = [Outcome::True, Outcome::False, Outcome::Returns];

impl Interpreter<'_, '_> {
    /// A field that is read a second time is the same object with a new flow.
    fn is_same_value(&self, a: Value, b: Value) -> bool {
        a.flow == b.flow
            || a.shapes == b.shapes
                && matches!(self.values.only(a), Some(Shape::Object(object)) if !self.objects[object].is_many)
    }

    pub(super) fn as_checked(&mut self, value: Value) -> Value {
        let mut flow = value.flow;
        for index in 0..self.guards.passed.len() {
            let check = self.guards.passed[index];
            if self.is_same_value(check.value, value) {
                flow = self.within(("checked", index), |this| {
                    this.filter(Filter::Sanitizer(check.sanitizer), flow)
                });
            }
        }
        value.with_flow(flow)
    }

    /// The parts of an input are inputs of their own, so a check of the whole must be passed on.
    pub(super) fn guard_passed_by(&self, value: Value) -> Option<SanitizerId> {
        let StateKind::Filtered(Filter::Sanitizer(id)) =
            self.graph.states[value.flow.only()? as usize].kind
        else {
            return None;
        };
        self.guards.passed.iter().any(|check| check.sanitizer == id).then_some(id)
    }

    /// Keeps what both vouch for. Returns whether anything was lost.
    pub(super) fn meet(&self, known: &mut Option<Checks>, more: &[Check]) -> bool {
        let known = known.get_or_insert_with(|| more.to_vec());
        let sanitizers = &self.catalog.sanitizers;
        let follows = |check: &Check, from: &[Check]| {
            from.iter().any(|each| {
                self.is_same_value(each.value, check.value)
                    && (each.sanitizer == check.sanitizer
                        || sanitizers[each.sanitizer].covers(&sanitizers[check.sanitizer]))
            })
        };
        if known.iter().all(|check| follows(check, more)) {
            return false;
        }
        let before = std::mem::take(known);
        known.extend(before.iter().filter(|check| follows(check, more)));
        for check in more.iter().filter(|check| follows(check, &before)) {
            known.extend((!follows(check, known)).then_some(*check));
        }
        true
    }

    pub(super) fn note_edge(&mut self, target: BlockId) {
        if !self.guards.passed.is_empty() || !self.guards.by_edge.is_empty() {
            self.guards.by_edge.insert((self.block, target), self.guards.passed.clone());
        }
    }

    pub(super) fn note_check(&mut self, when: Outcome, check: Check) {
        let (guards, is_sure) = (&mut self.guards, !self.is_uncertain);
        match when {
            _ if check.value.flow.is_empty() => {}
            Outcome::Returns if is_sure && guards.passed.len() < MAX_CHECKS => {
                guards.passed.push(check)
            }
            Outcome::Returns => {}
            _ => {
                let shown = guards.by_call.entry(self.instr).or_default();
                shown.extend((!shown.contains(&(when, check))).then_some((when, check)));
            }
        }
    }

    pub(super) fn note_guards(&mut self, guards: &[&Guard], call: SinkCall<'_>) {
        for guard in guards {
            for value in self.checked_by(guard, call, &[]) {
                self.note_check(guard.when, Check { value, sanitizer: guard.sanitizer });
            }
        }
    }

    /// The values that a guard vouches for in this call. `compared` has an operator's operands.
    fn checked_by(
        &mut self,
        guard: &Guard,
        call: SinkCall<'_>,
        compared: &[Operand],
    ) -> SmallVec<[Value; 2]> {
        let value = self.argument(guard.value, call);
        let applies = !value.flow.is_empty()
            && guard.constant.is_none_or(|other| {
                let other = self.argument(other, call);
                self.is_fixed(other)
            })
            && guard.among.is_none_or(|others| {
                let others = self.argument(others, call);
                !self.is_labelled(others.flow) && !others.shapes.is_empty()
            })
            && self.has_strict_pattern(guard, call)
            && guard.only_if.iter().all(|condition| self.must_hold(condition, call));
        let mut values = SmallVec::new();
        if applies
            && (guard.after.is_empty() || self.was_resolved(value, guard, compared, &mut values))
        {
            values.push(value);
        }
        values
    }

    /// A literal, or a constant of a library or of the project.
    fn is_fixed(&self, value: Value) -> bool {
        let is_constant = |shape: &Shape| match *shape {
            Shape::Atom(dyetrace_link::Atom::External(_)) => true,
            Shape::Object(object) => self.objects[object].provenance == Provenance::Shared,
            _ => false,
        };
        !value.shapes.is_empty()
            && !self.is_labelled(value.flow)
            && (self.is_clean(value) || self.values.shapes(value).iter().all(is_constant))
    }

    fn has_strict_pattern(&mut self, guard: &Guard, call: SinkCall<'_>) -> bool {
        let mut known = SmallVec::<[Name; 2]>::new();
        for &argument in &guard.pattern {
            let pattern = self.argument(argument, call);
            known.extend(self.prefixes(pattern));
        }
        // A whole match of a pattern that is not in sight is taken to be meant as validation.
        guard.pattern.is_empty()
            || (guard.matches_whole || !known.is_empty())
                && known.iter().all(|pattern| guard.is_strict(pattern))
    }

    /// Follows the checked operand back through calls, past a run of those that the guard names,
    /// or up to one that a field with such a name was taken from. `inputs` gets the values on the way.
    fn was_resolved(
        &mut self,
        value: Value,
        guard: &Guard,
        compared: &[Operand],
        inputs: &mut SmallVec<[Value; 2]>,
    ) -> bool {
        let function = self.function;
        let mut operands = SmallVec::<[Operand; 4]>::from_slice(compared);
        function.instrs[self.instr].op.for_each_operand(|&operand| operands.push(operand));
        let mut subject = operands.into_iter().find(|&operand| {
            self.unchecked(operand).is_some_and(|each| self.is_same_value(each, value))
        });
        // How many of the inputs are vouched for.
        let (mut is_within_field, mut resolved) = (false, None);
        for _ in 0..MAX_STEPS {
            let (name, operands): (_, SmallVec<[Operand; 4]>) = match subject
                .and_then(|operand| function.origin(operand))
            {
                Some(
                    &Op::Declare(inner, _)
                    | &Op::Load { object: inner, access: Access::Position | Access::Result, .. },
                ) => (None, [inner].into_iter().collect()),
                Some(&Op::Load { object, key, .. })
                    if let Some(Const::Str(field)) = function.constant(key)
                        && guard.after.contains(&field) =>
                {
                    is_within_field = true;
                    // The whole address is among the other fields.
                    for owner in self.values.objects(self.unchecked(object).unwrap_or_default()) {
                        inputs.extend(self.heap.fields(owner).slots.iter().map(|slot| slot.value));
                    }
                    (None, [object].into_iter().collect())
                }
                Some(Op::Call(callee, arguments)) => {
                    let (name, receiver) = match (*callee, callee_origin(function, *callee)) {
                        (Callee::Method { name, receiver, .. }, _) => (Some(name), Some(receiver)),
                        (_, name) => (name, None),
                    };
                    (
                        name,
                        receiver
                            .into_iter()
                            .chain(arguments.iter().rev().map(|each| each.value))
                            .collect(),
                    )
                }
                _ => break,
            };
            let carries = |operand: &Operand| {
                self.unchecked(*operand).is_some_and(|each| !each.flow.is_empty())
            };
            // Of equals, the receiver or else the last argument: a base directory comes first.
            subject = operands.iter().copied().rev().filter(carries).max_by_key(|&operand| {
                self.unchecked(operand).is_some_and(|each| self.is_labelled(each.flow))
            });
            inputs.extend(subject.and_then(|operand| self.unchecked(operand)));
            match name {
                Some(_) if is_within_field => return true,
                Some(name) if guard.after.contains(&name.as_written()) => {
                    resolved = Some(inputs.len())
                }
                Some(_) if resolved.is_some() => break,
                _ => {}
            }
        }
        if !is_within_field {
            inputs.truncate(resolved.unwrap_or(0));
        }
        is_within_field || resolved.is_some()
    }

    pub(super) fn unchecked(&self, operand: Operand) -> Option<Value> {
        if let Operand::Var(var) = operand { Some(self.variables[var]) } else { None }
    }

    /// The checks that hold here, with those that follow from the condition's truth.
    pub(super) fn checks_if(&mut self, condition: Operand, truth: bool) -> Checks {
        let mut checks = self.guards.passed.clone();
        if !self.catalog.guards.is_empty() {
            self.add_shown(condition, truth, MAX_STEPS, &mut checks);
            checks.truncate(MAX_CHECKS);
        }
        checks
    }

    fn add_shown(&mut self, condition: Operand, truth: bool, steps: u32, checks: &mut Checks) {
        let (function, Operand::Var(var), Some(steps)) =
            (self.function, condition, steps.checked_sub(1))
        else {
            return;
        };
        let Some(instr) = function.definitions[var] else { return };
        // Text that is false is empty. `if next and not is_safe(next)` relies on that.
        let is_worth_it = match function.instrs[instr].op {
            Op::Load { object, .. } if let Some(Op::Call(..)) = function.origin(object) => true,
            Op::Load { .. } => self.is_labelled(self.variables[var].flow),
            _ => function.variables[var].is_some() && self.is_labelled(self.variables[var].flow),
        };
        if !truth && is_worth_it {
            self.add_compared(name!("if"), [condition; 2], truth, checks);
        }
        let constant = |operand| function.constant(operand);
        match function.instrs[instr].op {
            Op::Copy(inner) | Op::Declare(inner, _) => self.add_shown(inner, truth, steps, checks),
            Op::Load { object, key, access: Access::Position | Access::Result } => {
                let last = self.result_count(object).map(|count| Const::Int(i64::from(count) - 1));
                if last.is_none_or(|last| constant(key) == Some(last)) {
                    self.add_shown(object, truth, steps, checks)
                }
            }
            Op::Unary(UnaryOp::Not, inner) => self.add_shown(inner, !truth, steps, checks),
            // A search gives -1 for what it does not find.
            Op::Binary(BinaryOp::Equal | BinaryOp::Identical, inner, other)
                if let Some(other @ (Const::Null | Const::Bool(_) | Const::Int(-1))) =
                    constant(other) =>
            {
                self.add_shown(inner, truth == (other == Const::Bool(true)), steps, checks)
            }
            Op::Binary(BinaryOp::Less, inner, zero) if constant(zero) == Some(Const::Int(0)) => {
                self.add_shown(inner, !truth, steps, checks)
            }
            Op::Binary(op @ (BinaryOp::Less | BinaryOp::LessOrEqual), least, inner)
                if constant(least) == Some(Const::Int(-i64::from(op == BinaryOp::Less))) =>
            {
                self.add_shown(inner, truth, steps, checks)
            }
            Op::Binary(BinaryOp::Equal | BinaryOp::Identical, left, right) => {
                self.add_compared(name!("=="), [left, right], truth, checks)
            }
            Op::Binary(BinaryOp::In, key, object)
            | Op::Load { object, key, access: Access::Item | Access::Property } => {
                self.add_compared(name!("in"), [key, object], truth, checks)
            }
            Op::Call(..) => {
                let shown = self.guards.by_call.get(&instr).into_iter().flatten();
                checks.extend(shown.filter(|each| each.0 == outcome(truth)).map(|each| each.1));
            }
            Op::Phi(ref inputs) if inputs.len() <= MAX_STEPS as usize => {
                let block =
                    BlockId::new(function.blocks.raw.partition_point(|block| block.end <= instr));
                let mut common = None;
                for &(from, input) in inputs {
                    let value = self.unchecked(input).unwrap_or_else(|| self.operand(input));
                    let tested = match *function.terminator(from) {
                        Op::Branch { condition, then, .. }
                            if function.origin(condition).map(std::ptr::from_ref)
                                == function.origin(input).map(std::ptr::from_ref) =>
                        {
                            Some(then == block)
                        }
                        _ => None,
                    };
                    if tested.or(self.truth_of(input, value)) != Some(!truth) {
                        let mut shown =
                            self.guards.by_edge.get(&(from, block)).cloned().unwrap_or_default();
                        self.add_shown(input, truth, steps / 2, &mut shown);
                        self.meet(&mut common, &shown);
                    }
                }
                checks.extend(common.into_iter().flatten());
            }
            _ => {}
        }
    }

    fn add_compared(
        &mut self,
        operator: Name,
        operands: [Operand; 2],
        truth: bool,
        checks: &mut Checks,
    ) {
        let values = operands
            .map(|operand| self.unchecked(operand).unwrap_or_else(|| self.operand(operand)));
        if values.iter().all(|value| value.flow.is_empty()) {
            return;
        }
        let call =
            SinkCall { callee: operator, receiver: None, arguments: &Arguments::of(&values) };
        for guard in
            self.call_facts(operator).guards.iter().filter(|guard| guard.when == outcome(truth))
        {
            checks.extend(
                self.checked_by(guard, call, &operands)
                    .into_iter()
                    .map(|value| Check { value, sanitizer: guard.sanitizer }),
            );
        }
    }

    /// What has been narrowed to leave out null, as an error that was just made is, counts as true.
    fn truth_of(&self, operand: Operand, value: Value) -> Option<bool> {
        match self.function.origin(operand) {
            Some(&Op::Narrow { class, matching: false, .. })
                if self.function.constant(class) == Some(Const::Null) =>
            {
                Some(true)
            }
            _ => self.truth(value),
        }
    }

    pub(super) fn note_returned_checks(&mut self, returned: Operand, mut result: Value) {
        if self.catalog.guards.is_empty() {
            return;
        }
        let operand = self.verdict(returned);
        if operand != returned {
            result = self.operand(operand);
        }
        for (index, truth) in [Some(true), Some(false), None].into_iter().enumerate() {
            let is_hopeless = self.guards.on_return[index].as_ref().is_some_and(Vec::is_empty);
            let checks = match truth {
                _ if is_hopeless => continue,
                Some(truth) if self.truth_of(operand, result) == Some(!truth) => continue,
                Some(truth) => self.checks_if(operand, truth),
                None => self.guards.passed.clone(),
            };
            let mut known = self.guards.on_return[index].take();
            self.meet(&mut known, &checks);
            self.guards.on_return[index] = known;
        }
    }
}

fn outcome(truth: bool) -> Outcome {
    if truth { Outcome::True } else { Outcome::False }
}

fn callee_origin(function: &dyetrace_ir::Function, callee: Callee) -> Option<Name> {
    let Callee::Value(callee) = callee else { return None };
    match *function.origin(callee)? {
        Op::LoadVariable(_, name) => Some(name),
        Op::Load { key, .. } if let Some(Const::Str(name)) = function.constant(key) => Some(name),
        _ => None,
    }
}
