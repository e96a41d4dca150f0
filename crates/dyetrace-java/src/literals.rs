//! The values of literals.

use dyetrace_ir::{Const, Name};
use dyetrace_syntax::Node;

pub fn constant(node: Node<'_>) -> Option<Const> {
    let text = node.text();
    Some(match node.kind() {
        "true" => Const::Bool(true),
        "false" => Const::Bool(false),
        "null_literal" => Const::Null,
        "string_literal" | "character_literal" => Const::Str(Name::new(&string_value(text))),
        "decimal_integer_literal" => integer(text, 10),
        "hex_integer_literal" => integer(text.get(2..)?, 16),
        "binary_integer_literal" => integer(text.get(2..)?, 2),
        "octal_integer_literal" => integer(text, 8),
        "decimal_floating_point_literal" | "hex_floating_point_literal" => Const::Other,
        _ => return None,
    })
}

fn integer(digits: &str, radix: u32) -> Const {
    let digits = digits.trim_end_matches(['l', 'L']).replace('_', "");
    match i64::from_str_radix(&digits, radix) {
        // Written in bits, so large a number may be a negative `int`.
        Ok(number) if radix == 10 || number <= i32::MAX.into() => Const::Int(number),
        _ => Const::Other,
    }
}

fn string_value(quoted: &str) -> String {
    match quoted.strip_prefix("\"\"\"").and_then(|rest| rest.strip_suffix("\"\"\"")) {
        Some(block) => unescaped(&without_indentation(block)),
        None => unescaped(quoted.get(1..quoted.len().saturating_sub(1)).unwrap_or_default()),
    }
}

fn without_indentation(block: &str) -> String {
    let lines: Vec<&str> = block.split('\n').skip(1).collect();
    let indentation = |line: &str| line.len() - line.trim_ascii_start().len();
    let counted = lines.iter().filter(|line| !line.trim_ascii().is_empty()).chain(lines.last());
    let common = counted.map(|line| indentation(line)).min().unwrap_or(0);
    let stripped = lines.iter().map(|line| line.get(common..).unwrap_or_default().trim_ascii_end());
    stripped.collect::<Vec<_>>().join("\n")
}

fn unescaped(mut rest: &str) -> String {
    let mut value = String::with_capacity(rest.len());
    while let Some((before, escape)) = rest.split_once('\\') {
        value.push_str(before);
        let number =
            |digits: &str, radix| u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
        let (character, length) = match escape.chars().next() {
            Some('u') => match escape.get(1..5) {
                Some(digits) => (number(digits, 16).or(Some(char::REPLACEMENT_CHARACTER)), 5),
                None => (None, 1),
            },
            Some('0'..='7') => {
                let length = escape
                    .bytes()
                    .take(3)
                    .take_while(|digit| (b'0'..=b'7').contains(digit))
                    .count();
                (number(&escape[..length], 8), length)
            }
            Some('n') => (Some('\n'), 1),
            Some('r') => (Some('\r'), 1),
            Some('t') => (Some('\t'), 1),
            Some('s') => (Some(' '), 1),
            Some('b') => (Some('\x08'), 1),
            Some('f') => (Some('\x0c'), 1),
            Some('\n') => (None, 1),
            other => (other, other.map_or(0, char::len_utf8)),
        };
        value.extend(character);
        rest = &escape[length..];
    }
    value + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_are_undone() {
        assert_eq!(string_value(r#""a\n\u00e9\101\\d\"""#), "a\néA\\d\"");
        assert_eq!(string_value(r"'\''"), "'");
    }

    #[test]
    fn a_text_block_loses_its_margin() {
        assert_eq!(string_value("\"\"\"\r\n    a \\\r\n      b  \r\n    \"\"\""), "a   b\n");
    }

    #[test]
    fn integers_are_read_in_their_base() {
        assert_eq!([integer("1_000L", 10), integer("017", 8)], [Const::Int(1000), Const::Int(15)]);
        assert_eq!(integer("FFFFFFFF", 16), Const::Other);
    }
}
