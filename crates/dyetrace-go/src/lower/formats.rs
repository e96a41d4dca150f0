//! Calls with a literal format, whose verbs say how much of each argument shows.

use dyetrace_ir::{Argument, ArgumentKind, Const, Op, Operand, Span};

use super::Lowerer;
use crate::literals::constant;
use crate::syntax::{GoNode, Node};
use crate::verbs::{Piece, Shown, pieces};

/// The format at this position, if its verbs use exactly the arguments that follow.
fn format_at(given: &[Node<'_>], position: usize) -> Option<Vec<Piece>> {
    let Const::Str(format) = constant(*given.get(position)?)? else { return None };
    let pieces = pieces(&format);
    let used = pieces
        .iter()
        .map(|piece| if let Piece::Argument(index, _) = piece { index + 1 } else { 0 });
    let is_spread = given.iter().any(|argument| argument.kind() == "variadic_argument");
    (!is_spread && used.max()? == given.len() - position - 1).then_some(pieces)
}

impl<'t> Lowerer<'t> {
    /// `fmt.Sprintf`, as the concatenation that it is.
    pub(super) fn formatted_text(
        &mut self,
        callee: Node<'t>,
        given: &[Node<'t>],
        span: Span,
    ) -> Option<Operand> {
        let (package, name) = callee.selection()?;
        if name.text() != "Sprintf" || self.package(package)?.as_str() != "fmt" {
            return None;
        }
        let pieces = format_at(given, 0)?;
        let values: Vec<Operand> = given[1..].iter().map(|&each| self.expression(each)).collect();
        let parts = pieces.into_iter().map(|piece| match piece {
            Piece::Text(text) => self.text(&text),
            Piece::Argument(index, shown) => {
                self.shown(values[index], shown, given[index + 1].span())
            }
        });
        let parts = parts.collect();
        Some(self.code.value(Op::Format(parts), span))
    }

    /// By convention, the name of a function that formats ends in `f`, and its format comes first
    /// or after a writer, a context or a code. Only one that scans wants addresses.
    pub(super) fn apply_verbs(
        &mut self,
        callee: Node<'t>,
        given: &[Node<'t>],
        arguments: &mut [Argument],
    ) {
        let name = callee.last_name();
        if !name.ends_with('f') || name.ends_with("canf") || given.len() != arguments.len() {
            return;
        }
        let Some((position, pieces)) = (0..3).find_map(|at| Some((at, format_at(given, at)?)))
        else {
            return;
        };
        let mut views: Vec<Option<Shown>> = vec![None; given.len()];
        for piece in pieces {
            if let Piece::Argument(index, shown) = piece {
                let view = &mut views[position + 1 + index];
                *view = Some(if view.is_none_or(|earlier| earlier == shown) {
                    shown
                } else {
                    Shown::Text
                });
            }
        }
        for ((argument, node), view) in arguments.iter_mut().zip(given).zip(views) {
            if let (ArgumentKind::Positional, Some(shown)) = (argument.kind, view) {
                argument.value = self.shown(argument.value, shown, node.span());
            }
        }
    }

    fn shown(&mut self, value: Operand, shown: Shown, span: Span) -> Operand {
        match (shown, value) {
            (Shown::Nothing, _) => self.unknown(),
            (Shown::Text, _) | (_, Operand::Const(_)) => value,
            (Shown::Number, _) => self.call_builtin("<number>", &[value], span),
            (Shown::Fields, _) => self.call_builtin("<fields>", &[value], span),
        }
    }
}
