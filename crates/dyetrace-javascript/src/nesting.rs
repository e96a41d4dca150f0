//! Estimates how deep code nests, before the parser recurses that far.

pub const MAX_DEPTH: usize = 20_000;

/// Keywords that nest what follows them without any bracket.
const PREFIXES: [&[u8]; 7] = [b"new", b"typeof", b"void", b"delete", b"await", b"yield", b"do"];

/// The offset at which the estimate passes [`MAX_DEPTH`].
///
/// Every open bracket counts, and so does every operator of an expression that has not ended.
pub fn too_deep(text: &str) -> Option<u32> {
    if text.len() <= MAX_DEPTH {
        return None;
    }
    let bytes = text.as_bytes();
    // The depth just inside each open bracket.
    let (mut floors, mut depth, mut at) = (Vec::new(), 0, 0);
    let (mut follows_operand, mut is_new_line) = (false, false);
    while let Some(&byte) = bytes.get(at) {
        let (rest, floor) = (&bytes[at..], floors.last().copied().unwrap_or(0));
        let mut length = 1;
        match byte {
            b'\n' => is_new_line = true,
            b'/' if rest.starts_with(b"//") => length = until(rest, b"\n"),
            b'/' if rest.starts_with(b"/*") => length = until(rest, b"*/"),
            b'"' | b'\'' => (length, follows_operand) = (quoted(rest), true),
            b'(' | b'[' | b'{' => {
                depth += 1;
                floors.push(depth);
                follows_operand = false;
            }
            b')' | b']' | b'}' => {
                (depth, follows_operand) = (floors.pop().unwrap_or(0), byte != b')')
            }
            b',' | b';' if !rest[1..].trim_ascii_start().starts_with(b"else") => depth = floor,
            _ if is_word(byte) => {
                length = rest.iter().take_while(|&&byte| is_word(byte)).count();
                let word = &rest[..length];
                if is_new_line && follows_operand && word != b"else" {
                    depth = floor;
                }
                follows_operand = !PREFIXES.contains(&word);
                depth += usize::from(!follows_operand);
                is_new_line = false;
            }
            _ if byte.is_ascii_whitespace() => {}
            _ => (depth, follows_operand) = (depth + 1, false),
        }
        if depth > MAX_DEPTH {
            return Some(at as u32);
        }
        at += length;
    }
    None
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

fn until(bytes: &[u8], end: &[u8]) -> usize {
    memchr::memmem::find(bytes, end).unwrap_or(bytes.len())
}

/// The length of the string that starts here. It ends with its line at the latest.
fn quoted(bytes: &[u8]) -> usize {
    let mut at = 1;
    while bytes.get(at).is_some_and(|&byte| byte != bytes[0] && byte != b'\n') {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn deep_code_is_found_with_and_without_brackets() {
        for unit in ["(", "[1,", "!", "a=>", "a+", "new ", "if(a)b;else ", "a.b()."] {
            assert!(too_deep(&unit.repeat(MAX_DEPTH + 1)).is_some(), "{unit}");
        }
    }

    #[test]
    fn long_flat_code_is_not_deep() {
        for unit in ["f(a.b);", "[1,2],", "const a = b.c\n", "x = '((';", "// ((\n"] {
            assert_eq!(too_deep(&unit.repeat(MAX_DEPTH * 2)), None, "{unit}");
        }
    }
}
