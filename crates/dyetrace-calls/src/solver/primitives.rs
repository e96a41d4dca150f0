//! The operations that models are written in, as far as they move functions and objects.

use dyetrace_ir::{Collection, Const};
use dyetrace_rules::model::Primitive;

use super::Solver;
use super::arguments::Arguments;
use super::calls::Call;
use super::heap::Key;
use super::models::{Given, Run};
use super::nodes::NodeId;
use super::reads::How;
use super::rules::Rule;
use super::values::{Kind, Value};

impl Solver<'_> {
    pub(super) fn primitive(
        &mut self,
        run: &mut Run<'_>,
        primitive: Primitive,
        operands: &[Given],
    ) -> Given {
        let [first, second, third] = [0, 1, 2].map(|index| operands.get(index).copied().flatten());
        let (at, mut given) = (run.at, operands.iter().flatten().copied());
        let collection = |this: &mut Self, run: &mut Run<'_>, kind| {
            let (made, node) = this.model_object(run, Kind::Collection(kind));
            operands.iter().flatten().for_each(|&element| this.store(made, Key::Any, element));
            node
        };
        Some(match primitive {
            Primitive::Either => self.union(given)?,
            Primitive::First => given.next()?,
            Primitive::Each => {
                self.demand(first?);
                self.part(at, first?, Key::All, How::Each)
            }
            Primitive::Values => self.part(at, first?, Key::All, How::Content),
            Primitive::Keys => self.part(at, first?, Key::Keys, How::Content),
            Primitive::Fields => self.computed(run, first?, |_, out| Rule::Fields { out }),
            Primitive::Attribute => {
                let out = self.temporary();
                self.read_at(at, first?, second?, How::ATTRIBUTE, out);
                out
            }
            Primitive::Concat => {
                let (parts, out): (Vec<NodeId>, _) = (given.collect(), self.temporary());
                parts.iter().for_each(|&part| self.demand(part));
                self.format(at, &parts, out);
                out
            }
            Primitive::Text | Primitive::Template => {
                given.for_each(|part| self.insist(at, part, Rule::Show));
                self.fixed(Value::any_text())
            }
            Primitive::Serialize => {
                given.for_each(|part| self.insist(at, part, Rule::Serialize));
                self.fixed(Value::any_text())
            }
            Primitive::Measure | Primitive::Length | Primitive::IsInstance => {
                self.fixed(Value::Scalar)
            }
            Primitive::Tuple => {
                let (made, node) = self.model_object(run, Kind::Collection(Collection::Tuple));
                for (index, &element) in operands.iter().enumerate() {
                    element
                        .into_iter()
                        .for_each(|each| self.store(made, Key::at(index as i64), each));
                }
                run.sequences.push((node, given.collect()));
                node
            }
            Primitive::List => collection(self, run, Collection::List),
            Primitive::Set => collection(self, run, Collection::Set),
            Primitive::Stream => collection(self, run, Collection::Stream),
            Primitive::Map => collection(self, run, Collection::Map),
            Primitive::Record => self.model_object(run, Kind::Record).1,
            Primitive::Object => self.model_object(run, Kind::Library(run.made)).1,
            Primitive::Range => {
                let (made, node) = self.model_object(run, Kind::Collection(Collection::Tuple));
                let number = self.fixed(Value::Scalar);
                self.store(made, Key::Any, number);
                node
            }
            Primitive::Slice => {
                let offset = match second.map(|start| self.fixed_key(start)) {
                    None | Some(Some(Key::Null)) => Some(0),
                    Some(Some(Key::Index(start))) => Some(start),
                    _ => None,
                };
                self.computed(run, first?, |part, out| Rule::Copy { part, offset, out })
            }
            Primitive::Copy | Primitive::DeepCopy => {
                self.computed(run, first?, |part, out| Rule::Copy { part, offset: Some(0), out })
            }
            Primitive::Instance => {
                self.computed(run, first?, |part, out| Rule::Instantiate { part, out })
            }
            Primitive::ClassOf => self.computed(run, first?, |_, out| Rule::ClassOf { out }),
            Primitive::Partial => {
                let bound =
                    second.and_then(|sequence| run.elements(sequence)).unwrap_or_default().to_vec();
                let target = self.partial(at, run.next_part(), first?, &bound, None);
                third
                    .into_iter()
                    .for_each(|map| self.insist(at, map, Rule::Base { target, offset: 0 }));
                self.only(target)
            }
            Primitive::Library => match self.fixed_key(first?)? {
                Key::Name(name) => self.fixed(Value::Library(name)),
                _ => return None,
            },
            Primitive::Invoke => self.model_invoke(run, first?, second, third),
            Primitive::Later => self.model_invoke(run, first?, None, second),
            Primitive::Caught => {
                let nodes = [self.thrown(at.activation), self.fixed(Value::Unknown)];
                self.union(nodes)?
            }
            Primitive::Parse | Primitive::Unmodelled | Primitive::CallMethod => {
                self.fixed(Value::Unknown)
            }
            _ => {
                self.mutate(run, primitive, first?, second, third);
                self.fixed(Value::Const(Const::Null))
            }
        })
    }

    fn mutate(
        &mut self,
        run: &Run<'_>,
        primitive: Primitive,
        target: NodeId,
        second: Given,
        third: Given,
    ) -> Option<()> {
        let at = run.at;
        match primitive {
            Primitive::SetAttribute => self.write_at(at, target, second?, How::ATTRIBUTE, third?),
            Primitive::Fill => self.write_at(at, target, second?, How::Content, third?),
            Primitive::Append => self.write(at, target, Key::Any, How::Content, second?),
            Primitive::Extend => self.insist(at, target, Rule::Extend { source: second? }),
            Primitive::Remove | Primitive::Discard | Primitive::Reorder => {
                self.insist(at, target, Rule::Reorder);
            }
            Primitive::Throw => {
                let thrown = self.thrown(at.activation);
                self.flow(target, thrown);
            }
            _ => {}
        }
        Some(())
    }

    /// The node that a rule fills from the values of `operand`.
    fn computed(
        &mut self,
        run: &mut Run<'_>,
        operand: NodeId,
        rule: impl FnOnce(u16, NodeId) -> Rule,
    ) -> NodeId {
        let out = self.temporary();
        self.derive(out, operand, run.at, rule(run.next_part(), out));
        out
    }

    fn model_invoke(
        &mut self,
        run: &Run<'_>,
        callee: NodeId,
        receiver: Given,
        sequence: Given,
    ) -> NodeId {
        let (mut arguments, out) = (Arguments::default(), self.temporary());
        sequence.into_iter().for_each(|sequence| self.spread_into(run, &mut arguments, sequence));
        self.call(run.at, callee, Call { receiver, ..Call::new(arguments, out) });
        out
    }
}
