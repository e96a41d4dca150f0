//! The second layer of the traversal, for taint: what each kind of step does to a label.

use dyetrace_graph::{Filter, FlowGraph, StateId, StateKind};
use dyetrace_rules::{Evidence, RuleId, Taint, unknown_category};
use dyetrace_traverse::{Lanes, Semantics};
use rustc_hash::{FxHashMap, FxHashSet};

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
    /// All of something that is known to hold personal data somewhere, such as a request's headers.
    Whole,
    /// A part of something that holds personal data somewhere.
    Doubtful,
}

impl Relation {
    fn of(taint: Taint) -> Self {
        match taint.datum {
            None => Self::Plain,
            Some(datum) if datum.category == unknown_category() => Self::Unknown,
            Some(_) if taint.evidence == Evidence::Carrier => Self::Whole,
            Some(_) if taint.evidence == Evidence::Declared => Self::Declared,
            Some(_) => Self::Personal,
        }
    }
}

/// Rules that one traversal serves, each in a lane of its own.
pub(crate) struct Group {
    pub follows_measures: bool,
    pub follows_bounds: bool,
    pub rules: Vec<RuleId>,
}

impl Group {
    pub(crate) fn lanes(&self, is_in: impl Fn(RuleId) -> bool) -> Lanes {
        self.rules.iter().rev().fold(0, |lanes, &rule| lanes << 1 | Lanes::from(is_in(rule)))
    }

    pub(crate) fn rules_in(&self, lanes: Lanes) -> impl Iterator<Item = RuleId> {
        self.rules
            .iter()
            .enumerate()
            .filter(move |each| lanes >> each.0 & 1 == 1)
            .map(|each| *each.1)
    }
}

pub(crate) struct TaintSemantics<'g> {
    pub graph: &'g FlowGraph,
    pub group: &'g Group,
    /// For each sanitizer.
    pub cleaned: Vec<Lanes>,
    pub sinks: FxHashMap<StateId, Lanes>,
    pub follows_doubtful: bool,
    /// The lanes for personal data, which are closed in code that has been audited.
    pub personal: Lanes,
    pub audited: &'g FxHashSet<StateId>,
}

impl TaintSemantics<'_> {
    fn through(&self, mark: Mark, filter: Filter) -> Option<Mark> {
        use Relation::{Declared, Doubtful, Passed, Personal, Plain, Unknown, Whole};
        match (filter, mark.relation) {
            (Filter::Measure, _) => self.group.follows_measures.then_some(mark),
            (Filter::Sanitizer(_), _) => Some(mark),
            (Filter::AnyInstance, _) if !mark.has_changed_instance => {
                Some(Mark { has_changed_instance: true, ..mark })
            }
            (Filter::AnyInstance, Doubtful) => None,
            (Filter::AnyInstance, _) => {
                self.follows_doubtful.then_some(Mark { relation: Doubtful, ..mark })
            }
            (Filter::Widened, Plain) if self.group.follows_bounds => Some(mark),
            (_, Plain) if filter != Filter::Widened => Some(mark),
            (Filter::Tail, _) | (_, Whole) => None,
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
        if is_guess { self.through(mark, Filter::Widened) } else { Some(mark) }
    }

    fn open_lanes(&self, state: StateId) -> Lanes {
        let open = if self.audited.contains(&state) { !self.personal } else { Lanes::MAX };
        match self.graph.kind(state) {
            StateKind::Filtered(Filter::Sanitizer(id)) => open & !self.cleaned[id.index()],
            _ => open,
        }
    }

    fn target_lanes(&self, state: StateId) -> Lanes {
        let is_sink = matches!(self.graph.kind(state), StateKind::Sink(_));
        is_sink.then(|| self.sinks.get(&state).copied()).flatten().unwrap_or(0)
    }
}
