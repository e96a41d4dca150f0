//! Expressions, but for calls and composite literals.

use dyetrace_ir::{Access, BinaryOp, Const, Op, Operand, Span, UnaryOp};

use super::Lowerer;
use crate::literals::constant;
use crate::syntax::{GoNode, Node};

impl<'t> Lowerer<'t> {
    pub(super) fn expression(&mut self, node: Node<'t>) -> Operand {
        let (node, span) = (node.bare(), node.span());
        if let Some(literal) = constant(node) {
            return self.code.constant(literal);
        }
        if let Some((owner, name)) = node.selection() {
            let object = self.owner(owner);
            return self.attribute(object, name.text(), span);
        }
        if let Some((owner, index)) = node.subscript() {
            return self.subscript(owner, index, span);
        }
        match node.kind() {
            "identifier" | "type_identifier" | "package_identifier" => self.read_name(node),
            "iota" => self.code.constant(self.iota.map_or(Const::Other, Const::Int)),
            "call_expression" | "type_conversion_expression" => self.call(node),
            "composite_literal" => self.composite_literal(node),
            "func_literal" => self.function_literal(node),
            "unary_expression" => self.unary(node),
            "pointer_type" => self.dereference(node.child(0), span),
            "slice_expression" => self.slice(node),
            "type_assertion_expression" => {
                let value = self.expression(node.field("operand"));
                self.declare_as(value, self.outline.resolve(node.field("type")), span)
            }
            "binary_expression" => match node.field("operator").kind() {
                "&&" | "||" => self.logical(node),
                // A library's flags keep their names, for the rules that ask which are set.
                "|" if self.is_library_flags(node) => {
                    let [left, right] =
                        ["left", "right"].map(|side| self.expression(node.field(side)));
                    let (either, both) = (self.either(left, right, span), self.unknown());
                    self.either(either, both, span)
                }
                operator => {
                    let (left, right) =
                        (self.expression(node.field("left")), self.expression(node.field("right")));
                    self.binary(operator, left, right, span)
                }
            },
            _ => self.unknown(),
        }
    }

    fn is_library_flags(&self, node: Node<'t>) -> bool {
        match node.selection() {
            Some((owner, _)) => self.package(owner).is_some(),
            None => {
                node.field("operator").kind() == "|"
                    && ["left", "right"]
                        .iter()
                        .all(|side| self.is_library_flags(node.field(side).bare()))
            }
        }
    }

    /// What a field or a method is selected from: a package, a type or a value.
    pub(super) fn owner(&mut self, node: Node<'t>) -> Operand {
        if self.is_type(node) {
            let ty = self.outline.pointee(self.outline.resolve(node));
            return self.type_value(ty, node.span()).unwrap_or_else(|| self.unknown());
        }
        self.expression(node)
    }

    pub(super) fn subscript(&mut self, owner: Node<'t>, index: Node<'t>, span: Span) -> Operand {
        let object = self.expression(owner);
        let is_function =
            self.locals.get(owner).is_none() && self.outline.functions.contains_key(owner.text());
        if is_function || self.is_type(index) {
            return object;
        }
        let key = self.expression(index);
        self.code.value(Op::Load { object, key, access: Access::Item }, span)
    }

    fn unary(&mut self, node: Node<'t>) -> Operand {
        let (operand, span) = (node.field("operand").bare(), node.span());
        let op = match node.field("operator").kind() {
            "&" => return self.address(operand),
            "*" => return self.dereference(operand, span),
            "<-" => return self.receive(operand, span),
            "+" => return self.expression(operand),
            "!" => UnaryOp::Not,
            "-" => UnaryOp::Negate,
            _ => UnaryOp::Arithmetic,
        };
        let value = self.expression(operand);
        self.code.value(Op::Unary(op, value), span)
    }

    pub(super) fn binary(
        &mut self,
        operator: &str,
        left: Operand,
        right: Operand,
        span: Span,
    ) -> Operand {
        let is_nil = self.code.function.constant(left) == Some(Const::Null);
        let (left, right) = if operator == ">" || operator == ">=" || is_nil {
            (right, left)
        } else {
            (left, right)
        };
        let op = match operator {
            "+" => BinaryOp::Add,
            "-" => BinaryOp::Subtract,
            "*" => BinaryOp::Multiply,
            "%" => BinaryOp::Remainder,
            "<<" => BinaryOp::ShiftLeft,
            ">>" => BinaryOp::ShiftRight,
            "&" => BinaryOp::BitAnd,
            "|" => BinaryOp::BitOr,
            "^" => BinaryOp::BitXor,
            "==" | "!=" => BinaryOp::Equal,
            "<" | ">" => BinaryOp::Less,
            "<=" | ">=" => BinaryOp::LessOrEqual,
            // Never folded: a whole number may stand for a float.
            _ => BinaryOp::Divide,
        };
        let value = self.code.value(Op::Binary(op, left, right), span);
        if operator == "!=" { self.code.value(Op::Unary(UnaryOp::Not, value), span) } else { value }
    }

    fn logical(&mut self, node: Node<'t>) -> Operand {
        let (result, span) = (self.code.variable(None), node.span());
        let (undecided, after) = (self.code.new_block(), self.code.new_block());
        let condition = self.expression(node.field("left"));
        self.code.push(Some(result), Op::Copy(condition), span);
        let is_and = node.field("operator").kind() == "&&";
        let (then, otherwise) = if is_and { (undecided, after) } else { (after, undecided) };
        self.code.terminate(Op::Branch { condition, then, otherwise }, span);
        self.code.start(undecided);
        let right = self.expression(node.field("right"));
        self.code.push(Some(result), Op::Copy(right), span);
        self.code.start(after);
        Operand::Var(result)
    }

    fn slice(&mut self, node: Node<'t>) -> Operand {
        let sliced = node.field("operand");
        let object = self.expression(sliced);
        if !node.field("start").exists() && !node.field("end").exists() {
            return object;
        }
        let [start, end] = ["start", "end"].map(|name| match node.field(name) {
            bound if !bound.exists() => self.null(),
            bound => match distance_from_end(bound, sliced) {
                Some(distance) => self.int(-distance),
                None => self.expression(bound),
            },
        });
        self.code.value(Op::Slice { object, start, end }, node.span())
    }
}

/// The `n` of `len(sliced) - n`.
fn distance_from_end(bound: Node<'_>, sliced: Node<'_>) -> Option<i64> {
    let length = bound.field("left");
    let is_length = length.field("function").text() == "len"
        && length.field("arguments").child(0).text() == sliced.text();
    match constant(bound.field("right"))? {
        Const::Int(distance @ 1..) if is_length && bound.field("operator").kind() == "-" => {
            Some(distance)
        }
        _ => None,
    }
}
