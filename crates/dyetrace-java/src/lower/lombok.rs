//! The members that Lombok's annotations add when the code is compiled.

use dyetrace_ir::{FunctionKind, Name, Span, name};
use dyetrace_syntax::Node;

use super::functions::{Owner, Signature};
use super::{Lowerer, positional};
use crate::outline::ClassOutline;
use crate::syntax::{Declared, annotation, annotations, has_modifier};

fn has_any(declaration: Node<'_>, names: &[&str]) -> bool {
    names.iter().any(|name| annotation(declaration, name).is_some())
}

/// The text of an element of an annotation, or nothing.
fn element<'t>(declaration: Node<'t>, name: &str, key: &str) -> &'t str {
    let mut elements = annotation(declaration, name)
        .into_iter()
        .flat_map(|each| each.field("arguments").children());
    elements
        .find(|each| each.field("key").text() == key)
        .map_or("", |each| each.field("value").text())
}

/// The type of the field `log`, if the class is given one.
pub(super) fn logger_type(class: Node<'_>) -> Option<&'static str> {
    annotations(class).find_map(|each| match each.field("name").text().rsplit('.').next()? {
        "Slf4j" | "XSlf4j" | "CustomLog" | "JBossLog" | "CommonsLog" | "Log4j" | "Log4j2" => {
            Some("org.slf4j.Logger")
        }
        "Log" if each.kind() == "marker_annotation" => Some("java.util.logging.Logger"),
        _ => None,
    })
}

pub(super) fn is_left_out_of_text(class: Node<'_>, field: &Declared<'_>) -> bool {
    let lists =
        |key| element(class, "ToString", key).split('"').any(|listed| listed == field.name.text());
    has_any(field.declaration, &["ToString.Exclude"])
        || lists("exclude")
        || !element(class, "ToString", "of").is_empty() && !lists("of")
        || element(class, "ToString", "onlyExplicitlyIncluded") == "true"
            && !has_any(field.declaration, &["ToString.Include"])
}

/// The fields that each generated constructor sets.
pub(super) fn constructors<'t>(class: &ClassOutline<'t>) -> Vec<Vec<Declared<'t>>> {
    let is_final = |field: &Declared<'t>| has_modifier(field.declaration, "final");
    let settable =
        class.instance_fields().copied().filter(|field| !(is_final(field) && field.value.exists()));
    let required = settable
        .clone()
        .filter(|field| is_final(field) || has_any(field.declaration, &["NonNull"]));
    let mut found: Vec<Vec<Declared<'t>>> = Vec::new();
    found.extend(
        has_any(class.declaration, &["AllArgsConstructor", "Value", "Builder"])
            .then(|| settable.collect()),
    );
    found.extend(
        has_any(class.declaration, &["RequiredArgsConstructor", "Data"])
            .then(|| required.collect()),
    );
    found.extend(has_any(class.declaration, &["NoArgsConstructor"]).then(Vec::new));
    found.dedup_by_key(|fields| fields.len());
    found.retain(|_| !class.is_record());
    found
}

fn prefixed(prefix: &str, word: &str) -> Name {
    let mut letters = word.chars();
    let first: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
    Name::new(&[prefix, &first, letters.as_str()].concat())
}

impl<'t> Lowerer<'t> {
    pub(super) fn lombok_members(&mut self, owner: Owner) {
        let outline = &self.outline.classes[owner.index];
        let (class, span) = (outline.declaration, outline.declaration.field("name").span());
        if let Some(ty) = logger_type(class) {
            let path = self.class_path(&ty.split('.').collect::<Vec<_>>(), class);
            let ty = self.read_path(&path, span);
            let logger = self.call_value(ty, Vec::new(), span);
            self.set_attribute(owner.value, name!("log"), logger, span);
        }
        let is_fluent = element(class, "Accessors", "fluent") == "true";
        let (has_getters, has_setters) =
            (has_any(class, &["Data", "Value", "Getter"]), has_any(class, &["Data", "Setter"]));
        for field in outline.instance_fields() {
            let (word, is_flag) = (field.name.text(), field.ty.kind() == "boolean_type");
            let stem = word
                .strip_prefix("is")
                .filter(|rest| is_flag && rest.starts_with(char::is_uppercase));
            let accessor = |prefix| {
                if is_fluent { Name::new(word) } else { prefixed(prefix, stem.unwrap_or(word)) }
            };
            if has_getters || has_any(field.declaration, &["Getter"]) {
                self.generate_getter(owner, accessor(if is_flag { "is" } else { "get" }), field);
            }
            if has_setters || has_any(field.declaration, &["Setter"]) {
                self.generate_setter(
                    owner,
                    accessor("set"),
                    field,
                    is_fluent || has_any(class, &["Accessors"]),
                );
            }
        }
        if has_any(class, &["Builder", "SuperBuilder"]) {
            self.generate_builder(owner, span);
        }
    }

    fn generate_setter(
        &mut self,
        owner: Owner,
        name: Name,
        field: &Declared<'t>,
        is_chained: bool,
    ) {
        let span = field.name.span();
        self.generate(
            owner,
            &Signature { name, kind: FunctionKind::Plain, parameters: &[*field], span },
            |this, given| {
                let object = this.this(span);
                this.set_attribute(object, Name::new(field.name.text()), given[0], span);
                if is_chained { object } else { this.null() }
            },
        );
    }

    /// The object under construction serves as its own builder.
    fn generate_builder(&mut self, owner: Owner, span: Span) {
        let outline = &self.outline.classes[owner.index];
        let signature = |name, kind| Signature { name, kind, parameters: &[], span };
        self.generate(owner, &signature(name!("builder"), FunctionKind::Static), |this, _| {
            let [builtin, class] =
                [name!("<allocate>"), outline.variable].map(|name| this.global(name, span));
            let object = this.call_value(builtin, positional(&[class]), span);
            this.initialize_fields(owner.index, object, span);
            object
        });
        self.generate(owner, &signature(name!("build"), FunctionKind::Plain), |this, _| {
            this.this(span)
        });
        self.generate(owner, &signature(name!("toBuilder"), FunctionKind::Plain), |this, _| {
            let object = this.this(span);
            this.call_method(object, "clone", &[], span)
        });
        for field in outline.instance_fields() {
            self.generate_setter(owner, Name::new(field.name.text()), field, true);
        }
    }
}
