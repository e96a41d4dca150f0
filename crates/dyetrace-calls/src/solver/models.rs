//! Turns the body of a library's model into edges and rules.

use dyetrace_ir::{ArgumentKind, Collection, Name, ParameterKind};
use dyetrace_rules::model::{CallArgument, Expr, Model, Primitive};
use smallvec::SmallVec;

use super::Solver;
use super::arguments::Arguments;
use super::calls::Call;
use super::heap::Key;
use super::nodes::NodeId;
use super::reads::How;
use super::rules::Cause;
use super::values::{Kind, Value, ValueId};

/// `None` stands for a parameter that the call leaves out, and for whatever is made of one.
pub(super) type Given = Option<NodeId>;

pub(super) struct Run<'r> {
    pub at: Cause,
    /// The type of the objects that the model makes.
    pub made: Name,
    /// The sequences whose elements are known one by one.
    pub sequences: Vec<(NodeId, SmallVec<[NodeId; 4]>)>,
    model: &'r Model,
    receiver: NodeId,
    arguments: &'r Arguments,
    /// The outer `None` is for a variable that has not been looked at.
    variables: Vec<Option<Given>>,
    parts: u16,
}

impl Run<'_> {
    /// A number for one more object.
    pub fn next_part(&mut self) -> u16 {
        self.parts = self.parts.wrapping_add(1);
        self.parts
    }

    pub fn elements(&self, sequence: NodeId) -> Option<&[NodeId]> {
        self.sequences.iter().find(|known| known.0 == sequence).map(|known| &known.1[..])
    }
}

/// Whether the model calls something, and passes its receiver on without looking into it.
pub(super) fn suits_any_receiver(model: &Model) -> bool {
    let (mut pending, mut has_call): (Vec<&Expr>, _) = (model.body.iter().collect(), false);
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Receiver | Expr::Variable(_) | Expr::Const(_) => {}
            Expr::Primitive(Primitive::Either | Primitive::First | Primitive::Caught, operands) => {
                pending.extend(operands);
            }
            Expr::Call(callee, arguments) => {
                has_call = true;
                pending.push(callee);
                pending.extend(arguments.iter().map(|argument| &argument.value));
            }
            _ => return false,
        }
    }
    has_call
}

