//! The bounds that keep the analysis linear. They count work, never time, so every machine gets
//! the same answer. Reaching one makes a value vaguer, and is counted.

/// Keys from a parameter or a shared variable to a value that is tracked by itself.
pub(crate) const PATH_DEPTH: u8 = 5;
/// Such values in one function, from its own code and from its callees' summaries.
pub(crate) const OWN_PATHS: usize = 1_000;
pub(crate) const INHERITED_PATHS: usize = 120;
/// Constant keys of one object.
pub(crate) const FIELDS: usize = 96;
/// Constants that one value may be.
pub(crate) const CONSTANTS: usize = 8;
/// Objects that a summary hands to its callers, and how many of them may be exceptions.
pub(crate) const SUMMARY_OBJECTS: usize = 40;
pub(crate) const THROWN_OBJECTS: usize = 4;
/// Overriding methods behind one call.
pub(crate) const OVERRIDES: usize = 40;
/// Inputs that a summary asks its callers about.
pub(crate) const DEMANDS: usize = 16;
/// Instructions that the specialisations of one function may add up to. Those for callbacks,
/// without which a flow is lost, get more.
pub(crate) const SPECIALISATION_WORK: usize = 3_000;
pub(crate) const CALLBACK_WORK: usize = 60_000;
/// Larger functions are not specialised just to decide a branch.
pub(crate) const BRANCH_FUNCTION_SIZE: usize = 120;
/// Specialisations of one function that may be in progress at once.
pub(crate) const NESTED_SPECIALISATIONS: usize = 3;
/// Rounds over a group of recursive functions.
pub(crate) const RECURSION_ROUNDS: usize = 12;
/// Times that a function's code may be gone over for its loops.
pub(crate) const LOOP_PASSES: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    PathDepth,
    PathCount,
    Fields,
    SummaryObjects,
    Overrides,
    Demands,
    Specialisations,
    RecursionRounds,
    LoopPasses,
}

impl Bound {
    pub const ALL: [(Self, &str); 9] = [
        (Self::PathDepth, "access-path depth"),
        (Self::PathCount, "access paths in a function"),
        (Self::Fields, "fields of an object"),
        (Self::SummaryObjects, "objects in a summary"),
        (Self::Overrides, "overrides of a method"),
        (Self::Demands, "open inputs of a summary"),
        (Self::Specialisations, "specialisations of a function"),
        (Self::RecursionRounds, "rounds of recursion"),
        (Self::LoopPasses, "passes over loops"),
    ];
}

/// How much work the engine did, and how often it reached each bound.
#[derive(Clone, Debug, Default)]
pub struct Counters {
    /// Runs of the interpreter over a function, repeats for recursion included.
    pub analyses: usize,
    pub instructions: usize,
    reached: [usize; Bound::ALL.len()],
}

impl Counters {
    pub fn times_reached(&self, bound: Bound) -> usize {
        self.reached[bound as usize]
    }

    pub(crate) fn reach(&mut self, bound: Bound) {
        self.reached[bound as usize] += 1;
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.analyses += other.analyses;
        self.instructions += other.instructions;
        self.reached.iter_mut().zip(other.reached).for_each(|(sum, more)| *sum += more);
    }
}
