//! Text that is made from other values, and what is known about how it begins.

mod address;

use dyetrace_ir::{Const, Name, fold};
use dyetrace_link::Atom;
use dyetrace_rules::View;
use smallvec::SmallVec;

use super::Interpreter;
use super::state::{Provenance, Set, Shape, Value};
use crate::{StateKind, limits};

type Shapes = SmallVec<[Shape; 4]>;

/// Only addresses, paths, statements, settings and markup are ever asked how they begin.
fn is_telling(prefix: &str) -> bool {
    prefix.contains(':')
        || prefix.len() > 1 && prefix.starts_with(['/', '<'])
        || prefix.trim().contains(char::is_whitespace)
        || prefix.ends_with([' ', '='])
}

impl Interpreter<'_, '_> {
    /// Everything that the parts expose, as one computed state.
    fn computed_from(&mut self, parts: &[Value], view: View) -> Set {
        let flow = self.expose_all(parts, view);
        self.step(StateKind::Computed, flow)
    }

    /// How much of an object shows when it is turned into text.
    pub(super) fn text_view(&self) -> View {
        if self.language.has_plain_objects() { View::Joined } else { View::Printed }
    }

    fn plain_text(&self, parts: &[Value]) -> Shape {
        Shape::Atom(if parts.iter().all(|&part| self.is_clean(part)) {
            Atom::Clean
        } else {
            Atom::Unknown
        })
    }

    /// Text that shows the parts, in no known arrangement.
    pub(super) fn derive(&mut self, parts: &[Value], view: View) -> Value {
        let flow = self.computed_from(parts, view);
        self.values.shape(self.plain_text(parts)).with_flow(flow)
    }

    /// The parts, one after another.
    pub(super) fn concat(&mut self, parts: &[Value]) -> Value {
        let mut shapes = Shapes::new();
        // The texts that are known in full so far.
        let mut complete = vec![String::new()];
        let otherwise = self.plain_text(parts);
        for &part in parts {
            let mut next = Vec::new();
            let mut alternatives = self.values.shapes(part);
            if alternatives.is_empty() {
                alternatives.push(otherwise);
            }
            for (text, &shape) in
                complete.iter().flat_map(|text| alternatives.iter().map(move |shape| (text, shape)))
            {
                let mut text = text.clone();
                match shape {
                    Shape::Atom(Atom::Const(constant)) => {
                        let is_complete = fold::append_text(&mut text, constant);
                        if is_complete && next.len() < limits::CONSTANTS {
                            next.push(text);
                            continue;
                        }
                    }
                    Shape::Atom(Atom::Text(prefix)) => {
                        _ = fold::append_text(&mut text, Const::Str(prefix))
                    }
                    Shape::Object(input) | Shape::Extends(input) | Shape::Depends(input)
                        if self.objects[input].provenance == Provenance::Input =>
                    {
                        let is_start = text.is_empty() && shape != Shape::Depends(input);
                        if is_start || text.contains("://") {
                            shapes.push(if is_start {
                                Shape::Extends(input)
                            } else {
                                Shape::Depends(input)
                            });
                        }
                    }
                    _ => {}
                }
                shapes.push(if is_telling(&text) {
                    Shape::Atom(Atom::Text(Name::new(&text)))
                } else {
                    otherwise
                });
            }
            complete = next;
        }
        shapes.extend(
            complete.iter().map(|text| Shape::Atom(Atom::Const(Const::Str(Name::new(text))))),
        );
        let parts = self.in_sequence(parts);
        let flow = self.computed_from(&parts, self.text_view());
        self.values.any_of(shapes).with_flow(flow)
    }

    /// Text that begins as `start` does, up to its first placeholder, and shows the rest too.
    pub(super) fn template(&mut self, start: Value, rest: &[Value]) -> Value {
        let mut parts = self.in_format(start, rest).unwrap_or_else(|| rest.into());
        parts.insert(0, start);
        let mut shapes = self.beginnings(start);
        shapes.push(self.plain_text(&parts));
        let flow = self.computed_from(&parts, self.text_view());
        self.values.any_of(shapes).with_flow(flow)
    }

    /// How the value is known to begin.
    pub(super) fn prefixes(&self, value: Value) -> impl Iterator<Item = Name> + use<> {
        self.values.shapes(value).into_iter().filter_map(|shape| match shape {
            Shape::Atom(atom) => atom.text_prefix(),
            _ => None,
        })
    }

    /// The shapes of text that begins with `value`, as far as they tell anything.
    pub(super) fn beginnings(&mut self, value: Value) -> Shapes {
        let beginning = |shape| match shape {
            Shape::Atom(atom) => {
                let prefix = atom.text_prefix()?;
                let fixed =
                    prefix.split(['{', '%', '$']).next().filter(|fixed| is_telling(fixed))?;
                Some(Shape::Atom(Atom::Text(if fixed.len() == prefix.len() {
                    prefix
                } else {
                    Name::new(fixed)
                })))
            }
            Shape::Object(input) | Shape::Extends(input) => (self.objects[input].provenance
                == Provenance::Input)
                .then_some(Shape::Extends(input)),
            Shape::Depends(_) => Some(shape),
        };
        self.values.shapes(value).into_iter().filter_map(beginning).collect()
    }
}
