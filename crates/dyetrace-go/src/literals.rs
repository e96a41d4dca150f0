//! The values of literals.

use dyetrace_ir::{Const, Name, fold};

use crate::syntax::{GoNode, Node};

pub fn constant(node: Node<'_>) -> Option<Const> {
    Some(match node.kind() {
        "nil" => Const::Null,
        "true" => Const::Bool(true),
        "false" => Const::Bool(false),
        "int_literal" => integer(node.text()).map_or(Const::Other, Const::Int),
        "float_literal" | "imaginary_literal" => Const::Other,
        "rune_literal" => {
            let character = string_value(node.text()).chars().next();
            character.map_or(Const::Other, |character| Const::Int(character as i64))
        }
        "interpreted_string_literal" | "raw_string_literal" => {
            Const::Str(Name::new(&string_value(node.text())))
        }
        _ => return fold::unary(dyetrace_ir::UnaryOp::Negate, constant(node.operand_of("-")?)?),
    })
}

fn integer(spelled: &str) -> Option<i64> {
    let digits = spelled.replace('_', "").to_ascii_lowercase();
    let (radix, skipped) = match digits.as_bytes() {
        [b'0', b'x', ..] => (16, 2),
        [b'0', b'o', ..] => (8, 2),
        [b'0', b'b', ..] => (2, 2),
        [b'0', _, ..] => (8, 1),
        _ => (10, 0),
    };
    i64::from_str_radix(&digits[skipped..], radix).ok()
}

/// What is between the quotes, with its escapes undone.
pub fn string_value(quoted: &str) -> String {
    let mut characters = quoted.chars();
    let quote = characters.next();
    characters.next_back();
    if quote == Some('`') {
        return characters.filter(|&character| character != '\r').collect();
    }
    let mut value = String::new();
    while let Some(character) = characters.next() {
        value.extend(if character == '\\' { escape(&mut characters) } else { Some(character) });
    }
    value
}

fn escape(rest: &mut std::str::Chars<'_>) -> Option<char> {
    let first = rest.next()?;
    let (start, radix, length) = match first {
        'x' => (0, 16, 2),
        'u' => (0, 16, 4),
        'U' => (0, 16, 8),
        '0'..='7' => (first.to_digit(8)?, 8, 2),
        _ => {
            let control = "abtnvfr".find(first).map(|position| char::from(7 + position as u8));
            return control.or(Some(first));
        }
    };
    let code = rest
        .take(length)
        .try_fold(start, |code, digit| Some(code * radix + digit.to_digit(radix)?));
    char::from_u32(code?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_bases() {
        assert_eq!(string_value(r#""a\n\t\x41\101\u00e9\"\\""#), "a\n\tAAé\"\\");
        assert_eq!(string_value(r"`a\n`"), r"a\n");
        let numbers = ["0", "1_0", "0x1F", "017", "0b11", "99999999999999999999"].map(integer);
        assert_eq!(numbers, [Some(0), Some(10), Some(31), Some(15), Some(3), None]);
    }
}
