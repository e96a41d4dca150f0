//! Calls, `super` and decorators.

use dyetrace_ir::{Argument, ArgumentKind, Callee, ClassIndex, Name, Op, Operand, Span};
use ruff_python_ast::{self as ast, Expr};

use super::Lowerer;
use crate::span_of;

fn positional(values: &[Operand]) -> Box<[Argument]> {
    values.iter().map(|&value| Argument { kind: ArgumentKind::Positional, value }).collect()
}

impl<'a> Lowerer<'a> {
    pub(super) fn call(&mut self, call: &'a ast::ExprCall) -> Operand {
        if let Some(formatted) = self.str_format(call) {
            return formatted;
        }
        if let Some(variables) = self.locals_call(call) {
            return variables;
        }
        if let Some(class) = self.named_tuple(call) {
            return class;
        }
        let callee = match &*call.func {
            Expr::Attribute(method) => {
                let (receiver, after) = self.receiver(&method.value);
                Callee::Method { receiver, name: Name::new(&method.attr), after }
            }
            callee => Callee::Value(self.expression(callee)),
        };
        let mut arguments = Vec::with_capacity(call.arguments.len());
        for argument in &call.arguments.args {
            let spread = argument.is_starred_expr();
            let kind = if spread { ArgumentKind::Spread } else { ArgumentKind::Positional };
            arguments.push(Argument { kind, value: self.expression(argument) });
        }
        for keyword in &call.arguments.keywords {
            let name = keyword.arg.as_ref().map(|name| Name::new(name));
            let kind = name.map_or(ArgumentKind::SpreadKeywords, ArgumentKind::Keyword);
            arguments.push(Argument { kind, value: self.expression(&keyword.value) });
        }
        self.code.value(Op::Call(callee, arguments.into()), span_of(call))
    }

    fn calls_builtin(&self, call: &ast::ExprCall, builtin: &str) -> bool {
        call.func.as_name_expr().is_some_and(|name| name.id == builtin) && self.is_global(builtin)
    }

    /// `locals()` as a map, which is how older code fills templates.
    fn locals_call(&mut self, call: &ast::ExprCall) -> Option<Operand> {
        if !self.calls_builtin(call, "locals") {
            return None;
        }
        let mut names: Vec<&'a str> =
            self.frame.locals.keys().filter(|key| key.0 == self.scope).map(|key| key.1).collect();
        names.sort_unstable();
        let (span, access) = (span_of(call), dyetrace_ir::Access::Item);
        let object = self.code.value(Op::New(dyetrace_ir::Collection::Map), span);
        for name in names {
            let (key, value) = (self.text(name), self.read_name(name, span));
            self.code.effect(Op::Store { object, key, access, value }, span);
        }
        Some(object)
    }

    /// The object before a dot and, for `super()`, the class after which lookup starts.
    pub(super) fn receiver(&mut self, expr: &'a Expr) -> (Operand, Option<ClassIndex>) {
        if let (Expr::Call(call), Some((class, this))) = (expr, self.frame.method)
            && self.calls_builtin(call, "super")
        {
            let receiver = match &*call.arguments.args {
                [_, receiver] => self.expression(receiver),
                _ => self.read_name(this, span_of(call)),
            };
            return (receiver, Some(class));
        }
        (self.expression(expr), None)
    }

    pub(super) fn call_value(
        &mut self,
        callee: Operand,
        values: &[Operand],
        span: Span,
    ) -> Operand {
        self.code.value(Op::Call(Callee::Value(callee), positional(values)), span)
    }

    pub(super) fn call_method(
        &mut self,
        receiver: Operand,
        name: Name,
        values: &[Operand],
        span: Span,
    ) -> Operand {
        let callee = Callee::Method { receiver, name, after: None };
        self.code.value(Op::Call(callee, positional(values)), span)
    }

    /// Applies decorators to `value`, the last one first.
    pub(super) fn decorate(&mut self, mut value: Operand, decorators: &[&'a Expr]) -> Operand {
        for &decorator in decorators.iter().rev() {
            let callee = Callee::Decorator(self.expression(decorator));
            value = self.code.value(Op::Call(callee, positional(&[value])), span_of(decorator));
        }
        value
    }
}
