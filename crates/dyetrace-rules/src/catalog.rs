//! All packs of a run, compiled for lookup by qualified name.

use dyetrace_ir::{Name, name};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::model::Model;
use crate::naming::{NameContext, NameReading, Taxonomy, words};
use crate::pattern::Matcher;
use crate::{Confidence, Level, Severity};

define_index_type! { pub struct RuleId = u32; }
define_index_type! { pub struct SinkId = u32; }
define_index_type! { pub struct SanitizerId = u32; }
define_index_type! { pub struct VendorId = u32; }

/// The label of personal data and secrets.
pub fn personal_label() -> Name {
    name!("pii")
}

/// The category of data that may be personal, for all that is known about it.
pub fn unknown_category() -> Name {
    name!("unknown")
}

/// Stands for the type of a receiver that is not known, as in `?.append`.
pub fn unknown_receiver() -> Name {
    name!("?")
}

#[derive(Debug)]
pub struct Rule {
    pub id: String,
    /// May hold `{categories}`, `{levels}` and `{recipient}`.
    pub message: String,
    pub description: String,
    /// `None` means by the level of the data.
    pub severity: Option<Severity>,
    pub labels: Vec<Name>,
    pub channel: Option<Channel>,
    pub examples: Vec<Example>,
    pub cwe: Option<u32>,
    pub group: Option<String>,
    pub min_level: Level,
    pub destination: Option<Destination>,
    /// Whether a length or a comparison still carries the label.
    pub follows_measures: bool,
    /// Whether a flow keeps its confidence past a bound of the engine.
    pub follows_bounds: bool,
    pub suggestions: Vec<Suggestion>,
    pub is_selected: bool,
}

/// A program that breaks a rule, and the same put right.
#[derive(Debug, Serialize)]
pub struct Example {
    /// Its ending tells the language.
    pub file: String,
    /// The `dyetrace.toml` that both need.
    pub config: Option<String>,
    pub bad: String,
    pub good: String,
}

/// What a rule's sinks are, in the data map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Channel {
    Store,
    Log,
    Recipient,
    Response,
    Other,
}

/// A way to fix a finding.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Suggestion {
    /// Stable, such as `mask-pii`.
    pub code: String,
    /// The advice, for a person.
    pub message: String,
}

/// What must hold of the place that a sink sends to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Destination {
    Unencrypted,
    ThirdParty,
    /// The data is in the path or the query of an HTTPS address.
    Address,
    /// The recipient is outside the approved regions.
    Abroad,
    /// The sink answers a request, and no authentication is in sight.
    Anyone,
}

/// How much of an object a use of the whole object exposes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum View {
    /// What its text shows.
    Printed,
    /// The same, where the text of a plain object shows none of its fields.
    #[serde(skip)]
    Joined,
    /// Every field, also the ones that its type only declares.
    Serialized,
    /// Every field that the code is seen to set.
    Assigned,
    /// The same, without those that a database mapper leaves out.
    Stored,
    /// None of its fields or elements.
    Itself,
}

/// What the text of an instance shows, unless its class says for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Prints {
    Fields,
    /// The arguments that it was made with, as for an exception.
    Arguments,
    /// A library's object that gives up its contents only through its modelled methods.
    Nothing,
}

