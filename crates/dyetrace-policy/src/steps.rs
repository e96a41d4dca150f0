//! Turns a trace of states into the steps that a person reads.

use dyetrace_graph::{Filter, SourceMark, SourceRole, StateId, StateKind};
use dyetrace_ir::{Const, Op, SourceFile};
use dyetrace_link::FunctionId;
use dyetrace_rules::Evidence;

use crate::flows::{Hit, Place};
use crate::{Location, Step, Subject};

impl<'a> Subject<'a> {
    pub(crate) fn file(self, function: FunctionId) -> &'a SourceFile {
        self.program.module_of(function).file.as_ref().expect("a function is in a file")
    }

    pub(crate) fn location(self, place: Place) -> Location {
        Location::new(self.file(place.function), place.span)
    }
}

/// One step to a line, besides the source and the sink.
pub(crate) fn steps(subject: Subject<'_>, hit: &Hit) -> Vec<Step> {
    let callee = hit.callee.trim_start_matches("builtins.").trim_start_matches("?.");
    let sink =
        Step { location: subject.location(hit.sink), message: format!("reaches `{callee}`") };
    let mut steps = vec![Step {
        location: subject.location(hit.key.place),
        message: source_message(hit.source),
    }];
    for &state in hit.trace.get(1..hit.trace.len() - 1).unwrap_or_default() {
        if let Some((place, message)) = subject.place(state).zip(message(subject, state)) {
            let location = subject.location(place);
            if steps.last().is_some_and(|last| !shares_line(&last.location, &location)) {
                steps.push(Step { location, message });
            }
        }
    }
    let is_within_sink = |step: &Step| {
        step.location.path == sink.location.path
            && (sink.location.line..=sink.location.end_line).contains(&step.location.line)
    };
    while steps.len() > 1 && steps.last().is_some_and(is_within_sink) {
        steps.pop();
    }
    steps.push(sink);
    steps
}

fn shares_line(a: &Location, b: &Location) -> bool {
    a.line == b.line && a.path == b.path
}

fn source_message(source: SourceMark) -> String {
    let name = source.name.as_written();
    let subject = match source.role {
        SourceRole::Parameter(_) => format!("the parameter `{name}`"),
        SourceRole::Variable | SourceRole::Field => format!("`{name}`"),
        SourceRole::DeclaredField => format!("the object's field `{name}`"),
        SourceRole::Result => format!("the result of `{}`", name.last_segment()),
    };
    let Some(datum) = source.taint.datum else {
        return format!("{subject} is `{}`", source.taint.label);
    };
    let how = match source.taint.evidence {
        Evidence::Named => "by its name",
        Evidence::Carrier => "somewhere within it",
        Evidence::Modelled => "by its type or origin",
        Evidence::Declared => "as declared",
    };
    format!("{subject} holds {} data ({}), {how}", datum.category, datum.level)
}

fn message(subject: Subject<'_>, id: StateId) -> Option<String> {
    let (instance, state) = subject.graph.state(id)?;
    let function = subject.program.function(instance.function);
    let instr = &function.instrs[state.instr];
    let variable = instr.result.and_then(|result| function.variables[result]);
    let callee = |call: u32| {
        let callee =
            subject.graph.instances[instance.calls[call as usize].callee].as_ref()?.function;
        subject.program.function(callee).name
    };
    Some(match (state.kind, &instr.op) {
        (StateKind::Assigned, &Op::StoreVariable(_, name, _)) if !name.starts_with('<') => {
            format!("assigned to `{}`", name.as_written())
        }
        (StateKind::Assigned, _) => format!("assigned to `{}`", variable?),
        (StateKind::Stored, &Op::Store { key, .. }) => match function.constant(key) {
            Some(Const::Str(name)) => format!("stored in `{name}`"),
            _ => "stored in a collection".to_owned(),
        },
        (StateKind::Stored, _) => "stored in an object".to_owned(),
        (StateKind::Computed, _) => "built into a new value".to_owned(),
        (StateKind::Returned, _) => format!("returned by `{}`", function.name?),
        (StateKind::Thrown, _) => "raised in an exception".to_owned(),
        (StateKind::Filtered(Filter::Unmodelled), _) => {
            "passed through a call that has no model".to_owned()
        }
        (StateKind::ActualIn { call, .. }, _) => format!("passed to `{}`", callee(call)?),
        (StateKind::ActualOut { call, .. }, _) => format!("comes out of `{}`", callee(call)?),
        (StateKind::FormalIn(_), Op::Parameter(_)) => {
            format!("enters `{}` in `{}`", function.name?, variable?)
        }
        (StateKind::FormalIn(_) | StateKind::SharedRead(_), &Op::LoadVariable(_, name)) => {
            format!("read from `{}`", name.as_written())
        }
        _ => return None,
    })
}
