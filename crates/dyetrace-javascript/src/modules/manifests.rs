//! What `package.json`, `tsconfig.json` and `jsconfig.json` say about imports.

use std::collections::BTreeSet;

use dyetrace_ir::{Layout, ReadManifest};
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::paths::{ancestors, join, parent};

/// How many configuration files one may be made of. It ends a cycle too.
const MAX_EXTENDED: u32 = 16;

/// Where a project keeps its settings for the compiler, the likeliest first.
const CONFIGURATIONS: [&str; 4] =
    ["tsconfig.json", "jsconfig.json", "tsconfig.app.json", "tsconfig.base.json"];

pub struct Package(Value);

#[derive(Default)]
struct Aliases {
    base_url: Option<String>,
    /// The `paths` table, and the directory of the file that has it.
    paths: Option<(Value, String)>,
}

#[derive(Default)]
pub struct Manifests {
    /// These two are by directory.
    packages: FxHashMap<String, Package>,
    aliases: FxHashMap<String, Aliases>,
    directories_by_name: FxHashMap<String, String>,
}

fn read_json(read: ReadManifest, path: &str) -> Option<Value> {
    let mut text = read(path)?;
    json_strip_comments::strip(&mut text).ok()?;
    serde_json::from_str(&text).ok()
}

/// The entry of a table of patterns that fits best, and what its `*` stands for.
fn best_match<'t, 's>(table: &'t Value, specifier: &'s str) -> Option<(&'t Value, &'s str)> {
    let exact = table.get(specifier).map(|entry| (entry, ""));
    let matches = table.as_object()?.iter().filter_map(|(pattern, entry)| {
        let (before, after) = pattern.split_once('*')?;
        Some((before.len(), entry, specifier.strip_prefix(before)?.strip_suffix(after)?))
    });
    exact.or_else(|| matches.max_by_key(|found| found.0).map(|found| (found.1, found.2)))
}

/// The texts in a value, under whatever conditions.
fn texts(value: &Value) -> Vec<&str> {
    match value {
        Value::String(text) => vec![text],
        Value::Array(items) => items.iter().flat_map(texts).collect(),
        Value::Object(conditions) => conditions.values().flat_map(texts).collect(),
        _ => Vec::new(),
    }
}

fn substituted(table: &Value, specifier: &str) -> Vec<String> {
    let Some((entry, matched)) = best_match(table, specifier) else { return Vec::new() };
    texts(entry).into_iter().map(|target| target.replace('*', matched)).collect()
}

impl Package {
    /// The paths, within the package, that a subpath may lead to.
    pub fn targets(&self, subpath: &str) -> Vec<String> {
        let table = &self.0[if subpath.starts_with('#') { "imports" } else { "exports" }];
        let mut targets = substituted(table, subpath);
        if subpath == "." {
            let lists_subpaths =
                table.as_object().is_some_and(|table| table.keys().any(|key| key.starts_with('.')));
            let fields = ["source", "module", "main"].map(|field| &self.0[field]);
            let entries = Some(table).filter(|_| !lists_subpaths).into_iter().chain(fields);
            targets.extend(entries.flat_map(texts).map(str::to_owned));
        }
        targets
    }
}

impl Manifests {
    pub fn read(layout: &Layout<'_>) -> Self {
        let directories: BTreeSet<&str> =
            layout.files.iter().flat_map(|file| ancestors(parent(file))).collect();
        let mut manifests = Self::default();
        for &directory in &directories {
            if let Some(package) = read_json(layout.read, &join(directory, "package.json")) {
                if let Some(name) = package["name"].as_str() {
                    manifests
                        .directories_by_name
                        .entry(name.to_owned())
                        .or_insert_with(|| directory.to_owned());
                }
                manifests.packages.insert(directory.to_owned(), Package(package));
            }
        }
        for &directory in &directories {
            let (mut aliases, mut budget) = (Aliases::default(), MAX_EXTENDED);
            for file in CONFIGURATIONS {
                manifests.configure(&mut aliases, &join(directory, file), layout.read, &mut budget);
            }
            if aliases.base_url.is_some() || aliases.paths.is_some() {
                manifests.aliases.insert(directory.to_owned(), aliases);
            }
        }
        manifests
    }

    /// Fills in what is not set yet, from a file and then from those that it extends.
    fn configure(&self, aliases: &mut Aliases, path: &str, read: ReadManifest, budget: &mut u32) {
        let Some(file) = read_json(read, path).filter(|_| *budget > 0) else { return };
        *budget -= 1;
        let (options, directory) = (&file["compilerOptions"], parent(path));
        aliases.base_url = aliases
            .base_url
            .take()
            .or(options["baseUrl"].as_str().map(|base| join(directory, base)));
        aliases.paths = aliases
            .paths
            .take()
            .or(options.get("paths").map(|paths| (paths.clone(), directory.to_owned())));
        for base in texts(&file["extends"]).into_iter().rev() {
            let in_workspace = base
                .rsplit_once('/')
                .and_then(|(name, file)| Some(join(self.package_named(name)?, file)));
            let base = in_workspace.unwrap_or_else(|| join(directory, base));
            let base = if base.ends_with(".json") { base } else { base + ".json" };
            self.configure(aliases, &base, read, budget);
        }
    }

    pub fn package_at(&self, directory: &str) -> Option<&Package> {
        self.packages.get(directory)
    }

    pub fn package_named(&self, name: &str) -> Option<&str> {
        self.directories_by_name.get(name).map(String::as_str)
    }

    /// The paths that the nearest configuration gives for a specifier.
    pub fn aliases(&self, directory: &str, specifier: &str) -> Vec<String> {
        let Some(aliases) = ancestors(directory).find_map(|each| self.aliases.get(each)) else {
            return Vec::new();
        };
        let mapped = aliases.paths.iter().flat_map(|(table, home)| {
            let base = aliases.base_url.as_ref().unwrap_or(home);
            substituted(table, specifier).into_iter().map(|target| join(base, &target))
        });
        mapped.chain(aliases.base_url.iter().map(|base| join(base, specifier))).collect()
    }
}
