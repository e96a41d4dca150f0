//! Types as classes, and what other files need in order to use them.
//!
//! A struct, an interface, and any other type with methods is a class. An instance of the last
//! kind holds its text or its function in a cell's field, or has the elements of its collection.

use dyetrace_ir::{
    Argument, ArgumentKind, Callee, Class, ClassIndex, Field, Function, FunctionKind, Name, Op,
    Operand, Parameter, ParameterKind, Scope, Span, TypeExpr, name,
};
use index_vec::IndexVec;

use super::Lowerer;
use crate::syntax::{GoNode, Node};
use crate::types::{StructField, Type, type_variable};

/// Nobody lists more fields than this without their names.
const MAX_UNKEYED_FIELDS: usize = 8;
/// How database mappers are told to leave a field out.
const UNSTORED_TAGS: [&str; 5] =
    [r#"db:"-""#, r#"orm:"-""#, r#"orm:"-:all""#, r#"bun:"-""#, r#"bson:"-""#];

impl<'t> Lowerer<'t> {
    pub(super) fn classes(&mut self) -> IndexVec<ClassIndex, Class> {
        self.outline.classes.indices().map(|index| self.class(index)).collect()
    }

    fn class(&mut self, index: ClassIndex) -> Class {
        let outline = self.outline;
        let (definition, name) = outline.classes[index];
        let mut class = Class::named(name.map_or(name!("<struct>"), Name::new));
        self.code.value(Op::Class(index, Box::default()), definition.span());
        if definition.kind() == "interface_type" {
            class.is_structural = true;
            for member in definition.children() {
                if member.kind() == "method_elem" {
                    class
                        .required
                        .push((Name::new(member.field("name").text()), outline.signature(member)));
                } else if !member.child(1).exists() {
                    class.interfaces.push(outline.declared(outline.resolve(member)));
                }
            }
            return class;
        }
        if let ty @ (Type::Text | Type::Number) = outline.underlying(Type::Defined(index)) {
            class.wraps = Some(outline.declared(ty));
        }
        class.markers.push(TypeExpr::Named(name!("struct")));
        for field in outline.fields(index) {
            let (name, span) = (Name::new(field.name), field.name_node.span());
            let declared = Some(outline.declared(outline.resolve(field.declared)));
            class.fields.push(Field {
                name,
                span,
                declared,
                hidden: self.prints_as_address(&field),
            });
            class.embedded.extend(field.is_embedded.then_some(name));
            class.transient.extend(field.tag.contains(r#"json:"-""#).then_some(name));
            let is_unstored = !field.is_embedded && !name.starts_with(char::is_uppercase)
                || UNSTORED_TAGS.iter().any(|tag| field.tag.contains(tag));
            class.unstored.extend(is_unstored.then_some(name));
            self.annotatable.push((span, span.end));
        }
        class
    }

    /// `fmt` follows only the outermost pointer. An error shows its text all the same.
    fn prints_as_address(&self, field: &StructField<'t>) -> bool {
        let ty = self.outline.resolve(field.declared);
        let ([Type::Pointer(target), _] | [_, Type::Pointer(target)]) =
            [ty, self.outline.element(ty)]
        else {
            return false;
        };
        matches!(self.outline.resolve(target), Type::Struct(_) | Type::Foreign(..))
            && !["Err", "URL"].iter().any(|word| target.last_name().contains(word))
    }

    /// The class, or whatever stands for a type from elsewhere. Calling it gives a zero value.
    pub(super) fn type_value(&mut self, ty: Type<'t>, span: Span) -> Option<Operand> {
        Some(match ty {
            Type::Struct(class) | Type::Interface(class) | Type::Defined(class) => {
                self.code.value(Op::Class(class, Box::default()), span)
            }
            Type::Foreign(None, name) => self.global(type_variable(name), span),
            Type::Foreign(Some(path), name) => {
                let package = self.code.value(Op::Import(path), span);
                self.attribute(package, &type_variable(name), span)
            }
            _ => return None,
        })
    }

    pub(super) fn convert(&mut self, value: Operand, ty: Type<'t>, span: Span) -> Operand {
        let underlying = self.outline.underlying(ty);
        match ty {
            // Constants and numbers stay as they are, to decide branches and keys.
            Type::Defined(_)
                if self.iota.is_some()
                    || matches!(underlying, Type::Number | Type::Character | Type::Boolean) =>
            {
                value
            }
            Type::Defined(_) | Type::Struct(_) => {
                let instance = self.zero(ty, span);
                match underlying {
                    Type::Text | Type::Function(_) => self.fill_cell(instance, value, span),
                    _ => self.code.effect(Op::Extend { collection: instance, source: value }, span),
                }
                instance
            }
            _ => self.declare_as(value, ty, span),
        }
    }

    /// Sets the two variables of a type at the top level.
    pub(super) fn publish_type(&mut self, spec: Node<'t>) {
        let (name, span) = (spec.field("name").text(), spec.field("name").span());
        let (ty, owner) = (self.outline.resolve(spec.field("name")), Name::new(name));
        let holder = self.type_value(ty, span).unwrap_or_else(|| {
            self.helper(owner.dot("<zero>"), &[], span, |this, _| match ty {
                Type::Map(_) => this.code.value(Op::New(dyetrace_ir::Collection::Map), span),
                Type::Slice(_) => this.zeros(Type::Unknown, Some(0), span),
                _ => this.zero(ty, span),
            })
        });
        self.code.effect(Op::StoreVariable(Scope::Module, type_variable(name), holder), span);
        let conversion =
            self.helper(owner, &[ParameterKind::PositionalOnly], span, |this, given| match ty {
                Type::Struct(_) | Type::Defined(_) => this.convert(given[0], ty, span),
                _ => given[0],
            });
        self.code.effect(Op::StoreVariable(Scope::Module, owner, conversion), span);
        if spec.kind() == "type_spec" {
            self.add_literal(holder, owner, ty, span);
        }
        if let (true, Type::Function(_)) =
            (self.outline.has_methods(name), self.outline.underlying(ty))
        {
            self.add_call(holder, owner, span);
        }
    }

    /// What a composite literal without keys does.
    fn add_literal(&mut self, holder: Operand, owner: Name, ty: Type<'t>, span: Span) {
        let name = owner.dot("<literal>");
        let function = match self.outline.underlying(ty) {
            Type::Slice(_) | Type::Array(..) => {
                self.helper(name, &[ParameterKind::Rest], span, |this, given| {
                    this.convert(given[0], ty, span)
                })
            }
            Type::Struct(class)
                if let count @ 1..=MAX_UNKEYED_FIELDS = self.outline.fields(class).count() =>
            {
                self.helper(
                    name,
                    &vec![ParameterKind::PositionalOnly; count],
                    span,
                    |this, given| {
                        let instance = this.zero(ty, span);
                        for (field, &value) in this.outline.fields(class).zip(given) {
                            this.set_attribute(instance, field.name, value, field.name_node.span());
                        }
                        instance
                    },
                )
            }
            _ => return,
        };
        self.set_attribute(holder, "<literal>", function, span);
    }

    fn add_call(&mut self, class: Operand, owner: Name, span: Span) {
        let kinds = [ParameterKind::PositionalOnly, ParameterKind::Rest];
        let method = self.helper(owner.dot("<call>"), &kinds, span, |this, given| {
            let callee = Callee::Value(this.cell_content(given[0], span));
            this.code.value(
                Op::Call(callee, [Argument { kind: ArgumentKind::Spread, value: given[1] }].into()),
                span,
            )
        });
        self.set_attribute(class, "<call>", method, span);
    }

    /// A function that the source only implies.
    fn helper(
        &mut self,
        name: Name,
        kinds: &[ParameterKind],
        span: Span,
        result: impl FnOnce(&mut Self, &[Operand]) -> Operand,
    ) -> Operand {
        let parameter = |&kind| Parameter { name: name!("_"), kind, declared: None, default: None };
        let parameters = kinds.iter().map(parameter).collect();
        let header = Function {
            name: Some(name),
            span,
            kind: FunctionKind::Plain,
            parameters,
            ..Function::default()
        };
        let index = self.nested_function(header, |this| {
            let given: Vec<Operand> = (0..kinds.len() as u16)
                .map(|index| this.code.value(Op::Parameter(index), span))
                .collect();
            let result = result(this, &given);
            this.code.terminate(Op::Return(result), span);
        });
        self.code.value(Op::Closure(index), span)
    }
}
