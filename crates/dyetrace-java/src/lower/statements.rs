//! Statements and loops.

use dyetrace_ir::{BlockId, Op, TypeExpr, UnaryOp};
use dyetrace_syntax::Node;

use super::Lowerer;
use super::jumps::{Construct, Exit};
use super::lambdas::arity_expected_by;
use crate::syntax::{Declared, segments};

impl<'t> Lowerer<'t> {
    pub(super) fn statement(&mut self, node: Node<'t>) {
        let span = node.span();
        match node.kind() {
            "expression_statement" if node.child(0).kind() == "switch_expression" => {
                self.statement(node.child(0))
            }
            "expression_statement" => _ = self.expression(node.child(0)),
            "block" => self.scoped(|this| node.children().for_each(|each| this.statement(each))),
            "local_variable_declaration" => {
                Declared::all_in(node).for_each(|each| self.variable(each))
            }
            "if_statement" => self.if_statement(node),
            "return_statement" => {
                let ty = self.code.function.returns.clone().unwrap_or(TypeExpr::Unknown);
                let value = if node.child(0).exists() {
                    self.expression_as(node.child(0), &ty)
                } else {
                    self.null()
                };
                self.leave(Exit::Return, value, span);
            }
            "throw_statement" => {
                let exception = self.expression(node.child(0));
                self.code.terminate(Op::Throw(exception), span);
            }
            "while_statement" | "do_statement" | "for_statement" => {
                self.scoped(|this| this.conditional_loop(node))
            }
            "enhanced_for_statement" => self.scoped(|this| this.for_each(node)),
            "break_statement" | "continue_statement" => self.jump_statement(node),
            "yield_statement" => self.yield_value(node.child(0)),
            "labeled_statement" => self
                .within(Construct::Labelled(node.child(0).text()), |this, _| {
                    this.statement(node.child(1))
                }),
            "switch_expression" => _ = self.switch(node, false),
            "try_statement" | "try_with_resources_statement" => self.try_statement(node),
            "assert_statement" => self.assertion(node),
            // What could be made out of broken code still counts.
            "synchronized_statement" | "ERROR" => {
                node.children().for_each(|each| self.statement(each))
            }
            _ => match self
                .outline
                .declared_by(node)
                .filter(|_| crate::outline::is_class_declaration(node))
            {
                Some(class) => _ = self.class_definition(class),
                None => _ = self.expression(node),
            },
        }
    }

    fn variable(&mut self, declared: Declared<'t>) {
        if declared.value.kind() != "method_reference" {
            return self.local_declaration(declared);
        }
        let arity = arity_expected_by(segments(declared.ty).last().unwrap_or(&""), 0);
        let function = self.method_reference(declared.value, arity);
        self.define(declared.name, TypeExpr::Unknown, function);
    }

    fn if_statement(&mut self, node: Node<'t>) {
        let (otherwise, alternative) = (self.code.new_block(), node.field("alternative"));
        self.require(node.field("condition"), true, otherwise);
        self.statement(node.field("consequence"));
        if !alternative.exists() {
            return self.code.start(otherwise);
        }
        let after = self.code.new_block();
        self.code.jump(after);
        self.code.start(otherwise);
        self.statement(alternative);
        self.code.start(after);
    }

    /// Assertions are off unless the program is told otherwise, so they guard nothing.
    fn assertion(&mut self, node: Node<'t>) {
        let (is_enabled, after, span) = (self.unknown(), self.code.new_block(), node.span());
        self.code.guard(is_enabled, after, span);
        self.require(node.child(0), false, after);
        let message = self.expression(node.child(1));
        let class = self.global(dyetrace_ir::name!("AssertionError"), span);
        let error = self.call_value(class, super::positional(&[message]), span);
        self.code.terminate(Op::Throw(error), span);
        self.code.start(after);
    }

    /// `before` and `after` come on either side of the body, and get the loop's exit.
    fn repeat(
        &mut self,
        node: Node<'t>,
        before: impl FnOnce(&mut Self, BlockId),
        after: impl FnOnce(&mut Self, BlockId),
    ) {
        let (head, next) = (self.code.new_block(), self.code.new_block());
        self.within(Construct::Loop(next), |this, exit| {
            this.code.start(head);
            before(this, exit);
            this.statement(node.field("body"));
            this.code.start(next);
            after(this, exit);
            this.code.jump(head);
        });
    }

    fn conditional_loop(&mut self, node: Node<'t>) {
        node.fields("init").for_each(|each| self.statement(each));
        let (condition, is_tested_last) = (node.field("condition"), node.kind() == "do_statement");
        let test = |this: &mut Self, exit, is_due: bool| {
            if is_due && condition.exists() {
                this.require(condition, true, exit);
            }
        };
        self.repeat(
            node,
            |this, exit| test(this, exit, !is_tested_last),
            |this, exit| {
                node.fields("update").for_each(|each| this.statement(each));
                test(this, exit, is_tested_last);
            },
        );
    }

    fn for_each(&mut self, node: Node<'t>) {
        let declared = Declared::new(node, node);
        let (iterable, span) = (self.expression(declared.value), declared.value.span());
        let take = |this: &mut Self, exit| {
            let has_next = this.code.value(Op::Unary(UnaryOp::HasNext, iterable), span);
            this.code.guard(has_next, exit, span);
            let (element, ty) =
                (this.code.value(Op::Element(iterable), span), this.type_of(&declared));
            this.define(declared.name, ty, element);
        };
        self.repeat(node, take, |_, _| {});
    }
}
