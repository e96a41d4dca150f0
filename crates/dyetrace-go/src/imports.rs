//! The names under which a file knows the packages that it imports.

use dyetrace_ir::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::literals::string_value;
use crate::syntax::{GoNode, Node};

#[derive(Default)]
pub struct Imports<'t> {
    pub paths: Vec<Name>,
    /// Those that are imported as `.`.
    pub merged: Vec<Name>,
    by_name: FxHashMap<&'t str, Name>,
}

fn is_version(segment: &str) -> bool {
    segment.strip_prefix('v').is_some_and(|number| number.parse::<u16>().is_ok())
}

/// An import path without its major version, so that one model serves them all.
pub fn without_version(path: &str) -> String {
    let segments =
        path.split('/').filter(|segment| !is_version(segment) || matches!(*segment, "v0" | "v1"));
    let plain = segments.map(|segment| match segment.rsplit_once('.') {
        Some((name, version)) if is_version(version) => name,
        _ => segment,
    });
    plain.collect::<Vec<_>>().join("/")
}

impl<'t> Imports<'t> {
    pub fn new(root: Node<'t>) -> Self {
        let (mut imports, mut unnamed) = (Self::default(), Vec::new());
        for spec in root.descendants().filter(|node| node.kind() == "import_spec") {
            let path = Name::new(&string_value(spec.field("path").text()));
            imports.paths.push(path);
            match spec.field("name").text() {
                "" => unnamed.push(path),
                "." => imports.merged.push(path),
                "_" => {}
                name => _ = imports.by_name.insert(name, path),
            }
        }
        imports.name_by_use(root, unnamed);
        imports
    }

    /// A package's name is in its own files, and need not be its directory's. But Go rejects an
    /// import that is not used, so each one must be among the qualifiers in this file.
    fn name_by_use(&mut self, root: Node<'t>, mut paths: Vec<Name>) {
        let qualifiers = || root.descendants().filter_map(|node| node.selection()?.0.identifier());
        let used: FxHashSet<&str> = qualifiers().collect();
        paths.retain(|&path| {
            let plain = without_version(&path);
            let names =
                [&plain, path.as_str()].map(|each| each.rsplit('/').next().unwrap_or_default());
            let found = names.into_iter().find_map(|name| used.get(name));
            found.map(|name| self.by_name.entry(name).or_insert(path)).is_none()
        });
        if paths.is_empty() {
            return;
        }
        let mut seen = declared_names(root);
        let mut free: Vec<&str> = qualifiers()
            .filter(|name| !self.by_name.contains_key(name) && seen.insert(name))
            .collect();
        paths.retain(|&path| {
            let letters = without_version(&path).replace(['-', '_', '.'], "").to_lowercase();
            let spelled = free.iter().enumerate().filter_map(|(index, name)| {
                Some((letters.rfind(&name.replace('_', ""))? + name.len(), name.len(), index))
            });
            spelled.max().map(|found| self.by_name.insert(free.remove(found.2), path)).is_none()
        });
        if let ([path], [name]) = (&paths[..], &free[..]) {
            self.by_name.insert(name, *path);
        }
    }

    pub fn path_of(&self, name: &str) -> Option<Name> {
        self.by_name.get(name).copied()
    }
}

/// Of variables, parameters and types, in any scope.
fn declared_names<'t>(root: Node<'t>) -> FxHashSet<&'t str> {
    let mut names = FxHashSet::default();
    for node in root.descendants() {
        match node.kind() {
            "expression_list" if node.precedes_definition() => {
                names.extend(node.children().map(Node::text))
            }
            "var_spec" | "const_spec" | "type_spec" | "parameter_declaration" => {
                names.extend(node.fields("name").map(Node::text))
            }
            _ => {}
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn major_versions_are_dropped() {
        assert_eq!(without_version("example.org/web/v4/middleware"), "example.org/web/middleware");
        assert_eq!(without_version("gopkg.in/yaml.v3"), "gopkg.in/yaml");
        assert_eq!(without_version("example.org/api/v1"), "example.org/api/v1");
    }

    #[test]
    fn a_package_is_found_under_the_name_that_the_file_uses() {
        let text = "package a\nimport (\"x.org/go-mail/v2\"; \"x.org/odd\"; \"x.org/api/v1\")\n\
            func f(c C) { c.D(); mail.Send(); even.Do(); v1.Get() }";
        let (tree, _) = crate::syntax::GRAMMAR.parse(text);
        let imports = Imports::new(tree.root());
        let paths = ["mail", "even", "v1", "c"].map(|name| imports.path_of(name).map(Name::as_str));
        assert_eq!(
            paths,
            [Some("x.org/go-mail/v2"), Some("x.org/odd"), Some("x.org/api/v1"), None]
        );
    }
}
