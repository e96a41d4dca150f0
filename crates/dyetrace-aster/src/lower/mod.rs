//! Lowers Aster's syntax tree to IR, one construct to a file.

mod declarations;
mod expressions;
mod functions;
mod names;
mod patterns;
mod statements;
mod types;
mod workflows;

use dyetrace_ir::{
    Annotation, BlockId, Const, Function, FunctionBuilder, FunctionIndex, Module, Name, Operand,
    Span, Var,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{File, Pii, Type};

pub fn lower_module(file: &File, text: &str, comments: &[Span]) -> Module {
    let span = Span { start: 0, end: text.len() as u32 };
    let mut module = Module { package: file.module, ..Module::default() };
    let index = module.functions.push(Function::default());
    let mut lowerer = Lowerer {
        file,
        aliases: file.aliases.iter().map(|(name, declared)| (*name, declared)).collect(),
        records: file.records.iter().map(|record| record.name.name).collect(),
        module,
        frame: Frame::new(index, Function { span, ..Function::default() }, None),
        outer: Vec::new(),
        annotatable: Vec::new(),
    };
    lowerer.declarations();
    let Lowerer { frame, mut module, annotatable, .. } = lowerer;
    module.functions[index] = frame.finish();
    let on_types = std::mem::take(&mut module.annotations);
    module.annotate(text, comments.iter().copied(), &annotatable);
    // The sort is stable, so a type's annotation wins over a comment's.
    module.annotations.splice(..0, on_types);
    module.annotations.sort_by_key(|annotation| annotation.target);
    module.annotations.dedup_by_key(|annotation| annotation.target);
    module
}

struct Lowerer<'a> {
    file: &'a File,
    aliases: FxHashMap<Name, &'a Type>,
    records: FxHashSet<Name>,
    module: Module,
    frame: Frame<'a>,
    /// The functions around the one that is being lowered, outermost first.
    outer: Vec<Frame<'a>>,
    /// What a comment may annotate.
    annotatable: Vec<(Span, u32)>,
}

/// A function that is being lowered.
struct Frame<'a> {
    index: FunctionIndex,
    code: FunctionBuilder,
    result: Option<&'a Type>,
    locals: FxHashMap<Name, Var>,
    lambda_count: u32,
    /// What a workflow's steps have returned, which the function gives if it runs to its end.
    outcome: Option<Var>,
    /// Where `Return` goes within a step.
    step_end: Option<BlockId>,
}

impl Lowerer<'_> {
    fn constant(&mut self, value: Const) -> Operand {
        self.frame.code.constant(value)
    }

    /// Goes on, or to `otherwise`: which of them is not known.
    fn either_way(&mut self, otherwise: BlockId, span: Span) {
        let unknown = self.constant(Const::Other);
        self.frame.code.guard(unknown, otherwise, span);
    }

    fn declare_personal(&mut self, target: Span, pii: Option<Pii>) {
        let annotation = |Pii { level, category }| Annotation { target, level, category };
        self.module.annotations.extend(pii.map(annotation));
    }
}
