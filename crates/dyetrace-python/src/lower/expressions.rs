//! Operators, and the dispatch of every other expression.

use dyetrace_ir::{Access, BinaryOp, Collection, Const, Name, Op, Operand, Span, UnaryOp};
use ruff_python_ast::{self as ast, BoolOp, CmpOp, Expr, Number, Operator};

use super::Lowerer;
use crate::span_of;

pub(super) fn binary_op(op: Operator) -> BinaryOp {
    match op {
        Operator::Add => BinaryOp::Add,
        Operator::Sub => BinaryOp::Subtract,
        Operator::Mult => BinaryOp::Multiply,
        Operator::MatMult => BinaryOp::MatrixMultiply,
        Operator::Div => BinaryOp::Divide,
        Operator::Mod => BinaryOp::Remainder,
        Operator::Pow => BinaryOp::Power,
        Operator::LShift => BinaryOp::ShiftLeft,
        Operator::RShift => BinaryOp::ShiftRight,
        Operator::BitOr => BinaryOp::BitOr,
        Operator::BitXor => BinaryOp::BitXor,
        Operator::BitAnd => BinaryOp::BitAnd,
        Operator::FloorDiv => BinaryOp::FloorDivide,
    }
}

pub(super) fn literal(expr: &Expr) -> Option<Const> {
    Some(match expr {
        Expr::NoneLiteral(_) => Const::Null,
        Expr::BooleanLiteral(truth) => Const::Bool(truth.value),
        Expr::NumberLiteral(ast::ExprNumberLiteral { value: Number::Int(number), .. }) => {
            number.as_i64().map_or(Const::Other, Const::Int)
        }
        Expr::StringLiteral(text) => Const::Str(Name::new(text.value.to_str())),
        Expr::BytesLiteral(bytes) => {
            let bytes: Vec<u8> = bytes.value.bytes().collect();
            str::from_utf8(&bytes).map_or(Const::Other, |text| Const::Str(Name::new(text)))
        }
        Expr::UnaryOp(minus) if minus.op == ast::UnaryOp::USub => {
            let number = minus.operand.as_number_literal_expr()?.value.as_int()?.as_i64()?;
            Const::Int(-number)
        }
        Expr::NumberLiteral(_) | Expr::EllipsisLiteral(_) => Const::Other,
        _ => return None,
    })
}

impl<'a> Lowerer<'a> {
    pub(super) fn pinned(&mut self, expr: &'a Expr) -> Operand {
        let value = self.expression(expr);
        self.pin(value, span_of(expr))
    }

    pub(super) fn expression(&mut self, expr: &'a Expr) -> Operand {
        if let Some(value) = literal(expr) {
            return self.code.constant(value);
        }
        let span = span_of(expr);
        match expr {
            Expr::Name(name) => self.read_name(&name.id, span),
            Expr::Attribute(field) => {
                let (object, after) = self.receiver(&field.value);
                let (key, access) =
                    (self.text(&field.attr), after.map_or(Access::Attribute, Access::Super));
                self.code.value(Op::Load { object, key, access }, span)
            }
            Expr::Subscript(item) => self.subscript(item, span),
            Expr::Call(call) => self.call(call),
            Expr::BinOp(operation) => self.binary(operation, span),
            Expr::UnaryOp(operation) => {
                let op = match operation.op {
                    ast::UnaryOp::Not => UnaryOp::Not,
                    ast::UnaryOp::USub => UnaryOp::Negate,
                    ast::UnaryOp::UAdd | ast::UnaryOp::Invert => UnaryOp::Arithmetic,
                };
                let operand = self.expression(&operation.operand);
                self.code.value(Op::Unary(op, operand), span)
            }
            Expr::Compare(chain) => self.comparison(chain, span),
            Expr::BoolOp(chain) => self.short_circuit(chain),
            Expr::If(choice) => self.conditional(choice),
            Expr::Named(named) => {
                let value = self.expression(&named.value);
                self.assign(&named.target, value);
                value
            }
            Expr::Lambda(lambda) => self.lambda(lambda),
            Expr::List(list) => self.display(Collection::List, &list.elts, span),
            Expr::Tuple(tuple) => self.display(Collection::Tuple, &tuple.elts, span),
            Expr::Set(set) => self.display(Collection::Set, &set.elts, span),
            Expr::Dict(dict) => self.dict_display(dict),
            Expr::ListComp(each) => {
                self.comprehension(expr, Collection::List, &each.generators, &each.elt)
            }
            Expr::SetComp(each) => {
                self.comprehension(expr, Collection::Set, &each.generators, &each.elt)
            }
            Expr::Generator(each) => {
                self.comprehension(expr, Collection::Stream, &each.generators, &each.elt)
            }
            Expr::DictComp(each) => self.dict_comprehension(expr, each),
            Expr::FString(text) => self.f_string(text),
            Expr::TString(text) => self.t_string(text),
            // A coroutine's body is taken to run at the call.
            Expr::Await(ast::ExprAwait { value, .. })
            | Expr::Starred(ast::ExprStarred { value, .. }) => self.expression(value),
            Expr::Yield(yielded) => self.yield_value(yielded.value.as_deref(), span),
            Expr::YieldFrom(yielded) => {
                let source = self.expression(&yielded.value);
                if let Some(collection) = self.frame.stream {
                    self.code.effect(Op::Extend { collection, source }, span);
                }
                self.code.value(Op::Element(source), span)
            }
            Expr::Slice(slice) => {
                let bounds = [&slice.lower, &slice.upper, &slice.step];
                bounds.into_iter().flatten().for_each(|bound| _ = self.expression(bound));
                self.unknown()
            }
            _ => self.unknown(),
        }
    }

