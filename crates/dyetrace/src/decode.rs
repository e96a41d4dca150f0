//! From bytes to text, however the file was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes by byte-order mark, then by a `coding:` declaration, then as UTF-8. What is none of
/// those is read as Windows-1252, which keeps every line and all the ASCII. `None` means that the
/// file is not text.
pub(crate) fn decode(bytes: Vec<u8>) -> Option<String> {
    let text = encoding_of(&bytes).decode(&bytes).0.into_owned();
    let nulls = memchr::memchr_iter(0, text.as_bytes()).count();
    (nulls <= text.len() / 1_000 + 1).then(|| with_line_feeds(text))
}

pub(crate) fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    let marked = Encoding::for_bom(bytes).map(|found| found.0).or_else(|| unmarked_utf16(bytes));
    let stated = marked.or_else(|| declared(bytes).filter(|&encoding| encoding != UTF_8));
    stated.unwrap_or_else(|| if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 })
}

/// Source text starts with ASCII, which in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(400)];
    let mut comments = head
        .split(|&byte| byte == b'\n')
        .take(2)
        .filter(|line| line.trim_ascii_start().starts_with(b"#"));
    comments.find_map(|line| {
        let line = String::from_utf8_lossy(line);
        let rest = line.split_once("coding")?.1.strip_prefix([':', '='])?.trim_start();
        let label =
            rest.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c)).next()?;
        let spellings = [label.to_owned(), label.replace('_', "-"), label.replace(['-', '_'], "")];
        let windows = match label {
            "cp932" => Some(encoding_rs::SHIFT_JIS),
            "cp936" => Some(encoding_rs::GBK),
            "cp949" => Some(encoding_rs::EUC_KR),
            "cp950" => Some(encoding_rs::BIG5),
            _ => None,
        };
        let found = windows.or_else(|| {
            spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        });
        found.filter(|encoding| encoding.is_ascii_compatible())
    })
}

/// A carriage return that ends a line by itself becomes a line feed.
fn with_line_feeds(text: String) -> String {
    let is_alone = |at: usize| text.as_bytes().get(at + 1) != Some(&b'\n');
    if memchr::memchr_iter(b'\r', text.as_bytes()).any(is_alone) {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let utf16: Vec<u8> = "x = 'é'\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let marked = [&[0xff, 0xfe][..], &utf16].concat();
        for bytes in [&b"\xef\xbb\xbfx = '\xc3\xa9'\n"[..], b"x = '\xe9'\r", &utf16, &marked] {
            assert_eq!(decode(bytes.to_vec()).as_deref(), Some("x = 'é'\n"));
        }
    }

    #[test]
    fn a_declaration_names_the_encoding() {
        let text = decode(b"#!/bin/python\n# -*- coding: cp1251 -*-\n'\xe0'".to_vec()).unwrap();
        assert!(text.ends_with("'а'"));
    }

    #[test]
    fn a_binary_file_is_not_text() {
        assert_eq!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0".to_vec()), None);
    }
}
