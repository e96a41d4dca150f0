//! Finds the literal that an unencrypted address starts with, and adds the `s`.

use dyetrace_graph::StateKind;
use dyetrace_ir::{Const, Name, Op, Span};
use dyetrace_link::Site;

use super::origins::Writes;
use super::{contains, insertion, span};
use crate::Edit;
use crate::Subject;
use crate::destination::Address;
use crate::flows::{Hit, Place};

const SCHEMES: [&str; 2] = ["http://", "ws://"];

/// A text constant with one of those schemes. Its place is that of the scheme's name.
struct Literal {
    text: Name,
    place: Place,
    user: Site,
}

/// A program's unencrypted addresses, and the means to tell which of them a call uses.
pub(super) struct Addresses {
    literals: Vec<Literal>,
    writes: Writes,
}

impl Addresses {
    pub(super) fn new(subject: Subject<'_>) -> Self {
        Self { literals: literals(subject), writes: Writes::new(subject.program) }
    }
}

fn scheme(url: &str) -> Option<&'static str> {
    SCHEMES.into_iter().find(|scheme| url.starts_with(scheme))
}

/// Up to the first placeholder of a template.
fn fixed_part(text: &str) -> &str {
    text.split(['{', '%']).next().unwrap_or(text)
}

/// A constant has no span, so it is looked for in the lines of each instruction that uses it.
fn literals(subject: Subject<'_>) -> Vec<Literal> {
    let mut literals = Vec::new();
    for (id, _) in subject.program.functions.iter_enumerated() {
        let Some(file) = &subject.program.module_of(id).file else { continue };
        let function = subject.program.function(id);
        for (user, instr) in function.instrs.iter_enumerated() {
            if matches!(instr.op, Op::Phi(_))
                || matches!(instr.op, Op::Binary(op, ..) if op.is_comparison())
            {
                continue;
            }
            instr.op.for_each_operand(|&operand| {
                let Some(Const::Str(text)) = function.constant(operand) else { return };
                let Some(scheme) = scheme(&text) else { return };
                let lines = whole_lines(&file.text, instr.span);
                for (at, _) in file.slice(lines).match_indices(fixed_part(&text)) {
                    let start = lines.start as usize + at;
                    let after = &file.text[start + fixed_part(&text).len()..];
                    if file.text[..start].ends_with(['"', '\'', '`'])
                        && after.starts_with(['"', '\'', '`', '{', '$', '%'])
                    {
                        let span = span(start, start + scheme.trim_end_matches("://").len());
                        literals.push(Literal {
                            text,
                            place: Place { function: id, span },
                            user: Site { function: id, instr: user },
                        });
                    }
                }
            });
        }
    }
    literals
}

fn whole_lines(text: &str, within: Span) -> Span {
    let (start, end) = (within.start as usize, within.end as usize);
    let first = text.get(..start).and_then(|before| before.rfind('\n')).map_or(0, |at| at + 1);
    span(
        first,
        text.get(end..).and_then(|after| after.find('\n')).map_or(text.len(), |at| end + at),
    )
}

pub(super) fn edits(
    subject: Subject<'_>,
    addresses: &Addresses,
    hits: &[&Hit],
) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    for hit in hits {
        for url in &subject.sink_at(*hit.trace.last()?)?.urls {
            let address = Address::parse(url)?;
            if scheme(url).is_none() || address.is_loopback() {
                continue;
            }
            // A port that speaks HTTP does not speak TLS.
            if url.split('/').nth(2)?.rsplit(['@', ']']).next()?.contains(':') {
                return None;
            }
            let Place { function, span } = beginning(subject, addresses, hit, url)?;
            edits.push(insertion(subject.file(function), span.end, "s".to_owned()));
        }
    }
    Some(edits)
}

/// The only literal that fits, among the likeliest of which any does.
fn beginning(subject: Subject<'_>, addresses: &Addresses, hit: &Hit, url: &str) -> Option<Place> {
    // A helper may be given the address along with the data.
    let calls = hit.trace.iter().filter_map(|&id| {
        let (instance, state) = subject.graph.state(id)?;
        let is_call = matches!(state.kind, StateKind::Sink(_) | StateKind::ActualIn { .. });
        is_call.then_some(Site { function: instance.function, instr: state.instr })
    });
    let origins = addresses.writes.origins(subject.program, calls.rev().collect());
    let module = |place: Place| subject.program.functions[place.function].module;
    let fitting = addresses.literals.iter().filter(|each| url.starts_with(fixed_part(&each.text)));
    let ranked = fitting.filter_map(|&Literal { text, place, user }| {
        let likelihoods = [
            place.function == hit.sink.function && contains(hit.sink.span, place.span),
            origins.contains(&user) && module(place) == module(hit.sink),
            origins.contains(&user),
            !SCHEMES.contains(&fixed_part(&text)),
        ];
        Some((likelihoods.iter().position(|&holds| holds)?, place))
    });
    let ranked: Vec<(usize, Place)> = ranked.collect();
    let &(best, place) = ranked.iter().min()?;
    ranked.iter().all(|each| each.0 > best || each.1 == place).then_some(place)
}
