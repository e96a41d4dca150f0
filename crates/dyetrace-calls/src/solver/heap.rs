//! The fields and elements of objects.

use dyetrace_ir::{Const, Name, Op};
use dyetrace_link::Namespace;
use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::nodes::{NodeId, Role};
use super::values::{Kind, Origin, Value, ValueId};
use super::{Extent, Solver, Task};
use crate::limits;

define_index_type! { pub struct CellId = u32; }

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Name(Name),
    Index(i32),
    Null,
    /// A name that starts with this. It has no cell of its own.
    Prefix(Name),
    /// What is stored under keys that are not known.
    Any,
    /// What is stored under any key.
    All,
    /// The keys themselves.
    Keys,
    /// The parts of a partial function.
    Callee,
    Receiver,
}

impl Key {
    pub fn of(value: Value) -> Self {
        match value {
            Value::Const(Const::Str(name)) => Self::Name(name),
            Value::Const(Const::Int(index)) => Self::at(index),
            Value::Const(Const::Null) => Self::Null,
            Value::Text(start) if !start.is_empty() => Self::Prefix(start),
            _ => Self::Any,
        }
    }

    pub fn at(index: i64) -> Self {
        let index =
            i32::try_from(index).ok().filter(|index| (0..limits::POSITIONS).contains(index));
        index.map_or(Self::Any, Self::Index)
    }

    pub fn is_constant(self) -> bool {
        matches!(self, Self::Name(_) | Self::Index(_) | Self::Null)
    }

    fn holds_content(self) -> bool {
        self.is_constant() || self == Self::Any
    }
}

#[derive(Default)]
struct Object {
    cells: SmallVec<[CellId; 4]>,
    /// The objects that this one is a copy of, each from a position on.
    bases: SmallVec<[(ValueId, i32); 1]>,
}

#[derive(Default)]
pub(super) struct Heap {
    cells: IndexVec<CellId, (ValueId, Key, NodeId)>,
    nodes: FxHashMap<(ValueId, Key), NodeId>,
    objects: FxHashMap<ValueId, Object>,
}

impl Solver<'_> {
    pub(super) fn cell(&mut self, object: ValueId, key: Key) -> NodeId {
        if let Some(&node) = self.heap.nodes.get(&(object, key)) {
            return node;
        }
        let node = self.node(Role::Cell(self.heap.cells.next_idx()));
        self.nodes[node].is_roomy = self.value(object).class().is_none();
        let id = self.heap.cells.push((object, key, node));
        self.heap.nodes.insert((object, key), node);
        let fields = self.heap.objects.entry(object).or_default();
        fields.cells.push(id);
        self.tasks.extend((0..fields.bases.len()).map(|base| Task::Inherit(id, base)));
        if key == Key::All {
            for other in fields.cells.clone() {
                let (_, key, content) = self.heap.cells[other];
                if key.holds_content() {
                    self.flow(content, node);
                }
            }
        } else if key.holds_content()
            && let Some(&all) = self.heap.nodes.get(&(object, Key::All))
        {
            self.flow(node, all);
        }
        node
    }

    /// Puts in `out` what may be under `key`.
    pub(super) fn load(&mut self, object: ValueId, key: Key, out: NodeId) {
        let keys: &[Key] = match key {
            Key::Any | Key::Prefix(_) => &[Key::All],
            _ if key.is_constant() => &[key, Key::Any],
            _ => &[key],
        };
        for &key in keys {
            let cell = self.cell(object, key);
            self.flow(cell, out);
        }
    }

    pub(super) fn store(&mut self, object: ValueId, key: Key, value: NodeId) {
        let cell = self.cell(object, if let Key::Prefix(_) = key { Key::Any } else { key });
        self.flow(value, cell);
    }

    /// Makes `target` show what `base` holds, from position `offset` on.
    pub(super) fn add_base(&mut self, target: ValueId, base: ValueId, offset: i32) {
        if !matches!(self.value(base), Value::Object(..) | Value::AnyInstance(_)) {
            if let Value::Unknown | Value::Library(_) = self.value(base) {
                let unknown = self.fixed(Value::Unknown);
                self.store(target, Key::Any, unknown);
                self.store(target, Key::Keys, unknown);
            }
            return;
        }
        let object = self.heap.objects.entry(target).or_default();
        self.effort.steps += (object.bases.len() + object.cells.len()) / 16;
        if !object.bases.contains(&(base, offset)) {
            self.tasks.extend(object.cells.iter().map(|&id| Task::Inherit(id, object.bases.len())));
            object.bases.push((base, offset));
            self.reach_through(base, target);
        }
    }

    pub(super) fn inherit(&mut self, cell: CellId, base: usize) {
        let (object, key, node) = self.heap.cells[cell];
        let (base, offset) = self.heap.objects[&object].bases[base];
        let key = match key {
            Key::Index(index) if index.saturating_add(offset) < 0 => return,
            Key::Index(index) => Key::at(i64::from(index) + i64::from(offset)),
            key => key,
        };
        let inherited = self.cell(base, key);
        self.flow(inherited, node);
    }

    /// Whoever stores into a cell has its object, so the object is tracked.
    pub(super) fn find_cell_writers(&mut self, cell: CellId) {
        let (object, key, node) = self.heap.cells[cell];
        let is_tracked = self.values.entries[object].is_tracked && self.extent == Extent::Glance;
        if !is_tracked && !matches!(self.value(object), Value::Class(_)) {
            self.approach_horizon();
        }
        match (self.value(object), key) {
            (Value::Object(_, Kind::Partial { .. }), _) => {}
            (Value::Object(..), _) if is_tracked => {}
            (Value::Class(class), Key::Name(name)) if self.extent != Extent::Whole => {
                let variable = self.program.variable(Namespace::Class(class), name);
                self.want_all(variable.map_or(&[], |variable| &variable.definitions));
                if let Some(setter) = variable.and_then(|variable| variable.setter) {
                    self.ask_callers(setter);
                }
                if variable.is_none() && self.index.stored.contains(&name) && !self.is_near() {
                    self.track(object);
                }
            }
            (value, Key::Name(name))
                if self.is_near()
                    && let Some(class) = value.class() =>
            {
                self.merge_stores_by_name(class, name, node);
            }
            (Value::Object(Origin::Declared(_), _), _) if self.is_near() => {}
            _ if self.is_near() => self.put(node, Value::Unknown),
            (Value::AnyInstance(class), Key::Name(name)) => {
                // It stands for every instance, so it has whatever a method gives to any of them.
                let info = &self.program.classes[class];
                for &owner in info.mro.iter().chain(&info.descendants) {
                    let field = self.program.variable(Namespace::Instances(owner), name);
                    for site in field.into_iter().flat_map(|field| &field.definitions) {
                        let op = &self.program.function(site.function).instrs[site.instr].op;
                        if let Op::Store { value, .. } = *op {
                            self.merge(site.function, value, node);
                        }
                    }
                }
                self.add_declared_field(class, name, node);
            }
            (Value::Closure(function, _), _) => self.ask_callers(function),
            _ => self.track(object),
        }
    }

    pub(super) fn find_cell_readers(&mut self, cell: CellId) {
        let (object, key, _) = self.heap.cells[cell];
        match (self.value(object), key) {
            (Value::Class(class), Key::Name(name)) => self.find_member_readers(class, name),
            (Value::Closure(function, _), _) => self.ask_callers(function),
            (value, key) => {
                self.track(object);
                // A method that nothing calls may read the field of any instance.
                if let (Some(class), Key::Name(name)) = (value.class(), key) {
                    self.find_field_readers(class, name);
                }
            }
        }
    }
}
