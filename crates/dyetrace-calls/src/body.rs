//! What one function's code shows by itself.

use dyetrace_ir::{
    Access, Callee, Cfg, Collection, Const, Function, InstrId, Intrinsic, Language, Name, Op,
    Operand, Scope,
};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::limits;

pub(crate) struct Body {
    /// The instructions that use each result, through any copies.
    pub users: IndexVec<InstrId, SmallVec<[InstrId; 2]>>,
    /// Where each element of a display goes.
    pub positions: FxHashMap<InstrId, i32>,
    pub parameters: Vec<Option<InstrId>>,
    pub returns: Vec<InstrId>,
    pub catches: Vec<InstrId>,
    /// Calls and throws.
    pub throwers: Vec<InstrId>,
    cfg: Cfg,
}

/// Whether the operation may run a function, in so many words or through a protocol.
pub fn may_call(op: &Op) -> bool {
    match op {
        Op::Binary(op, ..) => !op.is_comparison(),
        Op::Call(..) | Op::Load { .. } | Op::Store { .. } | Op::Element(_) => true,
        Op::Extend { .. } | Op::Format(_) | Op::Throw(_) => true,
        _ => false,
    }
}

/// What an operand is, behind any copies.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Source {
    Const(Const),
    Instr(InstrId),
    Unset,
}

pub(crate) fn source(code: &Function, mut operand: Operand) -> Source {
    loop {
        let var = match operand {
            Operand::Const(id) => return Source::Const(code.constants[id]),
            Operand::Var(var) => var,
        };
        let Some(&Some(instr)) = code.definitions.get(var) else { return Source::Unset };
        match code.instrs[instr].op {
            Op::Copy(copied) => operand = copied,
            _ => return Source::Instr(instr),
        }
    }
}

pub(crate) fn text_of(code: &Function, operand: Operand) -> Option<Name> {
    if let Source::Const(Const::Str(text)) = source(code, operand) { Some(text) } else { None }
}

/// The instruction whose result `op` calls, directly or with a receiver.
pub(crate) fn called_result(code: &Function, language: &dyn Language, op: &Op) -> Option<InstrId> {
    let callee = match *op {
        Op::Call(Callee::Value(callee), _) => callee,
        Op::Call(Callee::Method { receiver, name, .. }, _)
            if matches!(
                language.intrinsic(name),
                Some(Intrinsic::Invoke | Intrinsic::InvokeSpread)
            ) =>
        {
            receiver
        }
        _ => return None,
    };
    if let Source::Instr(instr) = source(code, callee) { Some(instr) } else { None }
}

impl Body {
    pub fn new(code: &Function) -> Self {
        let mut body = Self {
            users: index_vec![SmallVec::new(); code.instrs.len()],
            positions: display_positions(code),
            parameters: vec![None; code.parameters.len()],
            returns: Vec::new(),
            catches: Vec::new(),
            throwers: Vec::new(),
            cfg: Cfg::new(code),
        };
        for (id, instr) in code.instrs.iter_enumerated() {
            match instr.op {
                Op::Copy(_) => continue,
                Op::Parameter(index) => {
                    body.parameters
                        .get_mut(usize::from(index))
                        .into_iter()
                        .for_each(|p| *p = Some(id));
                }
                Op::Return(_) => body.returns.push(id),
                Op::Catch => body.catches.push(id),
                Op::Call(..) | Op::Throw(_) => body.throwers.push(id),
                _ => {}
            }
            instr.op.for_each_operand(|&operand| {
                if let Source::Instr(definition) = source(code, operand) {
                    body.users[definition].push(id);
                }
            });
        }
        body
    }

