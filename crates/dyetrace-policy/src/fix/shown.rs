//! Takes a logging call apart into the expressions whose values it shows.

use dyetrace_ir::{
    Argument, ArgumentKind, BinaryOp, Callee, Const, Function, InstrId, Name, Op, Operand,
    SourceFile, Span, Var,
};

use super::contains;

/// Calls that only put their arguments into text.
const FORMATTERS: [&str; 4] = ["format", "formatted", "Sprintf", "Sprint"];
/// How the calls begin that make a logger's typed field, which needs its type and not a mask's.
const FIELD_MAKERS: [&str; 2] = ["zap.", "slog."];
/// Keywords of a logger that must not be text.
const STRUCTURED: [&str; 2] = ["extra", "exc_info"];

pub(super) struct Shown {
    pub form: Form,
    pub definition: InstrId,
    /// The field of an object literal that it is the value of.
    pub key: Option<Name>,
}

pub(super) enum Form {
    /// The IR does not keep where a local variable is read.
    Variable(Name),
    Expression(Span),
}

/// `None` if some part could not be replaced by text.
pub(super) fn shown(file: &SourceFile, function: &Function, call: InstrId) -> Option<Vec<Shown>> {
    let Op::Call(_, arguments) = &function.instrs[call].op else { return None };
    let mut walk = Walk { function, call: function.instrs[call].span, pending: Vec::new() };
    walk.arguments(arguments)?;
    let (mut shown, mut seen) = (Vec::new(), Vec::new());
    while let Some((operand, key)) = walk.pending.pop() {
        let Operand::Var(var) = operand else { continue };
        let definition = (*function.definitions.get(var)?)?;
        let instr = &function.instrs[definition];
        if !contains(walk.call, instr.span) {
            shown.push(Shown { form: Form::Variable(function.variables[var]?), definition, key });
        } else if !seen.contains(&var) {
            seen.push(var);
            let makes_field =
                FIELD_MAKERS.iter().any(|start| file.slice(instr.span).starts_with(start));
            if makes_field && let Op::Call(_, arguments) = &instr.op {
                walk.arguments(arguments)?;
            } else if !walk.opens(var, &instr.op)? {
                shown.push(Shown { form: Form::Expression(instr.span), definition, key });
            }
        }
    }
    Some(shown)
}

struct Walk<'f> {
    function: &'f Function,
    call: Span,
    pending: Vec<(Operand, Option<Name>)>,
}

impl Walk<'_> {
    fn arguments(&mut self, arguments: &[Argument]) -> Option<()> {
        for &Argument { kind, value } in arguments {
            match kind {
                ArgumentKind::Spread | ArgumentKind::SpreadKeywords => return None,
                ArgumentKind::Keyword(name) if STRUCTURED.contains(&name.as_str()) => {
                    let is_literal = |op: &Op| matches!(op, Op::New(_));
                    let is_named = matches!(value, Operand::Var(var) if self.function.variables[var].is_some());
                    if !is_named && self.function.origin(value).is_some_and(is_literal) {
                        self.pending.push((value, None));
                    }
                }
                ArgumentKind::Keyword(name) if name.starts_with('<') => {}
                _ => self.pending.push((value, None)),
            }
        }
        Some(())
    }

    /// Whether the value is only made of parts, which are then pending.
    fn opens(&mut self, var: Var, op: &Op) -> Option<bool> {
        match op {
            Op::Format(parts) => self.pending.extend(parts.iter().map(|&part| (part, None))),
            &Op::Binary(BinaryOp::Add | BinaryOp::Remainder, left, right) => {
                self.pending.extend([(left, None), (right, None)]);
            }
            Op::Call(callee, arguments) if self.is_formatter(*callee) => {
                self.arguments(arguments)?
            }
            Op::New(_) | Op::Record => self.contents(Operand::Var(var)),
            _ => return Some(false),
        }
        Some(true)
    }

    /// The `format` of a variable may be a date's, or anything's.
    fn is_formatter(&self, callee: Callee) -> bool {
        let Callee::Method { name, receiver, .. } = callee else { return false };
        let is_variable =
            matches!(receiver, Operand::Var(var) if self.function.variables[var].is_some());
        FORMATTERS.contains(&name.as_written().as_str()) && !is_variable
    }

    fn contents(&mut self, whole: Operand) {
        for instr in self.function.instrs.iter().filter(|instr| contains(self.call, instr.span)) {
            match instr.op {
                Op::Store { object, key, value, .. } if object == whole => {
                    let key = match self.function.constant(key) {
                        Some(Const::Str(name)) => Some(name),
                        _ => None,
                    };
                    self.pending.push((value, key));
                }
                Op::Append { collection, value } if collection == whole => {
                    self.pending.push((value, None));
                }
                _ => {}
            }
        }
    }
}
