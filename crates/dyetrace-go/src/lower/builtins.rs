//! The built-in functions that take a type, or that the IR has instructions for.

use dyetrace_ir::{Access, ArgumentKind, Collection, Const, Op, Operand, Span};

use super::Lowerer;
use super::pointers::needs_cell;
use crate::literals::constant;
use crate::syntax::{GoNode, Node};
use crate::types::Type;

impl<'t> Lowerer<'t> {
    pub(super) fn builtin(
        &mut self,
        callee: Node<'t>,
        given: &[Node<'t>],
        span: Span,
    ) -> Option<Operand> {
        Some(match (self.is_undeclared(callee).then(|| callee.text())?, given) {
            ("new", &[argument]) => self.new_variable(argument.bare(), span),
            ("make", &[made, ref sizes @ ..]) => {
                self.make(self.outline.resolve(made), sizes.first().copied(), span)
            }
            ("append", _) => self.append(given, span),
            ("recover", []) => self.recovered(span),
            ("delete", &[map, key]) => {
                let (object, key) = (self.expression(map), self.expression(key));
                self.code.effect(Op::Delete { object, key, access: Access::Item }, span);
                self.null()
            }
            ("panic", &[cause]) => {
                let cause = self.expression(cause);
                self.code.terminate(Op::Throw(cause), span);
                self.null()
            }
            _ => return None,
        })
    }

    /// `new` takes a type or a first value.
    fn new_variable(&mut self, argument: Node<'t>, span: Span) -> Operand {
        let start = argument.selection().map_or(argument, |parts| parts.0);
        let ty = self.outline.resolve(argument);
        if matches!(ty, Type::Unknown) || self.locals.get(start).is_some() {
            return self.expression(argument);
        }
        let zero = self.zero(ty, span);
        if needs_cell(ty) { self.new_cell(zero, span) } else { zero }
    }

    fn make(&mut self, ty: Type<'t>, size: Option<Node<'t>>, span: Span) -> Operand {
        size.into_iter().for_each(|size| _ = self.expression(size));
        let length = match size.and_then(constant) {
            Some(Const::Int(length)) => Some(length),
            _ => None,
        };
        match ty {
            Type::Map(_) => self.code.value(Op::New(Collection::Map), span),
            Type::Channel(_) => self.code.value(Op::New(Collection::Stream), span),
            Type::Slice(element) => self.zeros(self.outline.resolve(element), length, span),
            Type::Text => self.zeros(Type::Unknown, None, span),
            _ => self.zero(ty, span),
        }
    }

    fn append(&mut self, given: &[Node<'t>], span: Span) -> Operand {
        let arguments = self.arguments(given);
        let collection = self.code.value(Op::New(Collection::List), span);
        for (index, argument) in arguments.into_iter().enumerate() {
            let op = match argument.kind {
                ArgumentKind::Positional if index > 0 => {
                    Op::Append { collection, value: argument.value }
                }
                _ => Op::Extend { collection, source: argument.value },
            };
            self.code.effect(op, span);
        }
        collection
    }
}
