//! Pruned static single assignment form, after Cytron et al.

use dyetrace_dataflow::{Analysis, Direction, solve};
use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};

use crate::{Block, BlockId, Cfg, Function, Instr, Op, Operand, Var};

/// Drops unreachable blocks, puts the rest in forward order, and gives each assignment a variable
/// of its own.
pub fn into_ssa(function: &mut Function) {
    if function.blocks.len() > 1 {
        let order = Cfg::new(function).forward_order(function);
        reorder(function, &order);
    }
    let mutable = MutableVariables::new(function);
    if !mutable.variables.is_empty() {
        let cfg = Cfg::new(function);
        let dominators = cfg.dominators();
        let phis = place_phis(function, &cfg, &dominators, &mutable);
        insert_phis(function, &phis, &mutable);
        rename(function, &cfg, &dominators, &phis, &mutable);
    }
    function.definitions = index_vec![None; function.variables.len()];
    for (id, instr) in function.instrs.iter_enumerated() {
        if let Some(result) = instr.result {
            function.definitions[result] = Some(id);
        }
    }
    function.instrs.shrink_to_fit();
    function.variables.shrink_to_fit();
}

fn take(instr: &mut Instr) -> Instr {
    Instr { op: std::mem::replace(&mut instr.op, Op::Catch), ..*instr }
}

fn reorder(function: &mut Function, order: &[BlockId]) {
    let mut numbers: IndexVec<BlockId, BlockId> =
        index_vec![BlockId::new(0); function.blocks.len()];
    for (number, &block) in order.iter().enumerate() {
        numbers[block] = BlockId::new(number);
    }
    let mut instrs = IndexVec::with_capacity(function.instrs.len());
    let mut blocks = IndexVec::with_capacity(order.len());
    for &old in order {
        let (old, start) = (function.blocks[old], instrs.next_idx());
        for id in old.instr_ids() {
            let mut instr = take(&mut function.instrs[id]);
            instr.op.retarget(|target| numbers[target]);
            instrs.push(instr);
        }
        let handler = old.handler.map(|handler| numbers[handler]);
        blocks.push(Block { start, end: instrs.next_idx(), handler });
    }
    (function.instrs, function.blocks) = (instrs, blocks);
}

/// The variables that need renaming, densely numbered. A temporary that is set once does not.
struct MutableVariables {
    variables: Vec<Var>,
    slots: IndexVec<Var, Option<u32>>,
}

impl MutableVariables {
    fn new(function: &Function) -> Self {
        let mut assignments: IndexVec<Var, u32> = index_vec![0; function.variables.len()];
        for result in function.instrs.iter().filter_map(|instr| instr.result) {
            assignments[result] += 1;
        }
        let mut variables = Vec::new();
        let mut slots = index_vec![None; assignments.len()];
        for (var, &count) in assignments.iter_enumerated() {
            if count > 1 || (count == 1 && function.variables[var].is_some()) {
                slots[var] = Some(variables.len() as u32);
                variables.push(var);
            }
        }
        Self { variables, slots }
    }

    fn slot(&self, var: Var) -> Option<usize> {
        self.slots.get(var).copied().flatten().map(|slot| slot as usize)
    }

    fn slot_of(&self, operand: Operand) -> Option<usize> {
        match operand {
            Operand::Var(var) => self.slot(var),
            Operand::Const(_) => None,
        }
    }
}

struct Liveness<'a> {
    function: &'a Function,
    mutable: &'a MutableVariables,
}

impl Analysis for Liveness<'_> {
    type Fact = FixedBitSet;
    const DIRECTION: Direction = Direction::Backward;

    fn initial(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.mutable.variables.len())
    }

    fn join(&self, into: &mut FixedBitSet, other: &FixedBitSet) {
        into.union_with(other);
    }

    fn transfer(&self, block: usize, live: &mut FixedBitSet) {
        for instr in self.function.block_instrs(BlockId::new(block)).iter().rev() {
            if let Some(slot) = instr.result.and_then(|result| self.mutable.slot(result)) {
                live.remove(slot);
            }
            instr.op.for_each_operand(|&operand| live.extend(self.mutable.slot_of(operand)));
        }
    }
}

/// For each block, the slots of the variables that need a phi there.
type Phis = IndexVec<BlockId, Vec<usize>>;

