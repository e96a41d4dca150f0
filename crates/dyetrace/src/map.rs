//! The pipeline of `dyetrace map`, and the joining of maps that it wrote.

use std::path::{Path, PathBuf};

use dyetrace_policy::Subject;
use dyetrace_policy::map::{self, DataMap, Gap, Survey};
use dyetrace_rules::personal_label;

use crate::config::read_text;
use crate::load::{Form, load};
use crate::scan::{build_graph, on_workers};
use crate::settings::Settings;
use crate::timings::{Progress, Timings};
use crate::{Diagnostic, Error, Options};

pub(crate) fn survey(
    options: &Options,
    name: Option<&str>,
    progress: &dyn Progress,
) -> Result<DataMap, Error> {
    let configured = Settings::new(options)?.rules;
    let enforced: Vec<String> =
        configured.selected_rules().map(|(_, rule)| rule.id.clone()).collect();
    // A rule that is turned off still knows where data goes.
    let personal = configured.rules.iter().filter(|rule| rule.labels.contains(&personal_label()));
    let select = personal.map(|rule| rule.id.clone()).collect();
    let settings = Settings::new(&Options { select, ..options.clone() })?;
    let directory =
        settings.project_root.file_name().unwrap_or("project".as_ref()).to_string_lossy();
    let name = name.unwrap_or(&directory);
    on_workers(options.jobs, || {
        let (projects, mut report) = load(&settings, Form::Ssa, progress, &mut Timings::default())?;
        progress.start("analysing", projects.iter().map(|each| each.program.functions.len()).sum());
        let mut parts = Vec::new();
        for project in &projects {
            let (program, catalog) = (&project.program, &project.catalog);
            let built = build_graph(project, &settings, false, progress);
            let subject =
                Subject { program, catalog, graph: &built.graph, policy: &settings.policy };
            parts.push(Survey { subject, project: name, enforced: &enforced }.map());
            for (function, found) in built.diagnostics {
                let file = program.module_of(function).file.as_ref();
                report
                    .diagnostics
                    .extend(file.map(|file| Diagnostic::new(&file.path, None, found)));
            }
        }
        let gaps =
            report.diagnostics.into_iter().map(|Diagnostic { path, kind, message, .. }| Gap {
                project: name.to_owned(),
                path,
                kind: kind.to_owned(),
                message,
            });
        parts.push(DataMap {
            projects: vec![map::Project { name: name.to_owned(), files: report.stats.files }],
            diagnostics: gaps.collect(),
            ..DataMap::default()
        });
        Ok(DataMap::join(parts))
    })?
}

pub(crate) fn merge(paths: &[PathBuf]) -> Result<DataMap, Error> {
    let maps = paths.iter().map(|path| read(path)).collect::<Result<Vec<_>, _>>()?;
    let joined = DataMap::join(maps);
    match joined.projects.windows(2).find(|pair| pair[0].name == pair[1].name) {
        Some(pair) => Err(Error::Usage(format!(
            "two different maps are of a project `{}`; make each with its own --name",
            pair[0].name
        ))),
        None => Ok(joined),
    }
}

fn read(path: &Path) -> Result<DataMap, Error> {
    let shown = path.display().to_string();
    let wrong =
        |line: usize, message| Error::File { path: shown.clone(), line: line.max(1), message };
    let map = dyetrace_report::map::from_json(&read_text(path, &shown)?).map_err(|error| {
        wrong(error.line(), format!("not a map from `dyetrace map --format json`: {error}"))
    })?;
    if map.version != map::VERSION {
        let message = format!("the map has version {}, and not {}", map.version, map::VERSION);
        return Err(wrong(1, message));
    }
    Ok(map)
}
