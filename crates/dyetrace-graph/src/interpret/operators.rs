//! Arithmetic, comparisons, truth and type tests.

use dyetrace_ir::{BinaryOp, Collection, Const, Protocol, UnaryOp, fold, name};
use dyetrace_link::{Atom, Key, Type};
use dyetrace_rules::View;
use smallvec::SmallVec;

use super::Interpreter;
use super::calls::Arguments;
use super::state::{Provenance, Set, Shape, Value};
use crate::{Filter, StateKind, limits};

type Constants = SmallVec<[Const; 2]>;

/// The answer, if all of them give the same one.
fn agreed(mut answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let first = answers.next()??;
    answers.all(|answer| answer == Some(first)).then_some(first)
}

impl Interpreter<'_, '_> {
    /// Everything that the value may be, if it is sure to be a constant.
    pub(super) fn constants(&self, value: Value) -> Option<Constants> {
        let constant = |shape| {
            if let Shape::Atom(Atom::Const(constant)) = shape { Some(constant) } else { None }
        };
        self.values
            .shapes(value)
            .into_iter()
            .map(constant)
            .collect::<Option<Constants>>()
            .filter(|all| !all.is_empty())
    }

    /// Whether the value is sure to hold nothing but literals, counts and sanitised text.
    pub(super) fn is_clean(&self, value: Value) -> bool {
        self.values.shapes(value).into_iter().all(|shape| {
            matches!(
                shape,
                Shape::Atom(Atom::Const(_) | Atom::Number | Atom::Boolean | Atom::Clean)
                    | Shape::Depends(_)
            )
        })
    }

    /// Mutable collections are never folded: code that is not seen may have filled them.
    pub(super) fn truth(&self, value: Value) -> Option<bool> {
        agreed(self.values.shapes(value).into_iter().map(|shape| match shape {
            Shape::Atom(Atom::Const(constant)) => fold::truth(constant),
            Shape::Atom(atom) if atom.is_definition() => Some(true),
            Shape::Object(object) => {
                (!self.objects[object].is_lazy() && self.objects[object].is_code()).then_some(true)
            }
            _ => None,
        }))
    }

    /// `atom`, marked as depending on the inputs among the operands.
    fn vague(&mut self, atom: Atom, operands: &[Value]) -> Value {
        let mut shapes: SmallVec<[Shape; 4]> = SmallVec::from_elem(Shape::Atom(atom), 1);
        for shape in operands.iter().flat_map(|&operand| self.values.shapes(operand)) {
            if let Shape::Object(input) | Shape::Extends(input) | Shape::Depends(input) = shape
                && self.objects[input].provenance == Provenance::Input
                && shapes.len() < 4
            {
                shapes.push(Shape::Depends(input));
            }
        }
        self.values.any_of(shapes)
    }

    fn folded(&mut self, results: impl Iterator<Item = Option<Const>>) -> Option<Value> {
        let results: Constants = results.collect::<Option<_>>()?;
        let shapes = results.iter().map(|&constant| Shape::Atom(Atom::Const(constant)));
        (results.len() <= limits::CONSTANTS * 2).then(|| self.values.any_of(shapes))
    }

    pub(super) fn measured(&mut self, shapes: Value, operands: &[Value]) -> Value {
        if !self.solver.env.follows_measures {
            return shapes;
        }
        let flow = operands
            .iter()
            .fold(Set::EMPTY, |flow, operand| self.values.sets.union(flow, operand.flow));
        shapes.with_flow(self.filter(Filter::Measure, flow))
    }

    fn answer(&mut self, answer: Option<bool>, operands: &[Value]) -> Value {
        let shapes = match answer {
            Some(answer) => self.constant(Const::Bool(answer)),
            None => self.vague(Atom::Boolean, operands),
        };
        self.measured(shapes, operands)
    }

