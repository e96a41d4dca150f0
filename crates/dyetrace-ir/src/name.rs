//! Interned strings.
//!
//! Hashes and order come from the text alone. An interner that numbers its strings would let the
//! race between threads decide both, and through them the output.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};

struct Entry {
    hash: u64,
    text: &'static str,
}

/// A string that is copied and compared as a pointer. It lives until the process ends.
#[derive(Clone, Copy)]
pub struct Name(&'static Entry);

const SHARD_COUNT: usize = 64;
type Shard = Mutex<FxHashMap<&'static str, &'static Entry>>;
static SHARDS: [Shard; SHARD_COUNT] =
    [const { Mutex::new(FxHashMap::with_hasher(FxBuildHasher)) }; SHARD_COUNT];

impl Name {
    pub fn new(text: &str) -> Self {
        let hash = stable_hash(&text);
        let mut shard =
            SHARDS[hash as usize % SHARD_COUNT].lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(entry) = shard.get(text) {
            return Self(entry);
        }
        let text: &'static str = Box::leak(text.into());
        let entry = Box::leak(Box::new(Entry { hash, text }));
        shard.insert(text, entry);
        Self(entry)
    }

    pub fn as_str(self) -> &'static str {
        self.0.text
    }

    /// `self.member`
    pub fn dot(self, member: &str) -> Self {
        Self::new(&[self.as_str(), ".", member].concat())
    }

    /// [`Self::dot`] for an interned member as it is written, without building the text again.
    pub fn member(self, member: Name) -> Self {
        thread_local! {
            static JOINED: RefCell<FxHashMap<(Name, Name), Name>> = RefCell::default();
        }
        JOINED.with_borrow_mut(|joined| {
            *joined.entry((self, member)).or_insert_with(|| self.dot(&member.as_written()))
        })
    }

    /// Whether the last segment is written like a class: `Session`, not `post` or `API_KEY`.
    pub fn is_class_like(self) -> bool {
        let last = self.last_segment();
        last.starts_with(char::is_uppercase) && last.contains(char::is_lowercase)
    }

    /// The same variable name, made distinct from others by a number.
    pub fn variant(self, number: u32) -> Self {
        Self::new(&format!("{self}'{number}"))
    }

    /// Methods with this many parameters or more share a name.
    pub const MAX_ARITY: usize = 12;

    /// The member for the overloads of a method that take this many arguments.
    pub fn with_arity(self, arity: usize) -> Self {
        self.variant(arity.min(Self::MAX_ARITY) as u32)
    }

    /// A name without what [`Self::variant`] added.
    pub fn as_written(self) -> Self {
        self.bytes().position(|byte| byte == b'\'').map_or(self, |mark| Self::new(&self[..mark]))
    }

    /// What follows the last dot.
    pub fn last_segment(self) -> &'static str {
        let text = self.as_str();
        text.bytes().rposition(|byte| byte == b'.').map_or(text, |dot| &text[dot + 1..])
    }
}

/// A [`Name`] for a literal, interned once.
#[macro_export]
macro_rules! name {
    ($text:expr) => {{
        static NAME: std::sync::LazyLock<$crate::Name> =
            std::sync::LazyLock::new(|| $crate::Name::new($text));
        *NAME
    }};
}

/// A hash that is the same in every run and mixed well enough to stand for the value.
pub fn stable_hash(value: &impl Hash) -> u64 {
    // Without a seed, any run of zeros would hash to zero.
    let mut hasher = FxHasher::with_seed(0x2545_f491);
    value.hash(&mut hasher);
    let mixed = hasher.finish();
    let mixed = (mixed ^ (mixed >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ (mixed >> 29)
}

impl Deref for Name {
    type Target = str;
    fn deref(&self) -> &str {
        self.0.text
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.as_str().cmp(other.as_str()) }
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
