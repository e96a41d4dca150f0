//! Generators and async functions that were compiled to a `switch` on a label.
//!
//! tsc ends each step with `return [operation, value]`. Babel sets `context.next`, and then
//! returns what is yielded or breaks. Its newer versions shorten these names to one letter.

use dyetrace_ir::{BlockId, Collection, Const, Op, Operand, Span, Var};
use oxc_ast::ast::{self, AssignmentExpression, CallExpression, Expression, Statement, SwitchCase};
use oxc_semantic::SymbolId;

use super::Lowerer;
use crate::span_of;
use crate::syntax::{Expr, argument, as_call, bare, elements, literal, member, owner_of, string};

pub(super) struct Machine {
    context: SymbolId,
    /// The block of each label.
    steps: Vec<(i64, BlockId)>,
    /// Where the machine goes on after this step.
    next: Option<BlockId>,
    /// What it is resumed with.
    sent: Var,
    /// How many statements enclosed it. A `break` at this depth ends a step.
    depth: usize,
    has_operations: bool,
}

// The operations other than yielding, as tsc and newer Babel both number them.
const RETURN: i64 = 2;
const JUMP: i64 = 3;
const YIELD_ALL: i64 = 5;

fn number(expr: Expr<'_>) -> Option<i64> {
    if let Const::Int(number) = literal(expr)? { Some(number) } else { None }
}

