//! Import resolution, over the files that are scanned.
//!
//! Nothing needs to be installed or built: a workspace's package is found by the name in its
//! manifest, and a path into a build directory leads to the source that it would be built from.

mod manifests;
mod paths;

use dyetrace_ir::{Layout, ModuleIndex, Name, Resolution};
use rustc_hash::FxHashMap;

use self::manifests::Manifests;
use self::paths::{ancestors, join, parent, without_ending};

/// The specifier by which a module names itself.
pub const ITSELF: &str = "";
/// The specifier of a module whose variables are the globals that the project sets.
pub const GLOBALS: &str = "<global>";

/// In order of preference, where files differ only in these.
const ENDINGS: [&str; 8] = ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"];
const BUILD_DIRECTORIES: [&str; 8] = ["dist", "build", "lib", "out", "esm", "cjs", "es", "types"];

pub struct Modules {
    paths: Vec<String>,
    names: Vec<Name>,
    /// By path, with and without its ending.
    files: FxHashMap<String, usize>,
    manifests: Manifests,
}

impl Modules {
    pub fn new(layout: &Layout<'_>) -> Self {
        let mut files = FxHashMap::default();
        // Declarations only describe the code that lies beside them.
        let rank = |path: &str| {
            let ending = ENDINGS.iter().position(|ending| path.rsplit('.').next() == Some(ending));
            (path[without_ending(path).len()..].starts_with(".d."), ending)
        };
        for (number, &path) in layout.files.iter().enumerate() {
            files.insert(path.to_owned(), number);
            let best = files.entry(without_ending(path).to_owned()).or_insert(number);
            if rank(path) < rank(layout.files[*best]) {
                *best = number;
            }
        }
        let name = |path: &&str| {
            let below = layout.roots.iter().filter_map(|root| {
                path.strip_prefix(root.trim_end_matches('/'))?.strip_prefix('/')
            });
            let below = below.max_by_key(|below| below.len()).unwrap_or(path);
            let dotted = without_ending(below).replace('/', ".");
            // The project's `path.js` is not Node's module.
            let is_namesake = dotted.split('.').next().is_some_and(layout.is_package);
            Name::new(&if is_namesake { format!("./{dotted}") } else { dotted })
        };
        Self {
            paths: layout.files.iter().map(|&path| path.to_owned()).collect(),
            names: layout.files.iter().map(name).chain([Name::new("globalThis")]).collect(),
            files,
            manifests: Manifests::read(layout),
        }
    }

    fn file(&self, path: &str) -> Option<usize> {
        // TypeScript imports `a.ts` as `a.js`.
        self.files.get(path).or_else(|| self.files.get(without_ending(path))).copied()
    }

    fn file_or_index(&self, path: &str) -> Option<usize> {
        self.file(path).or_else(|| self.file(&join(path, "index")))
    }

    fn file_or_directory(&self, path: &str) -> Option<usize> {
        let as_package =
            || self.manifests.package_at(path).and_then(|_| self.in_package(path, "."));
        self.file(path).or_else(as_package).or_else(|| self.file_or_index(path))
    }

    /// `subpath` is `.`, `./feature` or `#internal`.
    fn in_package(&self, directory: &str, subpath: &str) -> Option<usize> {
        let mut targets = self.manifests.package_at(directory)?.targets(subpath);
        targets.push(subpath.to_owned());
        let source = |target: &String| {
            let segments = target
                .split('/')
                .skip_while(|segment| *segment == "." || BUILD_DIRECTORIES.contains(segment));
            let rest = segments.collect::<Vec<_>>().join("/");
            [join(&join(directory, "src"), &rest), join(directory, &rest)]
                .iter()
                .find_map(|path| self.file_or_index(path))
        };
        let listed = targets.iter().find_map(|target| self.file_or_index(&join(directory, target)));
        listed.or_else(|| targets.iter().find_map(source))
    }

    fn find(&self, directory: &str, specifier: &str) -> Option<usize> {
        if specifier.starts_with(['.', '/']) {
            return self.file_or_directory(&join(directory, specifier));
        }
        let mut aliases = self.manifests.aliases(directory, specifier).into_iter();
        if let Some(found) = aliases.find_map(|path| self.file_or_directory(&path)) {
            return Some(found);
        }
        let package =
            || ancestors(directory).find(|each| self.manifests.package_at(each).is_some());
        if specifier.starts_with('#') {
            return self.in_package(package()?, specifier);
        }
        // Bundlers are set up with these in code, which is not read. No package has such a name.
        if let Some(rest) = specifier.strip_prefix("@/").or(specifier.strip_prefix("~/")) {
            let package = package()?;
            return [join(package, "src"), package.to_owned()]
                .iter()
                .find_map(|base| self.file_or_directory(&join(base, rest)));
        }
        let name_length = specifier
            .match_indices('/')
            .nth(usize::from(specifier.starts_with('@')))
            .map_or(specifier.len(), |slash| slash.0);
        let (name, rest) = specifier.split_at(name_length);
        self.in_package(self.manifests.package_named(name)?, &format!(".{rest}"))
    }
}

impl ModuleIndex for Modules {
    fn module_count(&self) -> usize {
        self.names.len()
    }

    fn qualified_name(&self, module: usize) -> Name {
        self.names[module]
    }

    fn resolve(&self, importer: usize, specifier: &str) -> Resolution {
        let found = match specifier {
            ITSELF => Some(importer),
            GLOBALS => self.globals(),
            _ => self.find(
                parent(&self.paths[importer]),
                specifier.split('?').next().unwrap_or_default(),
            ),
        };
        found.map_or_else(|| Resolution::External(library_name(specifier)), Resolution::Module)
    }

    fn submodule(&self, _module: usize, _name: &str) -> Option<usize> {
        None
    }

    fn globals(&self) -> Option<usize> {
        Some(self.paths.len())
    }
}

/// `node:fs/promises` is `fs.promises`, and `@scope/name/part.js` is `@scope/name.part`.
fn library_name(specifier: &str) -> Name {
    let path =
        specifier.strip_prefix("node:").or(specifier.strip_prefix("npm:")).unwrap_or(specifier);
    if path.starts_with(['.', '/']) {
        // A file that is not scanned must not be taken for the package of the same name.
        return Name::new(&format!("./{}", without_ending(path).trim_start_matches(['.', '/'])));
    }
    let mut segments = path.splitn(2 + usize::from(path.starts_with('@')), '/');
    let package: Vec<&str> =
        segments.by_ref().take(1 + usize::from(path.starts_with('@'))).collect();
    let package = Name::new(&package.join("/"));
    segments.next().map_or(package, |rest| package.dot(&without_ending(rest).replace('/', ".")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn libraries_are_named_like_members() {
        let names = ["node:fs/promises", "@sentry/node", "@a/b/c/d.js", "chart.js", "../debug"]
            .map(|each| library_name(each).as_str());
        assert_eq!(names, ["fs.promises", "@sentry/node", "@a/b.c.d", "chart.js", "./debug"]);
    }
}
