//! Finds the module that an import names, without knowing `sys.path`.

use dyetrace_ir::{Layout, ModuleIndex, Name, Resolution};
use rustc_hash::{FxHashMap, FxHashSet};

/// Standard modules whose names projects often reuse for files of their own.
const STANDARD: &str = "abc array ast asyncio base64 builtins calendar code collections concurrent \
    configparser contextlib copy csv dataclasses datetime decimal email enum functools getpass \
    glob gzip hashlib hmac html http importlib inspect io itertools json locale logging math \
    multiprocessing numbers operator os pathlib pickle platform pprint profile queue random re \
    resource secrets select shutil signal site smtplib socket sqlite3 ssl stat statistics string \
    subprocess sys syslog tempfile threading time token trace traceback types typing unittest \
    urllib uuid warnings xml zipfile";

struct Entry {
    /// The file without its ending or, for a package, the directory.
    stem: String,
    /// Where a relative import starts.
    directory: String,
    is_namespace: bool,
}

pub struct Modules {
    entries: Vec<Entry>,
    names: Vec<Name>,
    by_stem: FxHashMap<String, usize>,
    packages: FxHashSet<String>,
    /// Modules and directories that could be top-level, by their last path segment.
    top_level: FxHashMap<String, Vec<usize>>,
    roots: Vec<String>,
}

fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

fn ancestors(directory: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(directory), |path| path.rsplit_once('/').map(|parts| parts.0))
}

impl Modules {
    pub fn new(layout: &Layout<'_>) -> Self {
        let mut modules = Self {
            entries: Vec::new(),
            names: Vec::new(),
            by_stem: FxHashMap::default(),
            packages: FxHashSet::default(),
            top_level: FxHashMap::default(),
            roots: layout.roots.to_vec(),
        };
        layout.files.iter().for_each(|file| modules.add_file(file));
        for directory in layout.files.iter().flat_map(|file| ancestors(split(file).0)) {
            if !modules.by_stem.contains_key(directory) {
                modules.by_stem.insert(directory.to_owned(), modules.entries.len());
                let (stem, directory) = (directory.to_owned(), directory.to_owned());
                modules.entries.push(Entry { stem, directory, is_namespace: true });
            }
        }
        for (index, entry) in modules.entries.iter().enumerate() {
            let (parent, name) = split(&entry.stem);
            let is_directory = entry.stem == entry.directory;
            if !modules.packages.contains(parent) && (is_directory || modules.is_root(parent)) {
                modules.top_level.entry(name.to_owned()).or_default().push(index);
            }
        }
        let spellings = Spellings::new(&layout.specifiers);
        let names = modules.entries.iter().map(|entry| modules.name_of(entry, &spellings));
        modules.names = names.collect();
        modules
    }

    fn add_file(&mut self, path: &str) {
        let (directory, file) = split(path);
        let base = file.rsplit_once('.').map_or(file, |parts| parts.0);
        let index = self.entries.len();
        let stem = if base == "__init__" {
            self.packages.insert(directory.to_owned());
            self.by_stem.insert(directory.to_owned(), index);
            directory.to_owned()
        } else {
            let stem = format!("{directory}/{base}");
            self.by_stem.entry(stem.clone()).or_insert(index);
            stem
        };
        self.entries.push(Entry { stem, directory: directory.to_owned(), is_namespace: false });
    }

    fn is_root(&self, directory: &str) -> bool {
        split(directory).1 == "src" || self.roots.iter().any(|root| root == directory)
    }

    /// Packages name their modules. Above them, the project's own imports show which directories
    /// are namespace packages; a loose file that nothing imports is named from the root.
    fn name_of(&self, entry: &Entry, spellings: &Spellings) -> Name {
        let mut segments = Vec::new();
        let mut is_loose = true;
        for path in ancestors(&entry.stem) {
            let (parent, name) = split(path);
            segments.push(name);
            is_loose &= !self.packages.contains(path) && !spellings.first.contains(name);
            let below_root = self.roots.iter().any(|root| parent.starts_with(root.as_str()));
            let goes_on = self.packages.contains(parent)
                || spellings.pairs.contains(&(split(parent).1, name))
                || (below_root && !self.is_root(parent) && (is_loose || is_standard(name)));
            if !goes_on {
                break;
            }
        }
        segments.reverse();
        Name::new(&segments.join("."))
    }

    fn descend(&self, module: usize, dotted: &str) -> Option<usize> {
        let mut segments = dotted.split('.').filter(|segment| !segment.is_empty());
        segments.try_fold(module, |module, segment| self.submodule(module, segment))
    }

    fn child(&self, directory: &str, name: &str) -> Option<usize> {
        self.by_stem.get(&format!("{directory}/{name}")).copied()
    }

