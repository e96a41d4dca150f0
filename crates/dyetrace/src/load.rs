//! Reads, lowers and links the files of a scan.

use std::path::Path;
use std::sync::Arc;

use dyetrace_graph::CatalogLibrary;
use dyetrace_ir::{DiagnosticKind, Module, SourceFile, catch_panic, into_ssa};
use dyetrace_link::{Program, Unit};
use dyetrace_rules::Catalog;
use rayon::prelude::*;

use crate::decode::decode;
use crate::discover::{Found, LANGUAGES, discover, is_generated};
use crate::paths::{directory_of, relative, with_slashes};
use crate::settings::Settings;
use crate::timings::{Progress, Timings};
use crate::{Diagnostic, Error, Report};

/// Far above any file that a person maintains.
const MAX_FILE_BYTES: u64 = 32 << 20;

#[derive(Default)]
struct Loaded {
    unit: Option<Unit>,
    lines: usize,
    is_generated: bool,
    diagnostics: Vec<Diagnostic>,
}

/// Only `dump ir` wants the code as the front end wrote it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Ssa,
    AsLowered,
}

/// The files of one language, linked. No call crosses from one language to another.
pub(crate) struct Project {
    pub program: Program,
    pub catalog: Arc<Catalog>,
}

/// A project for each language that has files, and a report that has its diagnostics and counts but no findings yet.
pub(crate) fn load(
    settings: &Settings,
    form: Form,
    progress: &dyn Progress,
    timings: &mut Timings,
) -> Result<(Vec<Project>, Report), Error> {
    let discovery = timings.stage("discover", || discover(settings));
    progress.start("reading", discovery.files.len());
    let loaded: Vec<Loaded> = timings.stage("parse and lower", || {
        discovery
            .files
            .par_iter()
            .map(|found| load_file(found, settings, form))
            .inspect(|_| progress.advance(1))
            .collect()
    });

    let mut report = Report::default();
    (report.stats.skipped, report.diagnostics) = (discovery.skipped, discovery.diagnostics);
    let mut languages: Vec<_> = LANGUAGES.iter().map(|language| (language.0, Vec::new())).collect();
    for (found, loaded) in discovery.files.iter().zip(loaded) {
        report.stats.files += usize::from(loaded.unit.is_some());
        report.stats.lines += loaded.lines;
        report.stats.skipped.generated_files += usize::from(loaded.is_generated);
        report.diagnostics.extend(loaded.diagnostics);
        languages[found.language].1.extend(loaded.unit);
    }
    let roots: Vec<String> =
        settings.paths.iter().map(|path| with_slashes(directory_of(path))).collect();
    let mut projects = Vec::new();
    for (language, units) in languages.into_iter().filter(|each| !each.1.is_empty()) {
        let catalog = Arc::new(timings.stage("configure", || settings.catalog(language))?);
        let library = Arc::new(CatalogLibrary(catalog.clone()));
        let link = || dyetrace_link::link(vec![(language, units)], &roots, read_manifest, library);
        projects.push(Project { program: timings.stage("link", link), catalog });
    }
    Ok((projects, report))
}

fn read_manifest(path: &str) -> Option<String> {
    read(Path::new(path)).ok()
}

fn read(path: &Path) -> Result<String, (DiagnosticKind, String)> {
    let unreadable = |why: String| (DiagnosticKind::Unreadable, why);
    let metadata = path.metadata().map_err(|error| unreadable(error.to_string()))?;
    if !metadata.is_file() {
        return Err(unreadable("not a regular file".to_owned()));
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err((DiagnosticKind::Limit, format!("larger than {} MB", MAX_FILE_BYTES >> 20)));
    }
    let bytes = std::fs::read(path).map_err(|error| unreadable(error.to_string()))?;
    decode(bytes).ok_or_else(|| unreadable("not a text file".to_owned()))
}

fn load_file(found: &Found, settings: &Settings, form: Form) -> Loaded {
    let path = relative(&found.path, &settings.working_directory);
    let text = match read(&found.path) {
        Ok(text) => text,
        Err((kind, message)) => {
            let diagnostic =
                Diagnostic::new(&path, None, dyetrace_ir::Diagnostic { kind, message, span: None });
            return Loaded { diagnostics: vec![diagnostic], ..Loaded::default() };
        }
    };
    let lines = memchr::memchr_iter(b'\n', text.as_bytes()).count()
        + usize::from(!text.is_empty() && !text.ends_with('\n'));
    let language = LANGUAGES[found.language].0;
    if !found.is_explicit && is_generated(language, &path, &text, lines) {
        return Loaded { is_generated: true, ..Loaded::default() };
    }
    let lowered = catch_panic(|| {
        let (mut module, diagnostics) = language.lower(&path, &text);
        module.functions.iter_mut().filter(|_| form == Form::Ssa).for_each(into_ssa);
        (module, diagnostics)
    });
    let (module, diagnostics) = lowered.unwrap_or_else(|panic| (Module::default(), vec![panic]));
    let file = SourceFile::new(
        path,
        relative(&found.path, &settings.project_root),
        with_slashes(&found.path),
        text,
    );
    let diagnostics = diagnostics
        .into_iter()
        .map(|each| Diagnostic::new(&file.path, Some(&file), each))
        .collect();
    Loaded { unit: Some(Unit { file, module }), lines, is_generated: false, diagnostics }
}
