//! Pointers, and the copies that Go makes of structs and arrays.
//!
//! A pointer to a struct is the struct itself. A variable of another known type lives in a *cell*
//! once its address is taken: an object whose field `*` holds the value. Where the type is not
//! known, the value stands for its own address, and a dereference allows for both.

use dyetrace_ir::{Access, Op, Operand, Span};

use super::Lowerer;
use super::variables::{Local, Use};
use crate::syntax::{GoNode, Node};
use crate::types::Type;

/// How many levels of structs within structs are copied.
const COPIED_DEPTH: u32 = 2;

pub(super) fn needs_cell(ty: Type<'_>) -> bool {
    !matches!(
        ty,
        Type::Unknown | Type::Foreign(..) | Type::Struct(_) | Type::Array(..) | Type::Defined(_)
    )
}

fn is_scalar(ty: Type<'_>) -> bool {
    matches!(ty, Type::Text | Type::Number | Type::Character | Type::Boolean)
}

impl<'t> Lowerer<'t> {
    pub(super) fn is_in_cell(&self, local: Local<'t>) -> bool {
        needs_cell(local.ty) && self.locals.is(local.declaration, Use::Addressed)
    }

    pub(super) fn new_cell(&mut self, value: Operand, span: Span) -> Operand {
        let cell = self.code.value(Op::Record, span);
        self.fill_cell(cell, value, span);
        cell
    }

    pub(super) fn cell_content(&mut self, object: Operand, span: Span) -> Operand {
        let key = self.text("*");
        self.code.value(Op::Load { object, key, access: Access::Item }, span)
    }

    pub(super) fn fill_cell(&mut self, object: Operand, value: Operand, span: Span) {
        let key = self.text("*");
        self.code.effect(Op::Store { object, key, access: Access::Item, value }, span);
    }

    pub(super) fn address(&mut self, place: Node<'t>) -> Operand {
        let Some(local) = self.locals.get(place) else { return self.expression(place) };
        self.locals.note(local, Use::Addressed);
        self.home(local, place.span())
    }

    /// The address of a field or a global, for a callee that may well write to it. Whatever
    /// constant the place held is then no longer sure.
    pub(super) fn lend(&mut self, place: Node<'t>) -> Operand {
        let is_variable = place.identifier().is_some() && self.locals.get(place).is_none();
        let is_field = place.selection().is_some_and(|(owner, _)| is_plain_place(owner));
        let value = self.address(place);
        if is_variable || is_field {
            let other = self.unknown();
            let unsure = self.either(value, other, place.span());
            self.assign(place, unsure);
        }
        value
    }

    /// The type that the expression points to, if it is known to be a pointer.
    fn target_type(&self, pointer: Node<'t>) -> Type<'t> {
        match self.type_of(pointer) {
            Type::Pointer(target) => self.outline.resolve(target),
            _ => Type::Unknown,
        }
    }

    pub(super) fn dereference(&mut self, pointer: Node<'t>, span: Span) -> Operand {
        let (target, value) = (self.target_type(pointer), self.expression(pointer));
        if matches!(target, Type::Struct(_) | Type::Array(..)) {
            return value;
        }
        let key = self.text("*");
        let content =
            self.code.value(Op::Load { object: value, key, access: Access::Pointee }, span);
        let content = self.declare_as(content, target, span);
        if is_scalar(target) { content } else { self.either(value, content, span) }
    }

    pub(super) fn store_through(&mut self, pointer: Node<'t>, value: Operand, span: Span) {
        let (target, collection) = (self.target_type(pointer), self.expression(pointer));
        if !is_scalar(target) && !matches!(target, Type::Pointer(_)) {
            self.code.effect(Op::Extend { collection, source: value }, span);
        }
        if !matches!(target, Type::Struct(_) | Type::Array(..)) {
            self.fill_cell(collection, value, span);
        }
    }

    /// Notes that an assignment changes a part of whichever variable the place starts from.
    pub(super) fn note_change(&mut self, mut place: Node<'t>) {
        while let Some((owner, _)) = place.selection().or(place.subscript()) {
            place = owner;
        }
        if let Some(local) = self.locals.get(place).filter(|local| may_be_copied(local.ty)) {
            self.locals.note(local, Use::Changed);
        }
    }

    fn may_change(&self, declaration: Node<'t>) -> bool {
        self.locals.is(declaration, Use::Changed) || self.locals.is(declaration, Use::Addressed)
    }

    /// What `source` gives to the variable that is declared at `target`. A copy is only made where
    /// it can be told from the original.
    pub(super) fn assigned_value(&mut self, target: Node<'t>, source: Node<'t>) -> Operand {
        let (source, value) = (source.bare(), self.expression(source));
        let origin = self.locals.get(source).map(|local| local.declaration);
        let is_stored = is_plain_place(source) || source.subscript().is_some();
        let is_told_apart =
            self.may_change(target) || origin.is_some_and(|each| self.may_change(each));
        match self.type_of(source) {
            _ if !is_told_apart => value,
            ty if source.operand_of("*").is_some() && may_be_copied(ty) => {
                self.copy(value, ty, source.span())
            }
            ty if is_stored && is_copied(ty) => self.copy(value, ty, source.span()),
            _ => value,
        }
    }

    /// A parameter or a loop variable that is changed is a copy of what it was given.
    pub(super) fn own_value(
        &mut self,
        name: Node<'t>,
        ty: Type<'t>,
        value: Operand,
    ) -> Option<Operand> {
        (is_copied(ty) && self.locals.is(name, Use::Changed))
            .then(|| self.copy(value, ty, name.span()))
    }

    fn copy(&mut self, value: Operand, ty: Type<'t>, span: Span) -> Operand {
        self.copy_within(value, ty, COPIED_DEPTH, span)
    }

    fn copy_within(&mut self, value: Operand, ty: Type<'t>, depth: u32, span: Span) -> Operand {
        let copy = self.call_builtin("<copy>", &[value], span);
        let (Type::Struct(class), 1..) = (ty, depth) else { return copy };
        for field in self.outline.fields(class).filter(|field| !field.is_embedded) {
            if let ty @ (Type::Struct(_) | Type::Array(..)) = self.outline.resolve(field.declared) {
                let inner = self.attribute(copy, field.name, span);
                let inner = self.copy_within(inner, ty, depth - 1, span);
                self.set_attribute(copy, field.name, inner, span);
            }
        }
        copy
    }
}

/// A type from another file is taken for a struct, as few others have parts to assign to.
fn is_copied(ty: Type<'_>) -> bool {
    matches!(ty, Type::Struct(_) | Type::Array(..) | Type::Foreign(..))
}

fn may_be_copied(ty: Type<'_>) -> bool {
    is_copied(ty) || matches!(ty, Type::Unknown)
}

/// A name, or fields of one, which can be evaluated again without effect.
fn is_plain_place(mut node: Node<'_>) -> bool {
    while let Some((owner, _)) = node.selection() {
        node = owner;
    }
    node.identifier().is_some()
}
