//! `class`. Its members are stored into it, and its fields are set by its constructor.

use dyetrace_ir::{
    Argument, ArgumentKind, Callee, Class, ClassIndex, Field, FunctionKind, Name, Op, Operand,
    Span, TypeExpr, name,
};
use oxc_ast::ast::{
    self, ClassElement, Decorator, MethodDefinition, MethodDefinitionKind, PropertyKey,
    TSTypeAnnotation,
};

use super::expressions::key_name;
use super::functions::{Definition, Role};
use super::{ClassKey, Lowerer};
use crate::span_of;
use crate::survey::Use;
use crate::syntax::{Expr, as_call, bare, function_scope};

/// A field of a class, with or without `accessor`.
struct Property<'a> {
    key: &'a PropertyKey<'a>,
    declared: Option<&'a TSTypeAnnotation<'a>>,
    value: Option<Expr<'a>>,
    is_static: bool,
    end: u32,
}

impl<'a> Property<'a> {
    fn of(element: &'a ClassElement<'a>) -> Option<Self> {
        let (key, declared, value) = match element {
            ClassElement::PropertyDefinition(field) => {
                (&field.key, &field.type_annotation, &field.value)
            }
            ClassElement::AccessorProperty(field) => {
                (&field.key, &field.type_annotation, &field.value)
            }
            _ => return None,
        };
        Some(Self {
            key,
            declared: declared.as_deref(),
            value: value.as_ref(),
            is_static: element.r#static(),
            end: span_of(element).end,
        })
    }

    /// Whether each instance gets it, as opposed to a method that is written as a field.
    fn is_data(&self) -> bool {
        !self.is_static && self.value.is_none_or(|value| function_scope(value).is_none())
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn class_index(&mut self, key: ClassKey, name: Name) -> ClassIndex {
        let classes = &mut self.module.classes;
        let index = *self.classes.entry(key).or_insert_with(|| classes.push(Class::named(name)));
        // A type may be mentioned, from anywhere, before it is declared.
        classes[index].name = name;
        index
    }

    pub(super) fn class_value(&mut self, class: ClassIndex, span: Span) -> Operand {
        self.code.value(Op::Class(class, Box::default()), span)
    }

    pub(super) fn class(&mut self, class: &'a ast::Class<'a>, name: Option<&str>) -> Operand {
        let span = class.id.as_ref().map_or(span_of(class), span_of);
        let name = self
            .qualify(class.id.as_ref().map(|id| id.name.as_str()).or(name).unwrap_or("<class>"));
        let key = class
            .id
            .as_ref()
            .map_or(ClassKey::Anonymous(span.start), |id| ClassKey::Named(id.symbol_id()));
        let index = self.class_index(key, name);
        self.module.classes[index].interfaces =
            class.implements.iter().map(|each| self.named_type(&each.expression)).collect();
        self.module.classes[index].markers = self.markers(&class.decorators);
        self.module.classes[index].fields.clear();

        let bases = class.heritage.iter().map(|base| self.expression(&base.expression)).collect();
        let value = self.code.value(Op::Class(index, bases), span);
        class.id.iter().for_each(|id| self.bind(id, value));
        self.with_prefix(Some(name), |this| this.members(class, index, value));
        for decorator in class.decorators.iter().rev() {
            let callee = Callee::Decorator(self.expression(&decorator.expression));
            self.call_with(callee, &[value], span_of(decorator));
        }
        value
    }

    fn markers(&mut self, decorators: &'a [Decorator<'a>]) -> Vec<TypeExpr> {
        let callee = |each: &'a Decorator<'a>| {
            as_call(&each.expression).map_or(&each.expression, |call| &call.callee)
        };
        decorators.iter().filter_map(|each| self.imported_name(callee(each))).collect()
    }

    fn members(&mut self, class: &'a ast::Class<'a>, index: ClassIndex, value: Operand) {
        let span = span_of(class);
        let uses = self.survey.implicit.get(&class.scope_id()).map_or(Use::Never, |uses| uses.this);
        let has_static_code = |element: &'a ClassElement<'a>| {
            element.is_static_block() || Property::of(element).is_some_and(|field| field.is_static)
        };
        let uses = if class.body.body.iter().any(has_static_code) { uses } else { Use::Never };
        let this = self.offer(value, name!("this").variant(index.raw() + 1), uses, span);
        let outer =
            (std::mem::replace(&mut self.frame.this, this), self.frame.class.replace(index));
        let (mut has_constructor, mut has_initial_values) = (false, false);
        for element in &class.body.body {
            match (element, Property::of(element)) {
                (ClassElement::MethodDefinition(method), _) if method.value.body.is_some() => {
                    has_constructor |= method.kind.is_constructor();
                    self.method(class, index, value, method);
                }
                (ClassElement::StaticBlock(block), _) => self.block(&block.body),
                (_, Some(field)) if field.is_data() => {
                    has_initial_values |= field.value.is_some();
                    self.add_field(
                        index,
                        key_name(field.key),
                        field.declared,
                        (span_of(field.key), field.end),
                    );
                }
                (_, Some(Property { key, value: Some(value), is_static, .. })) => {
                    let kind = if is_static { FunctionKind::OnClass } else { FunctionKind::Plain };
                    self.define(index, key_name(key), kind, value, span_of(key));
                }
                _ => {}
            }
        }
        if has_initial_values && !has_constructor {
            let role =
                Role { initializes: Some(class), ..Role::member(index, FunctionKind::Plain) };
            let constructor = self.closure(
                Definition::empty(class.scope_id(), span),
                self.qualify("constructor"),
                role,
            );
            self.store(value, "constructor", constructor, span);
        }
        (self.frame.this, self.frame.class) = outer;
    }