    fn absolute(&self, importer: usize, specifier: &str) -> Option<usize> {
        let (first, rest) = specifier.split_once('.').unwrap_or((specifier, ""));
        let home = &self.entries[importer].directory;
        let nearby = ancestors(home)
            .filter(|directory| !self.packages.contains(*directory))
            .filter_map(|directory| self.child(directory, first));
        let mut elsewhere = self.top_level.get(first).cloned().unwrap_or_default();
        // Some other project's plain directory needs more evidence than its name.
        elsewhere.retain(|&top| {
            let entry = &self.entries[top];
            !entry.is_namespace || !rest.is_empty() || self.is_root(split(&entry.stem).0)
        });
        elsewhere.sort_by_key(|&top| {
            let shared = ancestors(home).position(|up| self.entries[top].stem.starts_with(up));
            shared.unwrap_or(usize::MAX)
        });
        // A script inside a package, or a project rooted at one, sees that directory's files too.
        let beside = self.roots.iter().filter(|root| home.starts_with(root.as_str()));
        let beside = beside.filter_map(|root| self.child(root, first));
        let beside = beside.filter(|_| !rest.is_empty() && !is_standard(first));

        let mut candidates: Vec<usize> = nearby.chain(elsewhere).collect();
        candidates.retain(|&top| {
            let entry = &self.entries[top];
            let shadows = !entry.is_namespace && self.is_root(split(&entry.stem).0);
            let is_own_file = top == importer && entry.stem != entry.directory;
            !is_own_file && (shadows || !is_standard(first))
        });
        candidates.sort_by_key(|&top| self.entries[top].is_namespace);
        candidates.into_iter().chain(beside).find_map(|top| self.descend(top, rest))
    }
}

fn is_standard(name: &str) -> bool {
    STANDARD.split_ascii_whitespace().any(|standard| standard == name)
}

/// How the project's absolute imports spell module names.
struct Spellings {
    first: FxHashSet<&'static str>,
    pairs: FxHashSet<(&'static str, &'static str)>,
}

impl Spellings {
    fn new(specifiers: &[Name]) -> Self {
        let mut spellings = Self { first: FxHashSet::default(), pairs: FxHashSet::default() };
        for specifier in specifiers.iter().filter(|specifier| !specifier.starts_with('.')) {
            let segments = specifier.as_str().split('.');
            spellings.first.extend(segments.clone().next());
            spellings.pairs.extend(segments.clone().zip(segments.skip(1)));
        }
        spellings
    }
}

impl ModuleIndex for Modules {
    fn module_count(&self) -> usize {
        self.entries.len()
    }

    fn qualified_name(&self, module: usize) -> Name {
        self.names[module]
    }

    fn resolve(&self, importer: usize, specifier: &str) -> Resolution {
        let dotted = specifier.trim_start_matches('.');
        let levels = specifier.len() - dotted.len();
        if levels == 0 {
            let found = self.absolute(importer, dotted);
            return found
                .map_or_else(|| Resolution::External(Name::new(dotted)), Resolution::Module);
        }
        let start = ancestors(&self.entries[importer].directory).nth(levels - 1);
        let Some(&package) = start.and_then(|directory| self.by_stem.get(directory)) else {
            return Resolution::External(Name::new(dotted));
        };
        match self.descend(package, dotted) {
            Some(module) => Resolution::Module(module),
            None => Resolution::External(self.names[package].dot(dotted)),
        }
    }

    fn submodule(&self, module: usize, name: &str) -> Option<usize> {
        let entry = &self.entries[module];
        self.child(&entry.stem, name).or_else(|| {
            // A namespace package may have a portion in each of several projects.
            let portions =
                self.top_level.get(split(&entry.stem).1).filter(|_| entry.is_namespace)?;
            portions.iter().find_map(|&portion| self.child(&self.entries[portion].stem, name))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The file that `specifier` names when the first file imports it.
    fn target(files: &[&'static str], specifier: &str) -> Option<(&'static str, String)> {
        let roots = ["/p".to_owned()];
        let specifiers = vec![Name::new(specifier)];
        let modules = Modules::new(&Layout {
            files: files.to_vec(),
            roots: &roots,
            specifiers,
            packages: Vec::new(),
            read: |_| None,
            is_package: &|_| false,
        });
        match modules.resolve(0, specifier) {
            Resolution::Module(found) => Some((files[found], modules.names[found].to_string())),
            Resolution::External(_) => None,
        }
    }

    #[test]
    fn the_nearest_project_wins() {
        let files = ["/p/b/tools/run.py", "/p/a/src/shop/__init__.py", "/p/b/src/shop/__init__.py"];
        assert_eq!(target(&files, "shop"), Some((files[2], "shop".to_owned())));
    }

    #[test]
    fn a_namespace_package_spans_projects() {
        let files = ["/p/a/src/acme/web/app.py", "/p/b/src/acme/core/__init__.py"];
        assert_eq!(target(&files, "acme.core"), Some((files[1], "acme.core".to_owned())));
    }

    #[test]
    fn a_file_in_a_package_does_not_shadow_a_library() {
        let files = ["/p/app/views.py", "/p/app/__init__.py", "/p/app/openai.py"];
        assert_eq!(target(&files, "openai"), None);
        assert_eq!(target(&files, ".openai"), Some((files[2], "app.openai".to_owned())));
    }

    #[test]
    fn a_loose_file_does_not_shadow_the_standard_library() {
        assert_eq!(target(&["/p/app/views.py", "/p/app/logging.py"], "logging"), None);
    }

    #[test]
    fn a_relative_import_may_climb_past_the_top() {
        assert_eq!(target(&["/p/a.py"], "......x"), None);
    }
}
