//! A question that stays near: its backward queries raise no forward ones.
//!
//! In a large program, the callers of the callers of a function are soon all of it. Declared types
//! and names stand in for them here, and the answer counts only if no value that matters was lost.

use dyetrace_ir::{Name, Op};
use dyetrace_link::{ClassId, Site};
use rustc_hash::FxHashSet;

use super::calls::CallId;
use super::nodes::NodeId;
use super::rules::Cause;
use super::values::Value;
use super::{Extent, Solver};
use crate::limits;

/// Where a value that is not known was used.
#[derive(Default)]
pub(super) struct Horizon {
    /// The instructions whose callees may be more than were found.
    sites: FxHashSet<Site>,
    /// What was given to an unknown callee, or stored in an unknown object.
    given: Vec<NodeId>,
    /// The attributes that were read from an unknown object.
    names: FxHashSet<Name>,
    raised: usize,
    pub is_reached: bool,
}

impl Solver<'_> {
    /// Whether the callees that were found for these sites include all that a wider search finds.
    pub fn has_all_callees(&self, sites: &[Site]) -> bool {
        sites.iter().all(|site| !self.horizon.sites.contains(site))
    }

    /// The same for the callers of the functions that are tracked.
    pub fn has_all_callers(&self) -> bool {
        self.horizon.given.iter().all(|&node| !self.nodes[node].is_followed)
            && self.horizon.names.is_disjoint(&self.lookups.asked_names)
    }

    pub(super) fn is_near(&self) -> bool {
        self.extent == Extent::Near || self.horizon.is_reached
    }

    /// Counts a forward query that a backward one wants to raise. A glance may raise a few.
    pub(super) fn approach_horizon(&mut self) {
        if self.extent == Extent::Glance {
            self.horizon.raised += 1;
            self.horizon.is_reached = self.horizon.raised > limits::GLANCE_QUERIES;
        }
    }

    pub(super) fn lose_callee(&mut self, at: Cause) {
        if self.is_near() {
            self.horizon.sites.insert(self.site(at));
        }
    }

    pub(super) fn lose_arguments(&mut self, id: CallId) {
        if self.is_near() {
            self.horizon.given.extend(self.calls.all[id].arguments.nodes());
        }
    }

    pub(super) fn lose_stored(&mut self, value: NodeId) {
        if self.is_near() {
            self.horizon.given.push(value);
        }
    }

    pub(super) fn lose_attribute(&mut self, at: Cause, name: Name) {
        if self.is_near() {
            self.horizon.names.insert(name);
            // It may be a property.
            if !self.program.definers(name).is_empty() {
                self.lose_callee(at);
            }
        }
    }

    /// Fills a field from every store to its name, but for those in the methods of other families.
    pub(super) fn merge_stores_by_name(&mut self, class: ClassId, name: Name, cell: NodeId) {
        let (index, program) = (self.index, self.program);
        let mentions = index.mentions.get(&name).map_or(&[][..], Vec::as_slice);
        self.effort.steps += mentions.len() / 16;
        for site in mentions {
            let code = program.function(site.function);
            let Op::Store { object, value, .. } = code.instrs[site.instr].op else { continue };
            let is_foreign = matches!(code.origin(object), Some(Op::Parameter(0)))
                && program.functions[site.function]
                    .class
                    .is_some_and(|own| !self.are_related(class, own));
            if !is_foreign {
                self.merge(site.function, value, cell);
            }
        }
        // A generated initializer may set it too.
        if program.fields(class).iter().any(|field| field.1.name == name) {
            self.add_declared_field(class, name, cell);
        } else if !index.stored.contains(&name) {
            self.put(cell, Value::Unknown);
        }
    }
}