/// What a source gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Taint {
    pub label: Name,
    pub confidence: Confidence,
    /// Set for personal data.
    pub datum: Option<Datum>,
    pub evidence: Evidence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Datum {
    pub category: Name,
    pub level: Level,
    /// A key or token whose purpose is to be sent to the service that issued it.
    pub authenticates: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Evidence {
    Named,
    /// The value is likely to hold such data somewhere, but no given part of it is.
    Carrier,
    /// By a declared type, or by the API that returned it.
    Modelled,
    Declared,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    Position(u16),
    Keyword(Name),
    Receiver,
    ReceiverField(Name),
    /// A field of the options object at this position.
    Option(u16, Name),
    /// A field of the argument with this keyword.
    KeywordField(Name, Name),
}

#[derive(Debug)]
pub struct Sink {
    pub rules: Vec<RuleId>,
    /// `None` means all but those in `except`.
    pub args: Option<Vec<Argument>>,
    pub except: Vec<Argument>,
    /// What the data map calls the place that it writes to.
    pub store: Option<String>,
    pub view: View,
    pub min_level: Level,
    pub confidence: Confidence,
    pub vendor: Option<VendorId>,
    /// The sink does not apply if the packs model this method of this argument.
    pub unless: Vec<(Argument, Name)>,
    pub url: Vec<Argument>,
    pub query: Vec<Argument>,
    pub auth: Vec<Argument>,
    pub statement: Vec<Argument>,
    /// Lower case.
    pub statement_starts: Vec<String>,
    pub only_if: Vec<crate::Condition>,
    pub not_if: Vec<crate::Condition>,
}

#[derive(Debug)]
pub struct Sanitizer {
    /// `None` means all.
    pub rules: Option<Vec<RuleId>>,
    pub cleans_personal_data: bool,
    pub cleans_everything: bool,
    /// None of its rules is selected.
    pub is_idle: bool,
    /// What must hold of the call.
    pub only_if: Vec<crate::Condition>,
}

impl Sanitizer {
    /// Whether it cleans for every rule that the other does.
    pub fn covers(&self, other: &Self) -> bool {
        match (&self.rules, &other.rules) {
            (Some(own), Some(others)) => others.iter().all(|rule| own.contains(rule)),
            (own, _) => own.is_none(),
        }
    }
}

#[derive(Debug)]
pub struct Vendor {
    pub id: String,
    pub name: String,
    pub purpose: String,
    pub domains: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct TypeFacts {
    pub extends: Option<Name>,
    /// Its subclasses, or the classes that it decorates, are built from their declared fields.
    pub record: bool,
    /// As a base class, it adds no state and no methods.
    pub inert: bool,
    /// A call that is given one asks another system, and its result is that system's answer.
    pub marks_io: bool,
    pub prints: Option<Prints>,
}

#[derive(Clone, Copy)]
pub(crate) enum CallEntry {
    Source(Taint),
    ConditionalSource(u32),
    Sink(SinkId),
    Sanitizer(SanitizerId),
    Guard(u32),
    Model(u32),
    /// A model names this function without a wildcard.
    Exact,
    Returns(Name),
}

/// What the packs say about calls of one name.
#[derive(Clone, Default)]
pub struct CallFacts<'c> {
    pub sources: SmallVec<[Taint; 1]>,
    /// Each applies if all its conditions may hold.
    pub conditional_sources: Vec<(Taint, &'c [crate::Condition])>,
    pub sinks: SmallVec<[SinkId; 2]>,
    pub sanitizers: SmallVec<[SanitizerId; 2]>,
    pub guards: SmallVec<[&'c crate::Guard; 1]>,
    pub model: Option<&'c Model>,
    /// The models that `model` comes after, which may suit another overload.
    pub earlier_models: Vec<&'c Model>,
    pub returns: Option<Name>,
    /// Whether a model names this very function, and so may stand in for the project's own code.
    pub is_named: bool,
    /// Whether any pattern matched, even that of a rule that is not selected.
    pub is_known: bool,
}

/// Where a source pattern is matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Field,
    Parameter,
    Variable,
    Type,
    /// On a parameter.
    Annotation,
    /// On a function, for all its parameters.
    Handler,
}

#[derive(Default)]
pub struct Catalog {
    pub rules: IndexVec<RuleId, Rule>,
    pub sinks: IndexVec<SinkId, Sink>,
    pub sanitizers: IndexVec<SanitizerId, Sanitizer>,
    pub vendors: IndexVec<VendorId, Vendor>,
    pub guards: Vec<crate::Guard>,
    pub(crate) models: Vec<Model>,
    pub(crate) conditional_sources: Vec<(Taint, Vec<crate::Condition>)>,
    pub(crate) calls: Matcher<CallEntry>,
    /// Indexed by [`Place`].
    pub(crate) sources: [Matcher<Taint>; 6],
    pub(crate) sanitizer_words: Vec<(String, SanitizerId)>,
    pub(crate) types: FxHashMap<Name, TypeFacts>,
    pub(crate) aliases: Matcher<Name>,
    pub(crate) variable_types: Matcher<Name>,
    /// The last segments of the call patterns.
    pub(crate) method_names: FxHashSet<Name>,
    /// Their first segments.
    pub(crate) packages: FxHashSet<String>,
    pub(crate) built_in_packages: FxHashSet<String>,
    /// What comes before each dot in the patterns and in the names of types.
    pub(crate) owners: FxHashSet<String>,
    /// The patterns for handlers, and their last segments.
    pub(crate) handlers: Matcher<()>,
    pub(crate) handler_endings: FxHashSet<String>,
    /// What a route says of a parameter, for which `$` stands, that makes it safe.
    pub(crate) route_sanitizers: Vec<(String, SanitizerId)>,
    /// By the field's name, each with the pattern for its owner.
    pub(crate) field_sanitizers: FxHashMap<Name, Vec<(String, SanitizerId)>>,
    pub(crate) assigned_fields: FxHashSet<Name>,
    pub(crate) assignments: Matcher<()>,
    pub(crate) taxonomy: Taxonomy,
    pub(crate) selected_labels: Vec<Name>,
    pub(crate) min_confidence: Option<Confidence>,
    pub is_conservative: bool,
    pub(crate) has_whole_sources: bool,
}

impl Catalog {
    pub fn selected_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.iter_enumerated().filter(|(_, rule)| rule.is_selected)
    }

    /// The taint as this run sees it, or `None` if no finding could come of it.
    pub(crate) fn admit(&self, mut taint: Taint) -> Option<Taint> {
        if self.is_conservative
            && taint.datum.is_some_and(|datum| datum.category == unknown_category())
        {
            taint.confidence = taint.confidence.max(Confidence::Medium);
        }
        let is_wanted = self.selected_labels.contains(&taint.label)
            && Some(taint.confidence) >= self.min_confidence;
        is_wanted.then_some(taint)
    }

    pub fn call(&self, name: Name) -> CallFacts<'_> {
        let mut facts = CallFacts::default();
        for entry in self.calls.find(name) {
            facts.is_known |= !matches!(entry, CallEntry::Guard(_));
            match entry {
                CallEntry::Source(taint) => facts.sources.extend(self.admit(taint)),
                CallEntry::ConditionalSource(index) => {
                    let (taint, conditions) = &self.conditional_sources[index as usize];
                    facts
                        .conditional_sources
                        .extend(self.admit(*taint).map(|taint| (taint, &conditions[..])));
                }
                CallEntry::Sink(sink) if facts.sinks.contains(&sink) => {}
                CallEntry::Sink(sink) => facts.sinks.push(sink),
                CallEntry::Sanitizer(sanitizer) => facts.sanitizers.push(sanitizer),
                CallEntry::Guard(guard) => facts.guards.push(&self.guards[guard as usize]),
                CallEntry::Model(model) => {
                    facts.earlier_models.extend(facts.model.replace(&self.models[model as usize]))
                }
                CallEntry::Exact => facts.is_named = true,
                CallEntry::Returns(ty) => facts.returns = Some(ty),
            }
        }
        let mut spelled = words(name.last_segment());
        // `find_by_hash` hashes nothing.
        spelled.truncate(spelled.iter().position(|word| word == "by").unwrap_or(usize::MAX));
        if !self.taxonomy.is_predicate(&spelled) && !self.is_class(name) {
            let by_word = self.sanitizer_words.iter().filter(|entry| spelled.contains(&entry.0));
            facts.sanitizers.extend(by_word.map(|entry| entry.1));
        }
        facts.sanitizers.sort_unstable();
        facts.sanitizers.dedup();
        facts
    }

    /// Whether a value with this library name is an object with behaviour, rather than plain data.
    pub fn is_class(&self, name: Name) -> bool {
        let (constructors, last) = (&self.taxonomy.constructors, name.last_segment());
        name.is_class_like()
            && (constructors.is_empty()
                || constructors.iter().any(|start| last.starts_with(start))
                || self.mentions_owner(name))
    }

    pub fn mentions_call(&self, name: Name) -> bool {
        self.calls.find(name).next().is_some()
    }

    /// Whether a call pattern ends in this name.
    pub fn mentions_method(&self, method: Name) -> bool {
        self.method_names.contains(&method.as_written())
    }

    /// Whether a pattern could match a longer name that starts with this one.
    pub fn may_extend(&self, name: Name) -> bool {
        self.knows_package_of(name)
            || name.split('.').skip(1).any(|segment| segment.starts_with(char::is_uppercase))
    }

    /// Whether a pattern such as `document.cookie=` may be about this field.
    pub fn is_assignment_sink(&self, field: Name) -> bool {
        self.assigned_fields.contains(&field)
    }

    /// Whether a pattern that ends in `=` matches.
    pub fn is_assignment(&self, name: Name) -> bool {
        self.assignments.find(name).next().is_some()
    }

    /// Whether the packs speak of the parameters or the result of a handler of this kind.
    pub fn is_handler(&self, name: Name) -> bool {
        self.handlers.find(name).next().is_some()
    }

    pub fn may_end_handler(&self, segment: &str) -> bool {
        self.handler_endings.contains(segment)
    }

    pub fn field_sanitizers(&self, owner: Name, field: Name) -> impl Iterator<Item = SanitizerId> {
        let entries = self.field_sanitizers.get(&field).into_iter().flatten();
        entries.filter(move |entry| crate::matches_pattern(&entry.0, &owner)).map(|entry| entry.1)
    }

    /// The sanitizers that a handler's route applies to one of its parameters.
    pub fn route_sanitizers(
        &self,
        route: Name,
        parameter: Name,
    ) -> impl Iterator<Item = SanitizerId> {
        let entries = self.route_sanitizers.iter();
        entries
            .filter(move |entry| route.contains(&entry.0.replace('$', &parameter)))
            .map(|entry| entry.1)
    }

    /// Whether the packs speak of this type, or of any of its members.
    pub fn mentions_owner(&self, name: Name) -> bool {
        self.owners.contains(name.as_str())
            || self.types.contains_key(&name)
            || self.canonical(name) != name
    }

    pub fn is_built_in_package(&self, name: &str) -> bool {
        self.built_in_packages.contains(name)
    }

    /// Whether any pattern starts with the same segment.
    pub fn knows_package_of(&self, name: Name) -> bool {
        name.split('.').next().is_some_and(|first| self.packages.contains(first) && first != "?")
    }

    /// Whether any personal data is so in all its fields: declared, or opaque.
    pub fn has_whole_sources(&self) -> bool {
        self.has_whole_sources
    }

    pub fn has_sources(&self, place: Place) -> bool {
        !self.sources[place as usize].is_empty()
    }

    pub fn sources(&self, place: Place, name: Name) -> impl Iterator<Item = Taint> {
        self.sources[place as usize].find(name).filter_map(|taint| self.admit(taint))
    }

    /// The name that the models use for a library type or attribute.
    pub fn canonical(&self, name: Name) -> Name {
        self.aliases.find(name).last().unwrap_or(name)
    }

    pub fn type_facts(&self, name: Name) -> Option<&TypeFacts> {
        self.types.get(&name)
    }

    /// The type and its ancestors, as far as the packs know them.
    pub fn lineage(&self, name: Name) -> impl Iterator<Item = Name> {
        const MAX_ANCESTORS: usize = 16;
        std::iter::successors(Some(name), |name| self.types.get(name)?.extends).take(MAX_ANCESTORS)
    }

    /// The type that a value of unknown type is taken to have when it has this name.
    pub fn type_of_variable(&self, name: Name) -> Option<Name> {
        self.variable_types.find(name).last()
    }

    pub fn vendor_of_host(&self, host: &str) -> Option<VendorId> {
        self.vendors
            .position(|vendor| vendor.domains.iter().any(|domain| is_within_domain(host, domain)))
    }

    /// Whether a field with this name is its owner's very content, as in `form.password.data`.
    pub fn is_content_field(&self, name: Name) -> bool {
        self.taxonomy.contents.contains(&name)
    }

    /// Whether a name has a word such as `login`.
    pub fn speaks_of_authentication(&self, name: &str) -> bool {
        words(name).iter().any(|word| {
            self.taxonomy.authentication.iter().any(|stem| crate::matches_pattern(stem, word))
        })
    }

    /// Whether a name is one with which code is put in front of many handlers.
    pub fn installs_middleware(&self, name: Name) -> bool {
        self.taxonomy.middleware.contains(&name.as_written())
    }

    /// What a name says by itself. The result is worth caching.
    pub fn read_name(&self, name: Name) -> Option<NameReading> {
        self.selected_labels
            .contains(&personal_label())
            .then(|| self.taxonomy.read(&words(&name)))?
    }

    /// As [`Self::read_name`], for the result of a function such as `getPhoneNumber`.
    pub fn read_getter(&self, name: Name) -> Option<NameReading> {
        self.selected_labels
            .contains(&personal_label())
            .then(|| self.taxonomy.read_getter(&words(name.last_segment())))?
    }

    pub fn named_taint(&self, reading: NameReading, context: &NameContext<'_>) -> Option<Taint> {
        let (datum, confidence) = self.taxonomy.weigh(reading, context)?;
        self.admit(Taint {
            label: personal_label(),
            confidence,
            datum: Some(datum),
            evidence: Evidence::Named,
        })
    }

    /// For `@pii(level, category)` on something called `name`. What it leaves out comes from the
    /// taxonomy.
    pub fn declared_taint(
        &self,
        level: Option<Level>,
        category: Option<Name>,
        name: Name,
    ) -> Option<Taint> {
        let by_name = || {
            self.taxonomy.read(&words(&name)).map(|reading| self.taxonomy.datum(reading).category)
        };
        let datum =
            self.taxonomy.describe(category.or_else(by_name).unwrap_or(name!("personal")), level);
        let confidence = Confidence::High;
        self.admit(Taint {
            label: personal_label(),
            confidence,
            datum: Some(datum),
            evidence: Evidence::Declared,
        })
    }
}

/// Whether `host` is `domain` or lies below it. The domain may also be a pattern.
pub fn is_within_domain(host: &str, domain: &str) -> bool {
    crate::matches_pattern(domain, host)
        || host.strip_suffix(domain).is_some_and(|rest| rest.ends_with('.'))
}
