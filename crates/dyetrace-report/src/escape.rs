//! Scanned text must stay text, whatever reads it.

use std::fmt::Write;

/// For a terminal, which it must not be able to drive. The number of characters is kept.
pub fn printable(text: &str) -> String {
    let is_hidden =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| if is_hidden(c) && c != '\t' { char::REPLACEMENT_CHARACTER } else { c })
        .collect()
}

/// For between the quotes of a DOT string.
pub(crate) fn dot_text(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"")
}

/// For the content of an HTML or SVG element, or a quoted attribute.
pub(crate) fn html_text(text: &str) -> String {
    replacing(text, "&#", |c| matches!(c, '&' | '<' | '>' | '"' | '\''))
}

/// For between the quotes of a Mermaid label, where HTML, Markdown and directives all count.
pub(crate) fn mermaid_text(text: &str) -> String {
    replacing(text, "#", |c| !c.is_alphanumeric() && !" ./-,()".contains(c))
}

fn replacing(text: &str, entity_start: &str, is_special: impl Fn(char) -> bool) -> String {
    printable(text).chars().fold(String::new(), |mut out, c| {
        if is_special(c) {
            _ = write!(out, "{entity_start}{};", u32::from(c));
        } else {
            out.push(c);
        }
        out
    })
}

/// A quoted CSV field. An apostrophe keeps a spreadsheet from running it as a formula, also where
/// the spreadsheet splits at semicolons and tabs.
pub(crate) fn csv_field(text: &str) -> String {
    let (mut out, mut may_start_cell) = ("\"".to_owned(), true);
    for c in printable(text).chars() {
        if may_start_cell && "=+-@＝＋－＠".contains(c) {
            out.push('\'');
        }
        if c == '"' {
            out.push('"');
        }
        out.push(c);
        may_start_cell =
            matches!(c, ';' | '\t') || (may_start_cell && (c.is_whitespace() || c == '"'));
    }
    out + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_part_of_a_field_can_start_a_formula() {
        assert_eq!(csv_field("=1+1"), r#""'=1+1""#);
        assert_eq!(csv_field(" @a; -b"), r#"" '@a; '-b""#);
        assert_eq!(csv_field("a-b \"c\"\n"), "\"a-b \"\"c\"\"\u{fffd}\"");
    }

    #[test]
    fn labels_cannot_end_their_quotes() {
        assert_eq!(mermaid_text("a\"]%%<b>"), "a#34;#93;#37;#37;#60;b#62;");
        assert_eq!(dot_text("a\\\"\n"), "a\\\\\\\"\u{fffd}");
        assert_eq!(html_text("<a b='\"&'>"), "&#60;a b=&#39;&#34;&#38;&#39;&#62;");
    }
}
