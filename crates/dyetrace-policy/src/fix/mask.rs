//! Puts a mask around each personal value in a logging call.

use dyetrace_graph::{Filter, SourceRole, StateKind};
use dyetrace_ir::{InstrId, Name, Op, SourceFile, Span};

use super::maskers::masker;
use super::shown::{Form, Shown, shown};
use super::{contains, insertion, span};
use crate::flows::Hit;
use crate::{Edit, Subject};

pub(super) fn edits(subject: Subject<'_>, hits: &[&Hit]) -> Option<Vec<Edit>> {
    let sink = hits.first()?.sink;
    let (file, function) = (subject.file(sink.function), subject.program.function(sink.function));
    let masker = masker(file, sink.span)?;
    let parts = shown(file, function, subject.graph.state(*hits[0].trace.last()?)?.1.instr)?;
    if masker.refuses.iter().any(|text| file.slice(sink.span).contains(text)) {
        return None;
    }
    let mut edits = Vec::from_iter(masker.definition);
    for hit in hits {
        let mut named = (0..hit.trace.len()).rev();
        let part = named.find_map(|named| carrier(subject, hit, named, &parts))?;
        // A call that is the only argument may stand for several.
        let is_call = matches!(function.instrs[part.definition].op, Op::Call(..));
        let has_several_results =
            subject.program.module_of(sink.function).language.has_several_results();
        let at = match part.form {
            Form::Expression(at)
                if is_call && has_several_results && is_only_argument(file, at) =>
            {
                return None;
            }
            Form::Expression(at) => at,
            Form::Variable(name) => only_use(file, sink.span, name, &parts)?,
        };
        let (before, after) =
            (file.text.get(..at.start as usize)?, file.text.get(at.end as usize..)?);
        // The span of a value that lowering has made up may be anything, even the whole call.
        if at == sink.span || !stands_alone(before, after) {
            return None;
        }
        let is_shorthand = part.key.is_some_and(|key| &*key == file.slice(at))
            && before.trim_end().ends_with(['{', ',']);
        let key = if is_shorthand { format!("{}: ", file.slice(at)) } else { String::new() };
        edits.push(insertion(file, at.start, format!("{key}{}(", masker.name)));
        edits.push(insertion(file, at.end, ")".to_owned()));
    }
    Some(edits)
}

/// The part that is the very value of the source at `named` in the trace. To mask a message that
/// was built earlier, or whatever a helper is given, would hide much more than that.
fn carrier<'p>(
    subject: Subject<'_>,
    hit: &Hit,
    named: usize,
    parts: &'p [Shown],
) -> Option<&'p Shown> {
    let (sink, function) = (hit.sink, subject.program.function(hit.sink.function));
    let is_whole_object = subject.source_at(hit.trace[named])?.1.role == SourceRole::DeclaredField;
    let mut passed: Vec<InstrId> = Vec::new();
    for &id in hit.trace.get(named..hit.trace.len() - 1)? {
        let (instance, state) = subject.graph.state(id)?;
        if instance.function != sink.function {
            return None;
        }
        let is_built = matches!(
            state.kind,
            StateKind::Computed | StateKind::Stored | StateKind::Filtered(Filter::Unmodelled)
        );
        if is_built && !contains(sink.span, function.instrs[state.instr].span) {
            return None;
        }
        passed.push(state.instr);
    }
    let carries = |part: &&Shown| match part.form {
        Form::Variable(_) => passed.contains(&part.definition),
        Form::Expression(at) => {
            passed.iter().any(|&instr| contains(at, function.instrs[instr].span))
        }
    };
    parts.iter().find(carries).or(parts.first().filter(|_| parts.len() == 1 && is_whole_object))
}

fn is_only_argument(file: &SourceFile, at: Span) -> bool {
    let (before, after) = (span(0, at.start as usize), span(at.end as usize, file.text.len()));
    file.slice(before).trim_end().ends_with('(')
        && file
            .slice(after)
            .trim_start_matches(|c: char| c.is_whitespace() || c == ',')
            .starts_with(')')
}

/// Where the call reads a variable, if just one place can be meant.
fn only_use(file: &SourceFile, call: Span, name: Name, parts: &[Shown]) -> Option<Span> {
    let (text, name) = (file.slice(call), name.as_written());
    let uses = text.match_indices(name.as_str()).filter_map(|(at, _)| {
        let (before, after) = (&text[..at], &text[at + name.len()..]);
        let found = span(call.start as usize + at, call.start as usize + at + name.len());
        let is_inside =
            |part: &Shown| matches!(part.form, Form::Expression(outer) if contains(outer, found));
        (stands_alone(before, after) && !parts.iter().any(is_inside)).then_some(found)
    });
    let uses: Vec<Span> = uses.collect();
    uses.first().copied().filter(|_| uses.len() == 1)
}

/// Whether it is a whole argument, element, operand of `+` or placeholder. What follows a lone
/// `%` may be a tuple, unless the template has one placeholder.
fn stands_alone(before: &str, after: &str) -> bool {
    let (before, after) = (before.trim_end(), after.trim_start());
    let line = before.rsplit('\n').next().unwrap_or_default();
    let starts = before.ends_with(['(', ',', '{', '[', '+', '=', ':'])
        || (before.ends_with('%') && line.matches('%').count() == 2);
    let is_converted = before.ends_with('{') && after.starts_with('!');
    starts && (after.starts_with([')', ',', '}', ']', '+']) || is_converted)
}
