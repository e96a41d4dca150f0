//! The control-flow graph of a function, exceptional edges included.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use dyetrace_dataflow::FlowGraph;
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use crate::{BlockId, Function};

type Neighbours = IndexVec<BlockId, SmallVec<[BlockId; 3]>>;

pub struct Cfg {
    pub successors: Neighbours,
    pub predecessors: Neighbours,
}

impl Cfg {
    pub fn new(function: &Function) -> Self {
        let successors: Neighbours =
            function.blocks.indices().map(|block| function.successors(block)).collect();
        let mut predecessors: Neighbours = index_vec![SmallVec::new(); successors.len()];
        for (block, targets) in successors.iter_enumerated() {
            for &target in targets {
                if predecessors[target].last() != Some(&block) {
                    predecessors[target].push(block);
                }
            }
        }
        Self { successors, predecessors }
    }

    /// The reachable blocks, each after all that lead to it without closing a loop.
    ///
    /// Ties go to the order of the source, which keeps the body of a loop together.
    pub fn forward_order(&self, function: &Function) -> Vec<BlockId> {
        let (forward, mut waiting) = self.forward_edges();
        let by_position = |block: BlockId| Reverse((function.blocks[block].start, block));
        let mut ready = BinaryHeap::from([by_position(BlockId::new(0))]);
        let mut order = Vec::with_capacity(forward.len());
        while let Some(Reverse((_, block))) = ready.pop() {
            order.push(block);
            for &target in &forward[block] {
                waiting[target] -= 1;
                if waiting[target] == 0 {
                    ready.push(by_position(target));
                }
            }
        }
        order
    }

    /// The reachable edges that close no loop, and how many of them enter each block.
    fn forward_edges(&self) -> (Neighbours, IndexVec<BlockId, u32>) {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            New,
            Open,
            Done,
        }
        let count = self.successors.len();
        let mut forward: Neighbours = index_vec![SmallVec::new(); count];
        let mut entering = index_vec![0; count];
        let mut visits: IndexVec<BlockId, Visit> = index_vec![Visit::New; count];
        let mut stack = vec![(BlockId::new(0), 0)];
        visits[0] = Visit::Open;
        while let Some((block, next)) = stack.pop() {
            let Some(&target) = self.successors[block].get(next) else {
                visits[block] = Visit::Done;
                continue;
            };
            stack.push((block, next + 1));
            if visits[target] != Visit::Open {
                forward[block].push(target);
                entering[target] += 1;
            }
            if visits[target] == Visit::New {
                visits[target] = Visit::Open;
                stack.push((target, 0));
            }
        }
        (forward, entering)
    }

    /// Immediate dominators, by Cooper, Harvey and Kennedy. Blocks must be in forward order.
    pub fn dominators(&self) -> IndexVec<BlockId, BlockId> {
        let entry = BlockId::new(0);
        let mut parents: IndexVec<BlockId, Option<BlockId>> =
            index_vec![None; self.successors.len()];
        parents[entry] = Some(entry);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for block in self.successors.indices().skip(1) {
                let common = |mut a: BlockId, mut b: BlockId| {
                    while a != b {
                        let later = if a > b { &mut a } else { &mut b };
                        *later = parents[*later].unwrap_or(entry);
                    }
                    a
                };
                // Latest first: along a chain of predecessors each step up is then a short one.
                let seen = self.predecessors[block].iter().rev().filter(|&&p| parents[p].is_some());
                let parent = seen.copied().reduce(common);
                changed |= std::mem::replace(&mut parents[block], parent) != parent;
            }
        }
        parents.into_iter().map(|parent| parent.unwrap_or(entry)).collect()
    }

    pub fn dominance_frontiers(&self, dominators: &IndexVec<BlockId, BlockId>) -> Neighbours {
        let mut frontiers: Neighbours = index_vec![SmallVec::new(); dominators.len()];
        for (join, predecessors) in self.predecessors.iter_enumerated() {
            for mut block in predecessors.iter().copied() {
                while block != dominators[join] && frontiers[block].last() != Some(&join) {
                    frontiers[block].push(join);
                    block = dominators[block];
                }
            }
        }
        frontiers
    }
}

impl FlowGraph for Cfg {
    fn node_count(&self) -> usize {
        self.successors.len()
    }

    fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.successors[node].iter().map(|block| block.index())
    }

    fn predecessors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.predecessors[node].iter().map(|block| block.index())
    }
}