    fn method(
        &mut self,
        class: &'a ast::Class<'a>,
        index: ClassIndex,
        object: Operand,
        method: &'a MethodDefinition<'a>,
    ) {
        let kind = match method.kind {
            MethodDefinitionKind::Get => FunctionKind::Getter,
            MethodDefinitionKind::Set => FunctionKind::Setter,
            _ if method.r#static => FunctionKind::OnClass,
            _ => FunctionKind::Plain,
        };
        for parameter in method.value.params.items.iter().filter(|each| each.has_modifier()) {
            let (name, span) =
                (parameter.pattern.get_identifier_name(), span_of(&parameter.pattern));
            self.add_field(
                index,
                name.map(|name| Name::new(&name)),
                parameter.type_annotation.as_deref(),
                (span, span.end),
            );
        }
        let role = Role {
            initializes: method.kind.is_constructor().then_some(class),
            ..Role::member(index, kind)
        };
        let name = key_name(&method.key).unwrap_or(name!("<computed>"));
        let mut value = self.closure(Definition::of(&method.value), self.qualify(&name), role);
        let function = self.functions[&method.value.scope_id()];
        self.module.functions[function].markers = self.markers(&method.decorators);
        let marked = (1..)
            .zip(&method.value.params.items)
            .flat_map(|(index, each)| {
                self.markers(&each.decorators).into_iter().map(move |marker| (index, marker))
            })
            .collect();
        self.module.functions[function].parameter_markers = marked;
        for decorator in method.decorators.iter().rev() {
            let callee = Callee::Decorator(self.expression(&decorator.expression));
            value = self.call_with(callee, &[value], span_of(decorator));
        }
        self.store(object, &name, value, span_of(&method.key));
    }

    pub(super) fn add_field(
        &mut self,
        class: ClassIndex,
        name: Option<Name>,
        declared: Option<&'a TSTypeAnnotation<'a>>,
        place: (Span, u32),
    ) {
        let Some(name) = name else { return };
        let declared = declared.map(|declared| self.declared_type(&declared.type_annotation));
        self.annotatable.push(place);
        self.module.classes[class].fields.push(Field {
            name,
            span: place.0,
            declared,
            hidden: false,
        });
    }

    /// Gives a class a member, which is a method if the value is written as a function.
    pub(super) fn define(
        &mut self,
        class: ClassIndex,
        name: Option<Name>,
        kind: FunctionKind,
        value: Expr<'a>,
        span: Span,
    ) -> Operand {
        let name = name.unwrap_or(name!("<computed>"));
        let value = self.with_prefix(Some(self.module.classes[class].name), |this| {
            match function_scope(value) {
                Some(_) => this.function_value(bare(value), Some(&name), Role::member(class, kind)),
                None => this.named(value, Some(&name)),
            }
        });
        let object = self.class_value(class, span);
        self.store(object, &name, value, span);
        value
    }

    /// The start of a constructor. One that the class does not write hands its arguments on.
    pub(super) fn initialize_fields(
        &mut self,
        class: &'a ast::Class<'a>,
        constructor: &Definition<'a>,
    ) {
        let this = self.this(constructor.span);
        if constructor.parameters.is_none() && class.heritage.is_some() {
            let arguments = vec![Argument {
                kind: ArgumentKind::Spread,
                value: self.unnamed_rest(constructor.span),
            }];
            let base = self.base_constructor(constructor.span);
            self.finish_call((base, None), arguments, constructor.span);
        }
        let parameters = constructor.parameters.iter().flat_map(|list| &list.items);
        for name in parameters
            .filter(|each| each.has_modifier())
            .filter_map(|each| each.pattern.get_binding_identifier())
        {
            let value = self.read(name.symbol_id(), span_of(name));
            self.store(this, &name.name, value, span_of(name));
        }
        for field in class.body.body.iter().filter_map(Property::of).filter(Property::is_data) {
            if let Some(value) = field.value {
                let (key, access) = self.key(field.key);
                let value = self.named(value, key_name(field.key).as_deref());
                let value = self.with_type(value, field.declared, span_of(field.key));
                self.code
                    .effect(Op::Store { object: this, key, access, value }, span_of(field.key));
            }
        }
    }
}
