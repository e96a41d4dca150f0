//! `break`, `continue`, `yield` and `return`, and the `finally` blocks that they pass through.

use dyetrace_ir::{BinaryOp, BlockId, Const, Op, Operand, Span, Var};
use dyetrace_syntax::Node;

use super::Lowerer;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Construct<'t> {
    /// With the block in which its next round starts.
    Loop(BlockId),
    Switch,
    /// With the variable for its result.
    SwitchExpression(Var),
    Labelled(&'t str),
}

/// A statement that a jump may leave.
#[derive(Clone, Copy)]
pub(super) struct Enclosing<'t> {
    construct: Construct<'t>,
    exit: BlockId,
    /// How many `finally` blocks are outside it.
    depth: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exit {
    To { block: BlockId, depth: usize },
    Return,
    Throw,
}

/// A `finally` block, which is lowered once for all the abrupt ways into it.
pub(super) struct Finalizer {
    pub entry: BlockId,
    /// The position in `exits` of the way on.
    choice: Var,
    value: Var,
    thrown: Var,
    exits: Vec<Exit>,
}

impl<'t> Lowerer<'t> {
    /// Lowers `code` within the construct, and continues after it.
    pub(super) fn within(
        &mut self,
        construct: Construct<'t>,
        code: impl FnOnce(&mut Self, BlockId),
    ) {
        let exit = self.code.new_block();
        self.frame.enclosing.push(Enclosing {
            construct,
            exit,
            depth: self.frame.finalizers.len(),
        });
        code(self, exit);
        self.frame.enclosing.pop();
        self.code.start(exit);
    }

    pub(super) fn jump_statement(&mut self, node: Node<'t>) {
        let (enclosing, label) =
            (&self.frame.enclosing, Some(node.child(0).text()).filter(|label| !label.is_empty()));
        let labelled = enclosing
            .iter()
            .rposition(|each| label.map(Construct::Labelled) == Some(each.construct));
        let next_round = |each: &Enclosing<'t>| match each.construct {
            Construct::Loop(block) => Some(Exit::To { block, depth: each.depth }),
            _ => None,
        };
        let end = |each: &Enclosing<'t>| Exit::To { block: each.exit, depth: each.depth };
        let exit = match (node.kind(), labelled) {
            ("continue_statement", Some(at)) => enclosing[at..].iter().find_map(next_round),
            ("continue_statement", None) => enclosing.iter().rev().find_map(next_round),
            (_, Some(at)) => Some(end(&enclosing[at])),
            (_, None) => enclosing
                .iter()
                .rfind(|each| matches!(each.construct, Construct::Loop(_) | Construct::Switch))
                .map(end),
        };
        if let Some(exit) = exit {
            let nothing = self.null();
            self.leave(exit, nothing, node.span());
        }
    }

    pub(super) fn yield_value(&mut self, node: Node<'t>) {
        let value = self.expression(node);
        let target = self.frame.enclosing.iter().rev().find_map(|each| match each.construct {
            Construct::SwitchExpression(result) => {
                Some((result, Exit::To { block: each.exit, depth: each.depth }))
            }
            _ => None,
        });
        if let Some((result, exit)) = target {
            self.code.push(Some(result), Op::Copy(value), node.span());
            self.leave(exit, value, node.span());
        }
    }

    pub(super) fn leave(&mut self, exit: Exit, value: Operand, span: Span) {
        let depth = if let Exit::To { depth, .. } = exit { depth } else { 0 };
        if self.frame.finalizers.len() > depth {
            return self.enter_finalizer(exit, value, span);
        }
        match exit {
            Exit::To { block, .. } => self.code.jump(block),
            Exit::Return => self.code.terminate(Op::Return(value), span),
            Exit::Throw => self.code.terminate(Op::Throw(value), span),
        }
    }

    pub(super) fn begin_finalizer(&mut self) {
        let [choice, value, thrown] = [(); 3].map(|()| self.code.variable(None));
        let entry = self.code.new_block();
        self.frame.finalizers.push(Finalizer { entry, choice, value, thrown, exits: Vec::new() });
    }

    pub(super) fn enter_finalizer(&mut self, exit: Exit, value: Operand, span: Span) {
        let Some(finalizer) = self.frame.finalizers.last_mut() else { return };
        let exits = &mut finalizer.exits;
        let position = exits.iter().position(|&known| known == exit).unwrap_or(exits.len());
        exits.extend((position == exits.len()).then_some(exit));
        let position = self.code.constant(Const::Int(position as i64));
        self.code.push(Some(finalizer.choice), Op::Copy(position), span);
        let held = if exit == Exit::Throw { finalizer.thrown } else { finalizer.value };
        self.code.push(Some(held), Op::Copy(value), span);
        self.code.jump(finalizer.entry);
    }

    /// Goes on, after the block, to wherever the code was going.
    pub(super) fn end_finalizer(&mut self, finalizer: Finalizer, span: Span) {
        for (position, &exit) in finalizer.exits.iter().enumerate() {
            let next = (position + 1 < finalizer.exits.len()).then(|| self.code.new_block());
            if let Some(next) = next {
                let position = self.code.constant(Const::Int(position as i64));
                let is_it = self.code.value(
                    Op::Binary(BinaryOp::Identical, Operand::Var(finalizer.choice), position),
                    span,
                );
                self.code.guard(is_it, next, span);
            }
            match exit {
                Exit::Throw => self.code.terminate(Op::Throw(Operand::Var(finalizer.thrown)), span),
                _ => self.leave(exit, Operand::Var(finalizer.value), span),
            }
            next.into_iter().for_each(|next| self.code.start(next));
        }
    }
}
