//! Turns calls of compilers' helpers back into what they were compiled from.

use dyetrace_ir::{Argument, ArgumentKind, Callee, Collection, FunctionKind, Op, Operand, name};
use oxc_ast::ast::CallExpression;

use super::Lowerer;
use crate::span_of;
use crate::syntax::{
    Expr, Helper, argument, as_call, as_object, elements, helper, helper_call, member, property,
    wrapped_body,
};

impl<'a> Lowerer<'a> {
    /// `None` leaves the call to be lowered like any other.
    pub(super) fn compiled_call(&mut self, call: &'a CallExpression<'a>) -> Option<Operand> {
        let Some(helper) = helper(call) else { return self.compiled_super_call(call) };
        let (first, second, span) = (argument(call, 0)?, argument(call, 1), span_of(call));
        Some(match helper {
            Helper::Identity => {
                let value = self.expression(first);
                self.arguments(&call.arguments[1..]);
                value
            }
            Helper::Check | Helper::BaseOf => self.unknown(),
            Helper::MakeAsync => self.expression(first),
            Helper::RunAsync => {
                let body = self.expression(argument(call, call.arguments.len() - 1)?);
                let arguments = [self.expression(first), self.or_null(second)];
                self.call_method(body, name!("apply"), &arguments, span)
            }
            Helper::Assign => {
                let (receiver, arguments) =
                    (self.read_global("Object", span), self.arguments(&call.arguments));
                self.finish_call(
                    (Callee::Method { receiver, name: name!("assign"), after: None }, None),
                    arguments,
                    span,
                )
            }
            Helper::Without => {
                let keys: Vec<Operand> =
                    second.and_then(elements)?.map(|key| self.expression(key)).collect();
                let object = self.expression(first);
                self.without(object, &keys, span)
            }
            Helper::Concatenate => {
                let collection = self.code.value(Op::New(Collection::List), span);
                for part in call
                    .arguments
                    .iter()
                    .filter_map(|each| each.as_expression())
                    .filter(|each| !each.is_literal())
                {
                    let source = self.expression(part);
                    self.code.effect(Op::Extend { collection, source }, span);
                }
                collection
            }
            Helper::SetField => {
                let [object, key, value] =
                    [Some(first), second, argument(call, 2)].map(|part| self.or_null(part));
                self.code.effect(
                    Op::Store { object, key, access: dyetrace_ir::Access::Property, value },
                    span,
                );
                object
            }
            Helper::GetPrivate | Helper::SetPrivate => self.private_access(helper, call)?,
            Helper::Inherit => {
                let class = self.own_class(self.survey.symbol(first))?;
                self.inherit(class, second?, span);
                self.null()
            }
            Helper::DefineMembers => self.define_members(call, first)?,
            Helper::CallBase => {
                let spread = argument(call, 2).map(|all| Argument {
                    kind: ArgumentKind::Spread,
                    value: self.expression(all),
                });
                self.call_base(spread.into_iter().collect(), call)
            }
            Helper::Decorate => self.or_null(second),
            Helper::ExportAll | Helper::Export | Helper::ExportedObject => {
                self.compiled_export(helper, call)?
            }
            Helper::StateMachine => return None,
        })
    }

    /// A private field, by the variable that stands for it: `_Account_email` is `#email`.
    fn private_access(&mut self, helper: Helper, call: &'a CallExpression<'a>) -> Option<Operand> {
        let (storage, span) =
            (argument(call, 1)?.get_identifier_reference()?.name.as_str(), span_of(call));
        let storage = storage.trim_start_matches('_');
        let class_end = storage.find('_').filter(|_| storage.starts_with(char::is_uppercase));
        let name = format!("#{}", &storage[class_end.map_or(0, |end| end + 1)..]);
        // A private method is kept in the variable that comes last.
        if let (Helper::GetPrivate, Some(method)) = (helper, argument(call, 3)) {
            return Some(self.expression(method));
        }
        let object = self.expression(argument(call, 0)?);
        if helper == Helper::GetPrivate {
            return Some(self.load(object, &name, span));
        }
        let value = self.or_null(argument(call, 2));
        self.store(object, &name, value, span);
        Some(value)
    }

    fn define_members(&mut self, call: &'a CallExpression<'a>, class: Expr<'a>) -> Option<Operand> {
        let class = self.own_class(self.survey.symbol(class))?;
        for (position, kind) in [(1, FunctionKind::Plain), (2, FunctionKind::OnClass)] {
            for descriptor in argument(call, position)
                .and_then(elements)
                .into_iter()
                .flatten()
                .filter_map(as_object)
            {
                self.define_described(class, kind, property(descriptor, "key"), descriptor);
            }
        }
        Some(self.class_value(class, span_of(call)))
    }

    /// `_super.call(this, …)`, where a helper has looked up the base.
    fn compiled_super_call(&mut self, call: &'a CallExpression<'a>) -> Option<Operand> {
        let (base, method) =
            member(&call.callee).filter(|callee| matches!(callee.1, "call" | "apply"))?;
        let is_base = helper_call(base, Helper::BaseOf).is_some()
            || self
                .survey
                .symbol(base)
                .is_some_and(|base| self.survey.base_constructors.contains(&base));
        if !is_base || self.frame.class.is_none() {
            return None;
        }
        let mut arguments = self.arguments(call.arguments.get(1..)?);
        arguments
            .iter_mut()
            .filter(|_| method == "apply")
            .for_each(|all| all.kind = ArgumentKind::Spread);
        Some(self.call_base(arguments, call))
    }

    fn call_base(&mut self, arguments: Vec<Argument>, call: &CallExpression<'_>) -> Operand {
        let base = self.base_constructor(span_of(call));
        self.finish_call((base, None), arguments, span_of(call));
        self.this(span_of(call))
    }

    /// `return helper(function () { … })`, as the statements of that function. False for any other
    /// result.
    pub(super) fn return_wrapped(&mut self, result: Expr<'a>) -> bool {
        let Some((call, function)) =
            as_call(result).and_then(|call| Some((call, wrapped_body(call)?)))
        else {
            return false;
        };
        let statements = function.body.as_ref().map_or(&[][..], |body| &body.statements);
        self.declare_unset(function.scope_id());
        if helper(call) == Some(Helper::RunAsync) {
            self.frame.is_async = true;
            self.block(statements);
        } else {
            self.state_machine(call, function, statements);
        }
        self.return_statement(None, span_of(call));
        true
    }
}
