//! Where each name is mentioned: the places that a forward query goes on from.

use dyetrace_ir::{Access, Callee, DefaultValue, Function, Name, Op, Operand, Scope};
use dyetrace_link::{Atom, ClassId, FunctionId, Member, ModuleId, Namespace, Program, Site};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::body::{Source, called_result, source, text_of};
use crate::statics::{named, named_method};

#[derive(Default)]
pub(crate) struct Index {
    pub instruction_count: usize,
    /// A function that names itself has more than one.
    pub closure_sites: IndexVec<FunctionId, SmallVec<[Site; 1]>>,
    pub class_sites: IndexVec<ClassId, Option<Site>>,
    /// The loads of each variable of a module or a function, under any alias.
    pub readers: FxHashMap<(Namespace, Name), Vec<Site>>,
    /// The function whose default argument each of those variables holds.
    pub defaults: FxHashMap<(Namespace, Name), FunctionId>,
    /// The loads, stores and calls of an attribute, and the calls that are given its name.
    pub mentions: FxHashMap<Name, Vec<Site>>,
    /// The instructions that yield a module which is then used as a value.
    pub module_values: FxHashMap<ModuleId, Vec<Site>>,
    /// In the methods of each class, the calls of what a load or another call gives.
    pub computed_callees: FxHashMap<ClassId, Vec<Site>>,
    /// The attributes that are stored outside the body of a class.
    pub stored: FxHashSet<Name>,
    /// Whether any function takes the object that it is called through.
    pub has_receivers: bool,
    /// The names that each class or module defines.
    pub members: FxHashMap<Namespace, Vec<Name>>,
}

impl Index {
    pub fn new(program: &Program) -> Self {
        let mut index = Self {
            closure_sites: index_vec![SmallVec::new(); program.functions.len()],
            class_sites: index_vec![None; program.classes.len()],
            ..Self::default()
        };
        let mut modules = FxHashMap::default();
        for function in program.functions.indices() {
            let code = program.function(function);
            index.instruction_count += code.instrs.len();
            index.has_receivers |= code.takes_receiver();
            for parameter in &code.parameters {
                if let Some(DefaultValue::Variable(scope, name)) = parameter.default {
                    let namespace = program.namespace(program.functions[function].module, scope);
                    index.defaults.insert((namespace, name), function);
                }
            }
            modules.clear();
            for instr in code.instrs.indices() {
                let site = Site { function, instr };
                index.add_definition(program, code, site);
                index.add_mentions(program, code, site);
                let op = &code.instrs[instr].op;
                for_each_value_used(code, op, |used| {
                    if let Source::Instr(instr) = source(code, used)
                        && let Some(module) = modules.remove(&instr)
                    {
                        index
                            .module_values
                            .entry(module)
                            .or_default()
                            .push(Site { function, instr });
                    }
                });
                let found = match *op {
                    Op::Call(callee, _) => named_method(program, function, callee),
                    _ => named(program, function, instr),
                };
                match found {
                    Some(Member::Variable(read)) => {
                        index.add_reader(read.namespace, read.name, site)
                    }
                    Some(Member::Atom(Atom::Module(module))) => _ = modules.insert(instr, module),
                    _ => {}
                }
            }
        }
        for names in index.members.values_mut() {
            names.sort_unstable();
            names.dedup();
        }
        index
    }

    fn add_reader(&mut self, namespace: Namespace, name: Name, site: Site) {
        self.readers.entry((namespace, name)).or_default().push(site);
    }

    fn add_definition(&mut self, program: &Program, code: &Function, site: Site) {
        let (module, info) =
            (program.functions[site.function].module, program.module_of(site.function));
        match code.instrs[site.instr].op {
            Op::Closure(index) => self.closure_sites[info.function_id(index)].push(site),
            Op::Class(index, _) => _ = self.class_sites[info.class_id(index)].get_or_insert(site),
            Op::LoadVariable(scope @ Scope::Function(_), name) => {
                self.add_reader(program.namespace(module, scope), name, site);
            }
            Op::StoreVariable(Scope::Module, name, _) => {
                self.members.entry(Namespace::Module(module)).or_default().push(name);
            }
            Op::Store { object, key, access: Access::Attribute | Access::Property, .. } => {
                let Some(name) = text_of(code, key) else { return };
                match code.origin(object) {
                    Some(&Op::Class(class, _)) => {
                        let class = Namespace::Class(info.class_id(class));
                        self.members.entry(class).or_default().push(name);
                    }
                    Some(Op::Record) => {}
                    _ => _ = self.stored.insert(name),
                }
            }
            _ => {}
        }
    }

    fn add_mentions(&mut self, program: &Program, code: &Function, site: Site) {
        let mut mention = |name| self.mentions.entry(name).or_default().push(site);
        match &code.instrs[site.instr].op {
            Op::Load { access: Access::Item, .. } | Op::Store { access: Access::Item, .. } => {}
            Op::Store { object, .. }
                if matches!(code.origin(*object), Some(Op::Class(..) | Op::Record)) => {}
            Op::Load { key, .. } | Op::Store { key, .. } => {
                text_of(code, *key).into_iter().for_each(mention)
            }
            Op::Call(Callee::Method { name, .. }, _) => mention(*name),
            Op::Call(Callee::Value(_), arguments) => {
                arguments.iter().filter_map(|each| text_of(code, each.value)).for_each(mention);
            }
            _ => {}
        }
        let language = program.module_of(site.function).language;
        if let Some(class) = program.functions[site.function].class
            && let Some(instr) = called_result(code, language, &code.instrs[site.instr].op)
            && matches!(code.instrs[instr].op, Op::Load { .. } | Op::Call(..))
        {
            self.computed_callees.entry(class).or_default().push(site);
        }
    }
}

/// The operands that an operation uses for more than to name one of their members.
fn for_each_value_used(code: &Function, op: &Op, mut visit: impl FnMut(Operand)) {
    match op {
        Op::Copy(_) | Op::StoreVariable(Scope::Module, ..) if is_alias(code, op) => {}
        Op::Load { key, .. } if text_of(code, *key).is_some() => {}
        Op::Call(Callee::Method { .. }, arguments) => {
            arguments.iter().for_each(|argument| visit(argument.value));
        }
        _ => op.for_each_operand(|&operand| visit(operand)),
    }
}

/// Whether linking sees through this copy or store.
fn is_alias(code: &Function, op: &Op) -> bool {
    let Op::StoreVariable(_, _, value) = *op else { return true };
    match code.origin(value) {
        Some(&Op::Load { object, .. }) => matches!(code.origin(object), Some(Op::Import(_))),
        origin => matches!(origin, Some(Op::Import(_))),
    }
}
