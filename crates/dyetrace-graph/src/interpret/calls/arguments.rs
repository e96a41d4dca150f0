//! The arguments of a call, and how they bind to parameters.

use dyetrace_ir::{ArgumentKind, Collection, Name, Parameter, ParameterKind};
use dyetrace_link::Key;
use smallvec::SmallVec;

use crate::interpret::Interpreter;
use crate::interpret::memory::How;
use crate::interpret::state::{Shape, Value};

#[derive(Clone, Default)]
pub struct Arguments {
    pub positional: SmallVec<[Value; 4]>,
    /// A sequence of unknown length that follows them.
    pub rest: Option<Value>,
    /// How many later arguments were merged into `rest`.
    pub spreads: u32,
    pub keywords: SmallVec<[(Name, Value); 2]>,
    /// A map with further keywords.
    pub keyword_rest: Option<Value>,
}

impl Arguments {
    pub fn of(positional: &[Value]) -> Self {
        Self { positional: positional.into(), ..Self::default() }
    }

    pub fn after(&self, first: Option<Value>) -> Self {
        let mut arguments = self.clone();
        arguments.positional.insert_many(0, first);
        arguments
    }

    pub fn values(&self) -> impl Iterator<Item = Value> {
        let keywords = self.keywords.iter().map(|keyword| keyword.1);
        self.positional.iter().copied().chain(self.rest).chain(keywords).chain(self.keyword_rest)
    }

    pub fn is_empty(&self) -> bool {
        self.values().next().is_none()
    }

    /// Whether a function with these parameters would accept the call.
    pub fn fits(&self, parameters: &[Parameter]) -> bool {
        let has = |kind| parameters.iter().any(|parameter| parameter.kind == kind);
        let is_named = |name| parameters.iter().any(|parameter| parameter.name == name);
        (has(ParameterKind::Rest) || self.positional.len() <= positional_count(parameters))
            && (has(ParameterKind::KeywordRest)
                || self.keywords.iter().all(|keyword| is_named(keyword.0)))
    }
}

fn positional_count(parameters: &[Parameter]) -> usize {
    parameters
        .iter()
        .take_while(|each| {
            matches!(each.kind, ParameterKind::PositionalOnly | ParameterKind::Ordinary)
        })
        .count()
}

impl Interpreter<'_, '_> {
    pub(in crate::interpret) fn add_argument(
        &mut self,
        arguments: &mut Arguments,
        kind: ArgumentKind,
        value: Value,
    ) {
        match (kind, arguments.rest) {
            (ArgumentKind::Keyword(name), _) => arguments.keywords.push((name, value)),
            (ArgumentKind::Positional, None) => arguments.positional.push(value),
            (ArgumentKind::Spread, None) => match self.elements(value) {
                Some(elements) => arguments.positional.extend(elements),
                None => arguments.rest = Some(value).filter(|rest| !rest.is_none()),
            },
            (ArgumentKind::Positional | ArgumentKind::Spread, Some(rest)) => {
                let merged = Value::of(self.within(("rest", arguments.spreads), |this| {
                    this.collection(Collection::Tuple)
                }));
                self.extend(merged, rest);
                if kind == ArgumentKind::Spread {
                    self.within("more", |this| this.extend(merged, value))
                } else {
                    self.append(merged, value)
                }
                (arguments.rest, arguments.spreads) = (Some(merged), arguments.spreads + 1);
            }
            (ArgumentKind::SpreadKeywords, _) => match self.entries(value) {
                Some(entries) => arguments.keywords.extend(entries),
                None if value.is_none() => {}
                None => {
                    arguments.keyword_rest =
                        Some(self.values.union(arguments.keyword_rest.unwrap_or_default(), value))
                }
            },
        }
    }

    /// The elements of a sequence, as arguments.
    pub(super) fn spread(&self, sequence: Value) -> Arguments {
        match self.elements(sequence) {
            Some(elements) => Arguments::of(&elements),
            None => Arguments {
                rest: Some(sequence).filter(|rest| !rest.is_none()),
                ..Arguments::default()
            },
        }
    }