fn cases<'a>(statements: &'a [Statement<'a>]) -> Option<&'a [SwitchCase<'a>]> {
    match statements {
        [Statement::SwitchStatement(switch)] => Some(&switch.cases),
        [Statement::WhileStatement(forever)] => cases(std::slice::from_ref(&forever.body)),
        [Statement::BlockStatement(block)] => cases(&block.body),
        _ => None,
    }
}

/// The label of the `catch` clause in `[try, catch, finally, after]`.
fn catch_label(region: Expr<'_>) -> Option<i64> {
    let Expression::ArrayExpression(region) = region else { return None };
    number(region.elements.get(1)?.as_expression()?)
}

/// tsc lists a region where it starts; Babel lists them all in the last argument.
fn catch_labels<'a>(call: &'a CallExpression<'a>, cases: &'a [SwitchCase<'a>]) -> Vec<i64> {
    let entered = cases.iter().flat_map(|case| &case.consequent).filter_map(|statement| {
        let Statement::ExpressionStatement(statement) = statement else { return None };
        let push = as_call(&statement.expression)?;
        owner_of(owner_of(&push.callee, "push")?, "trys")?;
        argument(push, 0)
    });
    let listed = argument(call, call.arguments.len() - 1).and_then(elements).into_iter().flatten();
    entered.chain(listed).filter_map(catch_label).collect()
}

impl<'a> Lowerer<'a> {
    pub(super) fn state_machine(
        &mut self,
        call: &'a CallExpression<'a>,
        function: &'a ast::Function<'a>,
        statements: &'a [Statement<'a>],
    ) {
        let span = span_of(function);
        let context =
            function.params.items.first().and_then(|only| only.pattern.get_binding_identifier());
        let Some(context) = context else { return self.block(statements) };
        if !self.frame.is_async {
            self.frame.stream = Some(self.code.value(Op::New(Collection::Stream), span));
        }
        let temporaries = self.code.value(Op::Record, span);
        self.bind(context, temporaries);
        let label = |case: &'a SwitchCase<'a>| case.test.as_ref().and_then(number);
        let cases = cases(statements)
            .filter(|cases| cases.first().and_then(label) == Some(0))
            .unwrap_or_default();
        let steps: Vec<_> =
            cases.iter().map(|case| (label(case).unwrap_or(-1), self.code.new_block())).collect();
        let (sent, outer) = (self.code.variable(None), self.code.handler());
        let has_operations = !matches!(statements, [Statement::WhileStatement(_)]);
        let machine = Machine {
            context: context.symbol_id(),
            steps: steps.clone(),
            next: None,
            sent,
            depth: self.frame.enclosing.len(),
            has_operations,
        };
        let enclosing = self.frame.machine.replace(machine);
        let handlers: Vec<_> = catch_labels(call, cases)
            .into_iter()
            .map(|label| (label, self.code.new_block()))
            .collect();
        for (index, (case, &(label, block))) in cases.iter().zip(&steps).enumerate() {
            let later = handlers.iter().filter(|handler| handler.0 > label);
            self.code.jump(block);
            self.code.set_handler(
                later.min_by_key(|handler| handler.0).map(|handler| handler.1).or(outer),
            );
            self.code.start(block);
            self.go_on_at(steps.get(index + 1).map(|next| next.1));
            self.block(&case.consequent);
        }
        if cases.is_empty() {
            self.block(statements);
        }
        self.code.set_handler(outer);
        self.resume_at(None, span);
        for (label, handler) in handlers {
            self.code.start(handler);
            self.code.push(Some(sent), Op::Catch, span);
            self.resume_at(self.step(Some(label)), span);
        }
        self.frame.machine = enclosing;
    }

    fn step(&self, label: Option<i64>) -> Option<BlockId> {
        let steps = &self.frame.machine.as_ref()?.steps;
        steps.iter().find(|step| Some(step.0) == label).map(|step| step.1)
    }

    fn go_on_at(&mut self, next: Option<BlockId>) {
        self.frame.machine.iter_mut().for_each(|machine| machine.next = next);
    }

    fn resume_at(&mut self, step: Option<BlockId>, span: Span) {
        match step {
            Some(step) => self.code.jump(step),
            None => self.leave_function(None, span),
        }
    }

    /// The member of the machine's context that this is.
    fn context_member(&self, expr: Expr<'a>) -> Option<&'a str> {
        let context = self.frame.machine.as_ref()?.context;
        member(expr)
            .filter(|member| self.survey.symbol(member.0) == Some(context))
            .map(|member| member.1)
    }

    /// What the machine was resumed with, if the expression asks for that.
    pub(super) fn sent_value(&mut self, expr: Expr<'a>) -> Option<Operand> {
        let sent = self.frame.machine.as_ref()?.sent;
        let name = self.context_member(as_call(expr).map_or(expr, |call| &call.callee))?;
        matches!(name, "sent" | "catch" | "v")
            .then(|| self.code.value(Op::Copy(Operand::Var(sent)), span_of(expr)))
    }

    /// Follows `context.next = label`.
    pub(super) fn note_next_step(&mut self, assignment: &'a AssignmentExpression<'a>) {
        let Some(machine) = &self.frame.machine else { return };
        if let Some(target) = assignment.left.as_member_expression()
            && matches!(target.static_property_name(), Some("next" | "n"))
            && self.survey.symbol(target.object()) == Some(machine.context)
        {
            self.go_on_at(self.step(number(&assignment.right)));
        }
    }

    /// False for a `break` that is the program's own.
    pub(super) fn break_step(&mut self, span: Span) -> bool {
        let machine = self
            .frame
            .machine
            .as_ref()
            .filter(|machine| machine.depth == self.frame.enclosing.len());
        machine.map(|machine| machine.next).map(|next| self.resume_at(next, span)).is_some()
    }

    /// False outside a machine.
    pub(super) fn return_from_step(&mut self, result: Expr<'a>, span: Span) -> bool {
        let Some(&Machine { next, sent, has_operations, .. }) = self.frame.machine.as_ref() else {
            return false;
        };
        let (operation, operand) =
            match (elements(result).filter(|_| has_operations), as_call(result)) {
                (Some(mut parts), _) => (parts.next().and_then(number), parts.next()),
                (_, Some(call)) if let Some(method) = self.context_member(&call.callee) => {
                    match (method, argument(call, 0).and_then(string)) {
                        ("stop", _) | ("abrupt", Some("return")) => {
                            (Some(RETURN), argument(call, 1))
                        }
                        ("abrupt", _) => (Some(JUMP), argument(call, 1)),
                        ("a", _) => (argument(call, 0).and_then(number), argument(call, 1)),
                        ("delegateYield" | "d", _) => (Some(YIELD_ALL), argument(call, 0)),
                        _ => (None, None),
                    }
                }
                _ => (None, Some(bare(result))),
            };
        match (operation, operand) {
            (Some(RETURN), _) => self.leave_function(operand, span),
            (Some(JUMP), _) => self.resume_at(self.step(operand.and_then(number)), span),
            (_, Some(yielded)) => {
                let value = self.expression(yielded);
                let value = self.emit(value, operation == Some(YIELD_ALL), span);
                self.code.push(Some(sent), Op::Copy(value), span);
                self.resume_at(next, span);
            }
            (_, None) => self.resume_at(next, span),
        }
        true
    }
}
