//! The bounds on a question. They count work and never time.

/// How much one attempt at a question tells apart.
#[derive(Clone, Copy)]
pub struct Detail {
    /// A function gets contexts by call site until they hold this many instructions, and then as
    /// many again by receiver. Small helpers, which need the most, so get the most.
    pub cloned_instructions: usize,
    /// The values of each sort in one set. A set with more is widened.
    pub constants: u8,
    pub library_names: u8,
    pub objects: u8,
    pub families: u8,
    pub definitions: u8,
    /// The same for what a collection holds, and for callees: tables of functions are long.
    pub listed_definitions: u8,
    /// Whether a value that is stored under an unknown name may be read under any name.
    pub follows_unnamed_attributes: bool,
    /// Whether too many objects become one for each instruction, rather than an unknown value.
    pub merges_objects: bool,
    /// The budget: a base, and more for each instruction of the program.
    pub steps: (usize, usize),
    /// The functions that may be visited.
    pub functions: usize,
}

const FINE: Detail = Detail {
    cloned_instructions: 2_000,
    constants: 32,
    library_names: 8,
    objects: 32,
    families: 32,
    definitions: 64,
    listed_definitions: 250,
    follows_unnamed_attributes: true,
    merges_objects: true,
    steps: (6_000_000, 0),
    functions: usize::MAX,
};

const MEDIUM: Detail = Detail {
    cloned_instructions: 150,
    constants: 6,
    library_names: 3,
    objects: 10,
    families: 8,
    definitions: 12,
    listed_definitions: 250,
    follows_unnamed_attributes: false,
    merges_objects: false,
    steps: (3_000_000, 64),
    functions: usize::MAX,
};

const COARSE: Detail = Detail {
    cloned_instructions: 0,
    constants: 2,
    library_names: 2,
    objects: 3,
    families: 3,
    definitions: 4,
    listed_definitions: 32,
    follows_unnamed_attributes: false,
    merges_objects: false,
    steps: (10_000_000, 300),
    functions: usize::MAX,
};

/// The whole graph starts again with less detail each time that it runs out of budget.
pub const WHOLE: [Detail; 3] = [FINE, MEDIUM, COARSE];
/// A program with more instructions is not worth the first attempt.
pub const MAX_FINE_INSTRUCTIONS: usize = 60_000;
/// For a single question: first in full, and then staying near.
pub const QUESTION: Detail = Detail { steps: (100_000, 0), functions: 200, ..FINE };
pub const NEAR: Detail = Detail { steps: (1_000_000, 0), ..MEDIUM };
/// For a question that the engine asks.
pub const GLANCE: Detail = Detail { steps: (2_000, 0), ..FINE };
/// The forward queries that its backward ones may raise. More would spend the budget far away.
pub const GLANCE_QUERIES: usize = 3;

/// How many nested calls a context tells apart.
pub const CONTEXT_DEPTH: u8 = 8;
/// The callees of one call that get a context of their own.
pub const FAN_OUT: u8 = 4;
/// A junction with more values of a sort than this passes them on last.
pub const CROWD: u8 = 1;

/// Later positions of a sequence are not told apart.
pub const POSITIONS: i32 = 32;
/// Calls that one instruction makes through one another: models, protocols and partial functions.
pub const INDIRECTIONS: u8 = 6;
/// A call by name passes values to at most this many methods, and has edges to at most that many.
pub const NAMESAKES: usize = 4;
pub const LISTED_NAMESAKES: usize = 64;
/// The subclasses that a declared class may be.
pub const SUBCLASSES: usize = 8;
/// A call by a name that is not known may run any member of an object that has no more than this.
pub const COMPUTED_NAMES: usize = 24;
/// Instructions that are searched for the store that a load sees.
pub const LOOK_BACK: usize = 400;
/// Longer text is not built, since it is no key.
pub const KEY_LENGTH: usize = 48;
