//! `dyetrace rules`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use dyetrace_report::rules;
use dyetrace_rules::Rule;

use super::emit;
use crate::settings::Settings;
use crate::{Error, Options};

#[derive(Args)]
pub(super) struct Arguments {
    /// A rule to explain, or a group to list [default: list all]
    id: Option<String>,
    /// The form of the answer
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Write to this file instead of standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Use this in place of the dyetrace.toml found upward from the working directory
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Add a rule pack (repeatable)
    #[arg(long, value_name = "FILE")]
    rules: Vec<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Markdown,
}

pub(super) fn run(
    Arguments { id, format, output, config, rules }: Arguments,
) -> Result<ExitCode, Error> {
    let catalog = Settings::new(&Options { config, rules, ..Options::default() })?.rules;
    let is_asked_for =
        |rule: &&Rule| id.as_ref().is_none_or(|id| rule.id == *id) || rule.group == id;
    let asked_for: Vec<&Rule> = catalog.rules.iter().filter(is_asked_for).collect();
    let text = match (format, &asked_for[..], id) {
        (_, [], Some(id)) => {
            let message = format!("no rule or group is called `{id}`; `dyetrace rules` lists them");
            return Err(Error::Usage(message));
        }
        (Format::Text, [rule], Some(id)) if rule.id == id => rules::as_explanation(rule),
        (Format::Text, ..) => rules::as_list(&asked_for),
        (Format::Json, ..) => rules::as_json(&asked_for),
        (Format::Markdown, ..) => rules::as_markdown(&asked_for),
    };
    emit(&text, output.as_deref())?;
    Ok(ExitCode::SUCCESS)
}
