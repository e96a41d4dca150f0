//! Records what reaches the arguments of a sink, and where the sink sends it.

use dyetrace_ir::{Const, Name, name};
use dyetrace_link::Key;
use dyetrace_rules::{Argument, Destination, RuleId, Sink, SinkId, View, unknown_receiver};
use smallvec::SmallVec;

use super::Interpreter;
use super::calls::Arguments;
use super::memory::How;
use super::state::{ObjectId, Origin, Set, Value};
use crate::summary::Need;
use crate::{SinkMark, SinkPart, StateKind};

/// A call as a sink sees it.
#[derive(Clone, Copy)]
pub(super) struct SinkCall<'a> {
    pub callee: Name,
    pub receiver: Option<Value>,
    pub arguments: &'a Arguments,
}

impl Interpreter<'_, '_> {
    pub(super) fn record_sinks(&mut self, sinks: &[SinkId], call: SinkCall<'_>) {
        for &id in sinks {
            if !self.catalog.sinks[id].rules.is_empty() {
                self.within(id, |this| this.record_sink(id, call));
            }
        }
    }

    fn record_sink(&mut self, id: SinkId, call: SinkCall<'_>) {
        let sink = &self.catalog.sinks[id];
        for &(argument, method) in &sink.unless {
            let target = self.argument(argument, call);
            self.demand(target, Need::Method(method));
            if self.has_modelled_method(target, method) {
                return;
            }
        }
        if !sink.only_if.iter().all(|each| self.may_hold(each, call))
            || sink.not_if.iter().any(|each| self.must_hold(each, call))
        {
            return;
        }
        let Some(is_doubtful) = self.check_statement(sink, call) else { return };
        let urls = self.urls(sink, call);
        let wants =
            |&rule: &RuleId| self.catalog.rules[rule].destination == Some(Destination::Address);
        let address = sink.rules.iter().any(wants).then_some(SinkPart::Address);
        for part in [SinkPart::Content, SinkPart::Auth].into_iter().chain(address) {
            let flow = self.within(part, |this| this.flow_into(part, sink, call));
            if !flow.is_empty() {
                self.add_sink(
                    SinkMark {
                        sink: id,
                        callee: call.callee,
                        part,
                        urls: urls.clone(),
                        is_doubtful,
                    },
                    flow,
                );
            }
        }
    }

    fn flow_into(&mut self, part: SinkPart, sink: &Sink, call: SinkCall<'_>) -> Set {
        let values = match (part, &sink.args) {
            (SinkPart::Content, Some(listed)) => self.sent(listed, call),
            (SinkPart::Content, None) => self.all_sent(sink, call),
            (SinkPart::Auth, _) => self.sent(&sink.auth, call),
            (SinkPart::Address, _) => {
                let (urls, query) = (self.sent(&sink.url, call), self.sent(&sink.query, call));
                let (urls, query) =
                    (self.expose_all(&urls, View::Itself), self.expose_all(&query, sink.view));
                return self.values.sets.union(urls, query);
            }
        };
        self.expose_all(&values, sink.view)
    }

    fn add_sink(&mut self, mark: SinkMark, flow: Set) {
        let state = self.graph.state(self.here(&mark), self.instr, |graph| {
            graph.sinks.push(mark);
            StateKind::Sink(graph.sinks.len() as u32 - 1)
        });
        self.connect(flow, state);
    }

    pub(super) fn argument(&mut self, argument: Argument, call: SinkCall<'_>) -> Value {
        let given = call.arguments;
        self.within(argument, |this| match argument {
            Argument::Position(position) => this.positional(given, position.into()),
            Argument::Keyword(name) => this.keyword(given, name),
            Argument::Receiver => call.receiver.unwrap_or_default(),
            Argument::Option(position, name) => {
                let options = this.positional(given, position.into());
                this.part_at(options, name)
            }
            Argument::KeywordField(keyword, name) => {
                let options = this.keyword(given, keyword);
                this.part_at(options, name)
            }
            Argument::ReceiverField(path) if path.contains('.') => {
                this.part_at(call.receiver.unwrap_or_default(), path)
            }
            Argument::ReceiverField(name) => {
                this.load(call.receiver.unwrap_or_default(), Key::Name(name), How::Path)
            }
        })
    }

    /// `path` has the names of fields and the positions of elements, with dots between.
    fn part_at(&mut self, whole: Value, path: Name) -> Value {
        path.split('.').enumerate().fold(whole, |value, (depth, step)| {
            let key = step.parse().map_or_else(|_| Key::Name(Name::new(step)), Key::Index);
            self.within(depth, |this| this.part(value, key, How::Path))
        })
    }

    fn sent(&mut self, listed: &[Argument], call: SinkCall<'_>) -> Vec<Value> {
        listed.iter().map(|&argument| self.argument(argument, call)).collect()
    }

