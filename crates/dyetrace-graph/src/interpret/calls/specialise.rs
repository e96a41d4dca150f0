//! Closes a callee's open questions with what the caller knows.
//!
//! A summary lists the inputs that decide a call, a key, an address or a branch. A caller that
//! knows one asks for the function again in that context. One that got the value from its own
//! inputs passes the question on to its callers.

use dyetrace_link::{Atom, Key, Known, Knowns, Type, add_known};

use super::apply::Binding;
use crate::interpret::Interpreter;
use crate::interpret::state::{Origin, Provenance, Shape, Value};
use crate::solver::{Body, Callee};
use crate::summary::{Context, Demand, Need, Root};
use crate::{Filter, limits};

/// Knowing one input may reveal a question about another, as a closure does about its variables.
const MAX_ROUNDS: usize = 6;
const MAX_KEYS: usize = 4;

impl Interpreter<'_, '_> {
    pub(in crate::interpret) fn demand(&mut self, value: Value, need: Need) {
        for shape in self.values.shapes(value) {
            let (input, is_itself) = match shape {
                Shape::Object(input) => (input, true),
                Shape::Extends(input) | Shape::Depends(input) => (input, false),
                Shape::Atom(_) => continue,
            };
            let info = &self.objects[input];
            let is_relevant = match need {
                Need::Callee => is_itself && (info.depth <= 1 || !info.is_inherited),
                Need::Method(_) => {
                    is_itself && (info.depth == 0 || info.depth == 1 && info.types.is_empty())
                }
                Need::Branch | Need::Key => info.depth == 0,
                Need::Text => info.depth <= 2,
                Need::Setting => info.depth <= 1,
            };
            if is_relevant
                && info.provenance == Provenance::Input
                && !info.is_bound
                && !self.demands.contains(&(input, need))
            {
                self.demands.push((input, need));
            }
        }
    }

    pub(super) fn specialise(
        &mut self,
        mut body: Body,
        binding: &mut Binding,
        is_labelled: bool,
    ) -> Callee {
        let mut callee = self.solver.generic(body);
        let mut context = Context::new();
        for _ in 0..MAX_ROUNDS {
            if is_labelled && callee.summary.is_trimmed && !body.is_thorough {
                let thorough = Body { is_thorough: true, ..body };
                if let Some(sharper) = self
                    .solver
                    .specialised((thorough, context.clone()), limits::THOROUGH.callback_work)
                {
                    (body, callee) = (thorough, sharper);
                }
            }
            let (summary, known) = (callee.summary.clone(), context.len());
            let mut callbacks = Vec::new();
            binding.paths.clear();
            // Within a recursive group each new context would start the rounds again.
            let is_costly = callee.is_recursive || callee.is_entangled;
            let is_worthwhile =
                |demand: &&Demand| !is_costly || demand.need == Need::Callee && demand.is_near;
            for demand in summary.demands.iter().filter(is_worthwhile) {
                let value = self.path_value(binding, &summary, demand.path);
                // A flag is worth passing on where it may decide what becomes of labelled data.
                if demand.need != Need::Branch
                    || is_labelled && summary.work <= limits::ROUTINE.sharpening_work
                {
                    self.demand(value, demand.need);
                }
                if context.iter().all(|entry| entry.0 != demand.identity)
                    && !self.is_same_captured(value, demand)
                    && self.answers(value, demand)
                {
                    context.push((demand.identity, self.describe(value)));
                    callbacks.extend(Some(value).filter(|&value| {
                        demand.need == Need::Callee && self.holds_callback(value)
                    }));
                }
            }
            self.add_sanitized(&mut context, summary.named_parameters, binding);
            if context.len() == known {
                return callee;
            }
            context.sort_unstable_by_key(|entry| entry.0);
            let budget = if callbacks.is_empty() {
                self.effort().specialisation_work
            } else {
                self.effort().callback_work
            };
            match self.solver.specialised((body, context.clone()), budget) {
                Some(sharper) => callee = sharper,
                None => {
                    self.is_trimmed |= !self.has_labelled_inputs;
                    self.call_unbound(&callbacks, binding);
                    return callee;
                }
            }
        }
        binding.paths.clear();
        callee
    }

    /// A parameter's name does not make personal what this caller has masked or hashed.
    fn add_sanitized(&mut self, context: &mut Context, named: u32, binding: &mut Binding) {
        for index in (0..u32::BITS as u16).filter(|index| named >> index & 1 == 1) {
            let (value, identity) = (
                self.parameter_value(binding, index.into()),
                dyetrace_ir::stable_hash(&Root::Parameter(index)),
            );
            if self.is_sanitized(value) && context.iter().all(|entry| entry.0 != identity) {
                binding.sanitized |= 1 << index;
                context.push((identity, Knowns::from_elem(Known::Atom(Atom::Clean), 1)));
            }
        }
    }

