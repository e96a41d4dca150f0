//! The pipeline, from options to a report.

use std::collections::HashMap;
use std::num::NonZeroUsize;

use dyetrace_graph::Built;
use dyetrace_ir::{SourceFile, catch_panic};
use dyetrace_policy::Subject;

use crate::load::{Form, Project, load};
use crate::settings::Settings;
use crate::timings::{Progress, Silent, Timings};
use crate::{Diagnostic, Error, Options, Report};

/// Parsing, lowering and dropping a tree all recurse as deep as the code nests.
const WORKER_STACK_BYTES: usize = 256 << 20;

/// A finished scan.
pub struct Scan {
    report: Report,
    settings: Settings,
    projects: Vec<Project>,
    pub(crate) timings: Timings,
}

/// Analyses the files that `options` names. Nothing is built, run or written.
pub fn scan(options: &Options) -> Result<Scan, Error> {
    scan_with(options, &Silent)
}

pub(crate) fn scan_with(options: &Options, progress: &dyn Progress) -> Result<Scan, Error> {
    let mut timings = Timings::default();
    let settings = timings.stage("configure", || Settings::new(options))?;
    on_workers(options.jobs, || {
        let (projects, mut report) = load(&settings, Form::Ssa, progress, &mut timings)?;
        progress.start("analysing", projects.iter().map(|each| each.program.functions.len()).sum());
        for project in &projects {
            analyse(project, &settings, &mut report, progress, &mut timings);
        }
        report.findings.sort_by(|a, b| a.location.path.cmp(&b.location.path));
        report.diagnostics.sort();
        report.diagnostics.dedup();
        Ok(Scan { report, settings, projects, timings })
    })?
}

fn analyse(
    project: &Project,
    settings: &Settings,
    report: &mut Report,
    progress: &dyn Progress,
    timings: &mut Timings,
) {
    let Project { program, catalog } = project;
    let built =
        timings.stage("build the graph", || build_graph(project, settings, false, progress));
    let subject = Subject { program, catalog, graph: &built.graph, policy: &settings.policy };
    report.findings.extend(timings.stage("traverse", || dyetrace_policy::findings(subject)));
    timings.count_analysis(program.functions.len(), &built);
    for (function, diagnostic) in built.diagnostics {
        let file = program.module_of(function).file.as_ref();
        report
            .diagnostics
            .extend(file.map(|file| Diagnostic::new(&file.path, Some(file), diagnostic)));
    }
}

pub(crate) fn build_graph(
    project: &Project,
    settings: &Settings,
    keeps_all_states: bool,
    progress: &dyn Progress,
) -> Built {
    let options = dyetrace_graph::Options {
        min_confidence: settings.policy.min_confidence,
        keeps_all_states,
    };
    dyetrace_graph::build(&project.program, &project.catalog, options, &|done| {
        progress.advance(done)
    })
}

pub(crate) fn on_workers<T: Send>(
    jobs: Option<NonZeroUsize>,
    work: impl FnOnce() -> T + Send,
) -> Result<T, Error> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.map_or(0, NonZeroUsize::get))
        .stack_size(WORKER_STACK_BYTES)
        .build();
    let pool =
        pool.map_err(|error| Error::Internal(format!("cannot start the worker threads: {error}")))?;
    catch_panic(|| pool.install(work)).map_err(|panic| Error::Internal(panic.message))
}

impl Scan {
    /// The findings, and what could not be analysed.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Whether any finding is at or above the severity to fail on.
    pub fn fails(&self) -> bool {
        self.settings.fail_on.is_some_and(|least| {
            self.report.findings.iter().any(|finding| finding.severity >= least)
        })
    }

    /// The report as `--format text` prints it, without colour.
    pub fn to_text(&self) -> String {
        anstream::adapter::strip_str(&self.to_styled_text()).to_string()
    }

    pub(crate) fn to_styled_text(&self) -> String {
        let files = self.files();
        dyetrace_report::text(&self.report, |path| files.get(path).copied())
    }

    /// The report as one page that needs no network.
    pub fn to_html(&self) -> String {
        let files = self.files();
        dyetrace_report::html(&self.report, |path| files.get(path).copied())
    }

    /// By the paths that the report has.
    pub(crate) fn files(&self) -> HashMap<&str, &SourceFile> {
        let modules = self.projects.iter().flat_map(|project| &project.program.modules);
        let files = modules.filter_map(|module| module.file.as_ref());
        files.map(|file| (file.path.as_str(), file)).collect()
    }

    /// The report as `--format json` prints it.
    pub fn to_json(&self) -> String {
        dyetrace_report::json(&self.report)
    }

    /// The report as SARIF 2.1.0.
    pub fn to_sarif(&self) -> String {
        let rules: Vec<_> = self.settings.rules.selected_rules().map(|(_, rule)| rule).collect();
        dyetrace_report::sarif(&self.report, &rules)
    }
}
