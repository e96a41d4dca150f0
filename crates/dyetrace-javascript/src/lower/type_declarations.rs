//! Interfaces, aliases, enums and namespaces.
//!
//! A type that describes objects becomes a class without code, so that it is imported like one.

use dyetrace_ir::{ClassIndex, Const, Op, Operand, TypeExpr};
use oxc_ast::ast::{
    BindingIdentifier, Declaration, Statement, TSEnumDeclaration, TSInterfaceDeclaration,
    TSNamespaceDeclaration, TSNamespaceDeclarationBody, TSSignature, TSType,
    TSTypeAliasDeclaration,
};
use oxc_semantic::{SymbolFlags, SymbolId};

use super::Lowerer;
use super::expressions::key_name;
use crate::span_of;
use crate::syntax::describes_objects;

impl<'a> Lowerer<'a> {
    pub(super) fn interface(&mut self, interface: &'a TSInterfaceDeclaration<'a>) {
        let class = self.structural_class(&interface.id);
        for base in &interface.extends {
            let base = self.named_type(&base.type_name);
            self.module.classes[class].interfaces.push(base);
        }
        self.add_signatures(class, &interface.body.body);
        let value = self.class_value(class, span_of(&interface.id));
        self.bind_type(&interface.id, value);
    }

    pub(super) fn alias(&mut self, alias: &'a TSTypeAliasDeclaration<'a>) {
        let value = if describes_objects(&alias.type_annotation) {
            let class = self.structural_class(&alias.id);
            self.describe(class, &alias.type_annotation);
            self.class_value(class, span_of(&alias.id))
        } else {
            self.unknown()
        };
        self.bind_type(&alias.id, value);
    }

    /// An alias that is declared in this file.
    pub(super) fn alias_type(&mut self, symbol: SymbolId) -> TypeExpr {
        // Taken out while it is read, since it may mention itself.
        let Some(aliased) = self.aliases.remove(&symbol) else { return TypeExpr::Unknown };
        let declared = match aliased {
            Ok(known) => known,
            Err(written) if describes_objects(written) => TypeExpr::Own(self.class_named(symbol)),
            Err(written) => self.declared_type(written),
        };
        self.aliases.insert(symbol, Ok(declared.clone()));
        declared
    }

    fn structural_class(&mut self, name: &BindingIdentifier<'_>) -> ClassIndex {
        let class = self.class_named(name.symbol_id());
        let flags = self.survey.scoping.symbol_flags(name.symbol_id());
        self.module.classes[class].is_structural = !flags.contains(SymbolFlags::Class);
        class
    }

    /// Only importers need the variable, and a value of the same name has the better claim to it.
    fn bind_type(&mut self, name: &BindingIdentifier<'_>, value: Operand) {
        let is_value = self
            .survey
            .scoping
            .symbol_flags(name.symbol_id())
            .intersects(SymbolFlags::Variable | SymbolFlags::Function | SymbolFlags::Class);
        if !is_value {
            self.share(name.symbol_id(), value, span_of(name));
        }
    }

    /// Gives the class the fields that values of this type may have.
    pub(super) fn describe(&mut self, class: ClassIndex, declared: &'a TSType<'a>) {
        self.module.classes[class].is_structural = true;
        match declared {
            TSType::TSTypeLiteral(literal) => self.add_signatures(class, &literal.members),
            TSType::TSIntersectionType(all) => {
                all.types.iter().for_each(|part| self.describe(class, part))
            }
            TSType::TSUnionType(any) => {
                any.types.iter().for_each(|part| self.describe(class, part))
            }
            _ => {
                let base = self.declared_type(declared);
                self.module.classes[class].interfaces.push(base);
            }
        }
    }

    fn add_signatures(&mut self, class: ClassIndex, signatures: &'a [TSSignature<'a>]) {
        for signature in signatures {
            let TSSignature::TSPropertySignature(field) = signature else { continue };
            let (name, declared) = (key_name(&field.key), field.type_annotation.as_deref());
            let is_method = declared.is_some_and(|declared| {
                matches!(declared.type_annotation, TSType::TSFunctionType(_))
            });
            if !is_method
                && self.module.classes[class].fields.iter().all(|known| Some(known.name) != name)
            {
                self.add_field(class, name, declared, (span_of(&field.key), field.span.end));
            }
        }
    }

    pub(super) fn enumeration(&mut self, enumeration: &'a TSEnumDeclaration<'a>) {
        let class = self.structural_class(&enumeration.id);
        let (object, mut next) = (self.class_value(class, span_of(&enumeration.id)), Const::Int(0));
        for member in &enumeration.body.members {
            let value = member
                .initializer
                .as_ref()
                .map_or(Some(next), crate::syntax::literal)
                .unwrap_or(Const::Other);
            next =
                if let Const::Int(number) = value { Const::Int(number + 1) } else { Const::Other };
            let value = self.code.constant(value);
            self.store(object, &member.id.static_name(), value, span_of(member));
        }
        self.bind(&enumeration.id, object);
    }

    /// A namespace holds what it exports, as a class holds its static members.
    pub(super) fn namespace(&mut self, namespace: &'a TSNamespaceDeclaration<'a>) -> Operand {
        let (symbol, span) = (namespace.id.symbol_id(), span_of(&namespace.id));
        let extends_function = self
            .survey
            .scoping
            .symbol_flags(symbol)
            .intersects(SymbolFlags::Function | SymbolFlags::Variable);
        let object = if extends_function {
            self.read(symbol, span)
        } else {
            let class = self.class_named(symbol);
            let object = self.class_value(class, span);
            self.bind(&namespace.id, object);
            object
        };
        self.with_prefix(Some(self.qualify(&namespace.id.name)), |this| match &namespace.body {
            TSNamespaceDeclarationBody::TSNamespaceDeclaration(inner) => {
                let value = this.namespace(inner);
                this.store(object, &inner.id.name, value, span);
            }
            TSNamespaceDeclarationBody::TSModuleBlock(block) => {
                this.block(&block.body);
                for statement in &block.body {
                    if let Statement::ExportDeclaration(export) = statement {
                        this.add_to_namespace(object, &export.declaration);
                    }
                }
            }
        });
        object
    }

    fn add_to_namespace(&mut self, namespace: Operand, declaration: &'a Declaration<'a>) {
        for name in crate::syntax::declared_names(declaration) {
            let value = match declaration {
                Declaration::TSInterfaceDeclaration(_) => {
                    let class = self.class_named(name.symbol_id());
                    self.code.value(Op::Class(class, Box::default()), span_of(name))
                }
                _ => self.read(name.symbol_id(), span_of(name)),
            };
            self.store(namespace, &name.name, value, span_of(name));
        }
    }
}
