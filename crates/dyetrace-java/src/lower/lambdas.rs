//! Lambdas, and method references as the lambdas that they stand for.

use dyetrace_ir::{
    Argument, ArgumentKind, Callee, Function, Name, Op, Operand, ParameterKind, Span, TypeExpr,
    name,
};
use dyetrace_syntax::Node;

use super::{Lowerer, positional};
use crate::outline::parameter_count;
use crate::syntax::{Declared, has_modifier, segments};

/// How many arguments a function gets from the method or the interface that it is given to. That
/// is in a declaration which may not be at hand, so the JDK's names are all there is to go by.
pub(super) fn arity_expected_by(taker: &str, position: usize) -> usize {
    match (taker, position) {
        (
            "Runnable"
            | "Callable"
            | "Supplier"
            | "Thread"
            | "FutureTask"
            | "execute"
            | "submit"
            | "schedule"
            | "scheduleAtFixedRate"
            | "scheduleWithFixedDelay"
            | "runAsync"
            | "supplyAsync"
            | "thenRun"
            | "orElseGet"
            | "orElseThrow"
            | "toCollection"
            | "withInitial"
            | "generate"
            | "fromCallable",
            _,
        )
        | ("ifPresentOrElse", 1) => 0,
        (
            "BiFunction" | "BiConsumer" | "BiPredicate" | "BinaryOperator" | "Comparator"
            | "reduce" | "merge" | "sort" | "sorted" | "thenCombine" | "whenComplete",
            _,
        ) => 2,
        _ => 1,
    }
}

impl<'t> Lowerer<'t> {
    fn anonymous_function(&mut self, span: Span, body: impl FnOnce(&mut Self)) -> Operand {
        self.frame.lambda_count += 1;
        let own = format!("<lambda{}>", self.frame.lambda_count);
        let name =
            Some(self.code.function.name.map_or_else(|| Name::new(&own), |outer| outer.dot(&own)));
        self.function(Function { name, span, ..Function::default() }, body)
    }

    pub(super) fn lambda(&mut self, node: Node<'t>) -> Operand {
        self.anonymous_function(node.span(), |this| {
            Declared::parameters(node.field("parameters"))
                .for_each(|each| _ = this.parameter(&each));
            match node.field("body") {
                body if body.kind() == "block" => this.statement(body),
                body => {
                    let result = this.expression(body);
                    this.code.terminate(Op::Return(result), body.span());
                }
            }
        })
    }

    pub(super) fn method_reference(&mut self, node: Node<'t>, expected: usize) -> Operand {
        let (target, span) = (node.child(0), node.span());
        let method = node.text().rsplit([':', '>']).next().unwrap_or_default().trim();
        let is_on_class = method == "new" || self.names_class(target);
        let arity = self.declared_arity(target, method, is_on_class, expected).unwrap_or(expected);
        self.anonymous_function(span, |this| {
            let given: Vec<Operand> = (0..arity).map(|_| this.unnamed_parameter(span)).collect();
            let result = match target.kind() {
                "array_type" => this.unknown(),
                _ if is_on_class => this.call_through_class(target, method, &given, span),
                kind => {
                    let after = this.class.filter(|_| kind == "super");
                    let (receiver, name) =
                        (this.expression(target), Name::new(method).with_arity(arity));
                    this.code.value(
                        Op::Call(
                            Callee::Method { receiver, name, after },
                            positional(&given).into(),
                        ),
                        span,
                    )
                }
            };
            this.code.terminate(Op::Return(result), span);
        })
    }

    /// That of the method, if it is in this file and no overload has the expected one.
    fn declared_arity(
        &self,
        target: Node<'t>,
        method: &str,
        is_on_class: bool,
        expected: usize,
    ) -> Option<usize> {
        let class = if target.kind() == "this" {
            self.class
        } else {
            self.class_in_file(&segments(target), target)
        };
        let overloads = self.outline.classes[class?].methods(method).iter();
        let arities = overloads.map(|&each| {
            parameter_count(each) + usize::from(is_on_class && !has_modifier(each, "static"))
        });
        arities.min_by_key(|&arity| arity != expected)
    }

    fn unnamed_parameter(&mut self, span: Span) -> Operand {
        let var = self.code.variable(None);
        self.add_parameter(var, name!("_"), ParameterKind::PositionalOnly, TypeExpr::Unknown, span);
        Operand::Var(var)
    }

    fn call_through_class(
        &mut self,
        ty: Node<'t>,
        method: &str,
        given: &[Operand],
        span: Span,
    ) -> Operand {
        let class = self.class_value(ty);
        match given {
            _ if method == "new" => self.call_value(class, positional(given), span),
            [] => self.call_method(class, method, given, span),
            [receiver, rest @ ..] => {
                let mut arguments = positional(rest);
                arguments.push(Argument {
                    kind: ArgumentKind::Keyword(Callee::or_static_in()),
                    value: class,
                });
                let name = Name::new(method).with_arity(rest.len());
                let callee = Callee::Method { receiver: *receiver, name, after: None };
                self.code.value(Op::Call(callee, arguments.into()), span)
            }
        }
    }
}