impl Solver<'_> {
    pub(super) fn run_model(
        &mut self,
        at: Cause,
        model: &Model,
        made: Name,
        receiver: NodeId,
        arguments: &Arguments,
        out: NodeId,
    ) {
        let variables = vec![None; model.variable_count];
        let mut run = Run {
            at,
            made,
            sequences: Vec::new(),
            model,
            receiver,
            arguments,
            variables,
            parts: 0,
        };
        let mut result = None;
        for statement in &model.body {
            result = self.expr(&mut run, statement);
        }
        match result {
            Some(result) => self.flow(result, out),
            None => self.put(out, Value::Unknown),
        }
    }

    /// Recurses as deep as the model's expression, which its parser bounds.
    fn expr(&mut self, run: &mut Run<'_>, expr: &Expr) -> Given {
        match expr {
            Expr::Receiver => Some(run.receiver),
            Expr::Const(constant) => Some(self.fixed(Value::of(*constant))),
            Expr::Variable(index) => run.variables[*index].unwrap_or_else(|| {
                let given = self.model_parameter(run, *index);
                *run.variables[*index].insert(given)
            }),
            Expr::Field(object, name) => {
                let object = self.expr(run, object)?;
                Some(self.part(run.at, object, Key::Name(*name), How::ATTRIBUTE))
            }
            Expr::Item(object, key) => {
                let (object, key) = (self.expr(run, object)?, self.model_key(run, key));
                let out = self.temporary();
                self.read_at(run.at, object, key, How::Content, out);
                Some(out)
            }
            Expr::Assign(target, value) => {
                let value = self.expr(run, value);
                self.model_assign(run, target, value);
                value
            }
            Expr::Call(callee, given) => self.model_call(run, callee, given),
            Expr::Primitive(primitive, operands) => {
                let operands: SmallVec<[Given; 4]> =
                    operands.iter().map(|operand| self.expr(run, operand)).collect();
                self.primitive(run, *primitive, &operands)
            }
        }
    }

    fn model_key(&mut self, run: &mut Run<'_>, key: &Expr) -> NodeId {
        self.expr(run, key).unwrap_or_else(|| self.fixed(Value::Unknown))
    }

    fn model_assign(&mut self, run: &mut Run<'_>, target: &Expr, value: Given) -> Option<()> {
        match target {
            Expr::Variable(index) => run.variables[*index] = Some(value),
            Expr::Field(object, name) => {
                let object = self.expr(run, object)?;
                self.write(run.at, object, Key::Name(*name), How::Content, value?);
            }
            Expr::Item(object, key) => {
                let (object, key) = (self.expr(run, object)?, self.model_key(run, key));
                self.write_at(run.at, object, key, How::Content, value?);
            }
            _ => {}
        }
        Some(())
    }

    fn model_parameter(&mut self, run: &mut Run<'_>, index: usize) -> Given {
        let (parameters, given) = (&run.model.parameters, run.arguments);
        let parameter = parameters.get(index)?;
        match parameter.kind {
            ParameterKind::Rest => {
                let (rest, node) = self.model_object(run, Kind::Collection(Collection::Tuple));
                self.gather_rest(run.at, rest, index, given);
                if given.spread.is_none() {
                    run.sequences
                        .push((node, given.positional.iter().skip(index).copied().collect()));
                }
                Some(node)
            }
            ParameterKind::KeywordRest => {
                let (map, node) = self.model_object(run, Kind::Collection(Collection::Map));
                self.gather_keywords(run.at, map, parameters, given);
                Some(node)
            }
            _ => {
                let (values, _) = self.given_to(run.at, parameter, index, given);
                self.union(values)
            }
        }
    }

    pub(super) fn model_object(&mut self, run: &mut Run<'_>, kind: Kind) -> (ValueId, NodeId) {
        let object = self.make(run.at, run.next_part(), kind);
        (object, self.only(object))
    }

    pub(super) fn union(&mut self, nodes: impl IntoIterator<Item = NodeId>) -> Given {
        let nodes: SmallVec<[NodeId; 4]> = nodes.into_iter().collect();
        if nodes.len() < 2 {
            return nodes.first().copied();
        }
        let all = self.temporary();
        nodes.into_iter().for_each(|node| self.flow(node, all));
        Some(all)
    }

    pub(super) fn spread_into(
        &mut self,
        run: &Run<'_>,
        arguments: &mut Arguments,
        sequence: NodeId,
    ) {
        match run.elements(sequence) {
            Some(elements) => elements.iter().for_each(|&element| {
                self.add_argument(run.at, arguments, ArgumentKind::Positional, element);
            }),
            None => self.add_argument(run.at, arguments, ArgumentKind::Spread, sequence),
        }
    }

    fn model_call(&mut self, run: &mut Run<'_>, callee: &Expr, given: &[CallArgument]) -> Given {
        let (target, method) = match callee {
            Expr::Field(receiver, name) => (self.expr(run, receiver)?, Some(*name)),
            _ => (self.expr(run, callee)?, None),
        };
        let mut arguments = Arguments::default();
        for argument in given {
            match (self.expr(run, &argument.value), argument.kind) {
                (Some(sequence), ArgumentKind::Spread) => {
                    self.spread_into(run, &mut arguments, sequence)
                }
                (Some(value), kind) => self.add_argument(run.at, &mut arguments, kind, value),
                (None, _) => {}
            }
        }
        let out = self.temporary();
        match method {
            Some(name) => self.call_method(run.at, target, name, Call::new(arguments, out)),
            None => self.call(run.at, target, Call::new(arguments, out)),
        }
        Some(out)
    }
}
