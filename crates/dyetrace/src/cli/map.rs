//! `dyetrace map`.

use std::process::ExitCode;

use clap::builder::NonEmptyStringValueParser;
use clap::{Args, ValueEnum};
use dyetrace_report::map;

use super::arguments::Input;
use super::progress::Bar;
use super::{emit, say};
use crate::{Confidence, Error, Options, Precision};

#[derive(Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The form of the map
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// The project's name in the map [default: that of its root directory]
    #[arg(long, value_parser = NonEmptyStringValueParser::new())]
    name: Option<String>,
    /// Which edges to follow: strict, conservative or aggressive [default: conservative]
    #[arg(long)]
    precision: Option<Precision>,
    /// Show flows at least this sure: low, medium or high [default: medium]
    #[arg(long, value_name = "CONFIDENCE")]
    min_confidence: Option<Confidence>,
    /// Join the JSON maps that the paths name, and scan nothing
    #[arg(long, requires = "paths", conflicts_with_all = [
        "name", "precision", "min_confidence", "config", "rules", "exclude", "include_tests",
    ])]
    merge: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
    Mermaid,
    Html,
}

pub(super) fn run(arguments: &Arguments) -> Result<ExitCode, Error> {
    let &Arguments { precision, min_confidence, .. } = arguments;
    let options = Options { precision, min_confidence, ..arguments.input.options() };
    let data_map = if arguments.merge {
        crate::map::merge(&options.paths)?
    } else {
        crate::map::survey(&options, arguments.name.as_deref(), &Bar::new())?
    };
    let text = match arguments.format {
        Format::Text => map::as_text(&data_map),
        Format::Json => map::as_json(&data_map),
        Format::Csv => map::as_csv(&data_map),
        Format::Mermaid => map::as_mermaid(&data_map),
        Format::Html => map::as_html(&data_map),
    };
    for gap in &data_map.diagnostics {
        say(&format!("warning: {}: {}", gap.path, gap.message));
    }
    if data_map.projects.iter().all(|project| project.files == 0) {
        say("warning: found no source files");
    }
    emit(&text, arguments.input.output.as_deref())?;
    Ok(ExitCode::SUCCESS)
}
