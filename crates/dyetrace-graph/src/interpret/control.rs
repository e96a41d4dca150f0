//! Walks the blocks in order, follows the branches that may be taken, and repeats loops until
//! nothing changes.

use dyetrace_ir::{BlockId, InstrId, Op, stable_hash};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::Interpreter;
use super::guards::Checks;
use super::state::{Heap, Object, ObjectId, Origin, Shape, Value, Values};
use crate::StateKind;
use crate::limits::{self, Bound};
use crate::summary::Need;

/// The state as the function ends, over all its ways out.
#[derive(Default)]
pub(super) struct Exit {
    pub normal: Option<Heap>,
    pub exceptional: Option<Heap>,
    pub returned: Value,
    pub thrown: Value,
}

#[derive(Clone, Default)]
struct Entry {
    heap: Option<Heap>,
    exception: Value,
    checks: Option<Checks>,
    /// For the head of a loop, the last block that goes back to it.
    last_latch: Option<BlockId>,
    /// A way back brought something new.
    is_unsettled: bool,
}

type Entries = IndexVec<BlockId, Entry>;

impl Interpreter<'_, '_> {
    pub(super) fn run(&mut self) -> Exit {
        let function = self.function;
        let mut entries: Entries = index_vec![Entry::default(); function.blocks.len()];
        for block in function.blocks.indices() {
            for target in function.successors(block).into_iter().filter(|&target| target <= block) {
                entries[target].last_latch = Some(block);
            }
        }
        let mut loops: Vec<(BlockId, BlockId)> = entries
            .iter_enumerated()
            .filter_map(|(head, entry)| Some((entry.last_latch?, head)))
            .collect();
        loops.sort_unstable();

        entries[0].heap = Some(Heap::default());
        let (mut exit, mut block) = (Exit::default(), BlockId::new(0));
        let mut fuel = function.instrs.len() * limits::LOOP_PASSES;
        while block < function.blocks.len() {
            let entry = &mut entries[block];
            entry.is_unsettled = false;
            let heap =
                if entry.last_latch.is_some() { entry.heap.clone() } else { entry.heap.take() };
            if let Some(heap) = heap {
                (self.heap, self.block) = (heap, block);
                let checks = if entry.last_latch.is_some() {
                    entry.checks.clone()
                } else {
                    entry.checks.take()
                };
                self.guards.passed = checks.unwrap_or_default();
                fuel = fuel.saturating_sub(function.block_instrs(block).len());
                self.run_block(&mut entries, &mut exit);
            }
            let ending = loops[loops.partition_point(|each| each.0 < block)..]
                .iter()
                .take_while(|each| each.0 == block);
            let again = ending.map(|each| each.1).filter(|&head| entries[head].is_unsettled).last();
            block = again.filter(|_| fuel > 0).unwrap_or(block + 1);
        }
        if entries.iter().any(|entry| entry.is_unsettled) {
            self.solver.counters.reach(Bound::LoopPasses);
            self.solver.limit(self.id, "has loops that were not followed to the end");
        }
        exit
    }

    fn run_block(&mut self, entries: &mut Entries, exit: &mut Exit) {
        let (function, block) = (self.function, self.function.blocks[self.block]);
        self.work += block.end.index() - block.start.index();
        self.thrown = Value::NONE;
        let checked_at_start = self.guards.passed.len();
        for id in block.instr_ids().take_while(|&id| id + 1 < block.end) {
            (self.instr, self.work_before) = (id, self.work);
            self.execute(&function.instrs[id], entries[self.block].exception);
        }
        self.instr = block.end - 1;
        let terminator = &function.instrs[self.instr].op;
        if let Op::Throw(exception) = *terminator {
            let exception = self.operand(exception);
            let exception = self.stepped(StateKind::Thrown, exception);
            self.thrown = self.values.join(self.thrown, exception);
        }
        if let Some(handler) = block.handler {
            let exception = self.values.join(entries[handler].exception, self.thrown);
            entries[handler].exception = self.compact("exception", exception);
            // A check that throws has not passed.
            let later = self.guards.passed.split_off(checked_at_start);
            self.go_to(entries, handler, self.heap.clone());
            self.guards.passed.extend(later);
        } else if !self.thrown.is_none() || matches!(terminator, Op::Throw(_)) {
            let thrown = self.values.join(exit.thrown, self.thrown);
            exit.thrown = self.compact("exception", thrown);
            self.merge_into(&mut exit.exceptional, self.heap.clone());
        }
        let is_dead_end = std::mem::take(&mut self.guards.is_dead_end);
        match *terminator {
            Op::Jump(_) if is_dead_end => self.merge_into(&mut exit.exceptional, self.heap.clone()),
            Op::Jump(target) => {
                let heap = std::mem::take(&mut self.heap);
                self.go_to(entries, target, heap);
            }
            Op::Branch { condition, then, otherwise } => {
                let value = self.operand(condition);
                let truth = self.truth(value);
                if truth.is_none() {
                    self.demand(value, Need::Branch);
                }
                for (target, needs) in [(then, true), (otherwise, false)] {
                    if truth.is_none_or(|truth| truth == needs) {
                        let checks = self.checks_if(condition, needs);
                        let before = std::mem::replace(&mut self.guards.passed, checks);
                        self.go_to(entries, target, self.heap.clone());
                        self.guards.passed = before;
                    }
                }
            }
            Op::Return(operand) => {
                let result = self.operand(operand);
                self.note_returned_checks(operand, result);
                self.record_returned(result);
                if let Some(declared) = &function.returns {
                    self.declare(result, declared);
                }
                let result = self.stepped(StateKind::Returned, result);
                let returned = self.values.join(exit.returned, result);
                exit.returned = self.compact("result", returned);
                let heap = std::mem::take(&mut self.heap);
                self.merge_into(&mut exit.normal, heap);
            }
            _ => {}
        }
    }

