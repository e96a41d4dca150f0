//! Calls that run later: `defer`, with `panic` and `recover`, and `go`.
//!
//! A goroutine may run at once, wherever its parent then waits, and when its parent ends.

use dyetrace_ir::{Argument, BlockId, Callee, Op, Operand, Scope, Span, Var, name};

use super::Lowerer;
use crate::syntax::{GoNode, Node};

/// How often in all a function's goroutines are run again before it ends.
const MAX_RESUMPTIONS: u32 = 8;

#[derive(Default)]
pub(super) struct Postponed {
    deferred: Vec<(Op, Span)>,
    goroutines: Vec<(Op, Span)>,
    resumptions: u32,
    /// The operands of those calls, which a path may not have set.
    saved: Vec<Var>,
    /// A block that runs first but is written last, and the one that follows it.
    prologue: Option<(BlockId, BlockId)>,
    recovers: bool,
}

fn is_call_of(node: Node<'_>, name: &str) -> bool {
    node.kind() == "call_expression" && node.field("function").text() == name
}

impl<'t> Lowerer<'t> {
    /// Returns whether the body postpones any call.
    pub(super) fn begin_postponing(&mut self, body: Node<'t>) -> bool {
        let has = |kind| body.own_code().any(|node| node.kind() == kind);
        let defers = has("defer_statement");
        if !defers && !has("go_statement") {
            return false;
        }
        let (prologue, start) = (self.code.new_block(), self.code.new_block());
        self.code.jump(prologue);
        self.code.start(start);
        self.frame.postponed.prologue = Some((prologue, start));
        let mut deferred = body.own_code().filter(|node| node.kind() == "defer_statement");
        let recovers =
            deferred.any(|each| each.descendants().any(|node| is_call_of(node, "recover")));
        if recovers || defers && body.own_code().any(|node| is_call_of(node, "panic")) {
            let handler = self.code.new_block();
            self.code.set_handler(Some(handler));
            self.frame.postponed.recovers = recovers;
        }
        true
    }

    pub(super) fn end_postponing(&mut self, span: Span) {
        let Some((prologue, start)) = self.frame.postponed.prologue else { return };
        let nothing = self.null();
        self.code.start(prologue);
        for var in std::mem::take(&mut self.frame.postponed.saved) {
            self.code.push(Some(var), Op::Copy(nothing), span);
        }
        if self.frame.postponed.recovers {
            self.set_panic(nothing, span);
        }
        self.code.jump(start);
    }

    fn set_panic(&mut self, value: Operand, span: Span) {
        let scope = Scope::Function(self.current_function());
        self.code.effect(Op::StoreVariable(scope, name!("<panic>"), value), span);
    }

    /// What the function that deferred this one panicked with.
    pub(super) fn recovered(&mut self, span: Span) -> Operand {
        match self.code.function.parent.filter(|&parent| parent != 0) {
            Some(parent) => {
                self.code.value(Op::LoadVariable(Scope::Function(parent), name!("<panic>")), span)
            }
            None => self.call_builtin("recover", &[], span),
        }
    }

    /// Continues in `exit`, where the ways out of the function meet.
    pub(super) fn run_postponed(&mut self, exit: BlockId, span: Span) {
        self.code.jump(exit);
        let deferred = std::mem::take(&mut self.frame.postponed.deferred);
        let run_deferred = |this: &mut Self| {
            deferred.iter().rev().for_each(|(call, span)| _ = this.code.value(call.clone(), *span));
        };
        if let Some(handler) = self.code.handler() {
            self.code.set_handler(None);
            self.code.start(handler);
            let thrown = self.code.value(Op::Catch, span);
            if self.frame.postponed.recovers {
                self.set_panic(thrown, span);
            } else {
                run_deferred(self);
                self.code.terminate(Op::Throw(thrown), span);
            }
        }
        self.code.start(exit);
        run_deferred(self);
        self.run_goroutines();
    }

    /// Evaluates the callee and the arguments now, for a call that comes later.
    fn postponed_call(&mut self, statement: Node<'t>) -> Option<(Op, Span)> {
        let node = statement.child(0).bare();
        let is_call = matches!(node.kind(), "call_expression" | "type_conversion_expression");
        let (callee, arguments): (Callee, Vec<Argument>) =
            is_call.then(|| self.call_parts(node))?;
        let mut call = Op::Call(callee, arguments.into());
        call.for_each_operand_mut(|operand| {
            if let Operand::Var(_) = *operand {
                let saved = self.code.variable(None);
                self.code.push(Some(saved), Op::Copy(*operand), node.span());
                self.frame.postponed.saved.push(saved);
                *operand = Operand::Var(saved);
            }
        });
        Some((call, node.span()))
    }

    pub(super) fn defer_statement(&mut self, node: Node<'t>) {
        let call = self.postponed_call(node);
        self.frame.postponed.deferred.extend(call);
    }

    pub(super) fn go_statement(&mut self, node: Node<'t>) {
        let Some((call, span)) = self.postponed_call(node) else { return };
        self.perhaps(span, |this| _ = this.code.value(call.clone(), span));
        self.frame.postponed.goroutines.push((call, span));
    }

    /// The function waits here, and its goroutines may see what it has done since they started.
    pub(super) fn wait(&mut self) {
        let postponed = &mut self.frame.postponed;
        let resumptions = postponed.resumptions + postponed.goroutines.len() as u32;
        if resumptions <= MAX_RESUMPTIONS {
            postponed.resumptions = resumptions;
            self.run_goroutines();
        }
    }

    fn run_goroutines(&mut self) {
        for (call, span) in self.frame.postponed.goroutines.clone() {
            self.perhaps(span, |this| _ = this.code.value(call, span));
        }
    }

    pub(super) fn receive(&mut self, channel: Node<'t>, span: Span) -> Operand {
        let channel = self.expression(channel);
        self.wait();
        self.code.value(Op::Element(channel), span)
    }

    pub(super) fn send(&mut self, node: Node<'t>) {
        let (collection, value) =
            (self.expression(node.field("channel")), self.expression(node.field("value")));
        self.code.effect(Op::Append { collection, value }, node.span());
    }
}
