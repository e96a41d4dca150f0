//! What iteration and unpacking yield.

use dyetrace_ir::{Collection, Protocol};

use super::Solver;
use super::heap::Key;
use super::nodes::NodeId;
use super::reads::How;
use super::rules::Cause;
use super::values::{Kind, Origin, Value, ValueId};
use crate::EdgeKind;

impl Solver<'_> {
    pub(super) fn has_positions(&self, at: Cause, id: ValueId) -> bool {
        match self.value(id) {
            Value::Object(_, Kind::Collection(kind)) => kind != Collection::Map,
            Value::Object(_, Kind::Instance(_)) => !self.defines(at, id, Protocol::Iterate),
            _ => false,
        }
    }

    pub(super) fn iterate(&mut self, at: Cause, id: ValueId, how: How, out: NodeId) {
        if how != How::Next && self.defines(at, id, Protocol::Iterate) {
            let iterator = self.temporary();
            self.call_protocol(at, id, Protocol::Iterate, &[], iterator);
            self.demand(iterator);
            return self.read(at.through(EdgeKind::Implicit), iterator, Key::All, How::Next, out);
        }
        if self.defines(at, id, Protocol::Next) {
            return self.call_protocol(at, id, Protocol::Next, &[], out);
        }
        match self.value(id) {
            Value::Object(_, Kind::Collection(Collection::Map)) => {
                let keys = self.cell(id, Key::Keys);
                if !self.language(at).maps_yield_entries() {
                    return self.flow(keys, out);
                }
                let entry = self.make(at, Origin::IMPLICIT, Kind::Collection(Collection::Tuple));
                let values = self.cell(id, Key::All);
                self.store(entry, Key::Index(0), keys);
                self.store(entry, Key::Index(1), values);
                self.add(out, entry);
            }
            Value::Class(_) => self.put(out, Value::Unknown),
            _ => self.read_content(id, Key::All, out),
        }
    }
}
