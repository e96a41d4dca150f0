//! Judges whether anyone may call an endpoint, by the names in and around its code.

use std::sync::OnceLock;

use dyetrace_ir::{Callee, Const, DefaultValue, Function, Name, Op, Operand, TypeExpr};
use dyetrace_link::{FunctionId, Site};
use dyetrace_rules::Confidence;

use crate::Subject;
use crate::flows::Hit;

/// Calls such as `guard(role("admin"))` that a name is looked for within.
const MAX_NESTING: u32 = 5;

pub(crate) struct Exposure<'a> {
    subject: Subject<'a>,
    has_middleware: OnceLock<bool>,
}

fn name_in(function: &Function, op: &Op) -> Option<Name> {
    match *op {
        Op::LoadVariable(_, name)
        | Op::StoreVariable(_, name, _)
        | Op::Call(Callee::Method { name, .. }, _) => Some(name),
        Op::Load { key, .. } if let Some(Const::Str(name)) = function.constant(key) => Some(name),
        _ => None,
    }
}

fn type_name(declared: &TypeExpr) -> Option<Name> {
    match *declared {
        TypeExpr::Named(name) | TypeExpr::Imported(_, name) => Some(name),
        _ => None,
    }
}

impl<'a> Exposure<'a> {
    pub(crate) fn new(subject: Subject<'a>) -> Self {
        Self { subject, has_middleware: OnceLock::new() }
    }

    /// How sure it is that the function, which answers a request, does so for anyone.
    pub(crate) fn confidence(&self, function: FunctionId) -> Option<Confidence> {
        let program = self.subject.program;
        let outer = |&inner: &FunctionId| {
            let parent = program.function(inner).parent.filter(|parent| parent.index() > 0)?;
            Some(program.module_of(inner).function_id(parent))
        };
        let is_handler = |&each: &FunctionId| {
            !program.function(each).markers.is_empty() || !program.registrations(each).is_empty()
        };
        let outward = std::iter::successors(Some(function), outer);
        let handler = outward.clone().find(is_handler);
        let mut own_code = outward
            .take_while(|&each| handler.map_or(each == function, |_| Some(each) != handler))
            .chain(handler);
        if own_code.any(|each| self.authenticates(each))
            || handler.is_some_and(|each| self.is_registered_behind_guard(each))
        {
            return None;
        }
        let is_plain_to_see =
            handler.is_some() && !*self.has_middleware.get_or_init(|| self.find_middleware());
        Some(if is_plain_to_see { Confidence::Medium } else { Confidence::Low })
    }

    /// What callers have sent is no secret from them: a parameter, or a part of one or of a request.
    pub(crate) fn is_from_caller(&self, hit: &Hit) -> bool {
        let Some((instance, state)) =
            hit.trace.first().and_then(|&first| self.subject.graph.state(first))
        else {
            return false;
        };
        let code = self.subject.program.function(instance.function);
        let owner = |op: &&Op| match **op {
            Op::Load { object: inner, .. } | Op::Copy(inner) | Op::Declare(inner, _) => {
                code.origin(inner)
            }
            Op::Call(Callee::Method { receiver, name, .. }, _)
                if name.starts_with("get") || &*name == "json" =>
            {
                code.origin(receiver)
            }
            _ => None,
        };
        let root = std::iter::successors(Some(&code.instrs[state.instr].op), owner).last();
        let has_receiver = code.takes_receiver() || code.class.is_some();
        match root {
            Some(&Op::Parameter(index)) => {
                instance.function == hit.sink.function && (index > 0 || !has_receiver)
            }
            Some(Op::LoadVariable(_, name)) => &**name == "request",
            _ => false,
        }
    }

    /// `user = Depends(verify_token)`
    fn has_guard_as_default(&self, function: FunctionId) -> bool {
        let (program, module) =
            (self.subject.program, self.subject.program.functions[function].module);
        let defaults =
            program.function(function).parameters.iter().filter_map(|each| match each.default? {
                DefaultValue::Variable(scope, name) => {
                    program.variable(program.namespace(module, scope), name)
                }
                DefaultValue::Const(_) => None,
            });
        defaults.flat_map(|variable| &variable.definitions).any(|&site| self.is_guarded_at(site))
    }

    fn is_guarded_at(&self, site: Site) -> bool {
        let code = self.subject.program.function(site.function);
        self.mentions_guard(code, &code.instrs[site.instr].op, MAX_NESTING)
    }

    fn authenticates(&self, function: FunctionId) -> bool {
        let Subject { program, catalog, .. } = self.subject;
        let (info, code) = (&program.functions[function], program.function(function));
        let markers = code.markers.iter().chain(code.parameter_markers.iter().map(|each| &each.1));
        let types = markers.chain(code.parameters.iter().filter_map(|each| each.declared.as_ref()));
        let parameters = code.parameters.iter().map(|each| each.name);
        let used = code.instrs.iter().filter_map(|instr| name_in(code, &instr.op));
        let on_class = info.class.iter().flat_map(|&class| {
            let class = &program.classes[class];
            let own_markers = class
                .mro
                .iter()
                .flat_map(|&each| &program.class(each).markers)
                .filter_map(type_name);
            own_markers
                .chain(class.external_bases.iter().copied())
                .chain(class.mro.iter().map(|&each| program.classes[each].name))
        });
        let names = types
            .filter_map(type_name)
            .chain(parameters)
            .chain(used)
            .chain(on_class)
            .chain([info.name]);
        { names }.any(|name| catalog.speaks_of_authentication(name.last_segment()))
    }

    /// `app.get("/me", requireLogin, show)`, or `@app.get("/me", dependencies=[Depends(auth)])`.
    fn is_registered_behind_guard(&self, handler: FunctionId) -> bool {
        let mut sites =
            self.subject.program.registrations(handler).iter().filter_map(|each| each.site);
        sites.any(|site| self.is_guarded_at(site)) || self.has_guard_as_default(handler)
    }

    fn mentions_guard(&self, code: &Function, op: &Op, depth: u32) -> bool {
        let mut operands: Vec<Operand> = Vec::new();
        op.for_each_operand(|&operand| operands.push(operand));
        if let Op::New(_) | Op::Record = op {
            operands.extend(code.instrs.iter().filter_map(|instr| match instr.op {
                Op::Append { collection: whole, value }
                | Op::Store { object: whole, value, .. } => {
                    code.origin(whole).is_some_and(|made| std::ptr::eq(made, op)).then_some(value)
                }
                _ => None,
            }));
        }
        name_in(code, op).is_some_and(|name| self.subject.catalog.speaks_of_authentication(&name))
            || depth > 0
                && operands
                    .iter()
                    .filter_map(|&each| code.origin(each))
                    .any(|inner| self.mentions_guard(code, inner, depth - 1))
    }

    fn find_middleware(&self) -> bool {
        let Subject { program, catalog, .. } = self.subject;
        program.modules.iter().flat_map(|module| &module.ir.functions).any(|code| {
            let used = code.instrs.iter().filter_map(|instr| name_in(code, &instr.op));
            let mut names = used.chain(code.name.map(|name| Name::new(name.last_segment())));
            names.any(|name| catalog.installs_middleware(name))
        })
    }
}
