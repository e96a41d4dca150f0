//! Functions that a framework calls, as their decorators, annotations or registrations say: what
//! they are given, and what becomes of their results.

use dyetrace_ir::{Collection, Const, Name, ParameterKind, TypeExpr, name};
use dyetrace_rules::{Place, unknown_receiver};
use smallvec::SmallVec;

use super::Interpreter;
use super::calls::Arguments;
use super::sinks::SinkCall;
use super::sources::Taints;
use super::state::Value;
use crate::SourceRole;
use crate::summary::Root;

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

    fn handler_names(&self) -> Names {
        let mut names = self.marker_names(self.function.markers.iter());
        for registration in self.program.registrations(self.id) {
            names.extend((!names.contains(&registration.name)).then_some(registration.name));
        }
        names
    }

    fn is_handler(&self) -> bool {
        !self.function.markers.is_empty() || !self.program.registrations(self.id).is_empty()
    }

    /// A pack gives the type of the first parameter of a handler `a.route` the alias `a.route.<0>`.
    fn note_supplied(&mut self, value: Value, index: u16) {
        let Some(position) = index.checked_sub(self.function.takes_receiver().into()) else {
            return;
        };
        let supplied = self.program.registrations(self.id).iter().find_map(|registration| {
            let alias = registration.name.dot(&format!("<{position}>"));
            Some(self.catalog.canonical(alias)).filter(|&ty| ty != alias)
        });
        for object in self.values.objects(value) {
            self.objects[object].supplied = supplied;
        }
    }

    /// Whether the declared type shows that a parameter is no text from a request: a framework
    /// hands its own objects to those who ask for them by type, and an alias may hide an annotation.
    fn is_supplied(&mut self, value: Value, declared: Option<&TypeExpr>) -> bool {
        let is_alias = matches!(declared, Some(named @ TypeExpr::Named(_))
            if self.program.declared(self.module_id, named).is_empty());
        is_alias || self.library_types(value).iter().any(|ty| ty.is_class_like())
    }

    pub(super) fn mark_parameter(&mut self, value: Value, index: u16) -> Value {
        let (function, parameter) = (self.function, &self.function.parameters[usize::from(index)]);
        if !self.is_handler() && function.parameter_markers.is_empty()
            || matches!(parameter.declared, Some(TypeExpr::Boolean | TypeExpr::Number))
                && !self.language.enforces_types()
        {
            return value;
        }
        self.note_supplied(value, index);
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
        let (place, names) = match own.peek() {
            Some(_) => (Place::Annotation, self.marker_names(own)),
            None if is_receiver || self.is_supplied(value, parameter.declared.as_ref()) => {
                return value;
            }
            None => (Place::Handler, self.handler_names()),
        };
        let mut taints: Taints =
            names.iter().flat_map(|&name| self.catalog.sources(place, name)).collect();
        taints.dedup();
        if taints.is_empty() {
            return value;
        }
        let marked = self.mark(value, &taints, parameter.name, SourceRole::Parameter(index));
        self.converted(marked, parameter.name)
    }

    /// A parameter, past what its routes or its declared type convert it with.
    fn converted(&mut self, mut value: Value, name: Name) -> Value {
        let (program, catalog) = (self.program, self.catalog);
        let routes = || program.registrations(self.id).iter().filter_map(|each| each.route);
        let mut sanitizers: Vec<_> =
            routes().take(1).flat_map(|route| catalog.route_sanitizers(route, name)).collect();
        sanitizers.retain(|&id| {
            routes().all(|route| catalog.route_sanitizers(route, name).any(|other| other == id))
        });
        value = sanitizers.into_iter().fold(value, |value, id| self.sanitized_by(id, value));
        let mut types = self.library_types(value);
        for class in
            self.values.objects(value).iter().filter_map(|&each| self.objects[each].class())
        {
            types.extend_from_slice(&program.classes[class].external_bases);
        }
        types.into_iter().fold(value, |value, ty| self.sanitized_as(ty, value))
    }

    /// A pack names the result of a function with the marker `a.Route` as `a.Route.<return>`, and as
    /// `b.Service.Route.<return>` within a class that has the marker `b.Service`.
    pub(super) fn record_returned(&mut self, result: Value) {
        if !self.is_handler() {
            return;
        }
        let mut names = self.handler_names();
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
            if !facts.sinks.is_empty() {
                let receiver = Some(self.within("parameters", Self::parameters));
                let settings = self.function.settings.iter();
                let keywords =
                    settings.map(|&(key, value)| (key, self.constant(Const::Str(value)))).collect();
                let arguments = &Arguments { keywords, ..Arguments::of(&[result]) };
                self.record_sinks(&facts.sinks, SinkCall { callee, receiver, arguments });
            }
        }
    }

    fn parameters(&mut self) -> Value {
        let indices =
            u16::from(self.function.takes_receiver())..self.function.parameters.len() as u16;
        let values: Vec<Value> = indices.map(|index| self.input(Root::Parameter(index))).collect();
        self.sequence(Collection::Tuple, &values)
    }
}
