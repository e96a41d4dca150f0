//! Checks packs and compiles them into a [`Catalog`].

use std::ops::Range;

use dyetrace_ir::Name;
use toml::Spanned;

use crate::built_in::{BY_LANGUAGE, COMMON};
use crate::catalog::CallEntry;
use crate::model::Model;
use crate::pack::{
    ArgumentEntry, ConditionEntry, ExampleEntry, GuardEntry, ModelEntry, OneOrMore, Pack,
    RuleEntry, SanitizerEntry, SinkEntry, SourceEntry, TypeEntry,
};
use crate::pattern::expand;
use crate::{
    Argument, Catalog, Condition, Confidence, Evidence, FileError, Guard, Level, Place, Rule,
    RuleId, Sanitizer, Sink, Taint, TypeFacts, Vendor, View, parse_toml, personal_label,
    unknown_category,
};

/// Groups that may be named even while no rule belongs to them.
const GROUPS: [&str; 2] = ["privacy", "injection"];

/// Which rules a run applies, and how much evidence it wants.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Rule ids or groups. Empty means all.
    pub select: Vec<String>,
    pub ignore: Vec<String>,
    pub min_confidence: Option<Confidence>,
    /// Takes opaque input to be personal data.
    pub conservative: bool,
}

/// The text that entries came from, for the line numbers of errors.
struct Origin {
    path: String,
    text: String,
}

impl Origin {
    fn error(&self, span: Range<usize>, message: impl Into<String>) -> FileError {
        FileError::at(&self.path, &self.text, span, message)
    }

    fn conditions(&self, entries: Vec<ConditionEntry>) -> Result<Vec<Condition>, FileError> {
        let convert = |entry: ConditionEntry| {
            Ok(Condition { patterns: self.patterns(&entry.is)?, args: arguments(entry.args) })
        };
        entries.into_iter().map(convert).collect()
    }

    fn patterns(&self, patterns: &[Spanned<String>]) -> Result<Vec<String>, FileError> {
        let mut expanded = Vec::new();
        for pattern in patterns {
            let choices = expand(pattern.get_ref()).filter(|_| !pattern.get_ref().is_empty());
            let error = || {
                self.error(
                    pattern.span(),
                    "a pattern must not be empty, and its braces must pair up",
                )
            };
            expanded.extend(choices.ok_or_else(error)?);
        }
        Ok(expanded)
    }
}

/// Rules, vendors and data types are added at once. What refers to them waits for
/// [`Self::build`], so the order of packs does not matter.
#[derive(Default)]
pub struct CatalogBuilder {
    catalog: Catalog,
    language: Option<&'static str>,
    pending: Vec<(Origin, Pack)>,
    /// Each rule that has the sinks of another, and that other.
    borrowers: Vec<(RuleId, RuleId)>,
    configured_sanitizers: Vec<String>,
    configured_sources: Vec<(String, String, Option<Level>)>,
}

impl CatalogBuilder {
    /// With no language, the catalog has the rules but no library's models.
    pub fn with_built_in_packs(language: Option<&'static str>) -> Self {
        let mut builder = Self { language, ..Self::default() };
        let own = BY_LANGUAGE.iter().filter(|entry| Some(entry.0) == language);
        for (path, text) in COMMON.iter().chain(own.flat_map(|entry| entry.1)) {
            builder.add_pack(path, text).expect("the built-in packs are checked by the tests");
        }
        builder.catalog.built_in_packages = builder.catalog.packages.clone();
        builder
    }

