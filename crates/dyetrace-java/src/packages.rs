//! Groups files into the packages that they declare.

use dyetrace_ir::{Layout, ModuleIndex, Name, Resolution, name};
use rustc_hash::FxHashMap;

use crate::syntax::is_capitalized;

pub struct Packages {
    of_file: Vec<usize>,
    names: Vec<Name>,
    by_name: FxHashMap<Name, usize>,
}

impl Packages {
    pub fn new(layout: &Layout<'_>) -> Self {
        let (mut names, mut by_name, mut unnamed) =
            (Vec::new(), FxHashMap::default(), FxHashMap::default());
        let files = layout.files.iter().zip(&layout.packages);
        let of_file = files.map(|(path, &declared)| {
            let add = || {
                names.push(declared.unwrap_or(name!("")));
                names.len() - 1
            };
            match declared {
                Some(name) => *by_name.entry(name).or_insert_with(add),
                // Files without a package see those in their own directory.
                None => {
                    *unnamed.entry(path.rsplit_once('/').map(|parts| parts.0)).or_insert_with(add)
                }
            }
        });
        let of_file = of_file.collect();
        // A package with a capital in its name looks like a class, and is reached from its parent.
        for name in names.clone() {
            let capitals = name.match_indices('.').filter(|&(dot, _)| {
                name[..dot + 1].contains(char::is_uppercase) || is_capitalized(&name[dot + 1..])
            });
            for parent in capitals.map(|(dot, _)| Name::new(&name[..dot])) {
                by_name.entry(parent).or_insert_with(|| {
                    names.push(parent);
                    names.len() - 1
                });
            }
        }
        Self { of_file, names, by_name }
    }
}

impl ModuleIndex for Packages {
    fn module_count(&self) -> usize {
        self.of_file.len() + self.names.len()
    }

    fn qualified_name(&self, module: usize) -> Name {
        self.names[self.of_file.get(module).copied().unwrap_or_else(|| module - self.of_file.len())]
    }

    fn resolve(&self, _importer: usize, specifier: &str) -> Resolution {
        let package = Name::new(specifier);
        match self.by_name.get(&package) {
            Some(number) => Resolution::Module(self.of_file.len() + number),
            None => Resolution::External(package),
        }
    }

    fn submodule(&self, module: usize, name: &str) -> Option<usize> {
        let number = self.by_name.get(&self.qualified_name(module).dot(name))?;
        Some(self.of_file.len() + number)
    }

    fn package(&self, module: usize) -> Option<usize> {
        self.of_file.get(module).map(|package| self.of_file.len() + package)
    }
}
