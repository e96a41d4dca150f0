//! The types of expressions, where this file alone shows them.

use dyetrace_ir::Const;

use super::Lowerer;
use crate::literals::constant;
use crate::syntax::{GoNode, Node};
use crate::types::{Type, predeclared, signature_entries};

/// How far into an expression its type is looked for.
const MAX_STEPS: u32 = 12;

impl<'t> Lowerer<'t> {
    pub(super) fn type_of(&self, node: Node<'t>) -> Type<'t> {
        self.infer(node, MAX_STEPS)
    }

    fn infer(&self, node: Node<'t>, steps: u32) -> Type<'t> {
        let (node, outline) = (node.bare(), self.outline);
        let Some(steps) = steps.checked_sub(1) else { return Type::Unknown };
        match (node.kind(), constant(node)) {
            (_, Some(Const::Str(_))) => Type::Text,
            (_, Some(Const::Bool(_))) => Type::Boolean,
            (_, Some(Const::Int(_) | Const::Other)) => Type::Number,
            ("identifier", _) => self.variable_type(node, steps),
            ("func_literal", _) => Type::Function(node),
            (
                "composite_literal" | "type_assertion_expression" | "type_conversion_expression",
                _,
            ) => outline.resolve(node.field("type")),
            ("call_expression", _) => {
                self.result_types(node, steps).first().copied().unwrap_or(Type::Unknown)
            }
            ("index_expression", _) => outline.element(self.infer(node.field("operand"), steps)),
            ("slice_expression", _) => match self.infer(node.field("operand"), steps) {
                Type::Array(element, _) => Type::Slice(element),
                other => other,
            },
            ("selector_expression", _) => {
                let Type::Struct(class) = outline.pointee(self.infer(node.field("operand"), steps))
                else {
                    return Type::Unknown;
                };
                let field = outline.fields(class).find(|each| each.name == node.last_name());
                field.map_or(Type::Unknown, |field| outline.resolve(field.declared))
            }
            ("unary_expression", _) => self.unary_type(node, steps),
            ("binary_expression", _) => match node.field("operator").kind() {
                "==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||" => Type::Boolean,
                _ => self.infer(node.field("left"), steps),
            },
            _ => Type::Unknown,
        }
    }

    fn variable_type(&self, name: Node<'t>, steps: u32) -> Type<'t> {
        if let Some(local) = self.locals.get(name) {
            return local.ty;
        }
        if let Some(&function) = self.outline.functions.get(name.text()) {
            return Type::Function(function);
        }
        let Some(spec) = self.outline.variables.get(name.text()) else { return Type::Unknown };
        if spec.field("type").exists() {
            return self.outline.resolve(spec.field("type"));
        }
        let position = spec.fields("name").position(|each| each.text() == name.text());
        self.infer(spec.field("value").child(position.unwrap_or_default()), steps)
    }

    fn unary_type(&self, node: Node<'t>, steps: u32) -> Type<'t> {
        let operand = node.field("operand").bare();
        match (node.field("operator").kind(), self.infer(operand, steps)) {
            ("&", _) if operand.kind() == "composite_literal" => {
                Type::Pointer(operand.field("type"))
            }
            // There is no syntax for the type that it points to.
            ("&", _) => Type::Pointer(operand.field("<none>")),
            ("*", Type::Pointer(target)) => self.outline.resolve(target),
            ("*", _) => Type::Unknown,
            ("<-", channel) => self.outline.element(channel),
            (_, same) => same,
        }
    }

    /// Empty where the callee is not known.
    pub(super) fn results_of(&self, call: Node<'t>) -> Vec<Type<'t>> {
        if call.kind() == "call_expression" {
            self.result_types(call, MAX_STEPS)
        } else {
            Vec::new()
        }
    }

    fn result_types(&self, call: Node<'t>, steps: u32) -> Vec<Type<'t>> {
        let (callee, first) = (call.field("function").bare(), call.field("arguments").child(0));
        if self.is_type(callee) {
            return vec![self.outline.resolve(callee)];
        }
        match (self.is_undeclared(callee).then(|| callee.text()), self.infer(callee, steps)) {
            (Some("make"), _) => vec![self.outline.resolve(first)],
            (Some("new"), _) => vec![Type::Pointer(first)],
            (Some("append"), _) => vec![self.infer(first, steps)],
            (Some("len" | "cap"), _) => vec![Type::Number],
            (_, Type::Function(signature)) => {
                let results = signature_entries(signature.field("result"));
                results.into_iter().map(|result| self.outline.resolve(result.1)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether the node is sure to be a type rather than a value.
    pub(super) fn is_type(&self, node: Node<'t>) -> bool {
        if let Some(inner) = node.operand_of("*").or(node.subscript().map(|generic| generic.0)) {
            return self.is_type(inner);
        }
        match node.identifier() {
            Some(_) if self.locals.get(node).is_some() => false,
            Some(name) => self.outline.type_named(node).is_some() || predeclared(name).is_some(),
            None => node.kind().ends_with("_type") && node.kind() != "qualified_type",
        }
    }
}