    pub fn add_pack(&mut self, path: &str, text: &str) -> Result<(), FileError> {
        let mut pack: Pack = parse_toml(path, text)?;
        let origin = Origin { path: path.to_owned(), text: text.to_owned() };
        for rule in pack.rule.drain(..) {
            self.add_rule(&origin, rule)?;
        }
        for entry in pack.vendor.drain(..) {
            let domains = entry.domains.iter().map(|domain| domain.to_lowercase()).collect();
            self.catalog.vendors.push(Vendor {
                id: entry.id,
                name: entry.name,
                purpose: entry.purpose,
                domains,
            });
        }
        pack.data_type.drain(..).for_each(|entry| self.catalog.taxonomy.add_data_type(entry));
        self.catalog.taxonomy.add_words(std::mem::take(&mut pack.naming));
        if let Some(language) = &pack.language {
            let known = BY_LANGUAGE.map(|entry| entry.0);
            if !known.contains(&language.get_ref().as_str()) {
                let message = format!("`language` must be one of: {}", known.join(", "));
                return Err(origin.error(language.span(), message));
            }
            if self.language.is_some_and(|own| own != language.get_ref()) {
                return Ok(());
            }
        }
        self.pending.push((origin, pack));
        Ok(())
    }

    /// Calls that match `pattern`, or end in it, clean personal data.
    pub fn add_personal_sanitizer(&mut self, pattern: &str) {
        self.configured_sanitizers.extend([pattern.to_owned(), format!("*.{pattern}")]);
    }

    /// Fields, parameters and variables that match `pattern` hold personal data.
    pub fn declare_personal(&mut self, pattern: &str, category: &str, level: Option<Level>) {
        self.configured_sources.push((pattern.to_owned(), category.to_owned(), level));
    }

    /// Whether there is a rule or a group of this name.
    pub fn has_rule(&self, name: &str) -> bool {
        self.rules_named(name).is_some()
    }

    pub fn has_vendor(&self, id: &str) -> bool {
        self.catalog.vendors.iter().any(|vendor| vendor.id.eq_ignore_ascii_case(id))
    }

    pub fn build(mut self, selection: &Selection) -> Result<Catalog, FileError> {
        self.select(selection);
        for (origin, pack) in std::mem::take(&mut self.pending) {
            pack.example.into_iter().try_for_each(|entry| self.add_example(&origin, entry))?;
            pack.source.into_iter().try_for_each(|entry| self.add_source(&origin, entry))?;
            pack.sink.into_iter().try_for_each(|entry| self.add_sink(&origin, entry))?;
            pack.sanitizer.into_iter().try_for_each(|entry| self.add_sanitizer(&origin, entry))?;
            pack.guard.into_iter().try_for_each(|entry| self.add_guard(&origin, entry))?;
            pack.model.into_iter().try_for_each(|entry| self.add_model(&origin, entry))?;
            pack.types.into_iter().try_for_each(|entry| self.add_type(&origin, entry))?;
        }
        self.add_configured();
        Ok(self.catalog)
    }

    fn select(&mut self, selection: &Selection) {
        let named = |names: &[String]| -> Vec<RuleId> {
            names.iter().filter_map(|name| self.rules_named(name)).flatten().collect()
        };
        let (selected, ignored) = (named(&selection.select), named(&selection.ignore));
        let catalog = &mut self.catalog;
        for (id, rule) in catalog.rules.iter_mut_enumerated() {
            rule.is_selected =
                (selection.select.is_empty() || selected.contains(&id)) && !ignored.contains(&id);
            catalog.selected_labels.extend(rule.labels.iter().filter(|_| rule.is_selected));
        }
        catalog.selected_labels.sort_unstable();
        catalog.selected_labels.dedup();
        catalog.min_confidence = selection.min_confidence;
        catalog.is_conservative = selection.conservative;
    }

    fn rules_named(&self, name: &str) -> Option<Vec<RuleId>> {
        let rules = self.catalog.rules.iter_enumerated();
        let named =
            rules.filter(|(_, rule)| rule.id == name || rule.group.as_deref() == Some(name));
        let named: Vec<RuleId> = named.map(|(id, _)| id).collect();
        (!named.is_empty() || GROUPS.contains(&name)).then_some(named)
    }

