//! Modules that are a function, and that get what they work on when they are loaded:
//! `require("./routes")(app)`.

use dyetrace_ir::{Callee, FunctionIndex, Op};
use rustc_hash::FxHashMap;

use crate::evaluate::Evaluator;
use crate::{Atom, FunctionId, Known, Program, Site};

/// A function with more such callers is a helper, which each of them uses in its own way.
const MAX_INSTALLATIONS: usize = 2;

pub(crate) fn find(program: &Program) -> FxHashMap<FunctionId, Vec<Site>> {
    let mut found: FxHashMap<FunctionId, Vec<Site>> = FxHashMap::default();
    for module in program.modules.iter().filter(|module| !module.ir.functions.is_empty()) {
        let function = module.function_id(FunctionIndex::new(0));
        let code = program.function(function);
        for (instr, op) in code.instrs.iter_enumerated().map(|(id, instr)| (id, &instr.op)) {
            if let Op::Call(Callee::Value(callee), _) = *op
                && let Some(Op::Import(_)) = code.origin(callee)
                && let [Known::Atom(Atom::Function(installed))] =
                    Evaluator::shallow(program).operand(function, callee, None)[..]
            {
                found.entry(installed).or_default().push(Site { function, instr });
            }
        }
    }
    found.retain(|_, sites| sites.len() <= MAX_INSTALLATIONS);
    found
}
