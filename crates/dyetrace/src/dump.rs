//! `dyetrace dump`.

use dyetrace_link::FunctionId;
use dyetrace_report::dump;

use crate::load::{Form, load};
use crate::scan::{build_graph, on_workers};
use crate::settings::Settings;
use crate::timings::{Silent, Timings};
use crate::{Diagnostic, Error, Options};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Structure {
    /// Three-address code, as the front end emits it
    Ir,
    /// The same in static single assignment form
    Ssa,
    /// Basic blocks and their edges, exceptional ones included
    Cfg,
    /// The state flow graph: statements, symbols and states
    Sfg,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum DumpFormat {
    Text,
    Dot,
    Json,
}

/// Whether `wanted` is the qualified name, or its last segments.
pub(crate) fn has_name(qualified: &str, wanted: &str) -> bool {
    qualified.strip_suffix(wanted).is_some_and(|rest| rest.is_empty() || rest.ends_with(['.', '/']))
}

/// `function` is a qualified name, or its last segments.
pub(crate) fn dump(
    options: &Options,
    structure: Structure,
    format: DumpFormat,
    function: Option<&str>,
) -> Result<(String, Vec<Diagnostic>), Error> {
    let settings = Settings::new(options)?;
    on_workers(options.jobs, || {
        let form = if structure == Structure::Ir { Form::AsLowered } else { Form::Ssa };
        let (projects, report) = load(&settings, form, &Silent, &mut Timings::default())?;
        let is_listing =
            format == DumpFormat::Text && matches!(structure, Structure::Ir | Structure::Ssa);
        let (mut listing, mut graphs, mut is_found) = (String::new(), Vec::new(), false);
        for project in &projects {
            let program = &project.program;
            let is_wanted = |id: FunctionId| {
                function.is_none_or(|wanted| has_name(&program.functions[id].name, wanted))
            };
            let functions = program.functions.indices().filter(|&id| is_wanted(id));
            is_found |= functions.clone().next().is_some();
            if is_listing {
                listing.extend(functions.map(|id| dump::listing(program, id)));
            } else if structure == Structure::Sfg {
                let built = build_graph(project, &settings, true, &Silent);
                graphs.extend(dump::state_flow(program, &built.graph, is_wanted));
            } else {
                graphs.extend(functions.map(|id| dump::blocks(program, id)));
            }
        }
        if let Some(wanted) = function.filter(|_| !is_found) {
            return Err(Error::Usage(format!("no function is called `{wanted}`")));
        }
        let text = match format {
            DumpFormat::Text if is_listing => listing,
            DumpFormat::Text => dump::as_text(&graphs),
            DumpFormat::Dot => dump::as_dot(&graphs),
            DumpFormat::Json => dump::as_json(&graphs),
        };
        Ok((text, report.diagnostics))
    })?
}