fn place_phis(
    function: &Function,
    cfg: &Cfg,
    dominators: &IndexVec<BlockId, BlockId>,
    mutable: &MutableVariables,
) -> Phis {
    let mut phis: Phis = index_vec![Vec::new(); function.blocks.len()];
    if cfg.predecessors.iter().all(|predecessors| predecessors.len() < 2) {
        return phis;
    }
    let live = solve(cfg, &Liveness { function, mutable }).before;
    let frontiers = cfg.dominance_frontiers(dominators);
    let mut assigned_in = vec![Vec::new(); mutable.variables.len()];
    for block in function.blocks.indices() {
        let results = function.block_instrs(block).iter().filter_map(|instr| instr.result);
        for slot in results.filter_map(|result| mutable.slot(result)) {
            assigned_in[slot].push(block);
        }
    }
    for (slot, mut worklist) in assigned_in.into_iter().enumerate() {
        while let Some(block) = worklist.pop() {
            for &join in &frontiers[block] {
                if live[join.index()].contains(slot) && phis[join].last() != Some(&slot) {
                    phis[join].push(slot);
                    worklist.push(join);
                }
            }
        }
    }
    phis
}

fn insert_phis(function: &mut Function, phis: &Phis, mutable: &MutableVariables) {
    let added: usize = phis.iter().map(Vec::len).sum();
    if added == 0 {
        return;
    }
    let mut instrs = IndexVec::with_capacity(function.instrs.len() + added);
    for (block, slots) in function.blocks.iter_mut().zip(phis) {
        let (start, span) = (instrs.next_idx(), function.instrs[block.start].span);
        for &slot in slots {
            instrs.push(Instr {
                result: Some(mutable.variables[slot]),
                op: Op::Phi(Vec::new()),
                span,
            });
        }
        instrs.extend(block.instr_ids().map(|id| take(&mut function.instrs[id])));
        (block.start, block.end) = (start, instrs.next_idx());
    }
    function.instrs = instrs;
}

fn rename(
    function: &mut Function,
    cfg: &Cfg,
    dominators: &IndexVec<BlockId, BlockId>,
    phis: &Phis,
    mutable: &MutableVariables,
) {
    enum Step {
        Enter(BlockId),
        Restore(usize, Option<Var>),
    }
    let mut children: IndexVec<BlockId, Vec<BlockId>> = index_vec![Vec::new(); dominators.len()];
    for (block, &parent) in dominators.iter_enumerated().skip(1).rev() {
        children[parent].push(block);
    }
    // A use that no assignment reaches keeps the original variable, which then has no definition.
    let mut current: Vec<Option<Var>> = vec![None; mutable.variables.len()];
    let mut steps = vec![Step::Enter(BlockId::new(0))];
    while let Some(step) = steps.pop() {
        let block = match step {
            Step::Enter(block) => block,
            Step::Restore(slot, version) => {
                current[slot] = version;
                continue;
            }
        };
        for id in function.blocks[block].instr_ids() {
            let instr = &mut function.instrs[id];
            if !matches!(instr.op, Op::Phi(_)) {
                instr.op.for_each_operand_mut(|operand| {
                    if let Some(version) = mutable.slot_of(*operand).and_then(|slot| current[slot])
                    {
                        *operand = Operand::Var(version);
                    }
                });
            }
            if let Some(slot) = instr.result.and_then(|result| mutable.slot(result)) {
                let name = function.variables[mutable.variables[slot]];
                instr.result = Some(function.variables.push(name));
                steps
                    .push(Step::Restore(slot, std::mem::replace(&mut current[slot], instr.result)));
            }
        }
        for &successor in &cfg.successors[block] {
            for (id, &slot) in function.blocks[successor].instr_ids().zip(&phis[successor]) {
                if let (Op::Phi(inputs), Some(version)) =
                    (&mut function.instrs[id].op, current[slot])
                {
                    inputs.push((block, Operand::Var(version)));
                }
            }
        }
        steps.extend(children[block].iter().map(|&child| Step::Enter(child)));
    }
    for instr in &mut function.instrs {
        if let Op::Phi(inputs) = &mut instr.op {
            inputs.sort_by_key(|input| input.0);
            inputs.dedup();
        }
    }
}
