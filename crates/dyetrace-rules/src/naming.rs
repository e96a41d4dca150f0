//! Reads identifiers as English: by their words, and above all by their head noun.

use dyetrace_ir::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::pack::{DataTypeEntry, NamingEntry};
use crate::{Confidence, Datum, Level};

/// The longest term in a taxonomy, in words.
const MAX_TERM_WORDS: usize = 4;

/// The lower-case words of `snake_case`, `camelCase`, `HTTPHeader` or `kebab-case`.
pub(crate) fn words(identifier: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut chars = identifier.chars().peekable();
    let mut previous = None::<char>;
    while let Some(c) = chars.next() {
        if c.is_alphabetic() {
            let ends_acronym = chars.peek().is_some_and(|next| next.is_lowercase());
            let goes_on = previous.is_some_and(|previous| {
                previous.is_alphabetic()
                    && !(c.is_uppercase() && (previous.is_lowercase() || ends_acronym))
            });
            match words.last_mut() {
                Some(word) if goes_on => word.extend(c.to_lowercase()),
                _ => words.push(c.to_lowercase().collect()),
            }
        }
        previous = Some(c);
    }
    words
}

/// The word as written, then as the singular that it may be a plural of.
fn forms(word: &str) -> impl Iterator<Item = &str> {
    [Some(word), word.strip_suffix('s'), word.strip_suffix("es")].into_iter().flatten()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Needs {
    Nothing,
    /// `name` and `address` are personal only when they are a person's.
    Person,
    /// `token` is a secret in code about authentication, and not in a parser.
    Context,
}

/// The kind of data that a name may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NameReading {
    data_type: u32,
    needs: Needs,
}

/// Where a name occurs.
pub struct NameContext<'a> {
    /// What the object that has the field is called, and its class.
    pub owners: &'a [Name],
    /// The qualified name of the enclosing function.
    pub function: Name,
}

struct DataType {
    id: String,
    datum: Datum,
    contexts: FxHashSet<String>,
    not_after: FxHashSet<String>,
}

#[derive(Default)]
pub(crate) struct Taxonomy {
    data_types: Vec<DataType>,
    /// Keyed by the term's words run together, so `api key` also reads `apikey`.
    terms: FxHashMap<String, Vec<NameReading>>,
    people: FxHashSet<String>,
    fillers: FxHashSet<String>,
    qualifiers: FxHashSet<String>,
    prepositions: FxHashSet<String>,
    verbs: FxHashSet<String>,
    getters: FxHashSet<String>,
    harmless: FxHashSet<String>,
    pub(crate) contents: FxHashSet<Name>,
    pub(crate) constructors: Vec<String>,
    pub(crate) authentication: Vec<String>,
    pub(crate) middleware: FxHashSet<Name>,
}

impl Taxonomy {
    pub(crate) fn add_data_type(&mut self, entry: DataTypeEntry) {
        let data_type = self.data_types.len() as u32;
        let lists = [
            (entry.names, Needs::Nothing),
            (entry.personal_names, Needs::Person),
            (entry.ambiguous_names, Needs::Context),
        ];
        for (terms, needs) in lists {
            for term in terms {
                // First, so that a user's pack overrides a built-in one.
                self.terms
                    .entry(words(&term).concat())
                    .or_default()
                    .insert(0, NameReading { data_type, needs });
            }
        }
        self.data_types.push(DataType {
            id: entry.id,
            datum: Datum {
                category: Name::new(&entry.category),
                level: entry.level,
                authenticates: entry.authenticates,
            },
            contexts: entry.contexts.into_iter().collect(),
            not_after: entry.not_after.into_iter().collect(),
        });
    }

    pub(crate) fn add_words(&mut self, entry: NamingEntry) {
        self.people.extend(entry.people);
        self.fillers.extend(entry.fillers);
        self.qualifiers.extend(entry.qualifiers);
        self.prepositions.extend(entry.prepositions);
        self.verbs.extend(entry.verbs);
        self.getters.extend(entry.getters);
        self.harmless.extend(entry.harmless);
        self.constructors.extend(entry.constructors);
        self.authentication.extend(entry.authentication);
        self.middleware.extend(entry.middleware.iter().map(|name| Name::new(name)));
        self.contents.extend(entry.contents.iter().map(|field| Name::new(field)));
    }

    pub(crate) fn datum(&self, reading: NameReading) -> Datum {
        self.data_types[reading.data_type as usize].datum
    }

    /// A data type or category by name. One that the taxonomy lacks is L2.
    pub(crate) fn describe(&self, name: Name, level: Option<Level>) -> Datum {
        let by_id = self.data_types.iter().find(|each| each.id == *name);
        let known =
            by_id.or_else(|| self.data_types.iter().find(|each| each.datum.category == name));
        let datum = known
            .map_or(Datum { category: name, level: Level::L2, authenticates: false }, |each| {
                each.datum
            });
        Datum { level: level.unwrap_or(datum.level), ..datum }
    }

    /// `is_masked` asks a question, and masks nothing.
    pub(crate) fn is_predicate(&self, words: &[String]) -> bool {
        words
            .first()
            .is_some_and(|first| ["is", "has", "should", "needs"].contains(&first.as_str()))
    }

    pub(crate) fn read_getter(&self, words: &[String]) -> Option<NameReading> {
        let (verb, rest) = words.split_first()?;
        self.getters.contains(verb).then(|| self.read(rest))?
    }

