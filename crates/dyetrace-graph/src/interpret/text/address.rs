//! Text that is put into an address after its host has ended, and so cannot change where it leads.
//! The packs know such text as the result of the call `<after-host>`.

use dyetrace_ir::{BinaryOp, Const, Name, Op, Operand, name};
use dyetrace_link::{Atom, Key};
use smallvec::SmallVec;

use crate::interpret::Interpreter;
use crate::interpret::memory::How;
use crate::interpret::state::{Shape, Value};

/// Stands for text that is not known.
const GAP: char = '\0';
/// Concatenations that the beginning of text is traced back through.
const MAX_STEPS: u32 = 8;

pub(super) type Parts = SmallVec<[Value; 4]>;

/// A lone `/` ends nothing: another after it would start a host.
fn ends_host(text: &str) -> bool {
    let Some(end) = text.find(['/', '?', '#']) else { return false };
    match text[end..].strip_prefix("//") {
        Some(host) => host.trim_start_matches('/').contains(['/', '?', '#']),
        None => text != "/",
    }
}

/// The text before the first placeholder, such as `{}`, `{id}`, `%s` or `%(id)s`, the name or
/// position within that, and the text after it.
fn split_placeholder(format: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = format.split_at(format.find(['{', '%'])?);
    let (inner, after) = match (rest.strip_prefix('{'), rest.strip_prefix("%(")) {
        (Some(rest), _) => rest.split_once('}')?,
        (_, Some(rest)) => rest.split_once(")s").or(rest.split_once(")d"))?,
        _ => ("", rest[1..].strip_prefix(['s', 'd', 'v'])?),
    };
    Some((before, inner.split(['.', '[', ':', '!']).next()?, after))
}

impl Interpreter<'_, '_> {
    fn after_host(&mut self, value: Value) -> Value {
        self.sanitized_as(name!("<after-host>"), value)
    }

    fn spell(&self, value: Value, text: &mut String) {
        let mut shapes = self.values.shapes(value);
        shapes.retain(|shape| !matches!(shape, Shape::Depends(_)));
        let start = |shape: &Shape| match shape {
            Shape::Atom(atom) => atom.text_prefix(),
            _ => None,
        };
        if let [Shape::Atom(Atom::Const(Const::Str(known)))] = shapes[..] {
            return text.push_str(&known);
        }
        // Of several beginnings, the one that fixes least.
        let starts: Option<SmallVec<[Name; 2]>> = shapes.iter().map(start).collect();
        let least = starts.into_iter().flatten().min_by_key(|start| ends_host(start));
        text.extend(least.map(Name::as_str));
        text.push(GAP);
    }

    /// A value says only how it begins, so `base + "/notes/"` is read off the code.
    fn spell_operand(&mut self, operand: Operand, steps: u32, text: &mut String) {
        match self.function.origin(operand).filter(|_| steps > 0) {
            Some(&Op::Binary(BinaryOp::Add, left, right)) => {
                self.spell_operand(left, steps - 1, text);
                self.spell_operand(right, 0, text);
            }
            Some(Op::Format(parts)) => {
                parts.iter().for_each(|&part| self.spell_operand(part, 0, text))
            }
            _ => {
                let value = self.unchecked(operand).unwrap_or_else(|| self.operand(operand));
                self.spell(value, text)
            }
        }
    }

    /// `value`, as it counts when it is added to `left`.
    pub(in crate::interpret) fn added_to(&mut self, left: Operand, value: Value) -> Value {
        if value.flow.is_empty() {
            return value;
        }
        let mut text = String::new();
        self.spell_operand(left, MAX_STEPS, &mut text);
        if ends_host(&text) { self.within("added", |this| this.after_host(value)) } else { value }
    }

    /// The parts, as they count when they follow one another.
    pub(super) fn in_sequence(&mut self, parts: &[Value]) -> Parts {
        let (mut text, mut parts) = (String::new(), Parts::from_slice(parts));
        let last = parts.iter().rposition(|part| !part.flow.is_empty()).unwrap_or(0);
        let end = parts[..last].iter().position(|&part| {
            self.spell(part, &mut text);
            ends_host(&text)
        });
        for index in end.map_or(0..0, |end| end + 1..last + 1) {
            parts[index] = self.within(index, |this| this.after_host(parts[index]));
        }
        parts
    }

    /// What stands for `given` if some of the format's placeholders come after a host.
    pub(super) fn in_format(&mut self, format: Value, given: &[Value]) -> Option<Parts> {
        let Const::Str(format) = self.values.only_constant(format)? else { return None };
        let (mut text, mut rest, mut open) = (String::new(), format.as_str(), Vec::new());
        loop {
            let (before, inner, after) = split_placeholder(rest)?;
            text.push_str(before);
            if ends_host(&text) {
                break;
            }
            open.push(match inner.parse() {
                Ok(position) => Key::Index(position),
                Err(_) if inner.is_empty() => Key::Index(open.len() as i32),
                Err(_) => Key::Name(Name::new(inner)),
            });
            text.push(GAP);
            rest = after;
        }
        let shown = self.within("shown", |this| this.derive(given, this.text_view()));
        let mut parts = Parts::from_elem(self.after_host(shown), 1);
        for (index, &each) in given.iter().enumerate() {
            for &key in &open {
                parts.push(self.within((index, key), |this| this.part(each, key, How::Item)));
            }
        }
        Some(parts)
    }
}

#[cfg(test)]
mod tests {
    use super::ends_host;

    #[test]
    fn a_host_ends_at_a_path_or_a_query() {
        for text in ["https://a.example/", "\0/", "/a", "/\0/", "//a?", "\0://\0/", "notes/", "?"] {
            assert!(ends_host(text), "{text}");
        }
        for text in ["", "/", "//", "https://", "https://a.example", "\0//", "file:///", "\0"] {
            assert!(!ends_host(text), "{text}");
        }
    }
}