    fn add_rule(&mut self, origin: &Origin, entry: Spanned<RuleEntry>) -> Result<(), FileError> {
        let (span, entry) = (entry.span(), entry.into_inner());
        if self.rules_named(entry.id.get_ref()).is_some() {
            return Err(origin.error(
                entry.id.span(),
                format!("there is already a rule or group `{}`", entry.id),
            ));
        }
        let labels: Vec<Name> = entry.labels.iter().map(|label| Name::new(label)).collect();
        let is_privacy = labels == [personal_label()];
        if labels.is_empty() || (entry.severity.is_none() && !is_privacy) {
            return Err(origin.error(
                span,
                "a rule needs `labels` and, unless they are [\"pii\"], a `severity`",
            ));
        }
        if let Some(lender) = &entry.sinks_of {
            let (own, lenders) = (
                self.catalog.rules.next_idx(),
                self.resolve_rule(origin, lender.get_ref(), lender.span())?,
            );
            self.borrowers.extend(lenders.into_iter().map(|lender| (own, lender)));
        }
        self.catalog.rules.push(Rule {
            id: entry.id.into_inner(),
            description: entry.description.unwrap_or_else(|| entry.message.clone()),
            message: entry.message,
            severity: entry.severity,
            labels,
            channel: entry.channel,
            examples: Vec::new(),
            cwe: entry.cwe,
            group: entry.group,
            min_level: entry.min_level.unwrap_or(Level::L1),
            destination: entry.destination,
            follows_bounds: entry.follows_bounds.unwrap_or(!is_privacy),
            follows_measures: entry.follows_measures.unwrap_or(!is_privacy),
            suggestions: entry.suggestions,
            is_selected: true,
        });
        Ok(())
    }

    fn add_example(&mut self, origin: &Origin, entry: ExampleEntry) -> Result<(), FileError> {
        let ExampleEntry { rule: id, file, config, bad, good } = entry;
        let rule = self.catalog.rules.iter_mut().find(|rule| rule.id == *id.get_ref());
        let rule =
            rule.ok_or_else(|| origin.error(id.span(), format!("no rule is called `{id}`")))?;
        rule.examples.push(crate::Example { file, config, bad, good });
        Ok(())
    }

    fn add_call_patterns(&mut self, patterns: &[String], entry: CallEntry) {
        for pattern in patterns {
            self.catalog.calls.insert(pattern, entry);
            self.add_owners(pattern);
            pattern.strip_suffix(".<return>").into_iter().for_each(|kind| self.add_handler(kind));
            let assigned = pattern.strip_suffix('=').and_then(|field| field.rsplit('.').next());
            if let Some(field) = assigned {
                self.catalog.assigned_fields.insert(Name::new(field));
                self.catalog.assignments.insert(pattern, ());
            }
            self.catalog.packages.extend(pattern.split('.').next().map(str::to_owned));
            self.catalog.method_names.extend(pattern.rsplit('.').next().map(Name::new));
        }
    }

    fn add_handler(&mut self, pattern: &str) {
        self.catalog.handlers.insert(pattern, ());
        self.catalog.handler_endings.extend(pattern.rsplit('.').next().map(str::to_owned));
    }

    fn add_owners(&mut self, pattern: &str) {
        for (dot, _) in pattern.rmatch_indices('.') {
            if self.catalog.owners.contains(&pattern[..dot]) {
                break;
            }
            self.catalog.owners.insert(pattern[..dot].to_owned());
        }
    }

