//! Assignment in all its forms, unpacking and `del`.

use dyetrace_ir::{Access, BinaryOp, Const, Name, Op, Operand, Span, TypeExpr};
use ruff_python_ast::{self as ast, Expr};

use super::Lowerer;
use super::expressions::{binary_op, literal};
use crate::span_of;
use crate::types::{declared_type, head_name};

/// The elements of a tuple or list display.
pub(super) fn displayed(expr: &Expr) -> Option<&[Expr]> {
    match expr {
        Expr::Tuple(ast::ExprTuple { elts, .. }) | Expr::List(ast::ExprList { elts, .. }) => {
            Some(elts)
        }
        _ => None,
    }
}

fn without_stars(expr: &Expr) -> Option<&[Expr]> {
    displayed(expr).filter(|elements| !elements.iter().any(Expr::is_starred_expr))
}

/// The start and length of a slice that has literal bounds and a few elements.
fn short_range(slice: &ast::ExprSlice) -> Option<(i64, i64)> {
    const MAX_LENGTH: i64 = 8;
    let bound = |bound: &Expr| {
        if let Const::Int(index @ 0..) = literal(bound)? { Some(index) } else { None }
    };
    let start = slice.lower.as_deref().map_or(Some(0), bound)?;
    let length = bound(slice.upper.as_ref()?)? - start;
    (slice.step.is_none() && length <= MAX_LENGTH).then_some((start, length))
}

impl<'a> Lowerer<'a> {
    pub(super) fn assignment(&mut self, assign: &'a ast::StmtAssign) {
        for target in &assign.targets {
            let parts = displayed(target).unwrap_or(std::slice::from_ref(target));
            self.annotatable.extend(parts.iter().map(|part| (span_of(part), span_of(assign).end)));
        }
        if let [target] = assign.targets.as_slice() {
            self.note_listed_names(target, &assign.value);
            if self.property_from_call(target, &assign.value) {
                return;
            }
            if assign.value.is_call_expr() {
                self.declare_field(target, None, Some(&assign.value));
            }
            if let (Some(targets), Some(values)) =
                (without_stars(target), without_stars(&assign.value))
                && targets.len() == values.len()
            {
                let values: Vec<Operand> = values.iter().map(|each| self.pinned(each)).collect();
                return targets.iter().zip(values).for_each(|(to, value)| self.assign(to, value));
            }
        }
        let value = self.expression(&assign.value);
        assign.targets.iter().for_each(|target| self.assign(target, value));
    }

    pub(super) fn annotated_assignment(&mut self, assign: &'a ast::StmtAnnAssign) {
        let span = span_of(&*assign.target);
        self.annotatable.push((span, span_of(assign).end));
        let declared = declared_type(&assign.annotation);
        if head_name(&assign.annotation) != Some("ClassVar") {
            self.declare_field(&assign.target, Some(declared.clone()), assign.value.as_deref());
        }
        let Some(value) = &assign.value else { return };
        self.note_listed_names(&assign.target, value);
        let mut value = self.expression(value);
        if declared != TypeExpr::Unknown {
            value = self.code.value(Op::Declare(value, Box::new(declared)), span);
        }
        self.assign(&assign.target, value);
    }

    pub(super) fn augmented_assignment(&mut self, assign: &'a ast::StmtAugAssign) {
        let (span, op) = (span_of(assign), binary_op(assign.op));
        self.note_listed_names(&assign.target, &assign.value);
        let place = self.place(&assign.target);
        let old = match place {
            Some((object, key, access)) => self.code.value(Op::Load { object, key, access }, span),
            None => self.pinned(&assign.target),
        };
        let operand = self.expression(&assign.value);
        // With a display on the right the left is a collection, which changes in place.
        let in_place = matches!(
            (op, &*assign.value),
            (BinaryOp::Add, Expr::List(_) | Expr::ListComp(_))
                | (BinaryOp::BitOr, Expr::Dict(_) | Expr::Set(_))
        );
        if in_place {
            return self.code.effect(Op::Extend { collection: old, source: operand }, span);
        }
        let value = self.code.value(Op::Binary(op, old, operand), span);
        match place {
            Some((object, key, access)) => {
                self.code.effect(Op::Store { object, key, access, value }, span);
            }
            None => self.assign(&assign.target, value),
        }
    }

