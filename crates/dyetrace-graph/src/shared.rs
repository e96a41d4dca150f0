//! Connects the writes of globals, class attributes, captured variables and instance fields to
//! their reads, in whatever order the functions run.

use dyetrace_link::{FunctionId, Key, Namespace, Program};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::join::Node;
use crate::{EdgeKind, Extent, Instance, InstanceId, Link, Location, SharedAccess, StateKind};

type Place<'a> = (&'a Location, &'a Extent);

enum Hub<'a> {
    Writes(Place<'a>),
    Reads(Place<'a>, Vec<Node>),
}

pub(crate) struct SharedState<'a> {
    program: &'a Program,
    instances: &'a IndexVec<InstanceId, Option<Instance>>,
    is_uncalled: IndexVec<InstanceId, bool>,
    hubs: Vec<Hub<'a>>,
    write_hubs: FxHashMap<Place<'a>, u32>,
    /// By namespace and first key: the reads, until a write asks for them, and then their hubs.
    reads: FxHashMap<(Namespace, Key), Vec<(Node, &'a SharedAccess)>>,
    read_hubs: FxHashMap<(Namespace, Key), Vec<u32>>,
}

impl<'a> SharedState<'a> {
    pub(crate) fn new(
        program: &'a Program,
        instances: &'a IndexVec<InstanceId, Option<Instance>>,
        is_uncalled: impl Fn(FunctionId) -> bool,
    ) -> Self {
        let is_uncalled = instances.iter().map(|each| {
            each.as_ref().is_some_and(|each| each.is_generic && is_uncalled(each.function))
        });
        let mut shared = Self {
            program,
            instances,
            is_uncalled: is_uncalled.collect(),
            hubs: Vec::new(),
            write_hubs: FxHashMap::default(),
            reads: FxHashMap::default(),
            read_hubs: FxHashMap::default(),
        };
        for (id, instance) in instances.iter_enumerated() {
            for (state, index) in instance
                .iter()
                .filter(|each| !each.shared.is_empty())
                .flat_map(|each| &each.states)
                .zip(0..)
            {
                if let StateKind::SharedRead(access) = state.kind
                    && let Some(access) = shared.active(id, access)
                {
                    let key = (access.location.namespace, access.location.keys[0]);
                    shared.reads.entry(key).or_default().push((Node::Own(id, index), access));
                }
            }
        }
        shared
    }

    fn active(&self, id: InstanceId, access: u32) -> Option<&'a SharedAccess> {
        let access = &self.instances[id].as_ref()?.shared[access as usize];
        (!access.only_if_uncalled || self.is_uncalled[id]).then_some(access)
    }

    pub(crate) fn hub_of_write(&mut self, id: InstanceId, access: u32) -> Option<Node> {
        let access = self.active(id, access)?;
        let place = (&access.location, &access.extent);
        Some(Node::Hub(*self.write_hubs.entry(place).or_insert_with(|| {
            self.hubs.push(Hub::Writes(place));
            self.hubs.len() as u32 - 1
        })))
    }

    /// Whether the hub takes the writes to a field of all instances of a class.
    pub(crate) fn joins_instances(&self, hub: u32) -> bool {
        matches!(
            self.hubs[hub as usize],
            Hub::Writes((Location { namespace: Namespace::Instances(_), .. }, _))
        )
    }

    fn read_hubs(&mut self, key: (Namespace, Key)) -> Vec<u32> {
        let mut by_place: FxHashMap<Place<'a>, usize> = FxHashMap::default();
        for (node, access) in self.reads.remove(&key).into_iter().flatten() {
            let place = (&access.location, &access.extent);
            let hub = *by_place.entry(place).or_insert_with(|| {
                self.read_hubs.entry(key).or_default().push(self.hubs.len() as u32);
                self.hubs.push(Hub::Reads(place, Vec::new()));
                self.hubs.len() - 1
            });
            if let Hub::Reads(_, nodes) = &mut self.hubs[hub] {
                nodes.push(node);
            }
        }
        self.read_hubs.get(&key).cloned().unwrap_or_default()
    }

    pub(crate) fn successors(&mut self, node: Node, mut visit: impl FnMut(Node, EdgeKind, Link)) {
        let write = match node {
            Node::Own(..) => return,
            Node::Doubt(hub) => return visit(Node::Hub(hub), EdgeKind::StateCopy, Link::Shared),
            Node::Hub(hub) => match &self.hubs[hub as usize] {
                Hub::Reads(_, reads) => {
                    return reads
                        .iter()
                        .for_each(|&read| visit(read, EdgeKind::StateCopy, Link::Shared));
                }
                Hub::Writes(place) => *place,
            },
        };
        for namespace in related(self.program, write.0.namespace) {
            for hub in self.read_hubs((namespace, write.0.keys[0])) {
                if let Hub::Reads(read, _) = self.hubs[hub as usize]
                    && let Some(kind) = reaches(write, read)
                {
                    visit(
                        if is_doubtful(write, read) { Node::Doubt(hub) } else { Node::Hub(hub) },
                        kind,
                        Link::Shared,
                    );
                }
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

fn reaches(write: Place<'_>, read: Place<'_>) -> Option<EdgeKind> {
    let (written, wanted) = (&write.0.keys, &read.0.keys);
    if !written.iter().zip(wanted).all(|(a, b)| a.overlaps(*b)) {
        return None;
    }
    let below = written.get(wanted.len());
    match (write.1, read.1) {
        (Extent::Anywhere, _) => (written.len() < wanted.len()).then_some(EdgeKind::StateInclusion),
        (_, Extent::Contents(except) | Extent::Whole(except))
            if below.is_some_and(|key| !except.contains(key)) =>
        {
            Some(EdgeKind::StateInclusion)
        }
        (Extent::Value, Extent::Value | Extent::Whole(_))
        | (Extent::Contents(_), Extent::Contents(_) | Extent::Whole(_)) => {
            (written.len() == wanted.len()).then_some(EdgeKind::StateCopy)
        }
        _ => None,
    }
}

/// A write under a key that is not known is seldom to the one key that is read.
fn is_doubtful(write: Place<'_>, read: Place<'_>) -> bool {
    let mut keys = write.0.keys.iter().zip(&read.0.keys);
    *write.1 == Extent::Anywhere
        || keys.any(|(written, wanted)| written.is_wildcard() && matches!(wanted, Key::Name(_)))
}