    /// The entries of a map whose keys are all known.
    fn entries(&self, map: Value) -> Option<Vec<(Name, Value)>> {
        let Shape::Object(object) = self.values.only(map)? else { return None };
        let fields = self
            .heap
            .get(object)
            .filter(|_| !self.objects[object].is_lazy() && map.flow.is_empty())?;
        let present = fields.slots.iter().filter(|slot| !slot.value.is_none());
        let entry = |slot: &crate::interpret::state::Slot| match slot.key {
            Key::Name(name) if slot.is_definite => Some((name, slot.value)),
            _ => None,
        };
        present.map(entry).collect()
    }

    pub(in crate::interpret) fn positional(
        &mut self,
        arguments: &Arguments,
        index: usize,
    ) -> Value {
        match (arguments.positional.get(index), arguments.rest) {
            (Some(&value), _) => value,
            (None, Some(rest)) => {
                self.part(rest, Key::Index((index - arguments.positional.len()) as i32), How::Item)
            }
            (None, None) => Value::NONE,
        }
    }

    pub(in crate::interpret) fn keyword(&mut self, arguments: &Arguments, name: Name) -> Value {
        match (arguments.keywords.iter().find(|keyword| keyword.0 == name), arguments.keyword_rest)
        {
            (Some(keyword), _) => keyword.1,
            (None, Some(rest)) => self.part(rest, Key::Name(name), How::Item),
            (None, None) => Value::NONE,
        }
    }

    /// The value of a parameter, and whether the call is sure to give it one.
    pub(in crate::interpret) fn bind(
        &mut self,
        parameters: &[Parameter],
        index: usize,
        arguments: &Arguments,
    ) -> (Value, bool) {
        let Parameter { name, kind, .. } = parameters[index];
        let (by_position, by_name) = match kind {
            ParameterKind::Rest => {
                return (self.within(index, |this| this.remaining(index, arguments)), true);
            }
            ParameterKind::KeywordRest => {
                return (
                    self.within(index, |this| this.remaining_keywords(parameters, arguments)),
                    true,
                );
            }
            ParameterKind::Receiver | ParameterKind::PositionalOnly => (true, false),
            ParameterKind::Ordinary => (true, true),
            ParameterKind::KeywordOnly => (false, true),
        };
        let named = arguments
            .keywords
            .iter()
            .find(|keyword| by_name && keyword.0 == name)
            .map(|keyword| keyword.1);
        if let Some(given) =
            arguments.positional.get(index).copied().filter(|_| by_position).or(named)
        {
            return (given, true);
        }
        self.within(index, |this| {
            let spread = if by_position { this.positional(arguments, index) } else { Value::NONE };
            let keyword = if by_name { this.keyword(arguments, name) } else { Value::NONE };
            (this.values.union(spread, keyword), false)
        })
    }

    fn remaining(&mut self, taken: usize, arguments: &Arguments) -> Value {
        let extra = arguments.positional.get(taken..).unwrap_or_default();
        match arguments.rest {
            Some(rest) if taken == arguments.positional.len() => rest,
            rest => {
                let tuple = self.sequence(Collection::Tuple, extra);
                self.extend(tuple, rest.unwrap_or_default());
                tuple
            }
        }
    }

    fn remaining_keywords(&mut self, parameters: &[Parameter], arguments: &Arguments) -> Value {
        let map = self.collection(Collection::Map);
        let named = parameters.iter().filter(|each| {
            matches!(each.kind, ParameterKind::Ordinary | ParameterKind::KeywordOnly)
        });

        if let Some(rest) = arguments.keyword_rest {
            self.certainly(|this| this.extend(Value::of(map), rest));
            named
                .clone()
                .for_each(|parameter| self.initialize(map, Key::Name(parameter.name), Value::NONE));
        }

        for &(name, value) in arguments
            .keywords
            .iter()
            .filter(|keyword| named.clone().all(|each| each.name != keyword.0))
        {
            let value = self.name_stored(value, Value::NONE, name);
            self.initialize(map, Key::Name(name), value);
        }
        Value::of(map)
    }
}
