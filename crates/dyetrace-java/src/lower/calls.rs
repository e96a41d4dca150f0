//! Calls of methods.

use dyetrace_ir::{BinaryOp, Callee, ClassIndex, Const, Name, Op, Operand, Span};
use dyetrace_syntax::Node;

use super::{Lowerer, positional};
use crate::literals::constant;
use crate::syntax::has_modifier;

/// The variable that holds the receiver within `new Map() {{ … }}`.
pub(super) const OBJECT_BEING_SET_UP: &str = "<new>";

impl<'t> Lowerer<'t> {
    /// `callee` is the name of the method or the class that gets them.
    pub(super) fn arguments(&mut self, call: Node<'t>, callee: &str) -> Vec<Operand> {
        let given = call.field("arguments").children().enumerate();
        let lowered = given.map(|(position, argument)| match argument.kind() {
            "method_reference" => {
                self.method_reference(argument, super::lambdas::arity_expected_by(callee, position))
            }
            _ => self.expression(argument),
        });
        lowered.collect()
    }

    pub(super) fn invocation(&mut self, node: Node<'t>) -> Operand {
        let (object, name, span) = (node.field("object"), node.field("name").text(), node.span());
        let given = node.field("arguments");
        if let Some(class) = self.class_by_name(object, name, given.child(0)) {
            return class;
        }
        let is_super = node.child_of_kind("super").exists();
        let receiver = match object.exists() {
            _ if is_super => self.this(span),
            true => self.expression(object),
            false => return self.unqualified_call(node, name),
        };
        let arguments = self.arguments(node, name);
        // As an operator it is folded, and guards its operand.
        if let ("equals", &[other]) = (name, &arguments[..])
            && (self.is_text(object) || self.is_text(given.child(0)))
        {
            return self.code.value(Op::Binary(BinaryOp::Equal, receiver, other), span);
        }
        let (name, after) =
            (Name::new(name).with_arity(arguments.len()), self.class.filter(|_| is_super));
        self.code.value(
            Op::Call(Callee::Method { receiver, name, after }, positional(&arguments).into()),
            span,
        )
    }

    /// `Class.forName("a.B")`
    fn class_by_name(
        &mut self,
        object: Node<'t>,
        method: &str,
        argument: Node<'t>,
    ) -> Option<Operand> {
        if method != "forName" || !matches!(object.text(), "Class" | "java.lang.Class") {
            return None;
        }
        let Const::Str(name) = constant(argument)? else { return None };
        let path = self.class_path(&name.split(['.', '$']).collect::<Vec<_>>(), argument);
        Some(self.read_path(&path, argument.span()))
    }

    fn unqualified_call(&mut self, node: Node<'t>, name: &str) -> Operand {
        let (arguments, span) = (self.arguments(node, name), node.span());
        let receiver = self.implied_receiver(name, span);
        self.call_method(receiver, name, &arguments, span)
    }

    fn implied_receiver(&mut self, name: &str, span: Span) -> Operand {
        let outline = self.outline;
        let declaring = outline
            .outward(self.class)
            .find(|&class| !outline.classes[class].methods(name).is_empty());
        if let Some(class) = declaring {
            let is_static = outline.classes[class]
                .methods(name)
                .iter()
                .all(|&method| has_modifier(method, "static"));
            if is_static {
                self.own_class(class, span)
            } else {
                self.instance_or_class(class, span)
            }
        } else if let Some([class @ .., _]) = self.imports.get(name).cloned().as_deref() {
            self.read_path(class, span)
        } else if let Some(object) = self.locals.get(OBJECT_BEING_SET_UP).cloned() {
            self.read_local(&object, span)
        } else {
            // An accessor may be generated, or be every object's.
            let is_accessor = ["get", "set"].iter().any(|prefix| name.starts_with(prefix));
            let extends = |class: &ClassIndex| !outline.classes[*class].bases().is_empty();
            match (self.heir(), self.imports.member_wildcards.first().cloned()) {
                (heir, Some(class)) if !is_accessor && !heir.as_ref().is_some_and(extends) => {
                    self.read_path(&class, span)
                }
                (Some(class), _) => self.instance_or_class(class, span),
                (None, _) => self.this(span),
            }
        }
    }
}
