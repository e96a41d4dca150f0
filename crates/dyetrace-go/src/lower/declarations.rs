//! The top level of a file, and `var` and `const` wherever they stand.

use dyetrace_ir::{Const, Name, Op, Operand, Scope, Span};

use super::Lowerer;
use crate::outline::receiver_type;
use crate::syntax::{GoNode, Node};
use crate::types::Type;

impl<'t> Lowerer<'t> {
    pub(super) fn package_level(&mut self, span: Span) {
        let start = Span { start: span.start, end: span.start };
        self.outline
            .imports
            .paths
            .iter()
            .for_each(|&path| _ = self.code.value(Op::Import(path), start));
        let mut initializers = Vec::new();
        for &node in &self.outline.declarations {
            match node.kind() {
                "type_spec" | "type_alias" => self.publish_type(node),
                "method_declaration" => self.method(node),
                "function_declaration" => initializers.extend(self.function_declaration(node)),
                _ => {}
            }
        }
        for &node in &self.outline.declarations {
            self.value_declaration(node);
        }
        for (initializer, span) in initializers {
            self.call_value(initializer, &[], span);
        }
        let nothing = self.null();
        self.code.terminate(Op::Return(nothing), Span { start: span.end, end: span.end });
    }

    /// Returns an `init` function, which no name refers to.
    fn function_declaration(&mut self, node: Node<'t>) -> Option<(Operand, Span)> {
        let name = node.field("name");
        // Without a body it is written in assembly, and is treated like a library's.
        let function = node
            .field("body")
            .exists()
            .then(|| self.function(node, Name::new(name.text()), None))?;
        if name.text() == "init" {
            return Some((function, name.span()));
        }
        self.write_name(name, function);
        None
    }

    fn method(&mut self, node: Node<'t>) {
        let (receiver, name) = (receiver_type(node), node.field("name"));
        let ty = self.outline.resolve(receiver);
        let class =
            if let Type::Struct(class) | Type::Defined(class) = ty { Some(class) } else { None };
        let function = self.function(node, Name::new(receiver.last_name()).dot(name.text()), class);
        if let Some(owner) = self.type_value(ty, name.span()) {
            self.set_attribute(owner, name.text(), function, name.span());
        }
    }

    pub(super) fn value_declaration(&mut self, node: Node<'t>) {
        match node.kind() {
            "var_declaration" | "var_spec_list" => {
                node.children().for_each(|each| self.value_declaration(each))
            }
            "var_spec" => self.specification(node, node),
            "const_declaration" => {
                let (outer, mut last_given) = (self.iota, node.child(0));
                for (iota, spec) in (0..).zip(node.children()) {
                    if spec.field("value").exists() {
                        last_given = spec;
                    }
                    self.iota = Some(iota);
                    self.specification(spec, last_given);
                }
                self.iota = outer;
            }
            _ => {}
        }
    }

    /// The type and the values come from `given`, which a constant may share with those before it.
    fn specification(&mut self, spec: Node<'t>, given: Node<'t>) {
        let names: Vec<Node<'t>> = spec.fields("name").collect();
        let declared =
            given.field("type").exists().then(|| self.outline.resolve(given.field("type")));
        let is_global = self.frame.index == 0;
        let values = match declared {
            Some(ty) if !given.field("value").exists() => {
                let zero = |name: &Node<'t>| {
                    (
                        if is_global {
                            self.unset_global(ty, name.span())
                        } else {
                            self.zero(ty, name.span())
                        },
                        ty,
                    )
                };
                names.iter().map(zero).collect()
            }
            _ => self.values_for(&names, given.field("value")),
        };
        for (name, (mut value, inferred)) in names.into_iter().zip(values) {
            if let (Some(ty), true) = (declared, given.field("value").exists()) {
                let is_converted =
                    matches!(ty, Type::Defined(_)) && !matches!(inferred, Type::Defined(_));
                value = if is_converted { self.convert(value, ty, name.span()) } else { value };
                value = self.declare_as(value, ty, name.span());
            }
            if !is_global {
                self.declare(name, declared.unwrap_or(inferred), value);
            } else if name.text() != "_" {
                self.annotatable.push((name.span(), spec.span().end));
                self.code.effect(
                    Op::StoreVariable(Scope::Module, Name::new(name.text()), value),
                    name.span(),
                );
            }
        }
    }

    /// Flags, decoders and the linker all set such variables, so the zero value says little.
    fn unset_global(&mut self, ty: Type<'t>, span: Span) -> Operand {
        match ty {
            Type::Number | Type::Character | Type::Boolean => self.code.constant(Const::Other),
            Type::Function(_) => self.null(),
            Type::Array(..) => self.zero(ty, span),
            _ => {
                let anything = self.call_builtin("<unknown>", &[], span);
                self.declare_as(anything, ty, span)
            }
        }
    }
}
