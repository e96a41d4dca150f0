//! Assignment, compound assignment, `++` and `--`.

use dyetrace_ir::{Access, Op, Operand, Span};
use oxc_ast::ast::{
    AssignmentExpression, AssignmentOperator, BinaryOperator, IdentifierReference,
    MemberExpression, SimpleAssignmentTarget, UpdateExpression, UpdateOperator,
};
use oxc_semantic::SymbolId;

use super::Lowerer;
use crate::span_of;
use crate::syntax::{Helper, argument, bare, helper_call};

/// A target whose object and key have been evaluated.
#[derive(Clone, Copy)]
pub(super) enum Target<'a> {
    Variable(SymbolId),
    Global(&'a str),
    Member(Operand, Operand, Access),
    Invalid,
}

impl<'a> Lowerer<'a> {
    pub(super) fn assignment(&mut self, assignment: &'a AssignmentExpression<'a>) -> Operand {
        let span = span_of(&assignment.left);
        let Some(left) = assignment.left.as_simple_assignment_target() else {
            let value = self.expression(&assignment.right);
            let value = self.pin(value, span);
            self.assign(&assignment.left, value);
            return value;
        };
        if assignment.operator != AssignmentOperator::Assign {
            return self.compound_assignment(left, assignment);
        }
        self.annotatable.push((span, assignment.span.end));
        self.note_next_step(assignment);
        if let Some(value) =
            self.assign_export(assignment).or_else(|| self.assign_class_member(assignment))
        {
            return value;
        }
        let (target, name) = (self.target(left), left.get_identifier_name());
        let value = match (left.as_member_expression().map(|member| bare(member.object())), name) {
            (Some(oxc_ast::ast::Expression::Identifier(owner)), Some(name)) => {
                self.named(&assignment.right, Some(&format!("{}.{name}", owner.name)))
            }
            _ => self.named(&assignment.right, name),
        };
        // `A = __decorate([…], A)` leaves the class as it is.
        let decorated =
            helper_call(&assignment.right, Helper::Decorate).and_then(|call| argument(call, 1));
        if !matches!(target, Target::Variable(symbol) if decorated.and_then(|class| self.survey.symbol(class)) == Some(symbol))
        {
            self.put(target, value, span);
        }
        value
    }

    fn compound_assignment(
        &mut self,
        left: &'a SimpleAssignmentTarget<'a>,
        assignment: &'a AssignmentExpression<'a>,
    ) -> Operand {
        let (target, span) = (self.target(left), span_of(assignment));
        let old = self.get(target, span_of(left));
        if let Some(operator) = assignment.operator.to_logical_operator() {
            return self.short_circuit(operator, old, span, |this| {
                let value = this.expression(&assignment.right);
                this.put(target, value, span_of(left));
                value
            });
        }
        let operator = assignment.operator.to_binary_operator().unwrap_or(BinaryOperator::Addition);
        let operand = self.expression(&assignment.right);
        let value = self.operate(operator, old, operand, span);
        self.put(target, value, span_of(left));
        value
    }

    pub(super) fn update(&mut self, update: &'a UpdateExpression<'a>) -> Operand {
        let (target, span) = (self.target(&update.argument), span_of(update));
        let (old, one) = (self.get(target, span), self.int(1));
        let old = self.pin(old, span);
        let operator = match update.operator {
            UpdateOperator::Increment => BinaryOperator::Addition,
            UpdateOperator::Decrement => BinaryOperator::Subtraction,
        };
        let new = self.operate(operator, old, one, span);
        self.put(target, new, span);
        if update.prefix { new } else { old }
    }

    pub(super) fn target(&mut self, target: &'a SimpleAssignmentTarget<'a>) -> Target<'a> {
        let cast = target.get_expression().map(bare);
        match (
            target,
            target.as_member_expression().or(cast.and_then(|inner| inner.as_member_expression())),
        ) {
            (SimpleAssignmentTarget::AssignmentTargetIdentifier(name), _) => {
                self.variable_target(name)
            }
            (_, Some(member)) => self.member_target(member),
            _ => cast
                .and_then(|inner| inner.get_identifier_reference())
                .map_or(Target::Invalid, |name| self.variable_target(name)),
        }
    }

    pub(super) fn variable_target(&self, name: &IdentifierReference<'a>) -> Target<'a> {
        match self.survey.referent(name) {
            Some(symbol) => Target::Variable(symbol),
            // `exports = module.exports = …` keeps the two the same.
            None if name.name == "exports" => Target::Invalid,
            None => Target::Global(name.name.as_str()),
        }
    }

    fn member_target(&mut self, member: &'a MemberExpression<'a>) -> Target<'a> {
        match member.static_property_name() {
            Some(name) if self.survey.is_global_object(bare(member.object())) => {
                Target::Global(name)
            }
            _ => match self.place(member) {
                (object, key, Access::Super(_)) => Target::Member(object, key, Access::Attribute),
                (object, key, access) => Target::Member(object, key, access),
            },
        }
    }

    fn get(&mut self, target: Target<'_>, span: Span) -> Operand {
        match target {
            Target::Variable(symbol) => self.read(symbol, span),
            Target::Global(name) => self.read_global(name, span),
            Target::Member(object, key, access) => {
                self.code.value(Op::Load { object, key, access }, span)
            }
            Target::Invalid => self.unknown(),
        }
    }

    pub(super) fn put(&mut self, target: Target<'_>, value: Operand, span: Span) {
        match target {
            Target::Variable(symbol) => self.write(symbol, value, span),
            Target::Global(name) => self.write_global(name, value, span),
            Target::Member(object, key, access) => {
                self.code.effect(Op::Store { object, key, access, value }, span)
            }
            Target::Invalid => {}
        }
    }
}
