//! The bounds on a question. They count work and never time.

/// The budget of a question that a user asks. Real programs need a small part of it.
pub const BASE_STEPS: usize = 5_000_000;
pub const STEPS_PER_INSTRUCTION: usize = 400;
/// The budget of a question that the engine asks.
pub const GLANCE_STEPS: usize = 4_000;

/// How many nested calls a context tells apart.
pub const CONTEXT_DEPTH: u8 = 5;
/// A function gets contexts by call site until they hold this many instructions, and then as many
/// again by receiver. Small helpers, which need the most, so get the most.
pub const CLONED_INSTRUCTIONS: usize = 600;
pub const MIN_CONTEXTS: usize = 3;

/// The values of each sort in one set. Any more are widened.
pub const CONSTANTS: u8 = 8;
pub const LIBRARY_NAMES: u8 = 6;
pub const OBJECTS: u8 = 24;
pub const DEFINITIONS: u8 = 250;

/// Later positions of a sequence are not told apart.
pub const POSITIONS: i32 = 32;
/// Calls that one instruction makes through one another: models, protocols and partial functions.
pub const INDIRECTIONS: u8 = 6;
/// With more definitions than this, the name of a method says nothing.
pub const NAMESAKES: usize = 8;
/// Instructions that are searched for the store that a load sees.
pub const LOOK_BACK: usize = 400;
/// Longer text is not built, since it is no key.
pub const KEY_LENGTH: usize = 48;
