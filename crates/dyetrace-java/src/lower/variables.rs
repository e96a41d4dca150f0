//! Local variables, and the objects that `this` stands for.
//!
//! Only a variable that no longer changes can be captured. So its owner keeps it as any other, and
//! puts a copy in its scope when it makes the lambda or the class that needs one.

use dyetrace_ir::{ClassIndex, FunctionIndex, Name, Op, Operand, Scope, Span, TypeExpr, Var, name};
use dyetrace_syntax::Node;
use rustc_hash::FxHashMap;

use super::Lowerer;
use crate::syntax::Declared;

#[derive(Clone)]
pub(super) struct Local {
    pub var: Var,
    pub ty: TypeExpr,
    pub owner: FunctionIndex,
    /// A field of a class within this one hides the variable.
    pub class: Option<ClassIndex>,
    name: Name,
}

#[derive(Default)]
pub(super) struct Locals<'t> {
    by_name: FxHashMap<&'t str, Vec<Local>>,
    declared: Vec<&'t str>,
    /// Used by an inner function, and not yet copied by the owner.
    captured: Vec<Local>,
    /// Those around the code, for their type variables.
    pub generic_methods: Vec<Node<'t>>,
}

impl Locals<'_> {
    pub fn get(&self, name: &str) -> Option<&Local> {
        self.by_name.get(name)?.last()
    }
}

impl Local {
    fn shared_name(&self) -> Name {
        self.name.variant(self.var.raw())
    }
}

/// The field in which an inner class's instance keeps its outer one.
pub(super) fn outer_field() -> Name {
    name!("<outer>")
}

impl<'t> Lowerer<'t> {
    pub(super) fn scoped<T>(&mut self, code: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.locals.declared.len();
        let result = code(self);
        for name in self.locals.declared.drain(outer..) {
            self.locals.by_name.get_mut(name).and_then(Vec::pop);
        }
        result
    }

    /// Brings a variable into scope, without a value.
    pub(super) fn introduce(&mut self, written: &'t str, ty: TypeExpr) -> Var {
        let name = Name::new(written);
        let var = self.code.variable(Some(name));
        let local = Local { var, ty, owner: self.current_function(), class: self.class, name };
        self.locals.by_name.entry(written).or_default().push(local);
        self.locals.declared.push(written);
        var
    }

    pub(super) fn define(&mut self, name: Node<'t>, ty: TypeExpr, value: Operand) {
        let value = self.declare_as(value, &ty, name.span());
        let var = self.introduce(name.text(), ty);
        self.annotatable.push((name.span(), name.span().end));
        self.code.push(Some(var), Op::Copy(value), name.span());
    }

    pub(super) fn local_declaration(&mut self, declared: Declared<'t>) {
        let ty = self.type_of(&declared);
        if declared.value.exists() {
            let value = self.expression_as(declared.value, &ty);
            self.define(declared.name, ty, value);
        } else {
            self.introduce(declared.name.text(), ty);
        }
    }

    pub(super) fn read_local(&mut self, local: &Local, span: Span) -> Operand {
        if local.owner == self.current_function() {
            return Operand::Var(local.var);
        }
        let captured = &mut self.locals.captured;
        if captured.iter().all(|each| (each.owner, each.var) != (local.owner, local.var)) {
            captured.push(local.clone());
        }
        self.code.value(Op::LoadVariable(Scope::Function(local.owner), local.shared_name()), span)
    }

    /// Follows the lowering of an inner function.
    pub(super) fn share_captured(&mut self, span: Span) {
        let owner = self.current_function();
        for local in self.locals.captured.extract_if(.., |each| each.owner == owner) {
            let (scope, value) = (Scope::Function(owner), Operand::Var(local.var));
            self.code.effect(Op::StoreVariable(scope, local.shared_name(), value), span);
        }
    }

    fn receiver(&self, class: ClassIndex) -> Option<Local> {
        self.locals.by_name.get("this")?.iter().rfind(|each| each.class == Some(class)).cloned()
    }

    pub(super) fn this(&mut self, span: Span) -> Operand {
        match self.class {
            Some(class) => self.instance_or_class(class, span),
            None => self.unknown(),
        }
    }

    /// The instance of an enclosing class or, in static code, the class itself.
    pub(super) fn instance_or_class(&mut self, wanted: ClassIndex, span: Span) -> Operand {
        let mut chain: Vec<ClassIndex> =
            self.outline.outward(self.class).take_while(|&each| each != wanted).collect();
        chain.push(wanted);
        for (steps, &class) in chain.iter().rev().enumerate() {
            if steps > 0 && !self.outline.classes[class].is_inner {
                break;
            }
            if let Some(receiver) = self.receiver(class) {
                let start = self.read_local(&receiver, span);
                return (0..steps)
                    .fold(start, |inner, _| self.attribute(inner, outer_field(), span));
            }
        }
        self.own_class(wanted, span)
    }

    pub(super) fn own_class(&mut self, class: ClassIndex, span: Span) -> Operand {
        self.global(self.outline.classes[class].variable, span)
    }
}
