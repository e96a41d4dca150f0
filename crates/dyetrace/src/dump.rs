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
        let (program, report) = load(&settings, form, &Silent, &mut Timings::default());
        let is_wanted = |id: FunctionId| {
            function.is_none_or(|wanted| {
                program.functions[id]
                    .name
                    .strip_suffix(wanted)
                    .is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
            })
        };
        let functions: Vec<FunctionId> =
            program.functions.indices().filter(|&id| is_wanted(id)).collect();
        if let Some(wanted) = function.filter(|_| functions.is_empty()) {
            return Err(Error::Usage(format!("no function is called `{wanted}`")));
        }
        let graphs = || match structure {
            Structure::Sfg => dump::state_flow(
                &program,
                &build_graph(&program, &settings, true, &Silent).graph,
                is_wanted,
            ),
            _ => functions.iter().map(|&id| dump::blocks(&program, id)).collect(),
        };
        let text = match (format, structure) {
            (DumpFormat::Text, Structure::Ir | Structure::Ssa) => {
                functions.iter().map(|&id| dump::listing(&program, id)).collect()
            }
            (DumpFormat::Text, _) => dump::as_text(&graphs()),
            (DumpFormat::Dot, _) => dump::as_dot(&graphs()),
            (DumpFormat::Json, _) => dump::as_json(&graphs()),
        };
        Ok((text, report.diagnostics))
    })?
}
