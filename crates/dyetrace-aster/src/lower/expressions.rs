//! Expressions.

use dyetrace_ir::{Access, Argument, ArgumentKind, Callee, Collection, Op, Operand, Span, UnaryOp};

use super::Lowerer;
use crate::ast::{Expression, ExpressionKind, Operator, Suffix, Word};

impl<'a> Lowerer<'a> {
    pub(super) fn expression(&mut self, expression: &'a Expression) -> Operand {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Literal(literal) => self.constant(*literal),
            ExpressionKind::Path(path) => self.path(path),
            ExpressionKind::Suffixed(base, suffixes) => self.suffixed(base, suffixes, span.start),
            ExpressionKind::Operations(first, rest) => {
                let first = self.expression(first);
                rest.iter().fold(first, |left, (operator, right)| {
                    self.operation(left, *operator, right, Span { end: right.span.end, ..span })
                })
            }
            ExpressionKind::Not(operand) => self.unary(UnaryOp::Not, operand, span),
            ExpressionKind::Negate(operand) => self.unary(UnaryOp::Negate, operand, span),
            ExpressionKind::Conditional { arms, otherwise } => {
                let result = self.frame.code.variable(None);
                self.choose(arms, &**otherwise, |lowerer, arm| {
                    let value = lowerer.expression(arm);
                    lowerer.frame.code.push(Some(result), Op::Copy(value), arm.span);
                });
                Operand::Var(result)
            }
            ExpressionKind::List(elements) => {
                let collection = self.frame.code.value(Op::New(Collection::List), span);
                for element in elements {
                    let value = self.expression(element);
                    self.frame.code.effect(Op::Append { collection, value }, element.span);
                }
                collection
            }
            ExpressionKind::Entries(entries) => self.entries(entries, span),
            ExpressionKind::Construct(path, fields) => self.construct(path, fields, span),
            ExpressionKind::Wrap(wrapper, inside) => {
                let inside = self.expression(inside);
                self.wrap(*wrapper, inside, span)
            }
            ExpressionKind::Lambda(function) => self.lambda(function),
        }
    }

    fn unary(&mut self, op: UnaryOp, operand: &'a Expression, span: Span) -> Operand {
        let operand = self.expression(operand);
        self.frame.code.value(Op::Unary(op, operand), span)
    }

    fn operation(
        &mut self,
        left: Operand,
        operator: Operator,
        right: &'a Expression,
        span: Span,
    ) -> Operand {
        let (Operator::Plain(op) | Operator::Negated(op)) = operator else {
            return self.logical(left, matches!(operator, Operator::And), right, span);
        };
        let right = self.expression(right);
        let value = self.frame.code.value(Op::Binary(op, left, right), span);
        match operator {
            Operator::Negated(_) => self.frame.code.value(Op::Unary(UnaryOp::Not, value), span),
            _ => value,
        }
    }

    /// `and` and `or` give a truth value, never one of their operands.
    fn logical(
        &mut self,
        left: Operand,
        is_and: bool,
        right: &'a Expression,
        span: Span,
    ) -> Operand {
        let code = &mut self.frame.code;
        let (is_false, done) = (code.variable(None), code.new_block());
        code.push(Some(is_false), Op::Unary(UnaryOp::Not, left), span);
        code.guard(if is_and { left } else { Operand::Var(is_false) }, done, span);
        let right = self.expression(right);
        let code = &mut self.frame.code;
        code.push(Some(is_false), Op::Unary(UnaryOp::Not, right), span);
        code.start(done);
        code.value(Op::Unary(UnaryOp::Not, Operand::Var(is_false)), span)
    }

    fn entries(&mut self, entries: &'a [(Word, Expression)], span: Span) -> Operand {
        let record = self.frame.code.value(Op::Record, span);
        for (key, value) in entries {
            let value = self.expression(value);
            self.set_field(record, *key, value);
        }
        record
    }

    fn construct(
        &mut self,
        path: &[Word],
        fields: &'a [(Word, Expression)],
        span: Span,
    ) -> Operand {
        // A type that nothing in sight defines still keeps its fields apart.
        if let [name] = path
            && !self.records.contains(&name.name)
            && self.module.wildcard_imports.is_empty()
        {
            return self.entries(fields, span);
        }
        let class = Callee::Value(self.path(path));
        let arguments = fields.iter().map(|(name, value)| self.argument(Some(*name), value));
        let call = Op::Call(class, arguments.collect());
        self.frame.code.value(call, span)
    }

    fn argument(&mut self, keyword: Option<Word>, value: &'a Expression) -> Argument {
        let kind =
            keyword.map_or(ArgumentKind::Positional, |word| ArgumentKind::Keyword(word.name));
        Argument { kind, value: self.expression(value) }
    }

    fn suffixed(
        &mut self,
        base: &'a Expression,
        suffixes: &'a [(Suffix, u32)],
        start: u32,
    ) -> Operand {
        let (mut value, fields) = match &base.kind {
            ExpressionKind::Path(path) => self.path_start(path),
            _ => (self.expression(base), &[][..]),
        };
        // A field is read only once it is clear that it is not called.
        let mut member = None;
        for &field in fields {
            value = self.read_member(value, member.replace(field), start);
        }
        for (suffix, end) in suffixes {
            let span = Span { start, end: *end };
            value = match suffix {
                Suffix::Field(field) => self.read_member(value, member.replace(*field), start),
                Suffix::Index(index) => {
                    let object = self.read_member(value, member.take(), start);
                    let key = self.expression(index);
                    self.frame.code.value(Op::Load { object, key, access: Access::Property }, span)
                }
                Suffix::Call(arguments) => {
                    let callee = member.take().map_or(Callee::Value(value), |method| {
                        Callee::Method { receiver: value, name: method.name, after: None }
                    });
                    let arguments =
                        arguments.iter().map(|(name, value)| self.argument(*name, value));
                    let call = Op::Call(callee, arguments.collect());
                    self.frame.code.value(call, span)
                }
            };
        }
        self.read_member(value, member, start)
    }

    fn read_member(&mut self, object: Operand, member: Option<Word>, start: u32) -> Operand {
        member.map_or(object, |word| self.field(object, word.name, Span { start, ..word.span }))
    }
}
