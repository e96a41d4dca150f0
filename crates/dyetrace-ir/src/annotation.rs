//! `@pii(L2, email)` and `@safe-pii` in comments, which read the same in every language.

use crate::{Function, Module, Name, Op, Span};

/// Declares the parameter, field or assignment at `target` to be personal data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Annotation {
    pub target: Span,
    pub level: Option<Name>,
    pub category: Option<Name>,
}

/// Something that a comment can annotate, and the end of the declaration that holds it.
type Target = (Span, u32);

impl Module {
    /// `comments` are in source order.
    pub fn annotate(
        &mut self,
        text: &str,
        comments: impl IntoIterator<Item = Span>,
        targets: &[Target],
    ) {
        if !text.contains("@pii") && !text.contains("@safe-pii") {
            return;
        }
        let comments: Vec<Span> = comments.into_iter().collect();
        self.annotations = annotations(text, &comments, targets);
        for (index, &comment) in comments.iter().enumerate() {
            if text[comment.start as usize..comment.end as usize].contains("@safe-pii") {
                let line = annotated_line(text, comment, &comments[index + 1..]);
                let function = self.functions.iter().skip(1).find(|each| is_headed_by(each, line));
                self.audited.push(function.map_or(line, |function| function.span));
            }
        }
    }
}

/// A decorator may come before the line with the parameters. A lambda is part of its statement.
fn is_headed_by(function: &Function, line: Span) -> bool {
    let parameters = function.instrs.iter().filter(|instr| matches!(instr.op, Op::Parameter(_)));
    let mut starts = parameters.map(|instr| instr.span.start).chain([function.span.start]);
    function.name.is_some_and(|name| !name.contains("<lambda"))
        && starts.any(|start| (line.start..=line.end).contains(&start))
}

/// Attaches each `@pii` comment to the targets on its own line or, for a comment that stands
/// alone, on the next line of code. `comments` are in source order.
fn annotations(text: &str, comments: &[Span], targets: &[Target]) -> Vec<Annotation> {
    let slice = |span: Span| &text[span.start as usize..span.end as usize];
    let mut found = Vec::new();
    for (index, &comment) in comments.iter().enumerate() {
        let Some((level, category)) = parse(slice(comment)) else { continue };
        let line = annotated_line(text, comment, &comments[index + 1..]);
        let on_line = |offset: u32| (line.start..=line.end).contains(&offset);
        let mut chosen: Vec<Span> = targets
            .iter()
            .filter(|(target, end)| on_line(target.start) || on_line(*end))
            .map(|target| target.0)
            .collect();
        // Several parameters can share a line; the category's name then picks among them.
        let named = |target: &Span| category.is_some_and(|word| slice(*target).contains(&*word));
        if chosen.iter().any(named) {
            chosen.retain(named);
        }
        found.extend(chosen.into_iter().map(|target| Annotation { target, level, category }));
    }
    found.sort_by_key(|annotation| annotation.target);
    found
}

fn annotated_line(text: &str, comment: Span, later: &[Span]) -> Span {
    let start = text[..comment.start as usize].rfind('\n').map_or(0, |at| at + 1);
    if !text[start..comment.start as usize].trim().is_empty() {
        return Span { start: start as u32, end: comment.start };
    }
    let skip_space = |from: u32| text.len() - text[from as usize..].trim_start().len();
    let mut code = skip_space(comment.end);
    for next in later {
        if next.start as usize != code {
            break;
        }
        code = skip_space(next.end);
    }
    let end = text[code..].find('\n').map_or(text.len(), |length| code + length);
    Span { start: code as u32, end: end as u32 }
}

fn parse(comment: &str) -> Option<(Option<Name>, Option<Name>)> {
    let rest = comment.split_once("@pii")?.1;
    if rest.starts_with(|c: char| c.is_alphanumeric() || "_-.".contains(c)) {
        return None;
    }
    let inside = rest.trim_start().strip_prefix('(').and_then(|rest| rest.split_once(')'));
    let (mut level, mut category) = (None, None);
    for word in inside.map_or("", |(inside, _)| inside).split(',') {
        match word.trim_matches([' ', '\t', '"', '\'']) {
            "" => {}
            word if ["L1", "L2", "L3"].iter().any(|level| level.eq_ignore_ascii_case(word)) => {
                level = Some(Name::new(&word.to_ascii_uppercase()));
            }
            word => category = Some(Name::new(&word.to_lowercase())),
        }
    }
    Some((level, category))
}
