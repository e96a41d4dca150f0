//! Methods and their parameters.

use dyetrace_ir::{
    ClassIndex, Function, FunctionBuilder, FunctionKind, Name, Op, Operand, Parameter,
    ParameterKind, Span, TypeExpr, Var, name,
};
use dyetrace_syntax::Node;

use super::types::{array_of, settings};
use super::{Frame, Lowerer, positional};
use crate::syntax::{Declared, has_modifier};

/// A class that is being defined.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub index: ClassIndex,
    pub value: Operand,
}

pub(super) struct Signature<'s, 't> {
    pub name: Name,
    pub kind: FunctionKind,
    pub parameters: &'s [Declared<'t>],
    pub span: Span,
}

impl<'t> Lowerer<'t> {
    /// Lowers a function, and gives its value. Code that runs to the end returns null.
    pub(super) fn function(&mut self, header: Function, body: impl FnOnce(&mut Self)) -> Operand {
        let (index, span) = (self.functions.push(Function::default()), header.span);
        let header = Function { parent: Some(self.current_function()), ..header };
        let code = std::mem::replace(&mut self.code, FunctionBuilder::new(header));
        let frame =
            std::mem::replace(&mut self.frame, Frame { index: index.index(), ..Frame::default() });
        self.scoped(body);
        let nothing = self.null();
        self.code
            .terminate(Op::Return(nothing), Span { start: span.end.saturating_sub(1), ..span });
        self.frame = frame;
        self.functions[index] = std::mem::replace(&mut self.code, code).finish();
        self.share_captured(span);
        self.code.value(Op::Closure(index), span)
    }

    pub(super) fn add_parameter(
        &mut self,
        var: Var,
        name: Name,
        kind: ParameterKind,
        declared: TypeExpr,
        span: Span,
    ) {
        let parameters = &mut self.code.function.parameters;
        if let Ok(index) = u16::try_from(parameters.len()) {
            parameters.push(Parameter { name, kind, declared: Some(declared), default: None });
            self.code.push(Some(var), Op::Parameter(index), span);
        }
    }

    pub(super) fn parameter(&mut self, declared: &Declared<'t>) -> Operand {
        let (ty, name) = (self.type_of(declared), declared.name);
        let (kind, of_variable) = match declared.is_variadic() {
            true => (ParameterKind::Rest, array_of(ty.clone())),
            false => (ParameterKind::PositionalOnly, ty.clone()),
        };
        // A generated function takes a field as a parameter, but not its annotations.
        if declared.declaration.kind() != "field_declaration" {
            let index = self.code.function.parameters.len() as u16;
            let markers =
                self.markers(declared.declaration).into_iter().map(|marker| (index, marker));
            self.code.function.parameter_markers.extend(markers);
            self.annotatable.push((name.span(), name.span().end));
        }
        let var = self.introduce(name.text(), of_variable);
        self.add_parameter(var, Name::new(name.text()), kind, ty, name.span());
        Operand::Var(var)
    }

    /// A function of the current class. `body` gets the parameters, without `this`.
    pub(super) fn member_function(
        &mut self,
        signature: &Signature<'_, 't>,
        body: impl FnOnce(&mut Self, &[Operand]),
    ) -> Operand {
        let Signature { name, kind, parameters, span } = *signature;
        let name = self.class.map(|class| self.outline.classes[class].name.dot(&name));
        self.function(
            Function { name, span, kind, class: self.class, ..Function::default() },
            |this| {
                if kind != FunctionKind::Static {
                    let (var, start) = (
                        this.introduce("this", TypeExpr::Unknown),
                        Span { end: span.start, ..span },
                    );
                    this.add_parameter(
                        var,
                        name!("this"),
                        ParameterKind::PositionalOnly,
                        TypeExpr::Unknown,
                        start,
                    );
                }
                let parameters: Vec<Operand> =
                    parameters.iter().map(|each| this.parameter(each)).collect();
                body(this, &parameters);
            },
        )
    }

    /// The same, as a member of the class under each arity that it accepts.
    pub(super) fn define_method(
        &mut self,
        owner: Owner,
        signature: &Signature<'_, 't>,
        body: impl FnOnce(&mut Self, &[Operand]),
    ) {
        let (function, count) = (self.member_function(signature, body), signature.parameters.len());
        let is_variadic = signature.parameters.last().is_some_and(Declared::is_variadic);
        for arity in
            if is_variadic { count - 1..=count.max(Name::MAX_ARITY) } else { count..=count }
        {
            self.set_attribute(
                owner.value,
                signature.name.with_arity(arity),
                function,
                signature.span,
            );
        }
    }

    /// A method that the source implies. `result` gets the parameters.
    pub(super) fn generate(
        &mut self,
        owner: Owner,
        signature: &Signature<'_, 't>,
        result: impl FnOnce(&mut Self, &[Operand]) -> Operand,
    ) {
        if !self.outline.classes[owner.index]
            .has_method(&signature.name, signature.parameters.len())
        {
            self.define_method(owner, signature, |this, parameters| {
                let result = result(this, parameters);
                this.code.terminate(Op::Return(result), signature.span);
            });
        }
    }

    pub(super) fn generate_getter(&mut self, owner: Owner, name: Name, field: &Declared<'t>) {
        let span = field.name.span();
        self.generate(
            owner,
            &Signature { name, kind: FunctionKind::Plain, parameters: &[], span },
            |this, _| {
                let object = this.this(span);
                this.attribute(object, Name::new(field.name.text()), span)
            },
        );
    }

    pub(super) fn method(&mut self, owner: Owner, node: Node<'t>) {
        let (body, name) = (node.field("body"), Name::new(node.field("name").text()));
        let kind = match (has_modifier(node, "static"), body.exists()) {
            (true, _) => FunctionKind::Static,
            (false, true) => FunctionKind::Plain,
            (false, false) => FunctionKind::Abstract,
        };
        let parameters: Vec<Declared<'t>> =
            Declared::parameters(node.field("parameters")).collect();
        self.locals.generic_methods.push(node);
        self.define_method(
            owner,
            &Signature { name, kind, parameters: &parameters, span: node.span() },
            |this, given| {
                let returns = this.type_expr(node.field("type"));
                this.code.function.returns = Some(returns.clone());
                if !body.exists() {
                    return this.unwritten_body(node, given, &returns);
                }
                this.code.function.markers = this.markers(node);
                if !this.code.function.markers.is_empty() {
                    this.code.function.settings = settings(node);
                    this.code
                        .function
                        .settings
                        .push((name!("returns"), Name::new(node.field("type").text())));
                }
                this.statement(body);
            },
        );
        self.locals.generic_methods.pop();
    }

    /// Stands for code that a framework or a library supplies. Text may be made of the arguments;
    /// an object is one that was looked up.
    fn unwritten_body(&mut self, node: Node<'t>, given: &[Operand], returns: &TypeExpr) {
        let span = node.field("name").span();
        if node.field("type").kind() != "void_type" {
            let passed =
                if matches!(returns, TypeExpr::Text | TypeExpr::Unknown) { given } else { &[] };
            let builtin = self.global(name!("<unwritten>"), span);
            let result = self.call_value(builtin, positional(passed), span);
            let result = self.declare_as(result, returns, span);
            self.code.terminate(Op::Return(result), span);
        }
    }
}
