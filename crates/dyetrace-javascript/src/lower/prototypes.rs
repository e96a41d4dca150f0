//! Classes that are written as a function and its prototype.

use dyetrace_ir::{ClassIndex, FunctionKind, Name, Op, Operand, Span};
use oxc_ast::ast::{self, AssignmentExpression, CallExpression, Expression, ObjectExpression};
use oxc_semantic::{SymbolFlags, SymbolId};

use super::collections::accessor_kind;
use super::expressions::{key_name, member_name};
use super::functions::{Definition, Role};
use super::{ClassKey, Lowerer};
use crate::span_of;
use crate::syntax::{
    Expr, argument, as_call, as_object, bare, function_scope, properties, property, string,
};

impl<'a> Lowerer<'a> {
    pub(super) fn constructor_function(
        &mut self,
        symbol: SymbolId,
        function: &'a ast::Function<'a>,
    ) -> Operand {
        let (name, span) =
            (self.qualify(self.survey.scoping.symbol_name(symbol)), span_of(function));
        let class = self.class_index(ClassKey::Named(symbol), name);
        let value = self.class_value(class, span);
        let constructor = self.closure(
            Definition::of(function),
            name.dot("constructor"),
            Role::member(class, FunctionKind::Plain),
        );
        self.store(value, "constructor", constructor, span);
        value
    }

    /// The class of this file that a variable holds.
    pub(super) fn own_class(&mut self, symbol: Option<SymbolId>) -> Option<ClassIndex> {
        let is_class = |symbol: &SymbolId| {
            self.survey.is_constructor(*symbol)
                || self.survey.scoping.symbol_flags(*symbol).contains(SymbolFlags::Class)
        };
        symbol.filter(is_class).map(|symbol| self.class_named(symbol))
    }

    pub(super) fn class_named(&mut self, symbol: SymbolId) -> ClassIndex {
        let known = self.classes.get(&ClassKey::Named(symbol)).copied();
        known.unwrap_or_else(|| {
            self.class_index(
                ClassKey::Named(symbol),
                Name::new(self.survey.scoping.symbol_name(symbol)),
            )
        })
    }

    /// The class that gets what is put into this object, and the kind of method that makes.
    fn member_holder(&mut self, object: Expr<'a>) -> Option<(ClassIndex, FunctionKind)> {
        match self.survey.prototype_owner(object) {
            owner @ Some(_) => Some((self.own_class(owner)?, FunctionKind::Plain)),
            None => Some((self.own_class(self.survey.symbol(object))?, FunctionKind::OnClass)),
        }
    }

    /// `A.prototype = …`, `A.prototype.method = …` and `A.method = …`.
    pub(super) fn assign_class_member(
        &mut self,
        assignment: &'a AssignmentExpression<'a>,
    ) -> Option<Operand> {
        let (target, span) = (assignment.left.as_member_expression()?, span_of(&assignment.left));
        let ((class, kind), name) = (self.member_holder(target.object())?, member_name(target)?);
        match &*name {
            "prototype" => self.set_prototype(class, bare(&assignment.right), span),
            "constructor" => {}
            _ if kind == FunctionKind::Plain || function_scope(&assignment.right).is_some() => {
                return Some(self.define(class, Some(name), kind, &assignment.right, span));
            }
            _ => return None,
        }
        Some(self.class_value(class, span))
    }

    fn set_prototype(&mut self, class: ClassIndex, prototype: Expr<'a>, span: Span) {
        let created =
            as_call(prototype).filter(|call| self.survey.is_object_method(&call.callee, "create"));
        match prototype {
            Expression::ObjectExpression(members) => {
                self.define_all(class, FunctionKind::Plain, members)
            }
            Expression::NewExpression(instance) => self.inherit(class, &instance.callee, span),
            _ => self.inherit(
                class,
                created.and_then(|call| argument(call, 0)).unwrap_or(prototype),
                span,
            ),
        }
    }

    pub(super) fn inherit(&mut self, class: ClassIndex, base: Expr<'a>, span: Span) {
        let base = self.expression(base);
        self.code.value(Op::Class(class, Box::new([base])), span);
    }

    fn define_all(
        &mut self,
        class: ClassIndex,
        kind: FunctionKind,
        members: &'a ObjectExpression<'a>,
    ) {
        for member in
            properties(members).filter(|each| !each.key.is_specific_static_name("constructor"))
        {
            let kind = Some(accessor_kind(member.kind))
                .filter(|&kind| kind != FunctionKind::Plain)
                .unwrap_or(kind);
            self.define(class, key_name(&member.key), kind, &member.value, span_of(&member.key));
        }
    }

    /// A member as `Object.defineProperty` describes it.
    pub(super) fn define_described(
        &mut self,
        class: ClassIndex,
        kind: FunctionKind,
        name: Option<Expr<'a>>,
        descriptor: &'a ObjectExpression<'a>,
    ) {
        let name = name.and_then(string).map(Name::new);
        for (part, kind) in
            [("value", kind), ("get", FunctionKind::Getter), ("set", FunctionKind::Setter)]
        {
            if let Some(value) = property(descriptor, part) {
                self.define(class, name, kind, value, span_of(descriptor));
            }
        }
    }

    /// The functions of `Object`, where they define a class's members or a module's exports.
    pub(super) fn object_call(&mut self, call: &'a CallExpression<'a>) -> Option<Operand> {
        let (owner, method) = crate::syntax::member(&call.callee)?;
        if let Some(result) = self.export_call(call, owner, method) {
            return Some(result);
        }
        let (first, second) = argument(call, 0)
            .zip(argument(call, 1))
            .filter(|_| self.survey.global(owner) == Some("Object"))?;
        let (class, kind) = self.member_holder(first)?;
        match method {
            "assign" if call.arguments.len() == 2 => {
                self.define_all(class, kind, as_object(second)?)
            }
            "defineProperty" => {
                self.define_described(class, kind, Some(second), as_object(argument(call, 2)?)?)
            }
            "setPrototypeOf" => self.inherit(class, second, span_of(call)),
            _ => return None,
        }
        Some(self.class_value(class, span_of(call)))
    }
}
