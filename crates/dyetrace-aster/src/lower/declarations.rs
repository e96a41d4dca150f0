//! The top-level code, which binds the file's imports, records and functions.

use dyetrace_ir::{Class, Field, Name, Op, Operand, Scope, TypeExpr, name};

use super::Lowerer;
use crate::ast::{Import, Record, Word};

impl<'a> Lowerer<'a> {
    pub(super) fn declarations(&mut self) {
        let file = self.file;
        file.imports.iter().for_each(|import| self.import(import));
        file.records.iter().for_each(|record| self.record(record));
        for (name, function) in &file.functions {
            let closure = self.function(name.name, function);
            self.define(*name, closure);
        }
        let functions = file.functions.iter().map(|function| function.0.name);
        let records = file.records.iter().map(|record| record.name.name);
        self.module.exports = Some(functions.chain(records).collect());
    }

    fn define(&mut self, name: Word, value: Operand) {
        self.frame.code.effect(Op::StoreVariable(Scope::Module, name.name, value), name.span);
    }

    fn import(&mut self, import: &Import) {
        let Word { name, span } = import.module;
        let module = self.frame.code.value(Op::Import(name), span);
        let alias = import.alias.unwrap_or_else(|| Name::new(name.last_segment()));
        self.define(Word { name: alias, span }, module);
        if import.alias.is_none() {
            self.module.wildcard_imports.push(name);
        }
    }

    fn record(&mut self, record: &'a Record) {
        // The packs say what this marker means: the class is made of its fields, and prints them.
        let markers = vec![TypeExpr::Named(name!("<record>"))];
        let mut class = Class { markers, ..Class::named(record.name.name) };
        for field in &record.fields {
            let Word { name, span } = field.name;
            self.annotate(field);
            let declared = self.type_expression(&field.declared);
            class.fields.push(Field { name, span, declared, hidden: false });
        }
        let class = Op::Class(self.module.classes.push(class), Box::default());
        let class = self.frame.code.value(class, record.name.span);
        self.define(record.name, class);
    }
}
