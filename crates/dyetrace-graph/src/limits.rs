//! The bounds that keep the analysis linear. They count work, never time, so every machine gets
//! the same answer. Reaching one makes a value vaguer, and is counted.

/// Keys from a parameter or a shared variable to a value that is tracked by itself.
pub(crate) const PATH_DEPTH: u8 = 12;
/// Such values in one function, from its own code and from its callees' summaries.
pub(crate) const OWN_PATHS: usize = 1_000;
pub(crate) const INHERITED_PATHS: usize = 200;
/// Constant keys of one object.
pub(crate) const FIELDS: usize = 96;
/// Constants that one value may be.
pub(crate) const CONSTANTS: usize = 8;
/// Objects that one value may be, and how many are not worth thinning out.
pub(crate) const OBJECTS: usize = 5;
pub(crate) const FEW_OBJECTS: usize = 3;
/// Class attributes behind one read, and overriding methods that a call applies one by one.
pub(crate) const OVERRIDES: usize = 40;
pub(crate) const DIRECT_OVERRIDES: usize = 2;
/// With more overrides than this, what one of them returns says little about a given call.
pub(crate) const LIKELY_OVERRIDES: usize = 12;
/// Functions that a call is given by the call graph.
pub(crate) const DEMANDED_CALLEES: usize = 8;
/// Inputs that a summary asks its callers about.
pub(crate) const DEMANDS: usize = 10;
/// Specialisations that may be in progress, each for the one before.
pub(crate) const NESTED_SPECIALISATIONS: usize = 12;
/// Steps that the members of a recursive group may share before each gets its last analysis.
pub(crate) const RECURSION_WORK: usize = 4_000;
/// The members of a larger group are specialised only for the callbacks in their parameters.
pub(crate) const SMALL_GROUP: usize = 4;
/// How deep the engine's own operations may nest, and the steps that they may take for one
/// instruction, before further calls are taken to be unmodelled.
pub(crate) const NESTING: u32 = 40;
pub(crate) const INSTRUCTION_WORK: usize = 1_500;
/// Times that a function's code may be gone over for its loops.
pub(crate) const LOOP_PASSES: usize = 60;
/// The weight of a summary that is always applied in full.
pub(crate) const TRIVIAL_SUMMARY: usize = 12;
/// The weight of one that is applied in full on a callee's behalf.
pub(crate) const LIGHT_SUMMARY: usize = 24;
/// Steps that may go into analysing one function again, thoroughly, with all that this leads to.
pub(crate) const THOROUGH_WORK: usize = 8_000;

/// Steps that one file's functions may take in all, before the rest of them get routine effort and
/// no specialisations.
pub(crate) const FILE_WORK: usize = 500_000;
pub(crate) const FILE_WORK_PER_INSTRUCTION: usize = 4;

/// How the functions are dealt out. The result depends on these, so the thread count may not.
pub(crate) const TASKS_PER_WAVE: usize = 8;
pub(crate) const INSTRUCTIONS_PER_TASK: usize = 1_500;
/// Steps that one function may lead to before its task gives way.
pub(crate) const PATIENCE: usize = 500;

/// The bounds that depend on whether any labelled data is in sight. Most functions never see any.
pub(crate) struct Effort {
    /// Steps that one analysis may take before it applies only the outlines of summaries.
    pub base_work: usize,
    pub work_per_instruction: usize,
    /// The depth of a path that comes from a callee, and from one in the same recursive group.
    pub inherited_path_depth: u8,
    pub recursive_path_depth: u8,
    /// Inputs that a summary lists: those that the function itself reads, and those that it has
    /// from its callees because they reach a sink, or only an output.
    pub own_inputs: usize,
    pub escaping_inputs: usize,
    pub passing_inputs: usize,
    /// Writes that it lists: to the fields of its parameters, and to places deeper down.
    pub near_writes: usize,
    pub deep_writes: usize,
    /// Objects that it hands to its callers, their fields, and how many may be exceptions.
    pub objects: usize,
    pub fields: usize,
    pub thrown_objects: usize,
    /// Costlier functions are not specialised just to decide a branch, a key or an override.
    pub sharpening_work: usize,
    /// Steps that the specialisations of one callee may add up to. Those for callbacks, without
    /// which a flow is lost, get more.
    pub specialisation_work: usize,
    pub callback_work: usize,
}

pub(crate) const ROUTINE: Effort = Effort {
    base_work: 60,
    work_per_instruction: 2,
    inherited_path_depth: 3,
    recursive_path_depth: 2,
    own_inputs: 24,
    escaping_inputs: 6,
    passing_inputs: 4,
    near_writes: 16,
    deep_writes: 2,
    objects: 4,
    fields: 16,
    thrown_objects: 1,
    sharpening_work: 120,
    specialisation_work: 400,
    callback_work: 4_000,
};

pub(crate) const THOROUGH: Effort = Effort {
    base_work: 1_000,
    work_per_instruction: 12,
    inherited_path_depth: 10,
    recursive_path_depth: 4,
    own_inputs: 128,
    escaping_inputs: 24,
    passing_inputs: 16,
    near_writes: 64,
    deep_writes: 12,
    objects: 20,
    fields: 64,
    thrown_objects: 3,
    sharpening_work: 500,
    specialisation_work: 6_000,
    callback_work: 40_000,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    PathDepth,
    PathCount,
    Fields,
    Objects,
    SummaryInputs,
    SummaryWrites,
    SummaryObjects,
    Overrides,
    Demands,
    Specialisations,
    FunctionWork,
    Recursion,
    LoopPasses,
}

impl Bound {
    pub const ALL: [(Self, &str); 13] = [
        (Self::PathDepth, "access-path depth"),
        (Self::PathCount, "access paths in a function"),
        (Self::Fields, "fields of an object"),
        (Self::Objects, "objects in a value"),
        (Self::SummaryInputs, "inputs of a summary"),
        (Self::SummaryWrites, "writes of a summary"),
        (Self::SummaryObjects, "objects in a summary"),
        (Self::Overrides, "overrides of an attribute"),
        (Self::Demands, "open inputs of a summary"),
        (Self::Specialisations, "specialisations of a function"),
        (Self::FunctionWork, "work in a function"),
        (Self::Recursion, "recursion"),
        (Self::LoopPasses, "passes over loops"),
    ];
}

/// How much work the engine did, and how often it reached each bound.
#[derive(Clone, Debug, Default)]
pub struct Counters {
    /// Runs of the interpreter over a function, repeats for recursion included.
    pub analyses: usize,
    /// Instructions run and summary entries applied.
    pub steps: usize,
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
        self.steps += other.steps;
        self.reached.iter_mut().zip(other.reached).for_each(|(sum, more)| *sum += more);
    }
}
