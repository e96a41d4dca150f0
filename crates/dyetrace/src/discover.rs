//! Finds the files to scan, and counts those that are left out.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use dyetrace_ir::{DiagnosticKind, Language};
use ignore::WalkBuilder;

use crate::paths::relative;
use crate::settings::Settings;
use crate::{Diagnostic, Skipped};

/// Each language, with its file endings.
pub(crate) const LANGUAGES: [(&dyn Language, &[&str]); 5] = [
    (&dyetrace_python::Python, &["py", "pyw"]),
    (&dyetrace_javascript::JavaScript, &["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"]),
    (&dyetrace_java::Java, &["java"]),
    (&dyetrace_go::Go, &["go"]),
    (&dyetrace_aster::Aster, &["aster"]),
];

const TOOL_DIRECTORIES: &[&str] = &[
    ".git",
    ".hg",
    ".svn",
    "__pycache__",
    ".mypy_cache",
    ".pytest_cache",
    ".ruff_cache",
    ".next",
    ".nuxt",
    ".svelte-kit",
    ".turbo",
];
const DEPENDENCY_DIRECTORIES: &[&str] = &[
    "node_modules",
    "bower_components",
    "jspm_packages",
    ".yarn",
    "site-packages",
    "dist-packages",
    "__pypackages__",
    ".venv",
    ".tox",
    ".nox",
    ".eggs",
    "_vendor",
    "vendored",
];
const TEST_DIRECTORIES: &[&str] =
    &["test", "tests", "__tests__", "__mocks__", "__fixtures__", "testdata", "e2e", "cypress"];
/// What comes before the ending of a test's file name.
const TEST_SUFFIXES: &[&str] = &["_test", ".test", ".spec", "-spec", ".cy", ".stories"];

pub(crate) struct Found {
    pub path: PathBuf,
    /// An index into [`LANGUAGES`].
    pub language: usize,
    /// Named by the user, and so scanned even if it looks generated.
    pub is_explicit: bool,
}

#[derive(Default)]
pub(crate) struct Discovery {
    /// Sorted by path.
    pub files: Vec<Found>,
    pub skipped: Skipped,
    pub diagnostics: Vec<Diagnostic>,
}

pub(crate) fn discover(settings: &Settings) -> Discovery {
    let mut discovery = Discovery::default();
    for root in &settings.paths {
        if root.is_dir() {
            discovery.walk(root, settings);
        } else if is_excluded(root, settings) {
            discovery.skipped.excluded_files += 1;
        } else if let Some(language) = language_of(root) {
            discovery.files.push(Found { path: root.clone(), language, is_explicit: true });
        } else {
            discovery.unreadable(
                root,
                "not in a language that dyetrace reads".to_owned(),
                settings,
            );
        }
    }
    discovery.files.sort_by(|a, b| (&a.path, !a.is_explicit).cmp(&(&b.path, !b.is_explicit)));
    discovery.files.dedup_by(|a, b| a.path == b.path);
    discovery
}

impl Discovery {
    fn unreadable(&mut self, path: &Path, message: String, settings: &Settings) {
        let found =
            dyetrace_ir::Diagnostic { kind: DiagnosticKind::Unreadable, message, span: None };
        self.diagnostics.push(Diagnostic::new(
            &relative(path, &settings.working_directory),
            None,
            found,
        ));
    }

    fn walk(&mut self, root: &Path, settings: &Settings) {
        let dependencies = Arc::new(AtomicUsize::new(0));
        let counter = dependencies.clone();
        let in_repository = root.ancestors().any(|up| up.join(".git").exists());
        let mut walk = WalkBuilder::new(root);
        // A user's global ignore file would make the result differ between machines.
        walk.hidden(false)
            .ignore(false)
            .git_global(false)
            .require_git(in_repository)
            .parents(in_repository);
        walk.filter_entry(move |entry| {
            if entry.depth() == 0 || !entry.file_type().is_some_and(|kind| kind.is_dir()) {
                return true;
            }
            let is_dependency = is_dependency(entry.path());
            counter.fetch_add(usize::from(is_dependency), Ordering::Relaxed);
            !is_dependency && !TOOL_DIRECTORIES.iter().any(|name| entry.file_name() == *name)
        });
        for entry in walk.build() {
            match entry {
                Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => {}
                Ok(entry) => self.consider(entry.into_path(), root, settings),
                Err(ignore::Error::WithPath { path, err }) => {
                    self.unreadable(&path, err.to_string(), settings)
                }
                Err(error) => self.unreadable(root, error.to_string(), settings),
            }
        }
        self.skipped.dependency_directories += dependencies.load(Ordering::Relaxed);
    }

