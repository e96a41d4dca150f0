//! Functions that a framework calls, as their decorators or annotations say: what they are given,
//! and what becomes of their results.

use dyetrace_ir::{Name, ParameterKind, TypeExpr, name};
use dyetrace_rules::{Place, unknown_receiver};
use smallvec::SmallVec;

use super::Interpreter;
use super::calls::Arguments;
use super::sinks::SinkCall;
use super::sources::Taints;
use super::state::Value;
use crate::SourceRole;

type Names = SmallVec<[Name; 2]>;

impl Interpreter<'_, '_> {
    /// `app.route` is also `?.route`, for when nothing is known of `app`.
    fn marker_names<'m>(&self, markers: impl Iterator<Item = &'m TypeExpr>) -> Names {
        let mut names = Names::new();
        for marker in markers {
            names.extend(self.program.marker_names(self.module_id, marker));
            if let TypeExpr::Named(dotted) = marker
                && let Some((_, last)) = dotted.rsplit_once('.')
            {
                names.push(unknown_receiver().dot(last));
            }
        }
        names
    }

    pub(super) fn mark_parameter(&mut self, value: Value, index: u16) -> Value {
        let (function, parameter) = (self.function, &self.function.parameters[usize::from(index)]);
        if function.markers.is_empty() && function.parameter_markers.is_empty()
            || matches!(parameter.declared, Some(TypeExpr::Boolean | TypeExpr::Number))
        {
            return value;
        }
        let mut own = function
            .parameter_markers
            .iter()
            .filter(|each| each.0 == index)
            .map(|each| &each.1)
            .peekable();
        let is_receiver = parameter.kind == ParameterKind::Receiver
            || index == 0
                && function.class.is_some()
                && function.kind != dyetrace_ir::FunctionKind::Static;
        // A framework hands its own objects to those who ask for them by type.
        let is_supplied = self.library_types(value).iter().any(|ty| ty.is_class_like());
        let (place, names) = match own.peek() {
            Some(_) => (Place::Annotation, self.marker_names(own)),
            None if is_receiver || is_supplied => return value,
            None => (Place::Handler, self.marker_names(function.markers.iter())),
        };
        let mut taints: Taints =
            names.iter().flat_map(|&name| self.catalog.sources(place, name)).collect();
        taints.dedup();
        self.mark(value, &taints, parameter.name, SourceRole::Parameter(index))
    }

    /// A pack names the result of a function with the marker `a.Route` as `a.Route.<return>`, and as
    /// `b.Service.Route.<return>` within a class that has the marker `b.Service`.
    pub(super) fn record_returned(&mut self, result: Value) {
        if self.function.markers.is_empty() {
            return;
        }
        let mut names = self.marker_names(self.function.markers.iter());
        let on_class = self.program.functions[self.id]
            .class
            .iter()
            .flat_map(|&class| &self.program.classes[class].markers);
        let combined: Names = on_class
            .flat_map(|class| names.iter().map(|own| class.dot(own.last_segment())))
            .collect();
        names.extend(combined);
        for callee in names.into_iter().map(|name| name.member(name!("<return>"))) {
            let facts = self.call_facts(callee);
            self.record_sinks(
                &facts.sinks,
                SinkCall { callee, receiver: None, arguments: &Arguments::of(&[result]) },
            );
        }
    }
}
