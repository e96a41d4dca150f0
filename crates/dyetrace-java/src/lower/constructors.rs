//! Constructors, written and implied, and the initializers of fields that they run.

use dyetrace_ir::{
    Argument, ArgumentKind, Callee, ClassIndex, FunctionKind, Name, Op, Operand, ParameterKind,
    Scope, Span, TypeExpr, name,
};
use dyetrace_syntax::Node;

use super::functions::{Owner, Signature};
use super::variables::outer_field;
use super::{Lowerer, lombok, positional};
use crate::outline::{ClassOutline, parameter_count};
use crate::syntax::Declared;

fn initializers<'t>(class: &ClassOutline<'t>) -> impl Iterator<Item = Node<'t>> {
    class.members.iter().copied().filter(|&member| {
        member.kind() == "block"
            || Declared::all_in(member).any(|field| field.value.exists() && !field.is_static())
    })
}

/// The module's variable for the function that runs them.
fn initializer_name(class: ClassIndex) -> Name {
    name!("<fields>").variant(class.raw())
}

pub(super) fn outer_argument(value: Operand) -> Argument {
    Argument { kind: ArgumentKind::Keyword(outer_field()), value }
}

impl<'t> Lowerer<'t> {
    pub(super) fn constructors(&mut self, owner: Owner) {
        let outline = &self.outline.classes[owner.index];
        self.field_initializer(owner.index);
        let written: Vec<Node<'t>> = outline
            .members
            .iter()
            .copied()
            .filter(|each| each.kind() == "constructor_declaration")
            .collect();
        for &node in &written {
            let parameters: Vec<Declared<'t>> =
                Declared::parameters(node.field("parameters")).collect();
            self.constructor(owner, &parameters, node, false);
        }
        let mut implied = lombok::constructors(outline);
        if outline.is_record() {
            implied.push(outline.instance_fields().copied().collect());
        } else if written.is_empty()
            && implied.is_empty()
            && !outline.is_anonymous()
            && !outline.is_interface()
        {
            implied.extend(
                (outline.is_inner || initializers(outline).next().is_some()).then(Vec::new),
            );
        }
        let compact = outline
            .members
            .iter()
            .copied()
            .find(|each| each.kind() == "compact_constructor_declaration");
        for fields in implied
            .iter()
            .filter(|fields| written.iter().all(|&each| parameter_count(each) != fields.len()))
        {
            self.constructor(
                owner,
                fields,
                compact.unwrap_or(outline.declaration.field("name")),
                true,
            );
        }
    }

    fn field_initializer(&mut self, class: ClassIndex) {
        let outline = &self.outline.classes[class];
        let (Some(first), Some(last)) =
            (initializers(outline).next(), initializers(outline).last())
        else {
            return;
        };
        let span = Span { start: first.span().start, end: last.span().end };
        let signature =
            Signature { name: name!("<fields>"), kind: FunctionKind::Plain, parameters: &[], span };
        let function = self.member_function(&signature, |this, _| {
            for part in initializers(outline) {
                match part.kind() {
                    "block" => this.statement(part),
                    _ => Declared::all_in(part)
                        .for_each(|field| this.initialize_field(class, &field)),
                }
            }
        });
        self.code.effect(Op::StoreVariable(Scope::Module, initializer_name(class), function), span);
    }

    pub(super) fn initialize_fields(&mut self, class: ClassIndex, instance: Operand, span: Span) {
        if initializers(&self.outline.classes[class]).next().is_some() {
            let function = self.global(initializer_name(class), span);
            self.call_value(function, positional(&[instance]), span);
        }
    }

    /// With `assigns`, it ends by storing each parameter in the field of that name.
    fn constructor(
        &mut self,
        owner: Owner,
        parameters: &[Declared<'t>],
        node: Node<'t>,
        assigns: bool,
    ) {
        let (body, span) = (node.field("body"), node.span());
        let signature =
            Signature { name: name!("<init>"), kind: FunctionKind::Plain, parameters, span };
        let start = if body.exists() { node.field("name").span() } else { span };
        self.define_method(owner, &signature, |this, given| {
            let instance = this.this(start);
            let outer = this.take_outer(owner.index, instance, start);
            let explicit = body.child_of_kind("explicit_constructor_invocation");
            if !explicit.exists() {
                this.chain(owner.index, explicit, outer, start);
            }
            for statement in body.children() {
                match statement.id() == explicit.id() {
                    true => this.chain(owner.index, explicit, outer, explicit.span()),
                    false => this.statement(statement),
                }
            }
            for (parameter, &value) in parameters.iter().zip(given).filter(|_| assigns) {
                this.set_attribute(
                    instance,
                    Name::new(parameter.name.text()),
                    value,
                    parameter.name.span(),
                );
            }
        });
    }

    fn take_outer(&mut self, class: ClassIndex, instance: Operand, span: Span) -> Option<Operand> {
        let outline = &self.outline.classes[class];
        let (parent, var) =
            (outline.parent.filter(|_| outline.is_inner)?, self.code.variable(None));
        self.add_parameter(
            var,
            outer_field(),
            ParameterKind::KeywordOnly,
            TypeExpr::Own(parent),
            span,
        );
        self.set_attribute(instance, outer_field(), Operand::Var(var), span);
        Some(Operand::Var(var))
    }

    /// `this(…)`, or else `super(…)`, written or not, and the initializers that follow it.
    fn chain(&mut self, class: ClassIndex, call: Node<'t>, outer: Option<Operand>, span: Span) {
        let (instance, given) = (self.this(span), self.arguments(call, "<init>"));
        let (name, mut arguments) = (name!("<init>").with_arity(given.len()), positional(&given));
        arguments.extend(outer.map(outer_argument));
        if call.field("constructor").kind() == "this" {
            arguments.splice(..0, positional(&[instance]));
            let callee =
                Callee::Method { receiver: self.own_class(class, span), name, after: None };
            self.code.value(Op::Call(callee, arguments.into()), span);
            return;
        }
        if !self.outline.classes[class].bases().is_empty() {
            let callee = Callee::Method { receiver: instance, name, after: Some(class) };
            self.code.value(Op::Call(callee, arguments.into()), span);
        }
        self.initialize_fields(class, instance, span);
    }
}
