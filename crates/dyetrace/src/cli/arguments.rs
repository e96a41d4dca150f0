//! Commands and flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::callgraph::{Algorithm, Line, Question};
use crate::config::FailOn;
use crate::dump::{DumpFormat, Structure};
use crate::{Confidence, Options, Precision};

/// Shows where personal data and secrets reach logs, plain HTTP, third parties and storage
#[derive(Parser)]
#[command(name = "dyetrace", version)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Report the flows that break the policy
    #[command(
        after_help = "Exit status: 0 nothing at or above --fail-on, 1 findings, 2 the run could not be trusted."
    )]
    Scan(ScanArguments),
    /// List each kind of personal data, where it enters, and the stores, logs and recipients it reaches
    Map(super::map::Arguments),
    /// List the rules, or explain one with a bad and a good example
    Rules(super::rules::Arguments),
    /// Print which functions call which
    Callgraph(CallgraphArguments),
    /// Print the engine's own structures
    Dump(DumpArguments),
}

#[derive(Args)]
pub(super) struct Input {
    /// Files and directories [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write to this file instead of standard output
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Use this in place of the dyetrace.toml found upward from the first path
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Add a rule pack (repeatable)
    #[arg(long, value_name = "FILE")]
    rules: Vec<PathBuf>,
    /// Leave out files that match, as in .gitignore (repeatable)
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// Scan tests too
    #[arg(long)]
    include_tests: bool,
    /// Worker threads [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Sarif,
    Html,
}

#[derive(Args)]
pub(super) struct ScanArguments {
    #[command(flatten)]
    pub input: Input,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// Apply only these rules or groups (comma-separated)
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    select: Vec<String>,
    /// Leave out these rules or groups (comma-separated)
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Which edges to follow: strict, conservative or aggressive [default: conservative]
    #[arg(long)]
    precision: Option<Precision>,
    /// Report flows at least this sure: low, medium or high [default: medium]
    #[arg(long, value_name = "CONFIDENCE")]
    min_confidence: Option<Confidence>,
    /// Exit with 1 on a finding at least this severe [default: warning]
    #[arg(long, value_enum, value_name = "SEVERITY")]
    fail_on: Option<FailOn>,
    /// Apply the edits that findings have, then scan again and report what is left
    #[arg(long)]
    pub fix: bool,
    /// With --fix: print the edits as a diff, in place of the report, and change nothing
    #[arg(long, requires = "fix", conflicts_with = "format")]
    pub dry_run: bool,
    /// Use no cache (there is none yet, so every scan is a full one)
    #[arg(long)]
    no_cache: bool,
    /// Print the time of each stage, and counts of work, to standard error
    #[arg(long)]
    pub timings: bool,
}

#[derive(Args)]
pub(super) struct CallgraphArguments {
    #[command(flatten)]
    pub input: Input,
    /// The form of the graph
    #[arg(long, value_enum, default_value = "text")]
    pub format: DumpFormat,
    /// How calls are resolved
    #[arg(long, value_enum, default_value = "demand")]
    pub algorithm: Algorithm,
    /// Only what the calls on this line run
    #[arg(long, value_name = "FILE:LINE", conflicts_with = "callers")]
    callees: Option<Line>,
    /// Only the calls of the functions with this name, such as `save` or `Order.save`
    #[arg(long, value_name = "NAME")]
    callers: Option<String>,
    /// Print the time of each stage, and how much was explored, to standard error
    #[arg(long)]
    pub timings: bool,
}

#[derive(Args)]
pub(super) struct DumpArguments {
    /// What to print
    #[arg(value_enum)]
    pub structure: Structure,
    #[command(flatten)]
    pub input: Input,
    /// The form of the dump
    #[arg(long, value_enum, default_value = "text")]
    pub format: DumpFormat,
    /// Only the functions with this name, such as `save` or `Order.save`
    #[arg(long, value_name = "NAME")]
    pub function: Option<String>,
}

impl Input {
    pub(super) fn options(&self) -> Options {
        Options {
            paths: self.paths.clone(),
            config: self.config.clone(),
            rules: self.rules.clone(),
            exclude: self.exclude.clone(),
            include_tests: self.include_tests,
            jobs: self.jobs,
            ..Options::default()
        }
    }
}

impl CallgraphArguments {
    pub(super) fn question(&self) -> Question<'_> {
        match (&self.callees, &self.callers) {
            (Some(line), _) => Question::Callees(line),
            (None, Some(name)) => Question::Callers(name),
            (None, None) => Question::Everything,
        }
    }
}

impl ScanArguments {
    pub(super) fn options(&self) -> Options {
        let trimmed = |names: &[String]| names.iter().map(|name| name.trim().to_owned()).collect();
        Options {
            select: trimmed(&self.select),
            ignore: trimmed(&self.ignore),
            precision: self.precision,
            min_confidence: self.min_confidence,
            fail_on: self.fail_on.map(FailOn::severity),
            ..self.input.options()
        }
    }
}
