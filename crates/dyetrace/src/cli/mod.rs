//! The command line. Not part of the library's API.

mod arguments;
mod fix;
mod map;
mod progress;
mod rules;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use dyetrace_report::{calls, printable};

use self::arguments::{CallgraphArguments, Cli, Command, DumpArguments, Format, ScanArguments};
use self::progress::Bar;
use crate::dump::DumpFormat;
use crate::scan::scan_with;
use crate::{Diagnostic, Error};

const FINDINGS: u8 = 1;
const NOT_TRUSTED: u8 = 2;

/// Runs the command in the process's arguments.
pub fn main() -> ExitCode {
    // Panics are caught and reported as diagnostics. The usual printout is for debugging.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    let command = Cli::parse().command;
    let outcome = dyetrace_ir::catch_panic(|| match command {
        Command::Scan(arguments) => scan(&arguments),
        Command::Map(arguments) => map::run(&arguments),
        Command::Rules(arguments) => rules::run(arguments),
        Command::Callgraph(arguments) => callgraph(&arguments),
        Command::Dump(arguments) => dump(&arguments),
    });
    outcome.unwrap_or_else(|panic| Err(Error::Internal(panic.message))).unwrap_or_else(|error| {
        say(&format!("error: {error}"));
        ExitCode::from(NOT_TRUSTED)
    })
}

fn say(line: &str) {
    _ = writeln!(io::stderr(), "{}", printable(line));
}

fn scan(arguments: &ScanArguments) -> Result<ExitCode, Error> {
    let (options, output) = (arguments.options(), arguments.input.output.as_deref());
    let mut scan = scan_with(&options, &Bar::new())?;
    if arguments.dry_run {
        fix::preview(&scan, output)?;
    } else {
        if arguments.fix && fix::write(&scan)? {
            drop(scan);
            scan = scan_with(&options, &Bar::new())?;
        }
        let report = match arguments.format {
            Format::Text => scan.to_styled_text(),
            Format::Json => scan.to_json(),
            Format::Sarif => scan.to_sarif(),
            Format::Html => scan.to_html(),
        };
        emit(&report, output)?;
    }
    if scan.report().stats.files == 0 {
        say("warning: found no source files to scan");
    }
    if arguments.timings {
        _ = write!(io::stderr(), "{}", scan.timings);
    }
    let code = if scan.fails() { ExitCode::from(FINDINGS) } else { ExitCode::SUCCESS };
    // The process is about to end, and freeing a large program takes a while.
    std::mem::forget(scan);
    Ok(code)
}

fn warn(diagnostics: &[Diagnostic]) {
    diagnostics.iter().for_each(|each| say(&format!("warning: {}: {}", each.path, each.message)));
}

fn callgraph(arguments: &CallgraphArguments) -> Result<ExitCode, Error> {
    let options = arguments.input.options();
    let graph = crate::callgraph::callgraph(&options, arguments.algorithm, &arguments.question())?;
    let text = match arguments.format {
        DumpFormat::Text => calls::as_text(&graph.calls),
        DumpFormat::Dot => calls::as_dot(&graph.calls),
        DumpFormat::Json => calls::as_json(&graph.calls, &graph.diagnostics),
    };
    warn(&graph.diagnostics);
    if graph.files == 0 {
        say("warning: found no source files");
    }
    emit(&text, arguments.input.output.as_deref())?;
    if arguments.timings {
        _ = write!(io::stderr(), "{}", graph.timings);
    }
    Ok(ExitCode::SUCCESS)
}

fn dump(arguments: &DumpArguments) -> Result<ExitCode, Error> {
    let (text, diagnostics) = crate::dump::dump(
        &arguments.input.options(),
        arguments.structure,
        arguments.format,
        arguments.function.as_deref(),
    )?;
    warn(&diagnostics);
    emit(&text, arguments.input.output.as_deref())?;
    Ok(ExitCode::SUCCESS)
}

/// Colour codes reach only a terminal that wants them.
fn emit(text: &str, output: Option<&Path>) -> Result<(), Error> {
    let is_coloured = output.is_none()
        && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
    if is_coloured || !text.contains('\x1b') {
        write_out(text, output)
    } else {
        write_out(&anstream::adapter::strip_str(text).to_string(), output)
    }
}

fn write_out(text: &str, output: Option<&Path>) -> Result<(), Error> {
    if let Some(path) = output {
        return std::fs::write(path, text).map_err(Error::io(path));
    }
    let mut stdout = anstream::AutoStream::always(io::stdout().lock());
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        // The reader has seen enough, as with `| head`.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.map_err(Error::io(Path::new("standard output"))),
    }
}