    /// The stores to a variable that may be the last before `load`. `None` if they are too far.
    pub fn reaching_stores(
        &self,
        code: &Function,
        load: InstrId,
        variable: (Scope, Name),
    ) -> Option<SmallVec<[Operand; 2]>> {
        let first = code.blocks.raw.partition_point(|block| block.end <= load).into();
        let (mut found, mut seen, mut fuel) =
            (SmallVec::new(), FxHashSet::default(), limits::LOOK_BACK);
        let mut pending = vec![(first, load)];
        while let Some((block, end)) = pending.pop() {
            let block: dyetrace_ir::BlockId = block;
            let before = code.instrs[code.blocks[block].start..end].iter().rev();
            let mut stored = None;
            for instr in before {
                fuel = fuel.checked_sub(1)?;
                if let Op::StoreVariable(scope, name, value) = instr.op
                    && (scope, name) == variable
                {
                    stored = Some(value);
                    break;
                }
            }
            match stored {
                Some(value) => found.push(value),
                None => {
                    let earlier = self.cfg.predecessors[block].iter().filter(|&&p| seen.insert(p));
                    pending.extend(earlier.map(|&p| (p, code.blocks[p].end)));
                }
            }
        }
        (!found.is_empty()).then_some(found)
    }
}

/// The value that was put under the key of `load` just before it, with nothing between that could
/// change it.
pub(crate) fn just_stored(code: &Function, load: InstrId) -> Option<Operand> {
    const WINDOW: usize = 16;
    let Op::Load { object, key, access } = code.instrs[load].op else { return None };
    let wanted @ Source::Const(_) = source(code, key) else { return None };
    let earlier = (0..load.index()).rev().take(WINDOW).map(InstrId::new);
    for id in earlier {
        match code.instrs[id].op {
            Op::Store { object: target, key, access: stored, value } => {
                let is_same = stored == access
                    && source(code, key) == wanted
                    && is_same_object(code, target, object, wanted, id);
                return is_same.then_some(value);
            }
            Op::Load { .. } | Op::LoadVariable(..) | Op::Copy(_) => {}
            _ => return None,
        }
    }
    None
}

/// Whether two operands, one on each side of `store`, spell the same path to an object.
fn is_same_object(code: &Function, a: Operand, b: Operand, stored: Source, store: InstrId) -> bool {
    let (mut a, mut b) = (a, b);
    loop {
        let (Source::Instr(first), Source::Instr(second)) = (source(code, a), source(code, b))
        else {
            return false;
        };
        if first == second {
            return true;
        }
        let is_quiet = |from: InstrId| {
            from <= store
                && code.instrs[from..store].iter().all(|instr| {
                    matches!(
                        instr.op,
                        Op::Load { .. } | Op::LoadVariable(..) | Op::Copy(_) | Op::Closure(_)
                    )
                })
        };
        if !is_quiet(first) || second < store {
            return false;
        }
        match (&code.instrs[first].op, &code.instrs[second].op) {
            (Op::LoadVariable(s, n), Op::LoadVariable(t, m)) => return (s, n) == (t, m),
            (
                &Op::Load {
                    object: x,
                    key: k,
                    access: access @ (Access::Item | Access::Attribute),
                },
                &Op::Load { object: y, key: l, access: other },
            ) => {
                let key = source(code, k);
                let is_fixed = matches!(key, Source::Const(_)) && key != stored;
                if !is_fixed || key != source(code, l) || access != other {
                    return false;
                }
                (a, b) = (x, y);
            }
            _ => return false,
        }
    }
}

/// The position of each append that follows the making of its sequence without a branch.
fn display_positions(code: &Function) -> FxHashMap<InstrId, i32> {
    let (mut positions, mut lengths) = (FxHashMap::default(), FxHashMap::default());
    for block in &code.blocks {
        lengths.clear();
        for id in block.instr_ids() {
            let instr = &code.instrs[id];
            match (&instr.op, instr.result) {
                (Op::New(Collection::List | Collection::Tuple), Some(made)) => {
                    lengths.insert(Operand::Var(made), 0);
                }
                (Op::Append { collection, .. }, _) => {
                    if let Some(length) = lengths.get_mut(collection) {
                        positions.insert(id, *length);
                        *length += 1;
                    }
                }
                (op, _) => op.for_each_operand(|used| _ = lengths.remove(used)),
            }
        }
    }
    positions
}
