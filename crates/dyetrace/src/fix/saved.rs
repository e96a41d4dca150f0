//! A source file as it is saved, with its encoding, byte-order mark and line ends.

use std::io;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::Edit;
use crate::decode::{decode, encoding_of};

const BYTE_ORDER_MARK: char = '\u{feff}';

pub(super) struct Saved {
    /// With its mark and its own line ends.
    pub text: String,
    encoding: &'static Encoding,
}

impl Saved {
    pub(super) fn read(path: &Path, scanned: &str) -> io::Result<Self> {
        let bytes = std::fs::read(path)?;
        let encoding = encoding_of(&bytes);
        let saved =
            Self { text: encoding.decode_without_bom_handling(&bytes).0.into_owned(), encoding };
        if saved.encode(&saved.text)? != bytes {
            return Err(saved.not_encodable());
        }
        if decode(bytes).as_deref() != Some(scanned) {
            return Err(io::Error::other("cannot be fixed, because it changed during the scan"));
        }
        Ok(saved)
    }

    pub(super) fn encode(&self, text: &str) -> io::Result<Vec<u8>> {
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(text.encode_utf16().flat_map(bytes).collect());
        }
        let (bytes, _, had_errors) = self.encoding.encode(text);
        if had_errors { Err(self.not_encodable()) } else { Ok(bytes.into_owned()) }
    }

    fn not_encodable(&self) -> io::Error {
        let name = self.encoding.name();
        io::Error::other(format!(
            "cannot be fixed, because saving it as {name} would change other bytes"
        ))
    }

    /// The edits come in the order of their positions.
    pub(super) fn edited<'e>(&self, edits: impl Iterator<Item = &'e Edit>) -> io::Result<String> {
        let (text, mut out, mut done) = (self.text.as_str(), String::new(), 0);
        let mut line_ends = text
            .match_indices(['\r', '\n'])
            .filter(|&(at, _)| !text[at..].starts_with("\r\n"))
            .peekable();
        let line_end = match line_ends.peek() {
            Some(&(at, "\n")) if text[..at].ends_with('\r') => "\r\n",
            Some(&(_, end)) => end,
            None => "\n",
        };
        let first = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len_utf8() } else { 0 };
        let starts: Vec<usize> =
            [first].into_iter().chain(line_ends.map(|(at, _)| at + 1)).collect();
        let offset = |line: u32, column: u32| {
            let start = *starts.get((line as usize).checked_sub(1)?)?;
            let mut boundaries =
                text[start..].char_indices().map(|(at, _)| start + at).chain([text.len()]);
            boundaries.nth((column as usize).checked_sub(1)?)
        };
        for Edit { location: at, text: new, .. } in edits {
            let range = offset(at.line, at.column).zip(offset(at.end_line, at.end_column));
            let (start, end) = range
                .filter(|&(start, _)| start >= done)
                .ok_or_else(|| io::Error::other("cannot be fixed, because its edits overlap"))?;
            out += &text[done..start];
            out += &new.replace('\n', line_end);
            done = end;
        }
        Ok(out + &text[done..])
    }
}
