//! Functions, and what they return.

use dyetrace_ir::{
    Argument, ArgumentKind, Callee, Const, Function, FunctionBuilder, FunctionIndex, Name, Op,
    Operand, Parameter, ParameterKind, Span, TypeExpr, name,
};
use rustc_hash::FxHashMap;

use super::{Frame, Lowerer};
use crate::ast::{self, Expression, ExpressionKind, Type, Wrapper};

impl<'a> Frame<'a> {
    pub(super) fn new(index: FunctionIndex, header: Function, result: Option<&'a Type>) -> Self {
        Self {
            index,
            code: FunctionBuilder::new(header),
            result,
            locals: FxHashMap::default(),
            lambda_count: 0,
            outcome: None,
            step_end: None,
        }
    }

    pub(super) fn finish(mut self) -> Function {
        let result = self.outcome.map_or_else(|| self.code.constant(Const::Null), Operand::Var);
        let end = self.code.function.span.end;
        self.code.terminate(Op::Return(result), Span { start: end, end });
        self.code.finish()
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn lambda(&mut self, function: &'a ast::Function) -> Operand {
        self.frame.lambda_count += 1;
        let own = format!("<lambda{}>", self.frame.lambda_count);
        let outer = self.frame.code.function.name;
        self.function(outer.map_or_else(|| Name::new(&own), |outer| outer.dot(&own)), function)
    }

    pub(super) fn function(&mut self, name: Name, function: &'a ast::Function) -> Operand {
        let bindings = || (0..u16::MAX).zip(&function.parameters);
        let parameters = bindings().map(|(_, binding)| Parameter {
            name: binding.name.name,
            kind: ParameterKind::Ordinary,
            declared: self.type_expression(&binding.declared),
            default: None,
        });
        let marker = |marker: &Name| TypeExpr::Named(Name::new(&format!("@{marker}")));
        let header = Function {
            name: Some(name),
            span: function.span,
            parent: Some(self.frame.index),
            parameters: parameters.collect(),
            returns: self.type_expression(&function.result),
            markers: function.markers.iter().map(marker).collect(),
            ..Function::default()
        };
        if function.markers.contains(&name!("safe-pii")) {
            self.module.audited.push(function.span);
        }
        let index = self.module.functions.push(Function::default());
        let inner = Frame::new(index, header, Some(&function.result));
        self.outer.push(std::mem::replace(&mut self.frame, inner));
        let mut given = Vec::new();
        for (position, binding) in bindings() {
            let variable = self.local(binding.name.name);
            self.annotate(binding);
            self.frame.code.push(Some(variable), Op::Parameter(position), binding.name.span);
            given.push(Operand::Var(variable));
        }
        if function.body.is_empty() {
            self.unwritten_body(&given, function);
        }
        self.block(&function.body);
        let outer = self.outer.pop().expect("pushed above");
        self.module.functions[index] = std::mem::replace(&mut self.frame, outer).finish();
        self.frame.code.value(Op::Closure(index), function.span)
    }

    /// A function that is only declared is like a library's: its result may hold its arguments.
    fn unwritten_body(&mut self, given: &[Operand], function: &'a ast::Function) {
        let span = function.span;
        let callee = Callee::Value(self.global(name!("<unwritten>"), span));
        let arguments =
            given.iter().map(|&value| Argument { kind: ArgumentKind::Positional, value });
        let value = self.frame.code.value(Op::Call(callee, arguments.collect()), span);
        let value = self.as_result(value, &function.result, span);
        self.frame.code.terminate(Op::Return(value), span);
    }

    pub(super) fn return_statement(&mut self, value: &'a Expression, span: Span) {
        let value = match self.frame.result {
            Some(declared) => self.returned(value, declared, span),
            None => self.expression(value),
        };
        match self.frame.step_end.zip(self.frame.outcome) {
            Some((end, outcome)) => {
                self.frame.code.push(Some(outcome), Op::Copy(value), span);
                self.frame.code.jump(end);
            }
            None => self.frame.code.terminate(Op::Return(value), span),
        }
    }

    /// In `Result of A and B`, what is declared of `A` holds of an `Ok` and not of an `Err`.
    fn returned(&mut self, value: &'a Expression, declared: &'a Type, span: Span) -> Operand {
        match value.kind {
            ExpressionKind::Literal(Const::Null) => self.expression(value),
            ExpressionKind::Wrap(wrapper @ (Wrapper::Ok | Wrapper::Err), ref inside)
                if let Some(sides) = self.result_sides(declared) =>
            {
                let inside = match sides.get(usize::from(wrapper == Wrapper::Err)) {
                    Some(side) => self.returned(inside, side, span),
                    None => self.expression(inside),
                };
                self.wrap(wrapper, inside, value.span)
            }
            _ => {
                let value = self.expression(value);
                self.as_result(value, declared, span)
            }
        }
    }

    /// Only a variable can be declared personal, so such a result passes through one that has the
    /// function's name.
    fn as_result(&mut self, value: Operand, declared: &'a Type, span: Span) -> Operand {
        let value = self.typed(value, declared, span);
        let Some(pii) = self.pii_within(declared) else { return value };
        self.declare_personal(span, Some(pii));
        let variable = self.frame.code.variable(self.frame.code.function.name);
        self.frame.code.push(Some(variable), Op::Copy(value), span);
        Operand::Var(variable)
    }
}
