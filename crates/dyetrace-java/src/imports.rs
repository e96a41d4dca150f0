//! The names that a file takes from other packages. Each outermost class that it imports, or
//! names in full, gets a variable in its module.

use dyetrace_ir::Name;
use dyetrace_syntax::Node;
use rustc_hash::FxHashMap;

use crate::syntax::{is_capitalized, segments};

/// A variable of the module, then members of what it holds.
pub type Path = Vec<Name>;

#[derive(Default)]
pub struct Imports<'t> {
    /// The package, the class and the variable.
    pub classes: Vec<(Name, Name, Name)>,
    pub wildcards: Vec<Name>,
    /// The classes whose members are all imported.
    pub member_wildcards: Vec<Path>,
    by_name: FxHashMap<&'t str, Path>,
    variables: FxHashMap<(Name, Name), Name>,
}

impl<'t> Imports<'t> {
    pub fn new(root: Node<'t>) -> Self {
        let mut imports = Self::default();
        for import in root.children().filter(|each| each.kind() == "import_declaration") {
            let named = import.children().find(|each| each.kind().ends_with("identifier"));
            let words = named.map(segments).unwrap_or_default();
            let [is_static, is_wildcard] =
                ["static", "asterisk"].map(|kind| import.child_of_kind(kind).exists());
            if is_wildcard && !is_static {
                imports.wildcards.push(Name::new(&words.join(".")));
                continue;
            }
            // A class need not be written with a capital.
            let last_class = words.len().saturating_sub(1 + usize::from(is_static && !is_wildcard));
            match (
                imports.qualified(&words).or_else(|| imports.class_at(&words, last_class)),
                words.last(),
            ) {
                (Some(class), _) if is_wildcard => imports.member_wildcards.push(class),
                (Some(path), Some(last)) => _ = imports.by_name.insert(last, path),
                _ => {}
            }
        }
        imports
    }

    pub fn get(&self, name: &str) -> Option<&Path> {
        self.by_name.get(name)
    }

    /// For a name such as `java.util.Map.Entry`, whose package ends where the capitals begin.
    pub fn qualified(&mut self, words: &[&str]) -> Option<Path> {
        self.class_at(words, words.iter().position(|word| is_capitalized(word))?)
    }

    fn class_at(&mut self, words: &[&str], start: usize) -> Option<Path> {
        if start == 0 {
            return None;
        }
        let (package, class) = (Name::new(&words[..start].join(".")), Name::new(words[start]));
        let variable = *self.variables.entry((package, class)).or_insert_with(|| {
            let variable = Name::new(&format!("{class}'import{}", self.classes.len()));
            self.classes.push((package, class, variable));
            variable
        });
        Some(
            std::iter::once(variable)
                .chain(words[start + 1..].iter().map(|word| Name::new(word)))
                .collect(),
        )
    }
}
