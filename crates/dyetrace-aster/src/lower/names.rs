//! Variables, and the modules that dotted names start with.

use dyetrace_ir::{Access, Const, Name, Op, Operand, Scope, Span, Var};

use super::Lowerer;
use crate::ast::Word;

impl Lowerer<'_> {
    /// A variable lasts to the end of its function, whichever block sets it.
    pub(super) fn local(&mut self, name: Name) -> Var {
        let code = &mut self.frame.code;
        *self.frame.locals.entry(name).or_insert_with(|| code.variable(Some(name)))
    }

    pub(super) fn assign(&mut self, name: Word, value: Operand) {
        let variable = self.local(name.name);
        self.frame.code.push(Some(variable), Op::Copy(value), name.span);
    }

    pub(super) fn global(&mut self, name: Name, span: Span) -> Operand {
        self.frame.code.value(Op::LoadVariable(Scope::Module, name), span)
    }

    fn variable(&mut self, Word { name, span }: Word) -> Option<Operand> {
        if let Some(&variable) = self.frame.locals.get(&name) {
            return Some(Operand::Var(variable));
        }
        // A function captures the value that a variable has when the function is made, and the
        // code of its owner stands just before that point.
        let mut frames = self.outer.iter_mut().rev();
        let (variable, owner) =
            frames.find_map(|frame| Some((*frame.locals.get(&name)?, frame)))?;
        let (scope, shared) = (Scope::Function(owner.index), name.variant(span.start));
        owner.code.effect(Op::StoreVariable(scope, shared, Operand::Var(variable)), span);
        Some(self.frame.code.value(Op::LoadVariable(scope, shared), span))
    }

    /// What the start of a path names, and the words that are left.
    pub(super) fn path_start<'p>(&mut self, path: &'p [Word]) -> (Operand, &'p [Word]) {
        let Some((&first, rest)) = path.split_first() else {
            return (self.constant(Const::Other), path);
        };
        if let Some(variable) = self.variable(first) {
            return (variable, rest);
        }
        let spelled_out = self.file.imports.iter().filter_map(|import| {
            let (module, length) = (import.module.name, import.module.name.split('.').count());
            let words = path.get(..length)?.iter().map(|word| word.name.as_str());
            words.eq(module.split('.')).then_some((length, module))
        });
        match spelled_out.max() {
            Some((length, module)) => {
                (self.frame.code.value(Op::Import(module), first.span), &path[length..])
            }
            None => (self.global(first.name, first.span), rest),
        }
    }

    pub(super) fn path(&mut self, path: &[Word]) -> Operand {
        let (start, fields) = self.path_start(path);
        fields.iter().fold(start, |object, field| {
            self.field(object, field.name, Span { start: path[0].span.start, end: field.span.end })
        })
    }

    pub(super) fn field(&mut self, object: Operand, name: Name, span: Span) -> Operand {
        let key = self.constant(Const::Str(name));
        self.frame.code.value(Op::Load { object, key, access: Access::Property }, span)
    }

    pub(super) fn set_field(&mut self, object: Operand, field: Word, value: Operand) {
        let key = self.constant(Const::Str(field.name));
        let store = Op::Store { object, key, access: Access::Property, value };
        self.frame.code.effect(store, field.span);
    }
}