    pub(crate) fn read(&self, words: &[String]) -> Option<NameReading> {
        if let Some(whole) = self.term(words).and_then(|readings| readings.first()) {
            return Some(*whole);
        }
        // In `email_for_user` the head comes before the preposition.
        let cut = words.iter().skip(1).position(|word| self.prepositions.contains(word));
        let headed = cut.and_then(|cut| self.read_phrase(&words[..=cut]));
        headed.or_else(|| {
            self.read_phrase(words)
                .filter(|_| cut.is_none_or(|cut| self.head_spans(words, cut + 1)))
        })
    }

    /// Whether the preposition at `at` belongs to a term, as in `user_date_of_birth`.
    fn head_spans(&self, words: &[String], at: usize) -> bool {
        (0..at).any(|start| self.term(&words[start..]).is_some())
    }

    fn term(&self, words: &[String]) -> Option<&[NameReading]> {
        let joined = (words.len() <= MAX_TERM_WORDS).then(|| words.concat())?;
        forms(&joined).find_map(|form| self.terms.get(form)).map(Vec::as_slice)
    }

    fn read_phrase(&self, mut words: &[String]) -> Option<NameReading> {
        if words.iter().any(|word| self.harmless.contains(word)) {
            return None;
        }
        loop {
            let longest =
                (0..words.len()).find_map(|start| Some((start, self.term(&words[start..])?)));
            if let Some((start, readings)) = longest {
                return readings
                    .iter()
                    .find_map(|&reading| self.modified(reading, &words[..start]));
            }
            words = words.split_last().filter(|(last, _)| self.fillers.contains(*last))?.1;
        }
    }

    /// What is left of a reading once the words before its term are taken into account.
    fn modified(&self, reading: NameReading, modifiers: &[String]) -> Option<NameReading> {
        let data_type = &self.data_types[reading.data_type as usize];
        let is_action = modifiers.first().is_some_and(|first| self.verbs.contains(first));
        if is_action || modifiers.iter().any(|word| data_type.not_after.contains(word)) {
            return None;
        }
        let Some(nearest) = modifiers.iter().rfind(|word| !self.qualifiers.contains(*word)) else {
            return Some(reading);
        };
        let is_settled = match reading.needs {
            Needs::Nothing => true,
            Needs::Person => self.people.contains(nearest),
            Needs::Context => data_type.contexts.contains(nearest),
        };
        is_settled.then_some(NameReading { needs: Needs::Nothing, ..reading })
    }

    fn is_person(&self, owner: Name) -> bool {
        let words = words(owner.last_segment());
        let head = words.iter().rfind(|word| !self.fillers.contains(*word));
        head.is_some_and(|head| forms(head).any(|form| self.people.contains(form)))
    }

    pub(crate) fn weigh(
        &self,
        reading: NameReading,
        context: &NameContext<'_>,
    ) -> Option<(Datum, Confidence)> {
        let data_type = &self.data_types[reading.data_type as usize];
        let on_person = context.owners.iter().any(|&owner| self.is_person(owner));
        let in_context = || {
            let names = context.owners.iter().chain([&context.function]);
            names.flat_map(|name| words(name)).any(|word| data_type.contexts.contains(&word))
        };
        let confidence = match reading.needs {
            Needs::Nothing | Needs::Person if on_person => Confidence::High,
            Needs::Nothing => Confidence::Medium,
            Needs::Person => return None,
            Needs::Context if in_context() => Confidence::Medium,
            Needs::Context => Confidence::Low,
        };
        Some((data_type.datum, confidence))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{CatalogBuilder, Selection};

    fn category(name: &str, owner: &str, function: &str) -> Option<(String, Confidence)> {
        let catalog =
            CatalogBuilder::with_built_in_packs(None).build(&Selection::default()).unwrap();
        let context = NameContext { owners: &[Name::new(owner)], function: Name::new(function) };
        let taint = catalog.named_taint(catalog.read_name(Name::new(name))?, &context)?;
        Some((taint.datum?.category.to_string(), taint.confidence))
    }

    #[test]
    fn words_split_at_case_changes_and_separators() {
        assert_eq!(words("HTTPServer_api-keyV2x"), ["http", "server", "api", "key", "v", "x"]);
    }

    #[test]
    fn the_head_noun_decides() {
        for (name, expected) in [
            ("user_email", "email"),
            ("emailAddresses", "email"),
            ("newPwd", "credential"),
            ("password2", "credential"),
            ("X-Api-Key", "credential"),
            ("ssn_value", "ssn"),
            ("phone_for_alerts", "phone"),
            ("user_date_of_birth", "birth-date"),
            ("customer_address", "address"),
        ] {
            assert_eq!(
                category(name, "row", "f"),
                Some((expected.to_owned(), Confidence::Medium)),
                "{name}"
            );
        }
    }

    #[test]
    fn a_name_about_the_data_is_not_the_data() {
        for name in [
            "email_template",
            "is_email_valid",
            "PasswordFile",
            "nextPageToken",
            "secretName",
            "send_email",
            "hashed_password",
            "users_by_email",
            "server_address",
            "name",
        ] {
            assert_eq!(category(name, "row", "f"), None, "{name}");
        }
    }

    #[test]
    fn owner_and_context_set_the_confidence() {
        let confidence =
            |name, owner, function| category(name, owner, function).map(|found| found.1);
        assert_eq!(confidence("email", "current_user", "f"), Some(Confidence::High));
        assert_eq!(confidence("name", "patient", "f"), Some(Confidence::High));
        assert_eq!(confidence("token", "self", "shop.auth.refresh"), Some(Confidence::Medium));
        assert_eq!(confidence("token", "self", "shop.lexer.advance"), Some(Confidence::Low));
    }
}