    fn yield_value(&mut self, value: Option<&'a Expr>, span: Span) -> Operand {
        let value = match value {
            Some(value) => self.expression(value),
            None => self.null(),
        };
        let Some(collection) = self.frame.stream else { return self.unknown() };
        self.code.effect(Op::Append { collection, value }, span);
        self.unknown()
    }

    fn subscript(&mut self, item: &'a ast::ExprSubscript, span: Span) -> Operand {
        let object = self.expression(&item.value);
        let Expr::Slice(slice) = &*item.slice else {
            let key = self.expression(&item.slice);
            return self.code.value(Op::Load { object, key, access: Access::Item }, span);
        };
        let [mut start, mut end] = [&slice.lower, &slice.upper].map(|bound| match bound {
            Some(bound) => self.expression(bound),
            None => self.null(),
        });
        if let Some(step) = &slice.step {
            self.expression(step);
            (start, end) = (self.unknown(), self.unknown());
        }
        self.code.value(Op::Slice { object, start, end }, span)
    }

    fn binary(&mut self, operation: &'a ast::ExprBinOp, span: Span) -> Operand {
        if let (Operator::Mod, Expr::StringLiteral(template)) = (operation.op, &*operation.left) {
            return self.percent_format(template.value.to_str(), &operation.right, span);
        }
        let (left, right) = (self.expression(&operation.left), self.expression(&operation.right));
        self.code.value(Op::Binary(binary_op(operation.op), left, right), span)
    }

    fn comparison(&mut self, chain: &'a ast::ExprCompare, span: Span) -> Operand {
        let result = self.code.variable(None);
        let done = (chain.ops.len() > 1).then(|| self.code.new_block());
        let mut left = self.expression(&chain.left);
        for (index, (op, right)) in chain.ops.iter().zip(&chain.comparators).enumerate() {
            if let Some(done) = done.filter(|_| index > 0) {
                self.code.guard(Operand::Var(result), done, span);
            }
            let right = self.expression(right);
            let mut test = match op {
                CmpOp::Eq | CmpOp::NotEq => Op::Binary(BinaryOp::Equal, left, right),
                CmpOp::Is | CmpOp::IsNot => Op::Binary(BinaryOp::Identical, left, right),
                CmpOp::In | CmpOp::NotIn => Op::Binary(BinaryOp::In, left, right),
                CmpOp::Lt => Op::Binary(BinaryOp::Less, left, right),
                CmpOp::LtE => Op::Binary(BinaryOp::LessOrEqual, left, right),
                CmpOp::Gt => Op::Binary(BinaryOp::Less, right, left),
                CmpOp::GtE => Op::Binary(BinaryOp::LessOrEqual, right, left),
            };
            if matches!(op, CmpOp::NotEq | CmpOp::IsNot | CmpOp::NotIn) {
                test = Op::Unary(UnaryOp::Not, self.code.value(test, span));
            }
            self.code.push(Some(result), test, span);
            left = right;
        }
        done.into_iter().for_each(|done| self.code.start(done));
        Operand::Var(result)
    }

    fn short_circuit(&mut self, chain: &'a ast::ExprBoolOp) -> Operand {
        let (result, done) = (self.code.variable(None), self.code.new_block());
        for (index, expr) in chain.values.iter().enumerate() {
            let (condition, span) = (self.expression(expr), span_of(expr));
            if index + 1 == chain.values.len() {
                self.code.push(Some(result), Op::Copy(condition), span);
            } else if chain.op == BoolOp::And {
                // What `and` stops at is empty, zero or null, and so holds no data.
                let empty = self.code.constant(Const::Falsy);
                self.code.push(Some(result), Op::Copy(empty), span);
                self.code.guard(condition, done, span);
            } else {
                let next = self.code.new_block();
                self.code.push(Some(result), Op::Copy(condition), span);
                self.code.terminate(Op::Branch { condition, then: done, otherwise: next }, span);
                self.code.start(next);
            }
        }
        self.code.start(done);
        Operand::Var(result)
    }

    fn conditional(&mut self, choice: &'a ast::ExprIf) -> Operand {
        let result = self.code.variable(None);
        let (otherwise, done) = (self.code.new_block(), self.code.new_block());
        self.require(&choice.test, otherwise);
        for (expr, next) in [(&*choice.body, otherwise), (&*choice.orelse, done)] {
            let value = self.expression(expr);
            self.code.push(Some(result), Op::Copy(value), span_of(expr));
            self.code.jump(done);
            self.code.start(next);
        }
        Operand::Var(result)
    }
}
