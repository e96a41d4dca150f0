//! Classes, interfaces, enumerations and records, with their static state.

use dyetrace_ir::{
    ClassIndex, Field, FunctionKind, Name, Op, Operand, Scope, Span, TypeExpr, name,
};
use dyetrace_syntax::Node;

use super::functions::{Owner, Signature};
use super::variables::outer_field;
use super::{Lowerer, lombok};
use crate::outline::{ClassOutline, is_class_declaration};
use crate::syntax::{Declared, annotation, has_modifier};

impl<'t> Lowerer<'t> {
    pub(super) fn class_definition(&mut self, index: ClassIndex) -> Operand {
        let outline = &self.outline.classes[index];
        let span = Span { end: outline.declaration.span().start, ..outline.declaration.span() };
        let bases = self.bases(outline, span);
        let value = self.code.value(Op::Class(index, bases.into()), span);
        self.code.effect(Op::StoreVariable(Scope::Module, outline.variable, value), span);
        let outer = self.class.replace(index);
        self.describe(index);
        self.members(Owner { index, value });
        self.class = outer;
        value
    }

    fn bases(&mut self, outline: &ClassOutline<'t>, span: Span) -> Vec<Operand> {
        match (outline.declaration.kind(), outline.parent) {
            ("enum_declaration", _) => vec![self.global(name!("Enum"), span)],
            ("record_declaration", _) => vec![self.global(name!("Record"), span)],
            ("enum_constant", Some(parent)) => vec![self.own_class(parent, span)],
            _ => outline.bases().into_iter().map(|base| self.class_value(base)).collect(),
        }
    }

    fn describe(&mut self, index: ClassIndex) {
        let outline = &self.outline.classes[index];
        self.classes[index].markers = self.markers(outline.declaration);
        self.classes[index].interfaces =
            outline.interfaces().map(|each| self.type_expr(each)).collect();
        let (mut fields, mut transient) = (Vec::new(), Vec::new());
        for field in outline.instance_fields() {
            let (name, span) = (Name::new(field.name.text()), field.name.span());
            self.annotatable.push((span, field.declaration.span().end));
            let hidden = lombok::is_left_out_of_text(outline.declaration, field);
            fields.push(Field { name, span, declared: Some(self.type_of(field)), hidden });
            let is_ignored = |marker| annotation(field.declaration, marker).is_some();
            if has_modifier(field.declaration, "transient")
                || ["JsonIgnore", "Transient"].into_iter().any(is_ignored)
            {
                transient.push(name);
            }
        }
        if let Some(parent) = outline.parent.filter(|_| outline.is_inner) {
            let declared = Some(TypeExpr::Own(parent));
            fields.push(Field {
                name: outer_field(),
                span: Span::default(),
                declared,
                hidden: true,
            });
            transient.push(outer_field());
        }
        (self.classes[index].fields, self.classes[index].transient) = (fields, transient);
    }

    fn members(&mut self, owner: Owner) {
        let outline = &self.outline.classes[owner.index];
        // Of two overloads, the later says what kind of member they make.
        for has_body in [false, true] {
            let methods =
                outline.members.iter().filter(|member| member.kind() == "method_declaration");
            for &method in methods.filter(|method| method.field("body").exists() == has_body) {
                self.method(owner, method);
            }
        }
        for &member in outline.members.iter().filter(|&&member| is_class_declaration(member)) {
            if let Some(nested) = self.outline.declared_by(member) {
                let (nested, name) = (self.class_definition(nested), member.field("name"));
                self.set_attribute(owner.value, Name::new(name.text()), nested, name.span());
            }
        }
        for component in outline.instance_fields().filter(|_| outline.is_record()) {
            self.generate_getter(owner, Name::new(component.name.text()), component);
        }
        self.constructors(owner);
        self.lombok_members(owner);
        self.static_initializer(owner);
    }

    fn static_initializer(&mut self, owner: Owner) {
        let outline = &self.outline.classes[owner.index];
        let is_part = |member: &&Node<'t>| {
            matches!(member.kind(), "static_initializer" | "enum_constant")
                || Declared::all_in(**member).any(|field| field.is_static())
        };
        let parts: Vec<Node<'t>> = outline.members.iter().filter(is_part).copied().collect();
        let (Some(first), Some(last)) = (parts.first(), parts.last()) else { return };
        let span = Span { start: first.span().start, end: last.span().end };
        let signature = Signature {
            name: name!("<clinit>"),
            kind: FunctionKind::Static,
            parameters: &[],
            span,
        };
        self.member_function(&signature, |this, _| {
            for &part in &parts {
                match part.kind() {
                    "static_initializer" => this.statement(part.last_child()),
                    "enum_constant" => {
                        let (constant, name) =
                            (this.enum_constant(part, owner.index), part.field("name"));
                        let class = this.own_class(owner.index, name.span());
                        this.set_attribute(class, Name::new(name.text()), constant, name.span());
                    }
                    _ => Declared::all_in(part)
                        .for_each(|field| this.initialize_field(owner.index, &field)),
                }
            }
        });
    }

    pub(super) fn initialize_field(&mut self, class: ClassIndex, field: &Declared<'t>) {
        let (ty, span) = (self.type_of(field), field.name.span());
        let value = match field.value.exists() {
            true => self.expression_as(field.value, &ty),
            // A framework may set it, so it keeps its type and is no constant.
            false if field.is_static() && !has_modifier(field.declaration, "final") => {
                let builtin = self.global(name!("<unwritten>"), span);
                self.call_value(builtin, Vec::new(), span)
            }
            false => return,
        };
        self.annotatable.extend(field.is_static().then_some((span, field.declaration.span().end)));
        let (value, owner) =
            (self.declare_as(value, &ty, span), self.field_owner(class, field, span));
        self.set_attribute(owner, Name::new(field.name.text()), value, span);
    }
}
