//! The second layer of the traversal, for taint: what each kind of step does to a label.

use dyetrace_graph::{Filter, FlowGraph, StateId, StateKind};
use dyetrace_rules::{Evidence, SanitizerId, Taint, unknown_category};
use dyetrace_traverse::Semantics;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Mark {
    pub relation: Relation,
    /// It has been taken from one instance to another of the same class. Once is how methods
    /// share fields. Again and again, it would tie every object of a framework to every other.
    has_changed_instance: bool,
}

impl Mark {
    pub(crate) fn of(taint: Taint) -> Self {
        Self { relation: Relation::of(taint), has_changed_instance: false }
    }
}

/// How a value relates to the source that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    /// A label other than personal data, which every part keeps.
    Plain,
    /// Declared personal data, whose fields are personal too.
    Declared,
    /// Personal data. A field of it, such as an address's domain, may not be.
    Personal,
    /// Opaque input, which a known category replaces.
    Unknown,
    /// The result of an unmodelled call that was given personal data.
    Passed,
    /// A part of something that holds personal data somewhere.
    Doubtful,
}

impl Relation {
    fn of(taint: Taint) -> Self {
        match taint.datum {
            None => Self::Plain,
            Some(datum) if datum.category == unknown_category() => Self::Unknown,
            Some(_) if taint.evidence == Evidence::Declared => Self::Declared,
            Some(_) => Self::Personal,
        }
    }
}

/// What a group of rules has in common, so that one traversal serves them all.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Barriers {
    pub follows_measures: bool,
    pub follows_bounds: bool,
    pub sanitizers: Vec<SanitizerId>,
}

pub(crate) struct TaintSemantics<'g> {
    pub graph: &'g FlowGraph,
    pub barriers: &'g Barriers,
    pub sinks: FxHashSet<StateId>,
    pub follows_doubtful: bool,
}

impl TaintSemantics<'_> {
    fn through(&self, mark: Mark, filter: Filter) -> Option<Mark> {
        use Relation::{Declared, Doubtful, Passed, Personal, Plain, Unknown};
        match (filter, mark.relation) {
            (Filter::Measure, _) => self.barriers.follows_measures.then_some(mark),
            (Filter::Sanitizer(id), _) => (!self.barriers.sanitizers.contains(&id)).then_some(mark),
            (Filter::AnyInstance, _) if !mark.has_changed_instance => {
                Some(Mark { has_changed_instance: true, ..mark })
            }
            (Filter::AnyInstance, Doubtful) => None,
            (Filter::AnyInstance, _) => {
                self.follows_doubtful.then_some(Mark { relation: Doubtful, ..mark })
            }
            (Filter::Widened, Plain) if self.barriers.follows_bounds => Some(mark),
            (_, Plain) if filter != Filter::Widened => Some(mark),
            (Filter::Tail, _) => None,
            (Filter::Unmodelled, Declared | Personal) => Some(Mark { relation: Passed, ..mark }),
            (Filter::Unmodelled, _)
            | (Filter::Element | Filter::Member | Filter::KeyOf, Declared | Unknown)
            | (Filter::Element, Personal) => Some(mark),
            _ => self.follows_doubtful.then_some(Mark { relation: Doubtful, ..mark }),
        }
    }

    fn is_known_category(&self, state: StateId, source: u32) -> bool {
        self.graph.state(state).is_some_and(|(instance, _)| {
            matches!(
                Relation::of(instance.sources[source as usize].taint),
                Relation::Declared | Relation::Personal
            )
        })
    }
}

impl Semantics for TaintSemantics<'_> {
    type Mark = Mark;

    fn enter(&self, mark: Mark, state: StateId) -> Option<Mark> {
        match self.graph.kind(state) {
            StateKind::Filtered(filter) => self.through(mark, filter),
            StateKind::Source(source)
                if mark.relation == Relation::Unknown && self.is_known_category(state, source) =>
            {
                None
            }
            _ => Some(mark),
        }
    }

    fn emerge(&self, mark: Mark, exit: StateId) -> Option<Mark> {
        let is_guess = self.graph.state(exit).is_some_and(|(instance, _)| instance.is_guess);
        if is_guess && mark.relation != Relation::Plain {
            self.through(mark, Filter::Widened)
        } else {
            Some(mark)
        }
    }

    fn is_target(&self, state: StateId) -> bool {
        matches!(self.graph.kind(state), StateKind::Sink(_)) && self.sinks.contains(&state)
    }
}
