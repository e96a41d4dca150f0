//! A location, shown in the lines around it.

use std::fmt::Write;

use dyetrace_ir::SourceFile;
use dyetrace_policy::Location;

use crate::escape::html_text;
use crate::secrets::mask_secrets;

const CONTEXT_LINES: u32 = 1;
const MARKED_LINES: u32 = 8;
/// Characters on each side of the mark, and within it.
const SHOWN_WIDTH: usize = 200;

pub(super) fn snippet(file: &SourceFile, at: &Location) -> String {
    let last_marked = at.end_line.min(at.line + MARKED_LINES - 1);
    let mut out = "<pre>".to_owned();
    for number in at.line.saturating_sub(CONTEXT_LINES).max(1)..=last_marked + CONTEXT_LINES {
        let is_marked = (at.line..=at.end_line).contains(&number);
        let line: Vec<char> = mask_secrets(file.line(number)).chars().collect();
        if line.is_empty() && !is_marked {
            continue;
        }
        let index = |column: u32| (column as usize).saturating_sub(1).min(line.len());
        let start = if number == at.line { index(at.column) } else { 0 };
        let end = match is_marked {
            true if number == at.end_line => index(at.end_column).max(start),
            true => line.len(),
            false => 0,
        };
        let skipped = start.saturating_sub(SHOWN_WIDTH);
        let (cut, before) = (if skipped > 0 { "…" } else { "" }, clipped(&line[skipped..start]));
        _ = write!(out, "<span data-line=\"{number}\">{cut}{before}");
        if start < end {
            _ = write!(out, "<mark>{}</mark>", clipped(&line[start..end]));
        }
        _ = writeln!(out, "{}</span>", clipped(&line[end..]));
    }
    out + "</pre>"
}

fn clipped(text: &[char]) -> String {
    let shown = text.iter().take(SHOWN_WIDTH).chain((text.len() > SHOWN_WIDTH).then_some(&'…'));
    html_text(&shown.collect::<String>())
}
