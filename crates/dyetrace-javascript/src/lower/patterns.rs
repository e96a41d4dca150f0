//! Destructuring, in declarations and in assignments.

use dyetrace_ir::{Access, Op, Operand, Span};
use oxc_ast::ast::{
    AssignmentTarget, AssignmentTargetMaybeDefault, AssignmentTargetProperty, BindingPattern,
    LogicalOperator,
};

use super::Lowerer;
use crate::span_of;
use crate::syntax::Expr;

impl<'a> Lowerer<'a> {
    pub(super) fn declare(&mut self, pattern: &'a BindingPattern<'a>, value: Operand) {
        match pattern {
            BindingPattern::BindingIdentifier(name) => self.bind(name, value),
            BindingPattern::AssignmentPattern(defaulted) => {
                let value = self.or_default(value, &defaulted.right);
                self.declare(&defaulted.left, value);
            }
            BindingPattern::ArrayPattern(array) => {
                for (index, element) in array.elements.iter().enumerate() {
                    if let Some(element) = element {
                        let part = self.position(value, index, span_of(element));
                        self.declare(element, part);
                    }
                }
                if let Some(rest) = &array.rest {
                    let tail = self.tail(value, array.elements.len(), span_of(&**rest));
                    self.declare(&rest.argument, tail);
                }
            }
            BindingPattern::ObjectPattern(object) => {
                let mut taken = Vec::new();
                for property in &object.properties {
                    let key = self.key(&property.key);
                    let part = self.take(value, key, &mut taken, span_of(&property.key));
                    self.declare(&property.value, part);
                }
                if let Some(rest) = &object.rest {
                    let others = self.without(value, &taken, span_of(&**rest));
                    self.declare(&rest.argument, others);
                }
            }
        }
    }

    pub(super) fn assign(&mut self, target: &'a AssignmentTarget<'a>, value: Operand) {
        match target {
            AssignmentTarget::ArrayAssignmentTarget(array) => {
                for (index, element) in array.elements.iter().enumerate() {
                    if let Some(element) = element {
                        let part = self.position(value, index, span_of(element));
                        self.assign_or_default(element, part);
                    }
                }
                if let Some(rest) = &array.rest {
                    let tail = self.tail(value, array.elements.len(), span_of(&**rest));
                    self.assign(&rest.target, tail);
                }
            }
            AssignmentTarget::ObjectAssignmentTarget(object) => {
                let mut taken = Vec::new();
                object
                    .properties
                    .iter()
                    .for_each(|each| self.assign_property(each, value, &mut taken));
                if let Some(rest) = &object.rest {
                    let others = self.without(value, &taken, span_of(&**rest));
                    self.assign(&rest.target, others);
                }
            }
            simple => {
                let place = self.target(simple.to_simple_assignment_target());
                self.put(place, value, span_of(simple));
            }
        }
    }

    fn assign_property(
        &mut self,
        property: &'a AssignmentTargetProperty<'a>,
        object: Operand,
        taken: &mut Vec<Operand>,
    ) {
        match property {
            AssignmentTargetProperty::AssignmentTargetPropertyIdentifier(short) => {
                let (key, span) =
                    ((self.text(&short.binding.name), Access::Attribute), span_of(&short.binding));
                let part = self.take(object, key, taken, span);
                let part =
                    short.init.iter().fold(part, |part, default| self.or_default(part, default));
                self.put(self.variable_target(&short.binding), part, span);
            }
            AssignmentTargetProperty::AssignmentTargetPropertyProperty(long) => {
                let key = self.key(&long.name);
                let part = self.take(object, key, taken, span_of(&long.name));
                self.assign_or_default(&long.binding, part);
            }
        }
    }

    fn assign_or_default(&mut self, target: &'a AssignmentTargetMaybeDefault<'a>, value: Operand) {
        match target {
            AssignmentTargetMaybeDefault::AssignmentTargetWithDefault(defaulted) => {
                let value = self.or_default(value, &defaulted.init);
                self.assign(&defaulted.binding, value);
            }
            plain => self.assign(plain.to_assignment_target(), value),
        }
    }

    pub(super) fn or_default(&mut self, value: Operand, default: Expr<'a>) -> Operand {
        self.short_circuit(LogicalOperator::Coalesce, value, span_of(default), |this| {
            this.expression(default)
        })
    }

    fn position(&mut self, object: Operand, index: usize, span: Span) -> Operand {
        let key = self.int(index as i64);
        self.code.value(Op::Load { object, key, access: Access::Position }, span)
    }

    fn tail(&mut self, object: Operand, start: usize, span: Span) -> Operand {
        let (start, end) = (self.int(start as i64), self.null());
        self.code.value(Op::Slice { object, start, end }, span)
    }

    fn take(
        &mut self,
        object: Operand,
        (key, access): (Operand, Access),
        taken: &mut Vec<Operand>,
        span: Span,
    ) -> Operand {
        taken.push(key);
        self.code.value(Op::Load { object, key, access }, span)
    }

    /// A copy of the object that lacks these keys.
    pub(super) fn without(&mut self, source: Operand, keys: &[Operand], span: Span) -> Operand {
        let object = self.code.value(Op::Record, span);
        self.code.effect(Op::Extend { collection: object, source }, span);
        for &key in keys {
            self.code.effect(Op::Delete { object, key, access: Access::Property }, span);
        }
        object
    }
}