    fn add_source(
        &mut self,
        origin: &Origin,
        entry: Spanned<SourceEntry>,
    ) -> Result<(), FileError> {
        let (span, entry) = (entry.span(), entry.into_inner());
        let places = [
            (Place::Field, &entry.field),
            (Place::Parameter, &entry.parameter),
            (Place::Variable, &entry.variable),
            (Place::Type, &entry.types),
            (Place::Annotation, &entry.annotation),
            (Place::Handler, &entry.handler),
        ];
        if entry.call.is_empty() && places.iter().all(|place| place.1.is_empty()) {
            return Err(origin
                .error(span, "a source needs `call`, `field`, `parameter`, `variable`, `type`, `annotation` or `handler`"));
        }
        let label = Name::new(&entry.label);
        let category = entry.category.as_deref().map_or(unknown_category(), Name::new);
        let datum = (label == personal_label())
            .then(|| self.catalog.taxonomy.describe(category, entry.level));
        let confidence = entry.confidence.unwrap_or(Confidence::High);
        let evidence = if entry.carrier { Evidence::Carrier } else { Evidence::Modelled };
        let taint = Taint { label, confidence, datum, evidence };
        self.catalog.has_whole_sources |=
            category == unknown_category() && self.catalog.admit(taint).is_some();
        let mut for_calls = CallEntry::Source(taint);
        if !entry.only_if.is_empty() {
            for_calls = CallEntry::ConditionalSource(self.catalog.conditional_sources.len() as u32);
            self.catalog.conditional_sources.push((taint, origin.conditions(entry.only_if)?));
        }
        self.add_call_patterns(&origin.patterns(&entry.call)?, for_calls);
        for (place, patterns) in places {
            for pattern in origin.patterns(patterns)? {
                self.add_place(place, &pattern, taint);
            }
        }
        Ok(())
    }

    fn add_place(&mut self, place: Place, pattern: &str, taint: Taint) {
        if place == Place::Handler {
            self.add_handler(pattern);
        }
        // A bare name is a field of anything.
        let is_bare = place == Place::Field && !pattern.contains('.');
        let pattern = if is_bare { &format!("*.{pattern}") } else { pattern };
        self.catalog.sources[place as usize].insert(pattern, taint);
        self.add_owners(&format!("{pattern}."));
        self.catalog.packages.extend(pattern.split_once('.').map(|parts| parts.0.to_owned()));
    }

    fn resolve_rule(
        &self,
        origin: &Origin,
        name: &str,
        span: Range<usize>,
    ) -> Result<Vec<RuleId>, FileError> {
        self.rules_named(name)
            .ok_or_else(|| origin.error(span, format!("no rule or group is called `{name}`")))
    }

    fn add_sink(&mut self, origin: &Origin, entry: SinkEntry) -> Result<(), FileError> {
        let names = match entry.rule.get_ref() {
            OneOrMore::One(name) => std::slice::from_ref(name),
            OneOrMore::More(names) => names,
        };
        let mut rules = Vec::new();
        for name in names {
            rules.extend(self.resolve_rule(origin, name, entry.rule.span())?);
        }
        for &(borrower, lender) in &self.borrowers {
            rules.extend(
                (rules.contains(&lender) && !rules.contains(&borrower)).then_some(borrower),
            );
        }
        rules.retain(|&rule| self.catalog.rules[rule].is_selected);
        let vendor = entry.vendor.map(|id| {
            let found = self.catalog.vendors.position(|vendor| vendor.id == *id.get_ref());
            found.ok_or_else(|| origin.error(id.span(), format!("no vendor is called `{id}`")))
        });
        let unless = entry.unless.iter().map(|spelled| {
            let error = || origin.error(spelled.span(), "`unless` is written `argument.method`");
            let (argument, method) = spelled.get_ref().split_once('.').ok_or_else(error)?;
            let argument =
                argument.parse().map_or(Argument::Keyword(Name::new(argument)), Argument::Position);
            Ok((argument, Name::new(method)))
        });
        let sink = self.catalog.sinks.push(Sink {
            unless: unless.collect::<Result<_, FileError>>()?,
            rules,
            args: entry.args.map(arguments),
            except: arguments(entry.except),
            store: entry.store,
            view: entry.view.unwrap_or(View::Serialized),
            min_level: entry.min_level.unwrap_or(Level::L1),
            confidence: entry.confidence.unwrap_or(Confidence::High),
            vendor: vendor.transpose()?,
            only_if: origin.conditions(entry.only_if)?,
            not_if: origin.conditions(entry.not_if)?,
            url: arguments(entry.url),
            query: arguments(entry.query),
            auth: arguments(entry.auth),
            statement: arguments(entry.statement),
            statement_starts: entry
                .statement_starts
                .iter()
                .map(|word| word.to_lowercase())
                .collect(),
        });
        self.add_call_patterns(&origin.patterns(&entry.call)?, CallEntry::Sink(sink));
        Ok(())
    }