    pub(super) fn merge_into(&mut self, target: &mut Option<Heap>, heap: Heap) {
        match target {
            Some(old) => {
                _ = old
                    .join(&heap, Values::join, &mut self.values, |o| self.objects[o].is_allocated)
            }
            None => *target = Some(heap),
        }
    }

    fn go_to(&mut self, entries: &mut Entries, target: BlockId, mut heap: Heap) {
        let entry = &mut entries[target];
        let is_way_back = target <= self.block;
        let mut aging = Aging { head: target, renamed: FxHashMap::default() };
        if is_way_back {
            self.age_heap(&mut heap, entry.heap.as_ref(), &mut aging);
            self.last_heap = Some(heap.clone());
        }
        let merge = if is_way_back { Values::widen } else { Values::join };
        let mut has_changed = match &mut entry.heap {
            Some(old) => old.join(&heap, merge, &mut self.values, |o| self.objects[o].is_allocated),
            None => entry.heap.replace(heap).is_none(),
        };

        has_changed |= self.meet(&mut entry.checks, &self.guards.passed);
        self.note_edge(target);

        // The phis of a block take their values all at once.
        let mut assignments: Vec<(InstrId, Value)> = Vec::new();
        for id in self.function.blocks[target].instr_ids() {
            let Op::Phi(inputs) = &self.function.instrs[id].op else { break };
            if let Ok(index) = inputs.binary_search_by_key(&self.block, |input| input.0) {
                let value = self.operand(inputs[index].1);
                assignments
                    .push((id, if is_way_back { self.age(value, &mut aging) } else { value }));
            }
        }
        for (id, value) in assignments {
            let Some(var) = self.function.instrs[id].result else { continue };
            let mut merged = merge(&mut self.values, self.variables[var], value);
            if entry.last_latch.is_none() {
                merged = self.compact(id, merged);
            }
            has_changed |= std::mem::replace(&mut self.variables[var], merged) != merged;
        }
        entry.is_unsettled |= is_way_back && has_changed;
    }

    /// At the end of a round, the objects that the loop made become "those of earlier rounds".
    /// The next round's are then single again, and a store to one of them can replace a field.
    fn age_heap(&mut self, heap: &mut Heap, at_head: Option<&Heap>, aging: &mut Aging) {
        let changed = at_head.map_or_else(|| heap.objects(), |at_head| heap.changed_since(at_head));
        for &object in &changed {
            let Some(mut fields) = heap.get(object).cloned() else { continue };
            for index in 0..fields.slots.len() {
                let aged = self.age(fields.slots[index].value, aging);
                if aged != fields.slots[index].value {
                    std::rc::Rc::make_mut(&mut fields).slots[index].value = aged;
                }
            }
            *heap.entry(object) = Some(fields);
        }
        // Earlier rounds' objects that nothing points to are left out, which saves most loops a pass.
        aging.renamed.extend(self.carried_objects(aging.head));
        let mut pending: Vec<(ObjectId, ObjectId)> =
            aging.renamed.iter().map(|(&new, &old)| (new, old)).collect();
        pending.sort_unstable();
        for (new, old) in pending {
            if let Some(fields) = heap.get(new).cloned() {
                let earlier = heap
                    .get(old)
                    .map(|earlier| earlier.join(&fields, Values::widen, &mut self.values));
                *heap.entry(old) = Some(earlier.map_or(fields, std::rc::Rc::new));
            }
        }
        for object in changed {
            if self.is_made_in_loop(object, aging.head) {
                *heap.entry(object) = None;
            }
        }
    }

    /// The objects of this round that the loop's variables take into the next, each with its twin.
    fn carried_objects(&mut self, head: BlockId) -> FxHashMap<ObjectId, ObjectId> {
        let mut aging = Aging { head, renamed: FxHashMap::default() };
        for instr in self.function.block_instrs(head) {
            let Op::Phi(inputs) = &instr.op else { break };
            if let Ok(index) = inputs.binary_search_by_key(&self.block, |input| input.0) {
                let value = self.operand(inputs[index].1);
                self.age(value, &mut aging);
            }
        }
        aging.renamed
    }

    fn is_made_in_loop(&self, object: ObjectId, head: BlockId) -> bool {
        let info = &self.objects[object];
        !info.is_many && matches!(info.origin, Origin::Site(block) if block >= head)
    }

    fn age(&mut self, value: Value, aging: &mut Aging) -> Value {
        if !self
            .values
            .objects(value)
            .iter()
            .any(|&object| self.is_made_in_loop(object, aging.head))
        {
            return value;
        }
        let mut shapes = self.values.shapes(value);
        for shape in &mut shapes {
            if let Shape::Object(object) = shape
                && self.is_made_in_loop(*object, aging.head)
            {
                let info = self.objects[*object].clone();
                let identity = stable_hash(&(info.identity, "earlier"));
                let twin = self.intern(identity, |_| Object { is_many: true, ..info });
                aging.renamed.insert(*object, twin);
                *object = twin;
            }
        }
        self.values.any_of(shapes).with_flow(value.flow)
    }
}

struct Aging {
    head: BlockId,
    /// Objects of the round that ends, and their twins for all earlier rounds.
    renamed: FxHashMap<ObjectId, ObjectId>,
}
