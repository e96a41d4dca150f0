//! Finds the file that declares a module.

use dyetrace_ir::{Layout, ModuleIndex, Name, Resolution};
use rustc_hash::FxHashMap;

pub struct Modules {
    paths: Vec<String>,
    names: Vec<Name>,
    by_name: FxHashMap<Name, Vec<usize>>,
}

impl Modules {
    pub fn new(layout: &Layout<'_>) -> Self {
        let files = layout.files.iter().zip(&layout.packages);
        let names: Vec<Name> =
            files.map(|(path, declared)| declared.unwrap_or_else(|| stem(path))).collect();
        let mut by_name: FxHashMap<Name, Vec<usize>> = FxHashMap::default();
        for (file, &name) in names.iter().enumerate() {
            by_name.entry(name).or_default().push(file);
        }
        Self { paths: layout.files.iter().map(|&path| path.to_owned()).collect(), names, by_name }
    }

    fn shared_directories(&self, a: usize, b: usize) -> usize {
        let pairs = self.paths[a].split('/').zip(self.paths[b].split('/'));
        pairs.take_while(|(a, b)| a == b).count()
    }
}

fn stem(path: &str) -> Name {
    let file = path.rsplit('/').next().unwrap_or(path);
    Name::new(file.rsplit_once('.').map_or(file, |parts| parts.0))
}

impl ModuleIndex for Modules {
    fn module_count(&self) -> usize {
        self.names.len()
    }

    fn qualified_name(&self, module: usize) -> Name {
        self.names[module]
    }

    /// Of several files that declare the module, the nearest.
    fn resolve(&self, importer: usize, specifier: &str) -> Resolution {
        let name = Name::new(specifier);
        let files = self.by_name.get(&name).into_iter().flatten().filter(|&&file| file != importer);
        let nearest = files.rev().max_by_key(|&&file| self.shared_directories(importer, file));
        nearest.map_or(Resolution::External(name), |&file| Resolution::Module(file))
    }

    fn submodule(&self, _module: usize, _name: &str) -> Option<usize> {
        None
    }
}