    /// The object and key of an attribute or a subscript that is no slice.
    fn place(&mut self, target: &'a Expr) -> Option<(Operand, Operand, Access)> {
        match target {
            Expr::Attribute(field) => {
                Some((self.expression(&field.value), self.text(&field.attr), Access::Attribute))
            }
            Expr::Subscript(item) if !item.slice.is_slice_expr() => {
                Some((self.expression(&item.value), self.expression(&item.slice), Access::Item))
            }
            _ => None,
        }
    }

    pub(super) fn assign(&mut self, target: &'a Expr, value: Operand) {
        let span = span_of(target);
        if let Some((object, key, access)) = self.place(target) {
            return self.code.effect(Op::Store { object, key, access, value }, span);
        }
        if let Some(targets) = displayed(target) {
            let value = self.pin(value, span);
            let star = targets.iter().position(Expr::is_starred_expr);
            for (index, target) in targets.iter().enumerate() {
                let part = self.unpack(value, index, star, targets.len(), span_of(target));
                self.assign(target, part);
            }
            return;
        }
        match target {
            Expr::Name(name) => self.bind_name(&name.id, value, span),
            Expr::Starred(rest) => self.assign(&rest.value, value),
            Expr::Subscript(slice) => {
                let collection = self.expression(&slice.value);
                self.code.effect(Op::Extend { collection, source: value }, span);
            }
            _ => {}
        }
    }

    /// Part `index` of `count`, where the part at `star` takes what the others leave.
    pub(super) fn unpack(
        &mut self,
        object: Operand,
        index: usize,
        star: Option<usize>,
        count: usize,
        span: Span,
    ) -> Operand {
        let from_end = index as i64 - count as i64;
        if star == Some(index) {
            let start = self.int(index as i64);
            let end = if from_end == -1 { self.null() } else { self.int(from_end + 1) };
            return self.code.value(Op::Slice { object, start, end }, span);
        }
        let key =
            self.int(if star.is_some_and(|star| index > star) { from_end } else { index as i64 });
        self.code.value(Op::Load { object, key, access: Access::Position }, span)
    }

    pub(super) fn delete(&mut self, target: &'a Expr) {
        let span = span_of(target);
        if let Some((object, key, access)) = self.place(target) {
            return self.code.effect(Op::Delete { object, key, access }, span);
        }
        match target {
            // Code that still uses a deleted global ran before the deletion.
            Expr::Name(name) if self.is_global(&name.id) || self.class_body.is_some() => {}
            Expr::Name(name) => {
                let nothing = self.unknown();
                self.bind_name(&name.id, nothing, span);
            }
            Expr::Subscript(slice) => {
                let object = self.expression(&slice.value);
                let (key, count) = match slice.slice.as_slice_expr().and_then(short_range) {
                    Some((start, count)) => (self.int(start), count),
                    None => (self.unknown(), 1),
                };
                (0..count).for_each(|_| {
                    self.code.effect(Op::Delete { object, key, access: Access::Item }, span)
                });
            }
            _ => displayed(target).into_iter().flatten().for_each(|each| self.delete(each)),
        }
    }

    /// Records a literal `__all__` or `__match_args__`. One that is computed lists nothing for
    /// certain.
    fn note_listed_names(&mut self, target: &Expr, value: &Expr) {
        let literal = |each: &Expr| Some(Name::new(each.as_string_literal_expr()?.value.to_str()));
        let names = || displayed(value)?.iter().map(literal).collect::<Option<Vec<Name>>>();
        match (target.as_name_expr().map(|name| name.id.as_str()), &self.class_body) {
            (Some("__all__"), None) if self.prefix.is_none() => {
                self.module.exports = names().filter(|_| self.module.exports.is_none());
            }
            (Some("__match_args__"), Some(class)) => {
                self.module.classes[class.index].components = names().unwrap_or_default();
            }
            _ => {}
        }
    }
}
