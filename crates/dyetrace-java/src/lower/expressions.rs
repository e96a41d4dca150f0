//! Expressions.

use dyetrace_ir::{Access, BinaryOp, Name, Op, Operand, Span, TypeExpr, UnaryOp};
use dyetrace_syntax::Node;

use super::Lowerer;
use crate::literals::constant;
use crate::syntax::segments;

impl<'t> Lowerer<'t> {
    pub(super) fn expression(&mut self, node: Node<'t>) -> Operand {
        let span = node.span();
        match node.kind() {
            "identifier" => self.read_name(node),
            "this" | "super" => self.this(span),
            "method_invocation" => self.invocation(node),
            "field_access" => self.field_access(node),
            "parenthesized_expression" => self.expression(node.child(0)),
            "binary_expression" => self.binary(node),
            "unary_expression" => self.unary(node),
            "assignment_expression" => self.assignment(node),
            "update_expression" => self.update(node),
            "object_creation_expression" => self.new_object(node),
            "array_creation_expression" => self.new_array(node),
            "array_initializer" => self.array_literal(node),
            "array_access" => {
                let (object, key) =
                    (self.expression(node.field("array")), self.expression(node.field("index")));
                let element = self.code.value(Op::Load { object, key, access: Access::Item }, span);
                self.code.may_throw();
                element
            }
            "cast_expression" => {
                let (ty, value) =
                    (self.type_expr(node.field("type")), self.expression(node.field("value")));
                match (ty, value) {
                    (ty @ TypeExpr::Number, Operand::Var(_)) => {
                        self.code.value(Op::Declare(value, Box::new(ty)), span)
                    }
                    (ty, _) => self.declare_as(value, &ty, span),
                }
            }
            "ternary_expression" => self.choice(node),
            "instanceof_expression" => self.truth_value(node),
            "switch_expression" => self.switch(node, true),
            "lambda_expression" => self.lambda(node),
            "method_reference" => self.method_reference(node, 1),
            "class_literal" => self.class_value(node.child(0)),
            _ => match constant(node) {
                Some(constant) => self.code.constant(constant),
                None => self.unknown(),
            },
        }
    }

    fn field_access(&mut self, node: Node<'t>) -> Operand {
        let (object, field, span) = (node.field("object"), node.field("field"), node.span());
        if field.kind() == "this" {
            return match self.class_in_file(&segments(object), node) {
                Some(class) => self.instance_or_class(class, span),
                None => self.this(span),
            };
        }
        if let Some(class) = self.qualified_class(node) {
            return self.read_path(&class, span);
        }
        let object = self.expression(object);
        self.attribute(object, Name::new(field.text()), span)
    }

    fn unary(&mut self, node: Node<'t>) -> Operand {
        let operand = self.expression(node.field("operand"));
        let op = match node.field("operator").kind() {
            "!" => UnaryOp::Not,
            "-" => UnaryOp::Negate,
            _ => UnaryOp::Arithmetic,
        };
        match self
            .code
            .function
            .constant(operand)
            .and_then(|known| dyetrace_ir::fold::unary(op, known))
        {
            Some(folded) => self.code.constant(folded),
            None => self.code.value(Op::Unary(op, operand), node.span()),
        }
    }

    fn binary(&mut self, node: Node<'t>) -> Operand {
        match node.field("operator").kind() {
            "&&" | "||" => self.truth_value(node),
            "+" => self.sum(node),
            operator => {
                let (left, right) =
                    (self.expression(node.field("left")), self.expression(node.field("right")));
                self.operation(operator, left, right, node.span())
            }
        }
    }

    /// `a + b + …` adds up to its first string, and joins from there on.
    fn sum(&mut self, node: Node<'t>) -> Operand {
        let (mut terms, mut first, span) = (Vec::new(), node, node.span());
        while first.kind() == "binary_expression" && first.field("operator").kind() == "+" {
            terms.push(first.field("right"));
            first = first.field("left");
        }
        let (mut is_joined, mut parts) = (self.is_text(first), vec![self.expression(first)]);
        for term in terms.into_iter().rev() {
            is_joined |= self.is_text(term);
            let value = self.expression(term);
            match is_joined {
                true => parts.push(value),
                false => parts[0] = self.operation("+", parts[0], value, span),
            }
        }
        if is_joined { self.code.value(Op::Format(parts.into()), span) } else { parts[0] }
    }

    pub(super) fn operation(
        &mut self,
        operator: &str,
        left: Operand,
        right: Operand,
        span: Span,
    ) -> Operand {
        let op = match operator {
            "==" | "!=" => BinaryOp::Identical,
            "<" | ">" => BinaryOp::Less,
            "<=" | ">=" => BinaryOp::LessOrEqual,
            "+" => BinaryOp::Add,
            "-" => BinaryOp::Subtract,
            "*" => BinaryOp::Multiply,
            // Only integers are ever folded.
            "/" => BinaryOp::FloorDivide,
            "%" => BinaryOp::Remainder,
            "<<" => BinaryOp::ShiftLeft,
            "&" => BinaryOp::BitAnd,
            "|" => BinaryOp::BitOr,
            "^" => BinaryOp::BitXor,
            _ => BinaryOp::ShiftRight,
        };
        let (left, right) =
            if matches!(operator, ">" | ">=") { (right, left) } else { (left, right) };
        let result = self.code.value(Op::Binary(op, left, right), span);
        if operator == "!=" {
            self.code.value(Op::Unary(UnaryOp::Not, result), span)
        } else {
            result
        }
    }

    fn choice(&mut self, node: Node<'t>) -> Operand {
        let (result, otherwise, after) =
            (self.code.variable(None), self.code.new_block(), self.code.new_block());
        self.require(node.field("condition"), true, otherwise);
        for (arm, next) in
            [(node.field("consequence"), otherwise), (node.field("alternative"), after)]
        {
            let value = self.expression(arm);
            self.code.push(Some(result), Op::Copy(value), arm.span());
            self.code.jump(after);
            self.code.start(next);
        }
        Operand::Var(result)
    }
}
