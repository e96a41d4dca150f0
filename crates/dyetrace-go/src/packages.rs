//! Groups files into packages, and resolves import paths through `go.mod`.

use dyetrace_ir::{Layout, ModuleIndex, Name, ReadManifest, Resolution};
use rustc_hash::FxHashMap;

use crate::imports::without_version;

pub struct Packages {
    /// The package of each file.
    of_file: Vec<usize>,
    packages: Vec<Package>,
    /// Several modules of one checkout may claim the same path.
    by_import_path: FxHashMap<String, Vec<usize>>,
    by_directory: FxHashMap<String, usize>,
    manifests: Vec<Manifest>,
    /// For packages outside any module, the import paths that seem to mean them.
    guessed: FxHashMap<Name, usize>,
}

struct Package {
    directory: String,
    name: Name,
    manifest: Option<usize>,
}

#[derive(Default)]
struct Manifest {
    directory: String,
    module: String,
    /// Module paths, each with the directory that stands in for it.
    replacements: Vec<(String, String)>,
}

fn parent(path: &str) -> Option<&str> {
    path.rsplit_once('/').map(|parts| parts.0)
}

/// What follows `ancestor` in `path`: nothing, or a slash and more.
fn below<'p>(path: &'p str, ancestor: &str) -> Option<&'p str> {
    path.strip_prefix(ancestor).filter(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn joined(directory: &str, relative: &str) -> String {
    let mut segments: Vec<&str> = directory.split('/').collect();
    for segment in relative.split('/') {
        match segment {
            "" | "." => {}
            ".." => _ = segments.pop(),
            _ => segments.push(segment),
        }
    }
    segments.join("/")
}

impl Manifest {
    fn read(directory: &str, read: ReadManifest) -> Option<Self> {
        let text = read(&format!("{directory}/go.mod"))?;
        let mut manifest = Self { directory: directory.to_owned(), ..Self::default() };
        for line in text.lines() {
            let code = line.split("//").next().unwrap_or_default();
            let words: Vec<&str> =
                code.split_whitespace().map(|word| word.trim_matches('"')).collect();
            match words.strip_prefix(&["replace"]).unwrap_or(&words) {
                ["module", path] => manifest.module = (*path).to_owned(),
                [module, .., "=>", target] if target.starts_with('.') => {
                    manifest.replacements.push(((*module).to_owned(), joined(directory, target)))
                }
                _ => {}
            }
        }
        (!manifest.module.is_empty()).then_some(manifest)
    }
}

impl Packages {
    pub fn new(layout: &Layout<'_>) -> Self {
        let mut this = Self {
            of_file: Vec::new(),
            packages: Vec::new(),
            by_import_path: FxHashMap::default(),
            by_directory: FxHashMap::default(),
            manifests: Vec::new(),
            guessed: FxHashMap::default(),
        };
        let (mut numbers, mut manifests) = (FxHashMap::default(), FxHashMap::default());
        for (file, &declared) in layout.files.iter().zip(&layout.packages) {
            let directory = parent(file).unwrap_or_default();
            let number = *numbers.entry((directory, declared)).or_insert_with(|| {
                let manifest = this.manifest_for(directory, layout.read, &mut manifests);
                this.add(directory, declared.unwrap_or(Name::new("main")), manifest, layout.roots)
            });
            this.of_file.push(number);
        }
        this.guess_imports(layout);
        this
    }

    fn manifest_for<'d>(
        &mut self,
        directory: &'d str,
        read: ReadManifest,
        known: &mut FxHashMap<&'d str, Option<usize>>,
    ) -> Option<usize> {
        std::iter::successors(Some(directory), |inner| parent(inner)).find_map(|directory| {
            *known.entry(directory).or_insert_with(|| {
                self.manifests.push(Manifest::read(directory, read)?);
                Some(self.manifests.len() - 1)
            })
        })
    }

    fn add(
        &mut self,
        directory: &str,
        declared: Name,
        manifest: Option<usize>,
        roots: &[String],
    ) -> usize {
        let number = self.packages.len();
        let import_path = manifest.map(|index| &self.manifests[index]).map(|manifest| {
            [&manifest.module, below(directory, &manifest.directory).unwrap_or_default()].concat()
        });
        let name = match &import_path {
            Some(path) => without_version(path),
            // The dot keeps a directory such as `log` apart from the library of that name.
            None => match roots.iter().find_map(|root| below(directory, root)) {
                Some(inner) if !inner.is_empty() => format!(".{inner}"),
                _ => format!("./{declared}"),
            },
        };
        if &*declared != "main" && !declared.ends_with("_test") {
            self.by_directory.entry(directory.to_owned()).or_insert(number);
            if let Some(path) = import_path {
                self.by_import_path.entry(path).or_default().push(number);
            }
        }
        self.packages.push(Package {
            directory: directory.to_owned(),
            name: Name::new(&name),
            manifest,
        });
        number
    }

    /// Without a `go.mod`, an import path and a directory that end alike are taken to be the same.
    fn guess_imports(&mut self, layout: &Layout<'_>) {
        let mut by_last_segment: FxHashMap<&str, Vec<(&str, usize)>> = FxHashMap::default();
        for (directory, &number) in &self.by_directory {
            if self.packages[number].manifest.is_none() {
                let last = directory.rsplit('/').next().unwrap_or_default();
                by_last_segment.entry(last).or_default().push((directory, number));
            }
        }
        for &specifier in &layout.specifiers {
            let Some((_, last)) = specifier.rsplit_once('/') else { continue };
            if (layout.is_package)(&without_version(&specifier)) {
                continue;
            }
            let candidates = by_last_segment.get(last).into_iter().flatten();
            let fitting = candidates.filter(|&&(directory, number)| {
                let from_root = self.packages[number].name.trim_start_matches('.');
                specifier.ends_with(from_root) || directory.ends_with(&format!("/{specifier}"))
            });
            if let Some(&(_, number)) = fitting.max_by_key(|each| (each.0.len(), each.0)) {
                self.guessed.insert(specifier, number);
            }
        }
    }

    fn find(&self, importer: &Package, specifier: &str) -> Option<usize> {
        let in_directory = |directory: String| self.by_directory.get(&directory).copied();
        if specifier.starts_with('.') {
            return in_directory(joined(&importer.directory, specifier));
        }
        let replacements =
            importer.manifest.iter().flat_map(|&own| &self.manifests[own].replacements);
        let replaced = { replacements }.find_map(|(module, directory)| {
            in_directory([directory, below(specifier, module)?].concat())
        });
        let nearness = |&number: &usize| {
            let pairs = self.packages[number].directory.bytes().zip(importer.directory.bytes());
            pairs.take_while(|(a, b)| a == b).count()
        };
        replaced
            .or_else(|| self.by_import_path.get(specifier)?.iter().copied().max_by_key(nearness))
            .or_else(|| self.guessed.get(&Name::new(specifier)).copied())
    }

    fn package_of(&self, module: usize) -> usize {
        self.of_file.get(module).copied().unwrap_or_else(|| module - self.of_file.len())
    }
}

impl ModuleIndex for Packages {
    fn module_count(&self) -> usize {
        self.of_file.len() + self.packages.len()
    }

    fn qualified_name(&self, module: usize) -> Name {
        self.packages[self.package_of(module)].name
    }

    /// The specifier `.` is the importer's own package.
    fn resolve(&self, importer: usize, specifier: &str) -> Resolution {
        let own = self.package_of(importer);
        match if specifier == "." { Some(own) } else { self.find(&self.packages[own], specifier) } {
            Some(package) => Resolution::Module(self.of_file.len() + package),
            None => Resolution::External(Name::new(&without_version(specifier))),
        }
    }

    fn submodule(&self, _module: usize, _name: &str) -> Option<usize> {
        None
    }

    fn package(&self, module: usize) -> Option<usize> {
        self.of_file.get(module).map(|package| self.of_file.len() + package)
    }
}
