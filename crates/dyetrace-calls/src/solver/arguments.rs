//! The arguments of a call, and the parameters that they go to.

use dyetrace_ir::{ArgumentKind, Collection, Const, DefaultValue, Name, Parameter, ParameterKind};
use smallvec::SmallVec;

use super::Solver;
use super::contexts::ActivationId;
use super::heap::Key;
use super::nodes::NodeId;
use super::reads::How;
use super::rules::{Cause, Rule};
use super::values::{Kind, Origin, Value, ValueId};

#[derive(Clone, Default)]
pub(super) struct Arguments {
    pub positional: SmallVec<[NodeId; 4]>,
    /// A sequence that follows them.
    pub spread: Option<NodeId>,
    /// What follows that, at positions that are not known.
    pub unplaced: SmallVec<[NodeId; 4]>,
    pub keywords: Vec<(Name, NodeId)>,
    pub keyword_maps: SmallVec<[NodeId; 4]>,
}

impl Arguments {
    pub fn of(positional: &[NodeId]) -> Self {
        Self { positional: positional.into(), ..Self::default() }
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        let placed = self.positional.iter().chain(&self.spread).chain(&self.unplaced);
        placed
            .chain(self.keywords.iter().map(|keyword| &keyword.1))
            .chain(&self.keyword_maps)
            .copied()
    }

    pub fn is_empty(&self) -> bool {
        self.nodes().next().is_none()
    }

    pub fn after(&self, first: &[NodeId]) -> Self {
        let mut all = self.clone();
        all.positional.insert_from_slice(0, first);
        all
    }
}

impl Solver<'_> {
    pub(super) fn add_argument(
        &mut self,
        at: Cause,
        to: &mut Arguments,
        kind: ArgumentKind,
        value: NodeId,
    ) {
        match kind {
            ArgumentKind::Positional if to.spread.is_none() => to.positional.push(value),
            ArgumentKind::Positional => to.unplaced.push(value),
            ArgumentKind::Spread if to.spread.is_none() => to.spread = Some(value),
            ArgumentKind::Spread => to.unplaced.push(self.part(at, value, Key::All, How::Each)),
            ArgumentKind::Keyword(name) => to.keywords.push((name, value)),
            ArgumentKind::SpreadKeywords => to.keyword_maps.push(value),
        }
    }

    /// The nodes that may go to the parameter at `position`, and whether one surely does.
    pub(super) fn given_to(
        &mut self,
        at: Cause,
        parameter: &Parameter,
        position: usize,
        given: &Arguments,
    ) -> (SmallVec<[NodeId; 4]>, bool) {
        let is_placed = parameter.kind != ParameterKind::KeywordOnly;
        let is_named = parameter.kind != ParameterKind::PositionalOnly;
        let placed = given.positional.get(position).filter(|_| is_placed);
        let named = || given.keywords.iter().find(|each| is_named && each.0 == parameter.name);
        if let Some(&node) = placed.or_else(|| named().map(|keyword| &keyword.1)) {
            return (SmallVec::from_slice(&[node]), true);
        }
        let mut found = SmallVec::new();
        if let Some(spread) = given.spread.filter(|_| is_placed) {
            let key = Key::at((position - given.positional.len()) as i64);
            found.push(self.part(at, spread, key, How::Position));
            found.extend_from_slice(&given.unplaced);
        }
        for &map in given.keyword_maps.iter().filter(|_| is_named) {
            found.push(self.part(at, map, Key::Name(parameter.name), How::Content));
        }
        (found, false)
    }

    /// Fills a sequence with the arguments from `position` on.
    pub(super) fn gather_rest(
        &mut self,
        at: Cause,
        rest: ValueId,
        position: usize,
        given: &Arguments,
    ) {
        for (index, &value) in given.positional.iter().skip(position).enumerate() {
            self.store(rest, Key::at(index as i64), value);
        }
        if let Some(spread) = given.spread {
            let offset = position as i32 - given.positional.len() as i32;
            self.insist(at, spread, Rule::Base { target: rest, offset });
        }
        given.unplaced.iter().for_each(|&value| self.store(rest, Key::Any, value));
    }

    /// Fills a map with the keywords that no parameter takes.
    pub(super) fn gather_keywords(
        &mut self,
        at: Cause,
        map: ValueId,
        parameters: &[Parameter],
        given: &Arguments,
    ) {
        for &(name, value) in &given.keywords {
            if parameters
                .iter()
                .all(|each| each.name != name || each.kind == ParameterKind::KeywordRest)
            {
                self.write_to(at, map, Key::Name(name), How::Content, value);
            }
        }
        for &source in &given.keyword_maps {
            self.insist(at, source, Rule::Base { target: map, offset: 0 });
        }
    }

    pub(super) fn pass_arguments(&mut self, at: Cause, callee: ActivationId, given: &Arguments) {
        let parameters = &self.program.function(self.function_of(callee)).parameters;
        for (position, parameter) in parameters.iter().enumerate().take(u16::MAX.into()) {
            let input = self.input(callee, position as u16);
            let mut rest = |kind| {
                let origin = Origin::Rest(callee, position as u16);
                let rest = self.intern(Value::Object(origin, Kind::Collection(kind)));
                self.add(input, rest);
                rest
            };
            match parameter.kind {
                ParameterKind::Rest => {
                    let rest = rest(Collection::Tuple);
                    self.gather_rest(at, rest, position, given);
                }
                ParameterKind::KeywordRest => {
                    let map = rest(Collection::Map);
                    self.gather_keywords(at, map, parameters, given);
                }
                _ => {
                    let (values, is_sure) = self.given_to(at, parameter, position, given);
                    values.into_iter().for_each(|value| self.flow(value, input));
                    if !is_sure {
                        self.pass_default(callee, parameter, input);
                    }
                }
            }
        }
    }

    pub(super) fn pass_default(
        &mut self,
        callee: ActivationId,
        parameter: &Parameter,
        input: NodeId,
    ) {
        let default = match parameter.default {
            Some(DefaultValue::Const(constant)) => self.fixed(Value::of(constant)),
            Some(DefaultValue::Variable(scope, name)) => self.variable(callee, scope, name),
            None => self.fixed(Value::Const(Const::Null)),
        };
        self.flow(default, input);
    }
}