    /// A captured variable of which this function knows no more than its callee does.
    fn is_same_captured(&self, value: Value, demand: &Demand) -> bool {
        let Some(&object) = self.objects_by_identity.get(&demand.identity) else { return false };
        let info = &self.objects[object];
        let is_captured = matches!(info.origin, Origin::Child(scope, _) if matches!(self.objects[scope].origin, Origin::Root(Root::Scope(_))));
        is_captured && !info.is_bound && info.value.shapes == value.shapes
    }

    fn holds_callback(&self, value: Value) -> bool {
        self.values.shapes(value).into_iter().any(|shape| match shape {
            Shape::Atom(atom) => matches!(atom, Atom::Function(_) | Atom::External(_)),
            Shape::Object(object) => self.objects[object].is_code(),
            _ => false,
        })
    }

    /// Out of budget, each callback is taken to get any of the call's arguments.
    fn call_unbound(&mut self, callbacks: &[Value], binding: &Binding) {
        // Their own callbacks would be out of budget too, and each level would multiply the calls.
        if std::mem::replace(&mut self.is_calling_unbound, true) {
            return;
        }
        let given: Vec<Value> = binding.arguments.values().collect();
        for (index, &callback) in callbacks.iter().enumerate() {
            self.within(("unbound", index), |this| {
                let mut flow = this.pass_unmodelled(&given);
                // Where records have classes, those arguments are whole records of many kinds.
                if this.language.keeps_data_in_classes() {
                    flow = this.filter(Filter::Widened, flow);
                }
                let argument = this.opaque(None).with_flow(flow);
                let mut shapes = this.values.shapes(callback);
                shapes.retain(|shape| !matches!(shape, Shape::Atom(Atom::Class(_))));
                let callback = this.values.any_of(shapes);
                this.uncertainly(true, |this| {
                    this.call_value(callback, &super::Arguments::of(&[argument]))
                });
            });
        }
        self.is_calling_unbound = false;
    }

    /// Whether knowing the value would change what the callee does.
    fn answers(&mut self, value: Value, demand: &Demand) -> bool {
        let shapes = self.values.shapes(value);
        match demand.need {
            Need::Branch => self
                .values
                .only_constant(value)
                .is_some_and(|constant| constant != dyetrace_ir::Const::Other),
            Need::Key => self.constants(value).is_some_and(|keys| keys.len() <= MAX_KEYS),
            Need::Setting => shapes.iter().any(|shape| {
                matches!(shape, Shape::Atom(Atom::Const(_) | Atom::Text(_) | Atom::External(_)))
            }),
            Need::Text => shapes
                .iter()
                .any(|shape| matches!(shape, Shape::Atom(atom) if atom.text_prefix().is_some())),
            Need::Callee | Need::Method(_) => shapes.into_iter().any(|shape| match shape {
                Shape::Atom(Atom::External(library)) => {
                    self.answers_as(Type::External(library), demand)
                }
                Shape::Atom(atom) => atom.is_definition(),
                Shape::Object(object)
                    if let (true, Need::Method(name)) =
                        (self.objects[object].is_record(), demand.need) =>
                {
                    self.objects[object].is_lazy() && self.program.is_defined(name)
                        || self.heap.slot(object, Key::Name(name)).is_some()
                }
                Shape::Object(object) => self.objects[object]
                    .types
                    .clone()
                    .into_iter()
                    .any(|(ty, _)| !demand.assumed.contains(&ty) && self.answers_as(ty, demand)),
                _ => false,
            }),
        }
    }

    fn answers_as(&mut self, ty: Type, demand: &Demand) -> bool {
        match (ty, demand.need) {
            (Type::External(library), Need::Method(name)) => {
                let method = self.library_member(library, name);
                self.call_facts(method).is_known
            }
            (Type::Instance { class, exact }, Need::Method(name)) => {
                !self.candidates(class, exact, name).is_empty()
                    || !self.traits(class).library_bases.is_empty()
                    || self.program.promoting_field(class, name).is_some()
            }
            (Type::External(library), _) => self.call_facts(library).is_known,
            (Type::Closure(_) | Type::Partial(_), Need::Method(_)) => {
                self.language.lambda_type().is_some()
            }
            (Type::Collection(_) | Type::Record(_) | Type::Frame, _) | (_, Need::Method(_)) => {
                false
            }
            _ => true,
        }
    }

    fn describe(&self, value: Value) -> Knowns {
        let mut knowns = Knowns::new();
        for shape in self.values.shapes(value) {
            match shape {
                Shape::Atom(Atom::Number | Atom::Boolean | Atom::Clean) | Shape::Extends(_) => {
                    add_known(&mut knowns, [Known::UNKNOWN])
                }
                Shape::Atom(atom) => add_known(&mut knowns, [Known::Atom(atom)]),
                Shape::Object(object) if self.objects[object].types.is_empty() => {
                    add_known(
                        &mut knowns,
                        (!self.objects[object].is_hinted).then_some(Known::UNKNOWN),
                    );
                }
                Shape::Object(object) => {
                    add_known(&mut knowns, self.objects[object].type_list().map(Known::object))
                }
                Shape::Depends(_) => {}
            }
        }
        knowns.sort_by_cached_key(dyetrace_ir::stable_hash);
        knowns
    }
}
