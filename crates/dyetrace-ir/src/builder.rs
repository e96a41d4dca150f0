//! Emits the blocks and instructions of one function.

use rustc_hash::FxHashMap;

use crate::{
    Block, BlockId, Const, ConstId, Function, Instr, InstrId, Name, Op, Operand, Span, Var,
};

pub struct FunctionBuilder {
    pub function: Function,
    /// `None` after a terminator, until the next block starts.
    current: Option<BlockId>,
    handler: Option<BlockId>,
    constants: FxHashMap<Const, ConstId>,
}

impl FunctionBuilder {
    pub fn new(function: Function) -> Self {
        let mut builder =
            Self { function, current: None, handler: None, constants: FxHashMap::default() };
        let entry = builder.new_block();
        builder.start(entry);
        builder
    }

    pub fn variable(&mut self, name: Option<Name>) -> Var {
        self.function.variables.push(name)
    }

    pub fn constant(&mut self, value: Const) -> Operand {
        let constants = &mut self.function.constants;
        Operand::Const(*self.constants.entry(value).or_insert_with(|| constants.push(value)))
    }

    pub fn new_block(&mut self) -> BlockId {
        let nowhere = InstrId::new(0);
        self.function.blocks.push(Block { start: nowhere, end: nowhere, handler: None })
    }

    /// Continues in `block`. The open block, if any, falls through to it.
    pub fn start(&mut self, block: BlockId) {
        self.jump(block);
        let start = self.function.instrs.next_idx();
        self.function.blocks[block] = Block { start, end: start, handler: self.handler };
        self.current = Some(block);
    }

    pub fn is_open(&self) -> bool {
        self.current.is_some()
    }

    pub fn handler(&self) -> Option<BlockId> {
        self.handler
    }

    /// Sends the exceptions of the code that follows to `handler`.
    pub fn set_handler(&mut self, handler: Option<BlockId>) {
        if std::mem::replace(&mut self.handler, handler) != handler && self.is_open() {
            self.split();
        }
    }

    /// Lets the handler see the variables as they are now.
    pub fn may_throw(&mut self) {
        let Some(block) = self.current else { return };
        if self.handler.is_some() && self.function.blocks[block].start != self.function.instrs.len()
        {
            self.split();
        }
    }

    /// Ends the open block here and continues in a new one.
    pub fn split(&mut self) {
        let next = self.new_block();
        self.start(next);
    }

    pub fn push(&mut self, result: Option<Var>, op: Op, span: Span) {
        if self.current.is_none() {
            self.split();
        }
        let is_call = matches!(op, Op::Call(..));
        self.function.instrs.push(Instr { result, op, span });
        if is_call {
            self.may_throw();
        }
    }

    /// Emits an operation into a new temporary.
    pub fn value(&mut self, op: Op, span: Span) -> Operand {
        let result = self.variable(None);
        self.push(Some(result), op, span);
        Operand::Var(result)
    }

    pub fn effect(&mut self, op: Op, span: Span) {
        self.push(None, op, span);
    }

    pub fn terminate(&mut self, op: Op, span: Span) {
        if let Some(block) = self.current.take() {
            self.function.instrs.push(Instr { result: None, op, span });
            self.function.blocks[block].end = self.function.instrs.next_idx();
        }
    }

    pub fn jump(&mut self, target: BlockId) {
        let span = self.function.instrs.last().map_or(self.function.span, |last| last.span);
        self.terminate(Op::Jump(target), span);
    }

    /// Continues where `condition` holds, and goes to `otherwise` where it does not.
    pub fn guard(&mut self, condition: Operand, otherwise: BlockId, span: Span) {
        let then = self.new_block();
        self.terminate(Op::Branch { condition, then, otherwise }, span);
        self.start(then);
    }

    /// Every block must have been started, and the last one terminated.
    pub fn finish(self) -> Function {
        debug_assert!(self.function.blocks.iter().all(|block| block.start < block.end));
        self.function
    }
}
