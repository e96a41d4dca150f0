//! A worklist solver for monotone data-flow problems over any directed graph.
//!
//! Internal to dyetrace: no stability promise.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

/// A graph whose nodes are `0..node_count()`. Node 0 is the entry.
pub trait FlowGraph {
    fn node_count(&self) -> usize;
    fn successors(&self, node: usize) -> impl Iterator<Item = usize>;
    fn predecessors(&self, node: usize) -> impl Iterator<Item = usize>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// A lattice of finite height and a monotone transfer function.
pub trait Analysis {
    type Fact: Clone + PartialEq;
    const DIRECTION: Direction;

    /// The identity of `join`: empty for a "may" analysis, everything for a "must" analysis.
    fn initial(&self) -> Self::Fact;

    /// What holds at the entry (forward) or at the exits (backward).
    fn boundary(&self) -> Self::Fact {
        self.initial()
    }

    fn join(&self, into: &mut Self::Fact, other: &Self::Fact);

    /// Carries `fact` across `node`, in the direction of the analysis.
    fn transfer(&self, node: usize, fact: &mut Self::Fact);
}

/// The fixed point. `before` and `after` are in execution order, whatever the direction.
#[derive(Debug)]
pub struct Solution<Fact> {
    pub before: Vec<Fact>,
    pub after: Vec<Fact>,
}

pub fn solve<A: Analysis>(graph: &impl FlowGraph, analysis: &A) -> Solution<A::Fact> {
    let count = graph.node_count();
    let forward = A::DIRECTION == Direction::Forward;
    let mut inputs = vec![analysis.initial(); count];
    let mut outputs = inputs.clone();
    let mut worklist: VecDeque<usize> =
        if forward { (0..count).collect() } else { (0..count).rev().collect() };
    let mut queued = FixedBitSet::with_capacity(count);
    queued.insert_range(..);

    while let Some(node) = worklist.pop_front() {
        queued.remove(node);
        let at_boundary = if forward { node == 0 } else { graph.successors(node).next().is_none() };
        let mut fact = if at_boundary { analysis.boundary() } else { analysis.initial() };
        let join = |neighbour: usize| analysis.join(&mut fact, &outputs[neighbour]);
        if forward {
            graph.predecessors(node).for_each(join);
        } else {
            graph.successors(node).for_each(join);
        }
        inputs[node].clone_from(&fact);
        analysis.transfer(node, &mut fact);
        if fact == outputs[node] {
            continue;
        }
        outputs[node] = fact;
        let enqueue = |neighbour: usize| {
            if !queued.put(neighbour) {
                worklist.push_back(neighbour);
            }
        };
        if forward {
            graph.successors(node).for_each(enqueue);
        } else {
            graph.predecessors(node).for_each(enqueue);
        }
    }

    if forward {
        Solution { before: inputs, after: outputs }
    } else {
        Solution { before: outputs, after: inputs }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 0 → 1 → {2, 3} → 4 → {1, 5}
    struct DiamondInLoop;
    const EDGES: [(usize, usize); 7] = [(0, 1), (1, 2), (1, 3), (2, 4), (3, 4), (4, 1), (4, 5)];

    impl FlowGraph for DiamondInLoop {
        fn node_count(&self) -> usize {
            6
        }
        fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
            EDGES.iter().filter(move |edge| edge.0 == node).map(|edge| edge.1)
        }
        fn predecessors(&self, node: usize) -> impl Iterator<Item = usize> {
            EDGES.iter().filter(move |edge| edge.1 == node).map(|edge| edge.0)
        }
    }

    struct Dominators;
    impl Analysis for Dominators {
        type Fact = u8;
        const DIRECTION: Direction = Direction::Forward;
        fn initial(&self) -> u8 {
            0b11_1111
        }
        fn boundary(&self) -> u8 {
            0
        }
        fn join(&self, into: &mut u8, other: &u8) {
            *into &= other;
        }
        fn transfer(&self, node: usize, fact: &mut u8) {
            *fact |= 1 << node;
        }
    }

    struct StillReachable;
    impl Analysis for StillReachable {
        type Fact = u8;
        const DIRECTION: Direction = Direction::Backward;
        fn initial(&self) -> u8 {
            0
        }
        fn join(&self, into: &mut u8, other: &u8) {
            *into |= other;
        }
        fn transfer(&self, node: usize, fact: &mut u8) {
            *fact |= 1 << node;
        }
    }

    #[test]
    fn a_forward_must_analysis_finds_the_greatest_fixed_point() {
        let solution = solve(&DiamondInLoop, &Dominators);
        assert_eq!(solution.after, [0b1, 0b11, 0b111, 0b1011, 0b1_0011, 0b11_0011]);
    }

    #[test]
    fn a_backward_may_analysis_goes_round_the_loop() {
        let solution = solve(&DiamondInLoop, &StillReachable);
        assert_eq!(solution.after[2], 0b11_1110);
        assert_eq!((solution.before[5], solution.after[5]), (0b10_0000, 0));
    }
}
