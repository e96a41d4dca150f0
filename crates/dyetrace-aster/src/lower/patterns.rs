//! `Match`, and the wrappers that it takes apart.

use dyetrace_ir::{Access, Const, Name, Op, Operand, Span, Var, name};

use super::Lowerer;
use crate::ast::{Block, Expression, Pattern, Word, Wrapper};

/// The variables that a case's bindings hide.
type Hidden = Vec<(Name, Option<Var>)>;

/// `Some` needs no field: an optional value is the value itself, or null.
fn field_of(wrapper: Wrapper) -> Option<Name> {
    match wrapper {
        Wrapper::Ok => Some(name!("ok")),
        Wrapper::Err => Some(name!("err")),
        Wrapper::Some => None,
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn wrap(&mut self, wrapper: Wrapper, value: Operand, span: Span) -> Operand {
        let Some(name) = field_of(wrapper) else { return value };
        let result = self.frame.code.value(Op::Record, span);
        self.set_field(result, Word { name, span }, value);
        result
    }

    pub(super) fn match_statement(
        &mut self,
        subject: &'a Expression,
        cases: &'a [(Pattern, Block)],
    ) {
        let (value, done) = (self.expression(subject), self.frame.code.new_block());
        for (pattern, body) in cases {
            let (next, mut hidden) = (self.frame.code.new_block(), Hidden::new());
            if !matches!(pattern, Pattern::Bind(_)) {
                self.either_way(next, subject.span);
            }
            self.bind_pattern(pattern, value, &mut hidden);
            self.block(body);
            for (name, variable) in hidden.into_iter().rev() {
                match variable {
                    Some(variable) => self.frame.locals.insert(name, variable),
                    None => self.frame.locals.remove(&name),
                };
            }
            self.frame.code.jump(done);
            self.frame.code.start(next);
        }
        self.frame.code.start(done);
    }

    fn bind_pattern(&mut self, pattern: &Pattern, value: Operand, hidden: &mut Hidden) {
        match pattern {
            Pattern::Constant => {}
            Pattern::Bind(word) => {
                hidden.push((word.name, self.frame.locals.remove(&word.name)));
                self.assign(*word, value);
            }
            Pattern::Constructor(path, parts) => self.take_apart(path, parts, value, hidden),
        }
    }

    fn take_apart(
        &mut self,
        path: &[Word],
        parts: &[Pattern],
        value: Operand,
        hidden: &mut Hidden,
    ) {
        let Some(&Word { name, span }) = path.last() else { return };
        if let (Some(wrapper), [part]) = (Wrapper::named(&name), parts) {
            let inside = field_of(wrapper).map_or(value, |field| self.field(value, field, span));
            return self.bind_pattern(part, inside, hidden);
        }
        let class = self.path(path);
        let object = self.frame.code.value(Op::Narrow { value, class, matching: true }, span);
        for (position, part) in (0..).zip(parts) {
            let key = self.constant(Const::Int(position));
            let span = if let Pattern::Bind(word) = part { word.span } else { span };
            let load = Op::Load { object, key, access: Access::Component };
            let component = self.frame.code.value(load, span);
            self.bind_pattern(part, component, hidden);
        }
    }
}
