//! What a declared type tells the analysis: its shape, and any `@pii` within it.

use dyetrace_ir::{Collection, Name, Op, Operand, Span, TypeExpr};

use super::Lowerer;
use crate::ast::{Binding, Pii, Type};

/// Aliases may refer to themselves, or to each other many times over.
const MAX_PARTS: usize = 64;

fn is_called(declared: &Type, names: &[&str]) -> bool {
    declared.name.is_some_and(|own| names.iter().any(|name| own.eq_ignore_ascii_case(name)))
}

impl<'a> Lowerer<'a> {
    fn aliased(&self, declared: &Type) -> Option<&'a Type> {
        self.aliases.get(&declared.name?).copied()
    }

    /// Past aliases, and the wrappers whose values are followed as what they hold.
    fn underlying(&self, declared: &'a Type) -> &'a Type {
        let inner = |&outer: &&'a Type| {
            let is_wrapper = is_called(outer, &["maybe", "option", "workflow"]);
            self.aliased(outer).or(outer.arguments.first().filter(|_| is_wrapper))
        };
        std::iter::successors(Some(declared), inner).take(MAX_PARTS).last().unwrap_or(declared)
    }

    /// The types of a result's `Ok` and `Err`, unless the result is personal as a whole.
    pub(super) fn result_sides(&self, declared: &'a Type) -> Option<&'a [Type]> {
        let result = self.underlying(declared);
        let is_split = declared.pii.or(result.pii).is_none() && is_called(result, &["result"]);
        is_split.then_some(&result.arguments)
    }

    /// Of several, the most sensitive.
    pub(super) fn pii_within(&self, declared: &'a Type) -> Option<Pii> {
        let (mut pending, mut found) = (vec![declared], Vec::new());
        for _ in 0..MAX_PARTS {
            let Some(part) = pending.pop() else { break };
            found.extend(part.pii);
            pending.extend(part.arguments.iter().take(MAX_PARTS).chain(self.aliased(part)));
        }
        found.into_iter().max_by_key(|pii| pii.level)
    }

    pub(super) fn annotate(&mut self, binding: &'a Binding) {
        let span = binding.name.span;
        self.annotatable.push((span, span.end));
        self.declare_personal(span, self.pii_within(&binding.declared));
    }

    pub(super) fn type_expression(&self, declared: &'a Type) -> Option<TypeExpr> {
        self.shape(declared, 0).filter(|shape| *shape != TypeExpr::Unknown)
    }

    fn shape(&self, declared: &'a Type, depth: usize) -> Option<TypeExpr> {
        let declared = self.underlying(declared);
        let name = declared.name.filter(|_| depth < MAX_PARTS)?;
        let collection = |kind| {
            let element = declared.arguments.last().and_then(|last| self.shape(last, depth + 1));
            TypeExpr::Collection(kind, Box::new(element.unwrap_or(TypeExpr::Unknown)))
        };
        let is_imported =
            |module: &str| self.file.imports.iter().any(|i| &*i.module.name == module);
        Some(match name.to_ascii_lowercase().as_str() {
            _ if self.records.contains(&name) => TypeExpr::Named(name),
            "text" | "string" => TypeExpr::Text,
            "int" | "long" | "float" | "double" | "decimal" | "number" => TypeExpr::Number,
            "bool" | "boolean" => TypeExpr::Boolean,
            "list" => collection(Collection::List),
            "map" => collection(Collection::Map),
            "result" => TypeExpr::Unknown,
            _ => match name.rsplit_once('.') {
                Some((module, member)) if is_imported(module) => {
                    TypeExpr::Imported(Name::new(module), Name::new(member))
                }
                // A type variable, or a type that nothing in sight defines.
                None if self.module.wildcard_imports.is_empty() => TypeExpr::Unknown,
                _ => TypeExpr::Named(name),
            },
        })
    }

    /// A row from a database gets the fields of the type that it is declared to have.
    pub(super) fn typed(&mut self, value: Operand, declared: &'a Type, span: Span) -> Operand {
        match self.type_expression(declared) {
            Some(TypeExpr::Text | TypeExpr::Number) | None => value,
            Some(shape) => self.frame.code.value(Op::Declare(value, Box::new(shape)), span),
        }
    }
}