    fn push_sanitizer(
        &mut self,
        rules: Option<Vec<RuleId>>,
        patterns: &[String],
    ) -> crate::SanitizerId {
        let covers = |rule: RuleId| rules.as_ref().is_none_or(|rules| rules.contains(&rule));
        let catalog = &self.catalog;
        let cleans_everything = catalog.selected_rules().all(|(id, _)| covers(id));
        let cleans_personal_data = catalog
            .selected_rules()
            .all(|(id, rule)| covers(id) || !rule.labels.contains(&personal_label()));
        let is_idle = !catalog.selected_rules().any(|(id, _)| covers(id));
        let id = self.catalog.sanitizers.push(Sanitizer {
            is_idle,
            only_if: Vec::new(),
            rules,
            cleans_personal_data,
            cleans_everything,
        });
        self.add_call_patterns(patterns, CallEntry::Sanitizer(id));
        id
    }

    fn add_sanitizer(
        &mut self,
        origin: &Origin,
        entry: Spanned<SanitizerEntry>,
    ) -> Result<(), FileError> {
        let (span, entry) = (entry.span(), entry.into_inner());
        if entry.words.is_empty()
            && [&entry.call, &entry.field, &entry.route].iter().all(|list| list.is_empty())
        {
            return Err(origin.error(span, "a sanitizer needs `call`, `words`, `field` or `route`"));
        }
        let mut rules = entry.rules.as_ref().map(|_| Vec::new());
        for name in entry.rules.iter().flatten() {
            let named = match name.get_ref().as_str() {
                "privacy" => self.personal_rules(),
                other => self.resolve_rule(origin, other, name.span())?,
            };
            rules.get_or_insert_default().extend(named);
        }
        let id = self.push_sanitizer(rules, &origin.patterns(&entry.call)?);
        self.catalog.sanitizers[id].only_if = origin.conditions(entry.only_if)?;
        for pattern in origin.patterns(&entry.field)? {
            let (owner, field) = pattern.rsplit_once('.').unwrap_or(("*", &pattern));
            let known = self.catalog.field_sanitizers.entry(Name::new(field)).or_default();
            known.push((owner.to_owned(), id));
        }
        let routes = origin.patterns(&entry.route)?;
        self.catalog.route_sanitizers.extend(routes.into_iter().map(|route| (route, id)));
        self.catalog
            .sanitizer_words
            .extend(entry.words.iter().map(|word| (word.to_lowercase(), id)));
        Ok(())
    }

    /// Every rule about personal data, a user's too, whatever its group.
    fn personal_rules(&self) -> Vec<RuleId> {
        let rules = self.catalog.rules.iter_enumerated();
        rules.filter(|(_, rule)| rule.labels == [personal_label()]).map(|(id, _)| id).collect()
    }

    fn add_guard(&mut self, origin: &Origin, entry: GuardEntry) -> Result<(), FileError> {
        let mut rules = Vec::new();
        for name in &entry.rules {
            rules.extend(self.resolve_rule(origin, name.get_ref(), name.span())?);
        }
        let (calls, only_if) = (origin.patterns(&entry.call)?, origin.conditions(entry.only_if)?);
        if !rules.iter().any(|&rule| self.catalog.rules[rule].is_selected) {
            return Ok(());
        }
        // Guards for the same rules are interchangeable where paths meet.
        let same = self.catalog.sanitizers.position(|known| known.rules.as_ref() == Some(&rules));
        let guard = Guard {
            sanitizer: same.unwrap_or_else(|| self.push_sanitizer(Some(rules), &[])),
            value: argument(entry.value),
            when: entry.when,
            constant: entry.constant.map(argument),
            among: entry.among.map(argument),
            pattern: arguments(entry.pattern),
            matches_whole: entry.matches_whole,
            after: entry.after.iter().map(|name| Name::new(name)).collect(),
            only_if,
        };
        self.add_call_patterns(&calls, CallEntry::Guard(self.catalog.guards.len() as u32));
        self.catalog.guards.push(guard);
        Ok(())
    }