    fn consider(&mut self, path: PathBuf, root: &Path, settings: &Settings) {
        let Some(language) = language_of(&path) else { return };
        if is_excluded(&path, settings) {
            self.skipped.excluded_files += 1;
        } else if !settings.include_tests && is_test(path.strip_prefix(root).unwrap_or(&path)) {
            self.skipped.test_files += 1;
        } else if path.file_stem().is_some_and(|stem| stem.to_string_lossy().ends_with(".min")) {
            self.skipped.generated_files += 1;
        } else {
            self.files.push(Found { path, language, is_explicit: false });
        }
    }
}

fn language_of(path: &Path) -> Option<usize> {
    let ending = path.extension()?;
    LANGUAGES
        .iter()
        .position(|language| language.1.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

fn is_excluded(path: &Path, settings: &Settings) -> bool {
    settings.excludes.iter().filter(|patterns| !patterns.is_empty()).any(|patterns| {
        let below = path.strip_prefix(patterns.path()).unwrap_or(path);
        let named = below.ancestors().filter(|part| part.file_name().is_some());
        let verdict = named
            .enumerate()
            .map(|(height, part)| patterns.matched(part, height > 0))
            .find(|found| !found.is_none());
        verdict.is_some_and(|found| found.is_ignore())
    })
}

fn is_dependency(directory: &Path) -> bool {
    let has = |file: &str| directory.join(file).exists();
    match directory.file_name().and_then(|name| name.to_str()).unwrap_or_default() {
        // Also a likely name for one of a shop's own apps.
        "vendor" | "third_party" => !has("models.py") && !has("apps.py"),
        name => DEPENDENCY_DIRECTORIES.contains(&name) || has("pyvenv.cfg"),
    }
}

/// `path` is relative to the directory that was asked for, so scanning `tests` scans its helpers.
fn is_test(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut directories = path.parent().into_iter().flat_map(Path::components);
    matches!(&*stem, "conftest" | "tests")
        || stem.starts_with("test_")
        || TEST_SUFFIXES.iter().any(|suffix| stem.ends_with(suffix))
        || directories
            .any(|directory| TEST_DIRECTORIES.iter().any(|name| directory.as_os_str() == *name))
}

/// By a tool's notice in the opening comments, or by code that no person wrote.
pub(crate) fn is_generated(
    language: &dyn Language,
    path: &str,
    text: &str,
    line_count: usize,
) -> bool {
    const MINIFIED_LINE: usize = 1_000;
    const MINIFIED_SIZE: usize = 20_000;
    let is_comment = |line: &&str| line.is_empty() || line.starts_with(['#', '/', '*']);
    let opening = text
        .lines()
        .map(str::trim)
        .take(12)
        .take_while(is_comment)
        .collect::<Vec<_>>()
        .join(" ")
        .to_lowercase();
    let has = |notice| opening.contains(notice);
    // An inline source map is one long line, and no sign of minifying.
    let last_line = text.trim_end().rfind('\n').map_or(0, |at| at + 1);
    let code = if text[last_line..].starts_with("//# ") { &text[..last_line] } else { text };
    has("@generated")
        || has("generated") && (has("do not edit") || has("do not modify"))
        || code.len() > MINIFIED_SIZE && code.len() / line_count.max(1) > MINIFIED_LINE
        || language.is_bundle(path, code)
}
