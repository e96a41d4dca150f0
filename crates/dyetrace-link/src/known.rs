//! What can be said about a value without a heap.

use std::sync::Arc;

use dyetrace_ir::{Collection, Const, Name};
use smallvec::SmallVec;

use crate::{ClassId, FunctionId, ModuleId, Site};

/// A value that has no fields of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Unknown,
    Const(Const),
    /// Text that starts with this.
    Text(Name),
    /// A count, an index or the like.
    Number,
    Boolean,
    /// What a sanitizer returns, or text made of nothing but literals and such results.
    Clean,
    Function(FunctionId),
    Class(ClassId),
    Module(ModuleId),
    /// Something in a library, by qualified name.
    External(Name),
}

impl Atom {
    /// Whether this names code rather than data.
    pub fn is_definition(self) -> bool {
        matches!(self, Self::Function(_) | Self::Class(_) | Self::Module(_))
    }

    pub fn text_prefix(self) -> Option<Name> {
        match self {
            Self::Const(Const::Str(text)) | Self::Text(text) => Some(text),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// Unless `exact`, the object may belong to a subclass.
    Instance {
        class: ClassId,
        exact: bool,
    },
    /// A library type or, where no model gives one, the name of the call that made the object.
    External(Name),
    Collection(Collection),
    /// An object literal. One that holds no functions needs no site to tell it from others.
    Record(Option<Site>),
    /// A function together with the variables that it captures.
    Closure(FunctionId),
    /// A method of the object in [`Key::Receiver`].
    Method(Name),
    /// The function in [`Key::Callee`] with this many positional arguments, and any keywords.
    Partial(u8),
    /// The same, with a [`Key::Receiver`] in place of keywords.
    Bound(u8),
    /// The captured variables of one call.
    Frame,
}

/// A place within an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// An attribute or a text key.
    Name(Name),
    Index(i32),
    /// The values under keys that are not known.
    Any,
    /// What iteration yields: the keys of a map, the values of anything else.
    Each,
    /// The keys themselves, where they are not constants.
    Keys,
    /// Objects that this one is a copy of, which answer for the keys that it lacks.
    Base,
    /// A closure's view of the variables of an enclosing function.
    Scope(FunctionId),
    Receiver,
    Callee,
    /// What a shared variable was last set to.
    Binding,
}

impl Key {
    pub fn of(constant: Const) -> Self {
        match constant {
            Const::Str(name) => Self::Name(name),
            Const::Int(index) => i32::try_from(index).map_or(Self::Any, Self::Index),
            _ => Self::Any,
        }
    }

    /// Whether the key names a single field or element.
    pub fn is_constant(self) -> bool {
        matches!(self, Self::Name(_) | Self::Index(_))
    }

    pub fn is_wildcard(self) -> bool {
        matches!(self, Self::Any | Self::Each)
    }

    /// Whether both keys may lead to the same field or element.
    pub fn overlaps(self, other: Self) -> bool {
        // What has text keys is a map, and iteration does not yield a map's values.
        let covers = |a, b| {
            matches!(
                (a, b),
                (Self::Any, Self::Name(_) | Self::Index(_) | Self::Each)
                    | (Self::Each, Self::Index(_))
            )
        };
        self == other || covers(self, other) || covers(other, self)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Known {
    Atom(Atom),
    /// The members are hints: the object may have changed since.
    Object(Type, Members),
}

/// The alternatives for one value.
pub type Knowns = SmallVec<[Known; 1]>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Members(Option<Arc<[(Key, Knowns)]>>);

impl Members {
    pub fn new(members: Vec<(Key, Knowns)>) -> Self {
        Self((!members.is_empty()).then(|| members.into()))
    }

    pub fn get(&self, key: Key) -> impl Iterator<Item = &Known> {
        let members = self.0.iter().flat_map(|members| members.iter());
        members.filter(move |member| member.0.overlaps(key)).flat_map(|member| &member.1)
    }
}

impl Known {
    pub const UNKNOWN: Self = Self::Atom(Atom::Unknown);

    pub fn object(ty: Type) -> Self {
        Self::Object(ty, Members::default())
    }

    /// Whether this, as a mere possibility, helps to resolve a call, a destination or a pattern.
    pub fn is_hint(&self) -> bool {
        match self {
            Self::Object(..) => true,
            Self::Atom(atom @ (Atom::Const(_) | Atom::Text(_))) => {
                atom.text_prefix().is_some_and(|text| text.contains("://") || text.starts_with('^'))
            }
            Self::Atom(atom) => atom.is_definition() || matches!(atom, Atom::External(_)),
        }
    }
}

/// More alternatives than this become [`Atom::Unknown`].
const MAX_ALTERNATIVES: usize = 24;

pub fn add_known(knowns: &mut Knowns, more: impl IntoIterator<Item = Known>) {
    for mut known in more {
        if knowns.len() >= MAX_ALTERNATIVES && !knowns.contains(&known) {
            known = Known::UNKNOWN;
        }
        if !knowns.contains(&known) {
            knowns.push(known);
        }
    }
}

/// What linking needs from the library models.
pub trait Library: Send + Sync {
    /// Whether any model mentions this name.
    fn knows(&self, name: Name) -> bool;

    /// Whether any model mentions this name or one of its members.
    fn knows_within(&self, name: Name) -> bool;

    fn call_result(&self, callee: Name) -> CallResult;

    /// What the result of a call keeps of its arguments, in its fields.
    fn kept_by(&self, callee: Name) -> Vec<Kept>;

    /// Whether the built-in models speak of a package with this name.
    fn is_package(&self, name: &str) -> bool;

    /// Whether the models know a kind of handler by this name.
    fn registers(&self, name: Name) -> bool;

    /// Whether such a name ends in this segment.
    fn may_register(&self, segment: &str) -> bool;

    /// The name under which the models know a declared type.
    fn type_name(&self, declared: Name) -> Name;

    /// The name under which the models know the member `member` of `owner`.
    fn member(&self, owner: Name, member: Name) -> Name;
}

#[derive(Clone, Copy, Debug)]
pub enum CallResult {
    Instance(Name),
    Collection(Collection),
    Argument(usize),
    Partial,
}

pub struct Kept {
    pub field: Name,
    pub position: usize,
    /// The argument's field that is kept, rather than all of it.
    pub option: Option<Name>,
}
