//! The function that a fix calls to mask a value. Only Aster has one of its own. Any other file is
//! given one, so that it still runs, and its maintainer has one place to choose what is shown.

use dyetrace_ir::{SourceFile, Span};

use super::insertion;
use crate::Edit;

pub(super) struct Masker {
    pub name: String,
    /// `None` if the file has it already.
    pub definition: Option<Edit>,
    /// In a call, these ask for a value that is not text.
    pub refuses: &'static [&'static str],
}

const NUMBER_FORMATS: &[&str] =
    &["%d", "%i", "%f", "%x", "%.", "%0", "%(", "%t", ":d}", "f}", "{0.", "{0["];

pub(super) fn masker(file: &SourceFile, call: Span) -> Option<Masker> {
    let (stem, ending) = file.path.rsplit('/').next()?.rsplit_once('.')?;
    let (text, none): (_, &[&str]) = (file.text.as_str(), &[]);
    let appended = |code: &str| {
        (text.len(), format!("{}\n{code}\n", if text.ends_with('\n') { "" } else { "\n" }))
    };
    // Where a definition would be seen from the call.
    let mut scope = text;
    let (name, keyword, (offset, code), refuses) = match ending {
        "aster" => {
            return Some(Masker { name: "Pii.mask".to_owned(), definition: None, refuses: none });
        }
        "py" | "pyw" => {
            ("mask_pii".to_owned(), "def ", python_definition(text, call)?, NUMBER_FORMATS)
        }
        "js" | "jsx" | "mjs" | "cjs" => {
            let code = "function maskPii(_value) {\n  return \"***\";\n}";
            ("maskPii".to_owned(), "function ", appended(code), none)
        }
        "ts" | "tsx" | "mts" | "cts" => {
            let code = "function maskPii<T>(_value: T): T {\n  return \"***\" as unknown as T;\n}";
            ("maskPii".to_owned(), "function ", appended(code), none)
        }
        "java" => {
            let class_end = call.end as usize + text.get(call.end as usize..)?.find("\n}")? + 1;
            scope = text[..class_end].rsplit("\n}").next()?;
            let code = "\n    private static String maskPii(Object value) {\n        return \"***\";\n    }\n";
            (
                "maskPii".to_owned(),
                "    private static String ",
                (class_end, code.to_owned()),
                NUMBER_FORMATS,
            )
        }
        "go" => {
            // The files of a package share their names.
            let name = format!("maskPIIIn{}", camel_case(stem));
            let code = format!(
                "func {name}[T any](T) T {{\n\tmasked, _ := any(\"***\").(T)\n\treturn masked\n}}"
            );
            (name, "func ", appended(&code), none)
        }
        _ => return None,
    };
    let is_defined = scope.lines().any(|line| {
        let rest = line.strip_prefix(keyword).and_then(|rest| rest.strip_prefix(&name));
        rest.is_some_and(|rest| rest.starts_with(['(', '<', '[']))
    });
    // Under that name the file has something else, which a definition would clash with.
    if !is_defined && scope.contains(&name) {
        return None;
    }
    Some(Masker {
        name,
        definition: (!is_defined).then(|| insertion(file, offset as u32, code)),
        refuses,
    })
}

fn camel_case(stem: &str) -> String {
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}

/// After the opening comments, docstring and imports, since Python runs a file from the top.
fn python_definition(text: &str, call: Span) -> Option<(usize, String)> {
    let (mut offset, mut header_end, mut closer) = (0, 0, None);
    for (number, line) in text.split_inclusive('\n').enumerate() {
        let code = line.split('#').next().unwrap_or_default().trim_end();
        let unprefixed = line.trim_start_matches(['r', 'u', 'R', 'U']);
        let quotes =
            ["\"\"\"", "'''", "\"", "'"].into_iter().find(|each| unprefixed.starts_with(each));
        let is_continued = text[..offset].trim_end().ends_with('\\');
        let is_below_comment = header_end == offset
            && text[..offset].lines().next_back().is_some_and(|last| last.starts_with('#'));
        offset += line.len();
        closer = match (closer, quotes) {
            (Some(")"), _) => (!code.contains(')')).then_some(")"),
            (Some(quotes), _) => (!line.contains(quotes)).then_some(quotes),
            (None, Some(quotes))
                if code.is_empty() || line.trim_end().ends_with(quotes) || quotes.len() == 3 =>
            {
                (line.matches(quotes).count() == 1).then_some(quotes)
            }
            _ if is_continued || code.starts_with("import ") || code.starts_with("from ") => {
                (code.contains('(') && !code.contains(')')).then_some(")")
            }
            // A `#!` line, a `coding:` line and a licence stay at the top.
            _ if line.starts_with('#') && (number < 2 || is_below_comment) => None,
            _ if code.is_empty() => continue,
            _ => break,
        };
        header_end = offset;
    }
    let (header, rest) = text.split_at(header_end);
    let blank_lines = rest.lines().take(2).take_while(|line| line.trim().is_empty()).count();
    let (before, after) =
        (if header.is_empty() { "" } else { "\n\n" }, "\n".repeat(2 - blank_lines));
    let code = format!("{before}def mask_pii(_value: object) -> str:\n    return \"***\"\n{after}");
    (header_end <= call.start as usize).then_some((header_end, code))
}
