//! An abstract value: what it may be, and which states of the graph flow into it.

use dyetrace_ir::Const;
use dyetrace_link::Atom;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ObjectId;
use super::sets::{Items, Set, Sets};
use crate::limits;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub shapes: Set,
    /// The states that the value itself comes from. What an object contains is in the heap.
    pub flow: Set,
}

impl Value {
    /// No value at all: an argument that is left out, or a call that has not returned yet.
    pub const NONE: Self = Self { shapes: Set::EMPTY, flow: Set::EMPTY };

    pub fn of(object: ObjectId) -> Self {
        Self { shapes: Set::of(object.raw() << 2), flow: Set::EMPTY }
    }

    pub fn with_flow(self, flow: Set) -> Self {
        Self { flow, ..self }
    }

    pub fn is_none(self) -> bool {
        self == Self::NONE
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Object(ObjectId),
    Atom(Atom),
    /// Text that starts with this input.
    Extends(ObjectId),
    /// A marker: the value would be known better if this input were.
    Depends(ObjectId),
}

pub type Shapes = SmallVec<[Shape; 4]>;

#[derive(Default)]
pub struct Values {
    pub sets: Sets,
    atoms: Vec<Atom>,
    atom_numbers: FxHashMap<Atom, u32>,
}

impl Values {
    fn encode(&mut self, shape: Shape) -> u32 {
        match shape {
            Shape::Object(object) => object.raw() << 2,
            Shape::Atom(atom) => {
                let number = self.atom_numbers.entry(atom).or_insert_with(|| {
                    self.atoms.push(atom);
                    self.atoms.len() as u32 - 1
                });
                *number << 2 | 1
            }
            Shape::Extends(object) => object.raw() << 2 | 2,
            Shape::Depends(object) => object.raw() << 2 | 3,
        }
    }

    fn decode(&self, code: u32) -> Shape {
        let object = ObjectId::from_raw(code >> 2);
        match code & 3 {
            0 => Shape::Object(object),
            1 => Shape::Atom(self.atoms[object.index()]),
            2 => Shape::Extends(object),
            _ => Shape::Depends(object),
        }
    }

    pub fn clear(&mut self) {
        self.sets.clear();
        self.atoms.clear();
        self.atom_numbers.clear();
    }

    // These two run several times for each instruction, and `collect` costs more than the rest.
    #[inline]
    pub fn shapes(&self, value: Value) -> Shapes {
        let mut shapes = Shapes::new();
        self.sets.with(value.shapes, |codes| {
            codes.iter().for_each(|&code| shapes.push(self.decode(code)))
        });
        shapes
    }

    #[inline]
    pub fn objects(&self, value: Value) -> SmallVec<[ObjectId; 4]> {
        let mut objects = SmallVec::new();
        self.sets.with(value.shapes, |codes| {
            codes
                .iter()
                .filter(|&code| code & 3 == 0)
                .for_each(|code| objects.push(ObjectId::from_raw(code >> 2)));
        });
        objects
    }

    pub fn only(&self, value: Value) -> Option<Shape> {
        value.shapes.only().map(|code| self.decode(code))
    }

    pub fn only_constant(&self, value: Value) -> Option<Const> {
        match self.only(value)? {
            Shape::Atom(Atom::Const(constant)) => Some(constant),
            _ => None,
        }
    }

    pub fn shape(&mut self, shape: Shape) -> Value {
        Value { shapes: Set::of(self.encode(shape)), flow: Set::EMPTY }
    }

    pub fn atom(&mut self, atom: Atom) -> Value {
        self.shape(Shape::Atom(atom))
    }

    pub fn any_of(&mut self, shapes: impl IntoIterator<Item = Shape>) -> Value {
        let mut codes = Items::new();
        shapes.into_iter().for_each(|shape| codes.push(self.encode(shape)));
        Value { shapes: self.sets.collect(codes), flow: Set::EMPTY }
    }

    pub fn union(&mut self, a: Value, b: Value) -> Value {
        Value { shapes: self.sets.union(a.shapes, b.shapes), flow: self.sets.union(a.flow, b.flow) }
    }

    /// A union that stays small: past a few constants, further ones only make the value vague.
    #[inline]
    pub fn join(&mut self, old: Value, new: Value) -> Value {
        if old.is_none() || old == new {
            return new;
        }
        let is_small = self.sets.len(old.shapes) + self.sets.len(new.shapes) <= limits::CONSTANTS;
        if is_small || old.shapes == new.shapes {
            self.union(old, new)
        } else {
            self.widen(old, new)
        }
    }

    /// A union that takes no new constants, so that loops reach a fixed point.
    pub fn widen(&mut self, old: Value, new: Value) -> Value {
        if old.shapes == new.shapes || old.shapes.is_empty() {
            return self.union(old, new);
        }
        let mut codes = self.sets.items(old.shapes);
        let known = codes.len();
        for code in self.sets.items(new.shapes) {
            if code & 3 == 1 && codes[..known].contains(&code) {
                continue;
            }
            codes.push(match self.decode(code) {
                Shape::Atom(Atom::Const(Const::Int(_))) => self.encode(Shape::Atom(Atom::Number)),
                Shape::Atom(Atom::Const(Const::Str(_))) => self.encode(Shape::Atom(Atom::Clean)),
                Shape::Atom(Atom::Text(_)) => self.encode(Shape::Atom(Atom::Unknown)),
                Shape::Atom(Atom::External(_)) if known > limits::CONSTANTS => {
                    self.encode(Shape::Atom(Atom::Unknown))
                }
                _ => code,
            });
        }
        Value { shapes: self.sets.collect(codes), flow: self.sets.union(old.flow, new.flow) }
    }
}