    pub(super) fn unary(&mut self, op: UnaryOp, operand: Value) -> Value {
        match op {
            UnaryOp::Not => self.answer(self.truth(operand).map(|truth| !truth), &[operand]),
            UnaryOp::HasNext => {
                let is_empty = matches!(self.values.only(operand), Some(Shape::Object(object))
                    if self.objects[object].collection() == Some(Collection::Tuple) && self.heap.length(object) == Some(0));
                if is_empty {
                    self.constant(Const::Bool(false))
                } else {
                    self.values.atom(Atom::Boolean)
                }
            }
            UnaryOp::Negate | UnaryOp::Arithmetic => {
                let folded = self
                    .constants(operand)
                    .and_then(|all| self.folded(all.iter().map(|&c| fold::unary(op, c))));
                let number = self.arithmetic(folded, &[operand]);
                self.sanitized_as(name!("<number>"), number)
            }
        }
    }

    fn arithmetic(&mut self, folded: Option<Value>, operands: &[Value]) -> Value {
        let is_clean = operands.iter().all(|&operand| self.is_clean(operand));
        let shapes = folded.unwrap_or_else(|| {
            self.vague(if is_clean { Atom::Number } else { Atom::Unknown }, operands)
        });
        let flow = operands
            .iter()
            .fold(Set::EMPTY, |flow, operand| self.values.sets.union(flow, operand.flow));
        shapes.with_flow(self.step(StateKind::Computed, flow))
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> Value {
        let folded = self.constants(left).zip(self.constants(right)).and_then(|(lefts, rights)| {
            self.folded(
                lefts.iter().flat_map(|&a| rights.iter().map(move |&b| fold::binary(op, a, b))),
            )
        });
        if op.is_comparison() {
            return match folded {
                Some(folded) => self.measured(folded, &[left, right]),
                None => self.answer(self.compare(op, left, right), &[left, right]),
            };
        }
        if folded.is_some() {
            return self.arithmetic(folded, &[left, right]);
        }
        let overloaded = self.call_protocol(left, Protocol::Operator(op), &[right]);
        if let Some(result) = overloaded
            .or_else(|| self.call_protocol(right, Protocol::ReflectedOperator(op), &[left]))
        {
            return result;
        }
        for &method in self.language.protocol(Protocol::Operator(op)) {
            if self.has_modelled_method(left, method) {
                return self.call_method(left, method, &Arguments::of(&[right]));
            }
        }
        let is_number = |this: &Self, value| {
            this.values.shapes(value).iter().any(|shape| {
                matches!(shape, Shape::Atom(Atom::Number | Atom::Const(Const::Int(_))))
            })
        };
        let mut objects = self.values.objects(left).into_iter().chain(self.values.objects(right));
        match (op, objects.find_map(|object| self.objects[object].collection())) {
            (BinaryOp::Remainder, _) if !is_number(self, left) => self.template(left, &[right]),
            (_, Some(kind)) => self.combine(op, kind, left, right),
            (BinaryOp::Add, _) if !is_number(self, left) && !is_number(self, right) => {
                self.concat(&[left, right])
            }
            (BinaryOp::BitOr, _) if !is_number(self, left) && !is_number(self, right) => {
                self.derive(&[left, right], View::Printed)
            }
            (BinaryOp::Multiply, _) if self.is_clean(left) && self.is_clean(right) => {
                let repeated = self.values.atom(Atom::Clean);
                self.arithmetic(Some(repeated), &[left, right])
            }
            (BinaryOp::Subtract, _) => {
                let number = self.arithmetic(None, &[left, right]);
                self.sanitized_as(name!("<number>"), number)
            }
            _ => self.arithmetic(None, &[left, right]),
        }
    }

    /// An operator on collections: joining, repeating, or taking a subset.
    fn combine(&mut self, op: BinaryOp, kind: Collection, left: Value, right: Value) -> Value {
        let result = Value::of(self.collection(kind));
        self.within("left", |this| this.extend(result, left));
        if !matches!(op, BinaryOp::Subtract | BinaryOp::BitAnd) {
            self.within("right", |this| this.extend(result, right));
        }
        if op != BinaryOp::Add {
            self.reorder(result);
        }
        result
    }

    fn compare(&self, op: BinaryOp, left: Value, right: Value) -> Option<bool> {
        match op {
            BinaryOp::InstanceOf => agreed(
                self.values.shapes(left).into_iter().map(|shape| self.is_instance(shape, right)),
            ),
            BinaryOp::Equal | BinaryOp::Identical
                if self.values.only_constant(right) == Some(Const::Null) =>
            {
                agreed(self.values.shapes(left).into_iter().map(|shape| match shape {
                    Shape::Atom(Atom::Const(Const::Other | Const::Falsy)) => None,
                    Shape::Atom(Atom::Const(constant)) => Some(constant == Const::Null),
                    Shape::Atom(atom) if atom.is_definition() => Some(false),
                    Shape::Object(object) => self.objects[object].is_allocated.then_some(false),
                    _ => None,
                }))
            }
            BinaryOp::In => {
                let (wanted, Shape::Object(tuple)) =
                    (self.values.only_constant(left)?, self.values.only(right)?)
                else {
                    return None;
                };
                let length = self
                    .heap
                    .length(tuple)
                    .filter(|_| self.objects[tuple].collection() == Some(Collection::Tuple))?;
                (0..length as i32).try_fold(false, |found, index| {
                    let element = self
                        .values
                        .only_constant(self.heap.slot(tuple, Key::Index(index))?.value)?;
                    Some(found | fold::truth(fold::binary(BinaryOp::Equal, wanted, element)?)?)
                })
            }
            _ => None,
        }
    }

    /// `classes` is a class or a tuple of them.
    fn is_instance(&self, shape: Shape, classes: Value) -> Option<bool> {
        let Shape::Object(object) = shape else { return None };
        let [ty] = self.objects[object].type_list().collect::<SmallVec<[Type; 1]>>()[..] else {
            return None;
        };
        if !self.objects[object].is_allocated {
            return None;
        }
        let mut candidates = self.values.shapes(classes);
        if let [Shape::Object(tuple)] = candidates[..] {
            let slots = &self.heap.get(tuple).filter(|fields| fields.length.is_some())?.slots;
            candidates = slots.iter().flat_map(|slot| self.values.shapes(slot.value)).collect();
        }
        let answers: SmallVec<[_; 2]> =
            candidates.into_iter().map(|class| self.has_type(ty, class)).collect();
        if answers.contains(&Some(true)) { Some(true) } else { agreed(answers.into_iter()) }
    }

    fn has_type(&self, ty: Type, class: Shape) -> Option<bool> {
        let extends = |name, ancestor| {
            let is_known = self.catalog.type_facts(name).is_some()
                && self.catalog.type_facts(ancestor).is_some();
            let is_ancestor = self.catalog.lineage(name).any(|each| each == ancestor);
            (is_ancestor || is_known && ancestor != self.language.root_type())
                .then_some(is_ancestor)
        };
        match (ty, class) {
            (Type::Instance { class, exact }, Shape::Atom(Atom::Class(wanted))) => {
                let is_ancestor = self.program.classes[class].mro.contains(&wanted);
                (is_ancestor || exact).then_some(is_ancestor)
            }
            (Type::Instance { class, exact: true }, Shape::Atom(Atom::External(wanted))) => {
                let answers = || {
                    self.program.classes[class]
                        .external_bases
                        .iter()
                        .map(|&base| extends(base, wanted))
                };
                if answers().any(|answer| answer == Some(true)) {
                    Some(true)
                } else {
                    agreed(answers())
                }
            }
            (Type::External(name), Shape::Atom(Atom::External(wanted))) => extends(name, wanted),
            (Type::External(name), Shape::Atom(Atom::Class(_))) => {
                self.catalog.type_facts(name).map(|_| false)
            }
            _ => None,
        }
    }

    pub(super) fn narrow(&mut self, value: Value, classes: Value, matching: bool) -> Value {
        let mut shapes = self.values.shapes(value);
        shapes.retain(|shape| self.is_instance(*shape, classes) != Some(!matching));
        self.values.any_of(shapes).with_flow(value.flow)
    }
}
