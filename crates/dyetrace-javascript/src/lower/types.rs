//! Reduces TypeScript's types to what the analysis uses.

use dyetrace_ir::{Collection, Name, Op, Operand, Span, TypeExpr};
use oxc_ast::ast::{
    Expression, IdentifierReference, TSType, TSTypeAnnotation, TSTypeName, TSTypeReference,
};
use oxc_semantic::SymbolFlags;

use super::{ClassKey, Lowerer};
use crate::bindings::undeclared;
use crate::span_of;
use crate::syntax::{Expr, bare, describes_objects, member};

/// Global types that say nothing of a value's fields, or that are themselves plain data.
const UNINFORMATIVE: [&str; 19] = [
    "ArrayBuffer",
    "Awaited",
    "BigInt",
    "Buffer",
    "Date",
    "Exclude",
    "Extract",
    "Function",
    "InstanceType",
    "Number",
    "Object",
    "Omit",
    "Parameters",
    "Pick",
    "ReturnType",
    "String",
    "Uint8Array",
    "URL",
    "const",
];

impl<'a> Lowerer<'a> {
    pub(super) fn cast(&mut self, value: Expr<'a>, declared: &'a TSType<'a>) -> Operand {
        let operand = self.expression(value);
        self.typed(operand, declared, span_of(value))
    }

    pub(super) fn with_type(
        &mut self,
        value: Operand,
        declared: Option<&'a TSTypeAnnotation<'a>>,
        span: Span,
    ) -> Operand {
        declared
            .into_iter()
            .fold(value, |value, declared| self.typed(value, &declared.type_annotation, span))
    }

    fn typed(&mut self, value: Operand, declared: &'a TSType<'a>, span: Span) -> Operand {
        match self.declared_type(declared) {
            TypeExpr::Unknown => value,
            declared => self.code.value(Op::Declare(value, Box::new(declared)), span),
        }
    }

    pub(super) fn declared_type(&mut self, declared: &'a TSType<'a>) -> TypeExpr {
        match declared {
            TSType::TSBooleanKeyword(_) | TSType::TSTypePredicate(_) => TypeExpr::Boolean,
            TSType::TSNumberKeyword(_) => TypeExpr::Number,
            TSType::TSArrayType(array) => {
                self.collection_type(Collection::List, Some(&array.element_type))
            }
            TSType::TSParenthesizedType(inner) => self.declared_type(&inner.type_annotation),
            TSType::TSTypeOperatorType(inner)
                if inner.operator == oxc_ast::ast::TSTypeOperatorOperator::Readonly =>
            {
                self.declared_type(&inner.type_annotation)
            }
            TSType::TSTypeReference(reference) => self.referenced_type(reference),
            _ if describes_objects(declared) => {
                let key = ClassKey::Anonymous(span_of(declared).start);
                let class = self.class_index(key, Name::new("<type>"));
                self.describe(class, declared);
                TypeExpr::Own(class)
            }
            TSType::TSUnionType(union) => {
                let present = union.types.iter().filter(|each| {
                    !matches!(
                        each,
                        TSType::TSNullKeyword(_)
                            | TSType::TSUndefinedKeyword(_)
                            | TSType::TSVoidKeyword(_)
                    )
                });
                let mut members: Vec<TypeExpr> =
                    present.map(|each| self.declared_type(each)).collect();
                match members.len() {
                    1 => members.remove(0),
                    // It may be text, which any name can make personal.
                    _ if members.contains(&TypeExpr::Unknown) => TypeExpr::Unknown,
                    _ => TypeExpr::Union(members.into()),
                }
            }
            _ => TypeExpr::Unknown,
        }
    }

    fn collection_type(&mut self, kind: Collection, element: Option<&'a TSType<'a>>) -> TypeExpr {
        TypeExpr::Collection(
            kind,
            Box::new(element.map_or(TypeExpr::Unknown, |each| self.declared_type(each))),
        )
    }

    fn referenced_type(&mut self, reference: &'a TSTypeReference<'a>) -> TypeExpr {
        let argument =
            |index: usize| reference.type_arguments.as_ref().and_then(|all| all.params.get(index));
        let global = match &reference.type_name {
            TSTypeName::IdentifierReference(name) if self.survey.referent(name).is_none() => {
                name.name.as_str()
            }
            _ => "",
        };
        match global {
            "Promise" | "PromiseLike" | "Readonly" | "Partial" | "Required" | "NonNullable" => {
                argument(0).map_or(TypeExpr::Unknown, |inner| self.declared_type(inner))
            }
            "Array" | "ReadonlyArray" | "Iterable" | "AsyncIterable" => {
                self.collection_type(Collection::List, argument(0))
            }
            "Set" | "ReadonlySet" => self.collection_type(Collection::Set, argument(0)),
            "Map" | "ReadonlyMap" | "WeakMap" => self.collection_type(Collection::Map, argument(1)),
            "Boolean" => TypeExpr::Boolean,
            _ if global == "Record" || UNINFORMATIVE.contains(&global) => TypeExpr::Unknown,
            _ => self.named_type(&reference.type_name),
        }
    }

    pub(super) fn named_type(&mut self, name: &'a TSTypeName<'a>) -> TypeExpr {
        let own = name
            .get_identifier_reference()
            .filter(|_| name.is_identifier())
            .and_then(|name| self.survey.referent(name));
        let flags =
            own.map_or(SymbolFlags::empty(), |symbol| self.survey.scoping.symbol_flags(symbol));
        match own {
            Some(symbol)
                if flags.intersects(
                    SymbolFlags::Class | SymbolFlags::Interface | SymbolFlags::Enum,
                ) =>
            {
                TypeExpr::Own(self.class_named(symbol))
            }
            Some(symbol) if flags.contains(SymbolFlags::TypeAlias) => self.alias_type(symbol),
            _ => self.dotted_type(name).map_or(TypeExpr::Unknown, TypeExpr::Named),
        }
    }

    fn dotted_type(&mut self, name: &'a TSTypeName<'a>) -> Option<Name> {
        match name {
            TSTypeName::IdentifierReference(name) => self.outside_name(name),
            TSTypeName::QualifiedName(name) => {
                Some(self.dotted_type(&name.left)?.dot(&name.right.name))
            }
            TSTypeName::ThisExpression(_) => None,
        }
    }

    /// The module's variable for a name, where it has one.
    fn outside_name(&mut self, name: &IdentifierReference<'_>) -> Option<Name> {
        match self.survey.referent(name) {
            None => Some(undeclared(&name.name)),
            symbol => self.module_variable(symbol),
        }
    }

    /// `a.b`, as a name that linking can resolve.
    pub(super) fn imported_name(&mut self, expr: Expr<'a>) -> Option<TypeExpr> {
        let (owner, last) =
            member(expr).map_or((bare(expr), None), |(owner, last)| (owner, Some(last)));
        let Expression::Identifier(owner) = owner else { return None };
        let owner = self.outside_name(owner)?;
        Some(TypeExpr::Named(last.map_or(owner, |last| owner.dot(last))))
    }
}
