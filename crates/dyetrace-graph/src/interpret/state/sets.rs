//! Interned sets of small integers, so that a value is two words and compares in one step.

use dyetrace_ir::stable_hash;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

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
    scratch: Vec<u32>,
}

impl Sets {
    pub fn clear(&mut self) {
        self.items.clear();
        self.ranges.clear();
        self.by_hash.clear();
    }

    /// Gives the items, in order, to `read`.
    pub fn with<T>(&self, set: Set, read: impl FnOnce(&[u32]) -> T) -> T {
        let only = [set.0.wrapping_sub(1)];
        read(if set.0 & IN_TABLE == 0 {
            &only[..usize::from(!set.is_empty())]
        } else {
            let (start, end) = self.ranges[(set.0 & !IN_TABLE) as usize];
            &self.items[start as usize..end as usize]
        })
    }

    pub fn items(&self, set: Set) -> Items {
        self.with(set, Items::from_slice)
    }

    pub fn len(&self, set: Set) -> usize {
        self.with(set, <[u32]>::len)
    }

    pub fn collect(&mut self, mut items: Items) -> Set {
        if items.len() > 1 {
            items.sort_unstable();
            items.dedup();
        }
        self.intern(&items)
    }

    fn intern(&mut self, sorted: &[u32]) -> Set {
        match *sorted {
            [] => Set::EMPTY,
            [item] => Set::of(item),
            _ => *self.by_hash.entry(stable_hash(&sorted)).or_insert_with(|| {
                let start = self.items.len() as u32;
                self.items.extend_from_slice(sorted);
                self.ranges.push((start, self.items.len() as u32));
                Set(IN_TABLE | (self.ranges.len() as u32 - 1))
            }),
        }
    }

    #[inline]
    pub fn union(&mut self, a: Set, b: Set) -> Set {
        if a == b || b.is_empty() {
            a
        } else if a.is_empty() {
            b
        } else {
            self.merge(a, b)
        }
    }

    fn merge(&mut self, a: Set, b: Set) -> Set {
        let mut merged = std::mem::take(&mut self.scratch);
        merged.clear();
        self.with(a, |mut a| {
            self.with(b, |mut b| {
                while let ([x, ..], [y, ..]) = (a, b) {
                    merged.push(*x.min(y));
                    (a, b) = (&a[usize::from(x <= y)..], &b[usize::from(y <= x)..]);
                }
                merged.extend_from_slice(if a.is_empty() { b } else { a });
            });
        });
        let same = [a, b].into_iter().find(|&set| self.len(set) == merged.len());
        let union = same.unwrap_or_else(|| self.intern(&merged));
        self.scratch = merged;
        union
    }
}
