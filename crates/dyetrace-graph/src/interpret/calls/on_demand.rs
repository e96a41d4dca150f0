//! Asks the call graph about a call that neither this function nor its callers can close, such as
//! one of a listener that was registered elsewhere.

use dyetrace_ir::Name;
use dyetrace_link::{Key, Site};

use super::Arguments;
use super::resolve::{Target, Targets};
use crate::interpret::Interpreter;
use crate::interpret::state::{ObjectId, Origin, Value};
use crate::limits;

impl Interpreter<'_, '_> {
    /// `subject` is the callee or, for a `method`, the receiver. `None` leaves the call as it is.
    pub(super) fn call_on_demand(
        &mut self,
        known: &Targets,
        subject: Value,
        method: Option<Name>,
        arguments: &Arguments,
    ) -> Option<Value> {
        let is_open = known.list.iter().all(|(target, _)| match *target {
            Target::Library { name, .. } => {
                name.starts_with('?') && !self.call_facts(name).is_known
            }
            _ => false,
        });
        // What a caller passes, that caller knows better.
        let is_stored =
            self.values.objects(subject).iter().any(|&object| self.location(object).is_some());
        let may_be_own = method.is_none_or(|name| self.program.is_defined(name));
        let is_field = method.is_some_and(|name| {
            self.values.objects(subject).iter().any(|&object| self.is_declared_field(object, name))
        });
        if !is_open || !(is_field || is_stored && may_be_own) {
            return None;
        }
        if !self.passes_labelled(arguments, None) {
            let passes_data = arguments.values().any(|each| !each.flow.is_empty());
            self.is_trimmed |= passes_data && !self.has_labelled_inputs;
            return None;
        }
        let (site, calls) = (Site { function: self.id, instr: self.instr }, &self.solver.env.calls);
        let found = self.solver.caches.callees.entry(site).or_insert_with(|| calls.resolve(site));
        let found = found.clone();
        if found.targets.is_empty() || found.targets.len() > limits::DEMANDED_CALLEES {
            return None;
        }
        let mut targets = Targets::default();
        for target in &found.targets {
            let receiver = if method.is_some() { subject } else { Value::NONE };
            let function = Target::Function { function: target.function, closure: None };
            targets.list.push((function, target.is_bound.then_some(receiver)));
        }
        if !found.is_complete {
            targets.list.extend(known.list.iter().copied());
        }
        // Of a table's handlers, each is meant for only some of the callers.
        let is_table = found.targets.len() > 1
            && self.values.objects(subject).iter().any(|&object| self.is_looked_up(object));
        let arguments = if is_table { self.vaguely(arguments) } else { arguments.clone() };
        Some(self.dispatch(targets, Some(subject), method, &arguments))
    }

    fn is_looked_up(&self, object: ObjectId) -> bool {
        match self.objects[object].origin {
            Origin::Child(parent, key) => key == Key::Any || self.is_looked_up(parent),
            _ => false,
        }
    }

    fn vaguely(&mut self, arguments: &Arguments) -> Arguments {
        let mut vague = Arguments::default();
        for (index, value) in arguments.values().enumerate() {
            vague
                .positional
                .push(self.within(("vague", index), |this| this.unnamed_attribute(value)));
        }
        vague
    }
}
