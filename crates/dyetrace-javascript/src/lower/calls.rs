//! Calls, `new` and tagged templates.

use dyetrace_ir::{Argument, ArgumentKind, Callee, Collection, Name, Op, Operand, Span, name};
use oxc_ast::ast::{self, CallExpression, Expression, NewExpression, TaggedTemplateExpression};
use oxc_span::GetSpan;

use super::Lowerer;
use super::expressions::member_name;
use crate::bindings::Home;
use crate::span_of;
use crate::syntax::{Expr, argument, bare, function_scope, owner_of, string};

fn positional(value: Operand) -> Argument {
    Argument { kind: ArgumentKind::Positional, value }
}

/// A callee, and the receiver that goes before the arguments if it has to.
type Prepared = (Callee, Option<Operand>);

impl<'a> Lowerer<'a> {
    pub(super) fn call(&mut self, call: &'a CallExpression<'a>) -> Operand {
        let span = span_of(call);
        let special = self
            .require_call(call)
            .or_else(|| self.compiled_call(call))
            .or_else(|| self.object_call(call));
        if let Some(result) = special {
            return result;
        }
        let callee = self.callee(&call.callee);
        let arguments = self.arguments(&call.arguments);
        self.pass_to_wrapper(call, &arguments);
        self.finish_call(callee, arguments, span)
    }

    fn callee(&mut self, callee: Expr<'a>) -> Prepared {
        let span = span_of(callee);
        if callee.is_super() {
            return (self.base_constructor(span), None);
        }
        let member = bare(callee).get_member_expr().filter(|_| {
            self.survey.global(callee).is_none() && !self.survey.is_exports(bare(callee))
        });
        let Some(member) = member else { return (Callee::Value(self.expression(callee)), None) };
        match member_name(member) {
            Some(name) if name == name!("default") => {
                (Callee::Value(self.expression(callee)), None)
            }
            Some(name) => {
                let after = self.frame.class.filter(|_| member.object().is_super());
                (Callee::Method { receiver: self.expression(member.object()), name, after }, None)
            }
            None => {
                let (object, key, access) = self.place(member);
                let receiver = self.code.value(Op::Load { object, key, access }, span);
                (Callee::Method { receiver, name: name!("call"), after: None }, Some(object))
            }
        }
    }

    pub(super) fn base_constructor(&mut self, span: Span) -> Callee {
        Callee::Method {
            receiver: self.this(span),
            name: name!("constructor"),
            after: self.frame.class,
        }
    }

    pub(super) fn arguments(&mut self, arguments: &'a [ast::Argument<'a>]) -> Vec<Argument> {
        let lower = |argument: &'a ast::Argument<'a>| match argument {
            ast::Argument::SpreadElement(spread) => {
                Argument { kind: ArgumentKind::Spread, value: self.expression(&spread.argument) }
            }
            _ => positional(self.expression(argument.to_expression())),
        };
        arguments.iter().map(lower).collect()
    }

    pub(super) fn finish_call(
        &mut self,
        (callee, first): Prepared,
        arguments: Vec<Argument>,
        span: Span,
    ) -> Operand {
        let arguments = first.map(positional).into_iter().chain(arguments).collect();
        self.code.value(Op::Call(callee, arguments), span)
    }

    /// The parameters of a function that runs once are the module's variables. Setting them here
    /// says what they hold without a search for callers.
    fn pass_to_wrapper(&mut self, call: &'a CallExpression<'a>, arguments: &[Argument]) {
        let invoked = owner_of(&call.callee, "call");
        let wrapper = bare(invoked.unwrap_or(&call.callee));
        if !function_scope(wrapper).is_some_and(|scope| self.survey.wrappers.contains(&scope)) {
            return;
        }
        let parameters = match wrapper {
            Expression::FunctionExpression(function) => &function.params,
            Expression::ArrowFunctionExpression(arrow) => &arrow.params,
            _ => return,
        };
        let given = arguments.iter().skip(usize::from(invoked.is_some()));
        let given =
            given.take_while(|each| each.kind == ArgumentKind::Positional).map(|each| each.value);
        let missing = std::iter::repeat(self.unknown());
        for (parameter, value) in parameters.items.iter().zip(given.chain(missing)) {
            if let Some(symbol) =
                parameter.pattern.get_binding_identifier().and_then(|name| name.symbol_id.get())
                && let Home::Module(_) = self.bindings.home(symbol)
            {
                self.share(symbol, value, span_of(&parameter.pattern));
            }
        }
    }

    fn require_call(&mut self, call: &'a CallExpression<'a>) -> Option<Operand> {
        let specifier =
            argument(call, 0).and_then(string).filter(|_| self.survey.is_require(&call.callee))?;
        Some(self.import(specifier, span_of(call)))
    }

    pub(super) fn construct(&mut self, new: &'a NewExpression<'a>) -> Operand {
        let class = self.expression(&new.callee);
        let arguments = self.arguments(&new.arguments);
        self.finish_call((Callee::Value(class), None), arguments, span_of(new))
    }

    pub(super) fn tagged_template(&mut self, tagged: &'a TaggedTemplateExpression<'a>) -> Operand {
        let (callee, span) = (self.callee(&tagged.tag), span_of(&tagged.quasi.span()));
        let collection = self.code.value(Op::New(Collection::List), span);
        for quasi in &tagged.quasi.quasis {
            let value = self.text(&quasi.value.cooked.unwrap_or(quasi.value.raw));
            self.code.effect(Op::Append { collection, value }, span);
        }
        let values = tagged.quasi.expressions.iter().map(|each| self.expression(each));
        let arguments = std::iter::once(collection).chain(values).map(positional).collect();
        self.finish_call(callee, arguments, span_of(tagged))
    }

    pub(super) fn call_value(
        &mut self,
        callee: Operand,
        arguments: &[Operand],
        span: Span,
    ) -> Operand {
        self.call_with(Callee::Value(callee), arguments, span)
    }

    pub(super) fn call_method(
        &mut self,
        receiver: Operand,
        name: Name,
        arguments: &[Operand],
        span: Span,
    ) -> Operand {
        self.call_with(Callee::Method { receiver, name, after: None }, arguments, span)
    }

    pub(super) fn call_with(
        &mut self,
        callee: Callee,
        arguments: &[Operand],
        span: Span,
    ) -> Operand {
        self.code.value(Op::Call(callee, arguments.iter().copied().map(positional).collect()), span)
    }
}
