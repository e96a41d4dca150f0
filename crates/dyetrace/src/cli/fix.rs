//! `dyetrace scan --fix`.

use std::io::{self, IsTerminal};
use std::path::Path;

use dyetrace_report::{count, displayable};

use super::{say, write_out};
use crate::fix::{apply, plan};
use crate::{Error, Scan};

fn tally(scan: &Scan, files: usize) -> String {
    let findings = &scan.report().findings;
    let fixable = findings.iter().filter(|finding| finding.fix.is_some()).count();
    format!("{fixable} of {}, in {}", count(findings.len(), "finding"), count(files, "file"))
}

/// Whether any file has changed.
pub(super) fn write(scan: &Scan) -> Result<bool, Error> {
    let changes = plan(scan)?;
    apply(&changes)?;
    say(&format!("Fixed {}.", tally(scan, changes.len())));
    Ok(!changes.is_empty())
}

/// A patch must be exact to apply, so only a terminal gets it with secrets and controls masked.
pub(super) fn preview(scan: &Scan, output: Option<&Path>) -> Result<(), Error> {
    let changes = plan(scan)?;
    let mut diff: String = changes.iter().map(|change| change.diff()).collect();
    if output.is_none() && io::stdout().is_terminal() {
        diff = diff.lines().map(|line| displayable(line) + "\n").collect();
    }
    write_out(&diff, output)?;
    say(&format!("Would fix {}.", tally(scan, changes.len())));
    Ok(())
}
