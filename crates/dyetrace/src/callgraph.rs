//! `dyetrace callgraph`.

use std::num::NonZeroU32;
use std::path::PathBuf;
use std::str::FromStr;

use dyetrace_calls::{Answer, CallGraph, Callee, may_call};
use dyetrace_ir::{DiagnosticKind, Op, SourceFile};
use dyetrace_link::{FunctionId, Program, Site};
use dyetrace_report::calls::{Call, arrange};

use crate::dump::has_name;
use crate::load::{Form, Project, load};
use crate::paths::{absolute, relative};
use crate::scan::on_workers;
use crate::settings::Settings;
use crate::timings::{Silent, Timings};
use crate::{Diagnostic, Error, Options};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Algorithm {
    /// Follow function values, by backward and forward queries
    Demand,
    /// Class hierarchy analysis: names and declared types alone
    Cha,
}

#[derive(Clone)]
pub(crate) struct Line {
    file: PathBuf,
    number: NonZeroU32,
}

impl FromStr for Line {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (file, number) = text.rsplit_once(':').ok_or("expected FILE:LINE")?;
        let number = number.parse().map_err(|_| "expected FILE:LINE, with lines counted from 1")?;
        Ok(Self { file: file.into(), number })
    }
}

pub(crate) enum Question<'q> {
    Everything,
    Callees(&'q Line),
    /// A qualified name, or its last segments.
    Callers(&'q str),
}

pub(crate) struct Graph {
    pub calls: Vec<Call>,
    pub diagnostics: Vec<Diagnostic>,
    pub files: usize,
    pub timings: Timings,
}

pub(crate) fn callgraph(
    options: &Options,
    algorithm: Algorithm,
    question: &Question<'_>,
) -> Result<Graph, Error> {
    let mut timings = Timings::default();
    let settings = timings.stage("configure", || Settings::new(options))?;
    on_workers(options.jobs, || {
        let (projects, report) = load(&settings, Form::Ssa, &Silent, &mut timings)?;
        let subject = Subject::find(question, &projects, &settings)?;
        let (mut calls, mut diagnostics) = (Vec::new(), report.diagnostics);
        for project in &projects {
            let program = &project.program;
            let answer = timings.stage("resolve calls", || subject.answer(project, algorithm));
            timings.count_queries(program.functions.len(), &answer.effort);
            calls.extend(answer.edges.iter().filter_map(|edge| Call::new(program, edge)));
            if answer.effort.is_cut_short {
                let message = "the call graph's work budget ended, so edges may be missing".into();
                let found =
                    dyetrace_ir::Diagnostic { kind: DiagnosticKind::Limit, message, span: None };
                let root = relative(&settings.paths[0], &settings.working_directory);
                diagnostics.push(Diagnostic::new(&root, None, found));
            }
        }
        if let (Subject::LibraryCallers(name), true) = (subject, calls.is_empty()) {
            return Err(Error::Usage(format!("no function is called `{name}`")));
        }
        arrange(&mut calls);
        diagnostics.sort();
        diagnostics.dedup();
        Ok(Graph { calls, diagnostics, files: report.stats.files, timings })
    })?
}

/// What a question is about, once the program is known.
enum Subject<'q> {
    Everything,
    Line(String, u32),
    Callers(&'q str),
    /// No function of the project has the name. A library's has no definition to start from.
    LibraryCallers(&'q str),
}

impl<'q> Subject<'q> {
    fn find(
        question: &Question<'q>,
        projects: &[Project],
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut programs = projects.iter().map(|project| &project.program);
        match *question {
            Question::Everything => Ok(Self::Everything),
            Question::Callers(name) if programs.any(|each| !named(each, name).is_empty()) => {
                Ok(Self::Callers(name))
            }
            Question::Callers(name) => Ok(Self::LibraryCallers(name)),
            Question::Callees(Line { file, number }) => {
                let here = &settings.working_directory;
                let path = relative(&absolute(file, here), here);
                let mut programs = projects.iter().map(|project| &project.program);
                if programs.clone().flat_map(files).all(|file| file.path != path) {
                    return Err(Error::Usage(format!("`{path}` is not among the files analysed")));
                }
                if programs.all(|program| sites_on(program, &path, number.get()).is_empty()) {
                    return Err(Error::Usage(format!("there is no call at {path}:{number}")));
                }
                Ok(Self::Line(path, number.get()))
            }
        }
    }

    fn answer(&self, Project { program, catalog }: &Project, algorithm: Algorithm) -> Answer {
        let graph = CallGraph::new(program, catalog);
        let whole = || match algorithm {
            Algorithm::Demand => graph.whole(),
            Algorithm::Cha => graph.by_hierarchy(),
        };
        match (self, algorithm) {
            (Self::Everything, _) => whole(),
            (Self::Line(path, line), Algorithm::Demand) => graph.callees(&sites_on(program, path, *line)),
            (Self::Line(path, line), Algorithm::Cha) => {
                let sites = sites_on(program, path, *line);
                whole().retain(|edge| sites.contains(&edge.site))
            }
            (Self::Callers(name), Algorithm::Demand) => graph.callers(&named(program, name)),
            (Self::Callers(name), Algorithm::Cha) => whole().retain(|edge| {
                matches!(edge.callee, Callee::Function(f) if has_name(&program.functions[f].name, name))
            }),
            (Self::LibraryCallers(name), _) => whole().retain(|edge| {
                matches!(edge.callee, Callee::Library(callee) if has_name(&callee, name))
            }),
        }
    }
}

fn files(program: &Program) -> impl Iterator<Item = &SourceFile> {
    program.modules.iter().filter_map(|module| module.file.as_ref())
}

fn named(program: &Program, name: &str) -> Vec<FunctionId> {
    program.functions.indices().filter(|&id| has_name(&program.functions[id].name, name)).collect()
}

/// What may call and starts on the line. Unless a call does, also the innermost call that spans it,
/// as in a chain of methods.
fn sites_on(program: &Program, path: &str, line: u32) -> Vec<Site> {
    let (mut sites, mut has_call, mut spanning) = (Vec::new(), false, Vec::new());
    for module in &program.modules {
        let Some(file) = module.file.as_ref().filter(|file| file.path == path) else { continue };
        for function in module.function_ids() {
            for (id, instr) in program.function(function).instrs.iter_enumerated() {
                if !may_call(&instr.op) {
                    continue;
                }
                let (site, span) = (Site { function, instr: id }, instr.span);
                let (first, is_call) =
                    (file.position(span.start).line, matches!(instr.op, Op::Call(..)));
                if first == line {
                    has_call |= is_call;
                    sites.push(site);
                } else if is_call && first < line && line <= file.position(span.end).line {
                    spanning.push((span.end - span.start, site));
                }
            }
        }
    }
    sites.extend(spanning.into_iter().min().filter(|_| !has_call).map(|shortest| shortest.1));
    sites
}
