//! Interned sets of small integers, so that a value is two words and compares in one step.

use dyetrace_ir::stable_hash;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// Empty and one-element sets, which are most of them, need no table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Set(u32);

const IN_TABLE: u32 = 1 << 31;

pub type Items = SmallVec<[u32; 8]>;

impl Set {
    pub const EMPTY: Self = Self(0);

    pub fn of(item: u32) -> Self {
        Self(item + 1)
    }

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    pub fn only(self) -> Option<u32> {
        self.0.checked_sub(1).filter(|_| self.0 & IN_TABLE == 0)
    }
}

#[derive(Default)]
pub struct Sets {
    items: Vec<u32>,
    ranges: Vec<(u32, u32)>,
    by_hash: FxHashMap<u64, Set>,
}

impl Sets {
    fn stored(&self, set: Set) -> &[u32] {
        let (start, end) = self.ranges[(set.0 & !IN_TABLE) as usize];
        &self.items[start as usize..end as usize]
    }

    pub fn items(&self, set: Set) -> Items {
        match set.only() {
            Some(item) => smallvec![item],
            None if set.is_empty() => Items::new(),
            None => Items::from_slice(self.stored(set)),
        }
    }

    pub fn len(&self, set: Set) -> usize {
        if set.0 & IN_TABLE == 0 { usize::from(!set.is_empty()) } else { self.stored(set).len() }
    }

    pub fn collect(&mut self, mut items: Items) -> Set {
        items.sort_unstable();
        items.dedup();
        match *items {
            [] => Set::EMPTY,
            [item] => Set::of(item),
            _ => *self.by_hash.entry(stable_hash(&items)).or_insert_with(|| {
                let start = self.items.len() as u32;
                self.items.extend_from_slice(&items);
                self.ranges.push((start, self.items.len() as u32));
                Set(IN_TABLE | (self.ranges.len() as u32 - 1))
            }),
        }
    }

    pub fn union(&mut self, a: Set, b: Set) -> Set {
        if a == b || b.is_empty() {
            return a;
        }
        if a.is_empty() {
            return b;
        }
        let mut items = self.items(a);
        items.extend_from_slice(&self.items(b));
        self.collect(items)
    }
}
