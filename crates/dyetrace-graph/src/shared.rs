//! Connects the writes of globals, class attributes, captured variables and instance fields to
//! their reads, in whatever order the functions run.

use dyetrace_link::{Key, Namespace, Program};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::{Edge, EdgeKind, Extent, Filter, Link, Location, SharedAccess, StateId, StateKind};

/// All the reads, or all the writes, of one location.
struct Hub {
    location: Location,
    extent: Extent,
    states: Vec<StateId>,
    /// Made when the first connection needs it.
    id: Option<StateId>,
}

#[derive(Default)]
pub(crate) struct SharedState {
    hubs: Vec<Hub>,
    by_place: FxHashMap<(Location, Extent, bool), usize>,
    reads: Vec<usize>,
    /// By namespace and first key.
    writes: FxHashMap<(Namespace, Key), Vec<usize>>,
}

impl SharedState {
    pub(crate) fn add(&mut self, state: StateId, access: &SharedAccess, is_write: bool) {
        let SharedAccess { location, extent, .. } = access;
        let Some(&first) = location.keys.first() else { return };
        let hub = *self
            .by_place
            .entry((location.clone(), extent.clone(), is_write))
            .or_insert_with(|| {
                let list = if is_write {
                    self.writes.entry((location.namespace, first)).or_default()
                } else {
                    &mut self.reads
                };
                list.push(self.hubs.len());
                self.hubs.push(Hub {
                    location: location.clone(),
                    extent: extent.clone(),
                    states: Vec::new(),
                    id: None,
                });
                self.hubs.len() - 1
            });
        self.hubs[hub].states.push(state);
    }

    pub(crate) fn connect(
        mut self,
        program: &Program,
        kinds: &mut IndexVec<StateId, StateKind>,
        edges: &mut Vec<Edge>,
    ) {
        let edge = |from, to, kind| Edge { from, to, kind, link: Link::Shared };
        for read in std::mem::take(&mut self.reads) {
            let (namespace, first) =
                (self.hubs[read].location.namespace, self.hubs[read].location.keys[0]);
            let candidates = related(program, namespace)
                .into_iter()
                .filter_map(|each| self.writes.get(&(each, first)));
            for &write in candidates.flatten() {
                let Some(kind) = reaches(&self.hubs[write], &self.hubs[read]) else { continue };
                let [from, to] = [write, read].map(|index| {
                    let hub = &mut self.hubs[index];
                    *hub.id.get_or_insert_with(|| {
                        let is_vague = hub.extent == Extent::Anywhere;
                        let id = kinds.push(if is_vague {
                            StateKind::Filtered(Filter::Widened)
                        } else {
                            StateKind::Merged
                        });
                        let ends = |&state: &StateId| {
                            if index == write { (state, id) } else { (id, state) }
                        };
                        edges.extend(
                            hub.states
                                .iter()
                                .map(ends)
                                .map(|(from, to)| edge(from, to, EdgeKind::StateCopy)),
                        );
                        id
                    })
                });
                edges.push(edge(from, to, kind));
            }
        }
    }
}

/// An instance of a class may be one of any subclass, and has the fields of its ancestors.
fn related(program: &Program, namespace: Namespace) -> Vec<Namespace> {
    let Namespace::Instances(class) = namespace else { return vec![namespace] };
    let info = &program.classes[class];
    info.mro.iter().chain(&info.descendants).map(|&class| Namespace::Instances(class)).collect()
}

fn reaches(write: &Hub, read: &Hub) -> Option<EdgeKind> {
    let (written, wanted) = (&write.location.keys, &read.location.keys);
    if !written.iter().zip(wanted).all(|(a, b)| a.overlaps(*b)) {
        return None;
    }
    let below = written.get(wanted.len());
    let is_same_place = written.len() == wanted.len();
    match (&write.extent, &read.extent) {
        (Extent::Anywhere, _) => (written.len() < wanted.len()).then_some(EdgeKind::StateInclusion),
        (_, Extent::Contents(except)) if below.is_some_and(|key| !except.contains(key)) => {
            Some(EdgeKind::StateInclusion)
        }
        (Extent::Value, Extent::Value) | (Extent::Contents(_), Extent::Contents(_))
            if is_same_place =>
        {
            Some(EdgeKind::StateCopy)
        }
        _ => None,
    }
}