    fn add_model(&mut self, origin: &Origin, entry: Spanned<ModelEntry>) -> Result<(), FileError> {
        let (span, entry) = (entry.span(), entry.into_inner());
        if entry.body.is_none() && entry.returns.is_none() {
            return Err(origin.error(span, "a model needs `body` or `returns`"));
        }
        let patterns = origin.patterns(&entry.call)?;
        if let Some(body) = &entry.body {
            let model = Model::parse(&entry.params, body.get_ref())
                .map_err(|why| origin.error(body.span(), why))?;
            self.add_call_patterns(&patterns, CallEntry::Model(self.catalog.models.len() as u32));
            self.catalog.models.push(model);
        }
        let exact: Vec<String> =
            patterns.iter().filter(|pattern| !pattern.contains('*')).cloned().collect();
        self.add_call_patterns(&exact, CallEntry::Exact);
        if let Some(returns) = &entry.returns {
            self.add_call_patterns(&patterns, CallEntry::Returns(Name::new(returns)));
        }
        Ok(())
    }

    fn add_type(&mut self, origin: &Origin, entry: TypeEntry) -> Result<(), FileError> {
        let names = origin.patterns(std::slice::from_ref(&entry.name))?;
        for name in &names {
            let facts: &mut TypeFacts = self.catalog.types.entry(Name::new(name)).or_default();
            facts.extends = entry.extends.as_deref().map(Name::new).or(facts.extends);
            facts.prints = entry.prints.or(facts.prints);
            facts.record |= entry.record;
            facts.inert |= entry.inert;
            facts.marks_io |= entry.marks_io;
        }
        let canonical = Name::new(&names[0]);
        for alias in origin.patterns(&entry.aliases)? {
            self.catalog.aliases.insert(&alias, canonical);
            alias.rsplit_once(".<").into_iter().for_each(|(kind, _)| self.add_handler(kind));
        }
        origin
            .patterns(&entry.variables)?
            .iter()
            .for_each(|name| self.catalog.variable_types.insert(name, canonical));
        Ok(())
    }

    fn add_configured(&mut self) {
        let patterns = std::mem::take(&mut self.configured_sanitizers);
        self.push_sanitizer(Some(self.personal_rules()), &patterns);
        for (pattern, category, level) in std::mem::take(&mut self.configured_sources) {
            let datum = Some(self.catalog.taxonomy.describe(Name::new(&category), level));
            let taint = Taint {
                label: personal_label(),
                confidence: Confidence::High,
                datum,
                evidence: Evidence::Declared,
            };
            self.catalog.has_whole_sources = true;
            if pattern.contains('.') {
                self.add_place(Place::Field, &format!("*.{pattern}"), taint);
            }
            for place in [Place::Field, Place::Parameter, Place::Variable] {
                self.add_place(place, &pattern, taint);
            }
        }
    }
}

fn arguments(entries: Vec<ArgumentEntry>) -> Vec<Argument> {
    entries.into_iter().map(argument).collect()
}

fn argument(entry: ArgumentEntry) -> Argument {
    match entry {
        ArgumentEntry::Position(position) => Argument::Position(position),
        ArgumentEntry::Keyword(keyword) if keyword == "self" => Argument::Receiver,
        ArgumentEntry::Keyword(keyword) => match keyword.split_once('.') {
            Some(("self", field)) => Argument::ReceiverField(Name::new(field)),
            Some((position, field)) if let Ok(position) = position.parse() => {
                Argument::Option(position, Name::new(field))
            }
            Some((name, field)) => Argument::KeywordField(Name::new(name), Name::new(field)),
            None => Argument::Keyword(Name::new(&keyword)),
        },
    }
}