    fn all_sent(&mut self, sink: &Sink, call: SinkCall<'_>) -> Vec<Value> {
        let counts =
            |argument: Argument| !sink.except.contains(&argument) && !sink.auth.contains(&argument);
        let given = call.arguments;
        let mut values: Vec<Value> = given.rest.into_iter().collect();
        for (position, &value) in (0..).zip(&given.positional) {
            if counts(Argument::Position(position)) {
                values.push(
                    self.within(position, |this| {
                        this.without_left_out(value, sink, Some(position))
                    }),
                );
            }
        }
        for &(name, value) in
            given.keywords.iter().filter(|keyword| counts(Argument::Keyword(keyword.0)))
        {
            values.push(self.name_stored(value, Value::NONE, name));
        }
        values.extend(given.keyword_rest.map(|spread| self.without_left_out(spread, sink, None)));
        values
    }

    /// The options at a position, or else the keywords, without those that do not count.
    fn without_left_out(&mut self, options: Value, sink: &Sink, position: Option<u16>) -> Value {
        let left_out =
            sink.except.iter().chain(&sink.auth).filter_map(|argument| match *argument {
                Argument::Keyword(name) if position.is_none() => Some(name),
                Argument::Option(at, name) if position == Some(at) => Some(name),
                _ => None,
            });
        let mut remaining = None;
        for name in left_out {
            let copy = *remaining.get_or_insert_with(|| self.copy(options));
            self.remove_key(copy, Key::Name(name));
        }
        remaining.unwrap_or(options)
    }

    /// `object.name = value` or `object[key] = value`, where the packs make a sink of that.
    pub(super) fn record_assignment_sinks(&mut self, object: Value, key: Value, value: Value) {
        let name = match self.values.only_constant(key) {
            Some(Const::Str(name)) if self.catalog.is_assignment_sink(name) => Some(name),
            _ => None,
        };
        let mut owners = self.library_types(object);
        for guessed in
            self.values.objects(object).into_iter().filter_map(|each| self.guessed_type(each))
        {
            owners.extend((!owners.contains(&guessed)).then_some(guessed));
        }
        owners.extend(name.map(|_| unknown_receiver()));
        let members =
            name.map(|name| Name::new(&format!("{name}="))).into_iter().chain([name!("?=")]);
        for (member, &owner) in
            members.flat_map(|member| owners.iter().map(move |owner| (member, owner)))
        {
            let callee = self.library_member(owner, member);
            let facts = self.call_facts(callee);
            // A pattern such as `logger.*` is about calls.
            if !facts.sinks.is_empty() && self.catalog.is_assignment(callee) {
                let arguments = &Arguments::of(&[value, key]);
                self.record_sinks(
                    &facts.sinks,
                    SinkCall { callee, receiver: Some(object), arguments },
                );
            }
        }
    }

    /// How a text argument is known to begin.
    fn known_texts(&mut self, value: Value) -> SmallVec<[Name; 1]> {
        self.demand(value, Need::Text);
        self.prefixes(value).collect()
    }

    /// `None` if the statement is not of the kind that counts; else whether that is in doubt.
    fn check_statement(&mut self, sink: &Sink, call: SinkCall<'_>) -> Option<bool> {
        if sink.statement.is_empty() {
            return Some(false);
        }
        let statement = self
            .sent(&sink.statement, call)
            .into_iter()
            .fold(Value::NONE, |a, b| self.values.union(a, b));
        let known = self.known_texts(statement);
        let counts = |text: &Name| {
            let first_word = text.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty());
            first_word.is_some_and(|word| {
                sink.statement_starts.iter().any(|start| start.eq_ignore_ascii_case(word))
            })
        };
        (known.is_empty() || known.iter().any(counts)).then_some(known.is_empty())
    }

    /// The outermost library object that the receiver is a part of.
    fn client_of(&self, receiver: Option<Value>) -> Option<ObjectId> {
        let owner = |&part: &ObjectId| match self.objects[part].origin {
            Origin::Child(owner, _) if !self.library_types(Value::of(owner)).is_empty() => {
                Some(owner)
            }
            _ => None,
        };
        std::iter::successors(owner(self.values.objects(receiver?).first()?), owner).last()
    }

    fn urls(&mut self, sink: &Sink, call: SinkCall<'_>) -> SmallVec<[Name; 1]> {
        for &argument in &sink.url {
            let mut value = self.argument(argument, call);
            // A part of a client, such as `client.chat`, sends where the client does.
            if let (Argument::ReceiverField(name), Some(client)) =
                (argument, self.client_of(call.receiver))
            {
                let inherited = self.load(Value::of(client), Key::Name(name), How::Path);
                value = self.values.union(value, inherited);
            }
            // A request object keeps its address in a field.
            for object in self.values.objects(value) {
                if self.objects[object]
                    .types
                    .iter()
                    .any(|entry| matches!(entry.0, dyetrace_link::Type::External(_)))
                {
                    let inner = self.load(Value::of(object), Key::Name(name!("url")), How::Path);
                    value = self.values.union(value, inner);
                }
            }
            let mut known = self.known_texts(value);
            known.retain(|text| text.contains("://"));
            if !known.is_empty() {
                known.sort_unstable();
                return known;
            }
        }
        SmallVec::new()
    }
}
