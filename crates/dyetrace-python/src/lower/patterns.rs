//! `match`.

use dyetrace_ir::{Access, BinaryOp, BlockId, Collection, Const, Op, Operand, Span};
use ruff_python_ast::{self as ast, Pattern, Singleton};

use super::Lowerer;
use crate::span_of;
use crate::types::head_name;

/// For these, `case str(x)` binds the subject itself.
const SELF_MATCHING: [&str; 11] = [
    "bool",
    "bytearray",
    "bytes",
    "dict",
    "float",
    "frozenset",
    "int",
    "list",
    "set",
    "str",
    "tuple",
];

impl<'a> Lowerer<'a> {
    pub(super) fn match_statement(&mut self, statement: &'a ast::StmtMatch) {
        let (subject, done) = (self.pinned(&statement.subject), self.code.new_block());
        for case in &statement.cases {
            let next = self.code.new_block();
            self.pattern(&case.pattern, subject, next);
            case.guard.iter().for_each(|guard| self.require(guard, next));
            self.statements(&case.body);
            self.code.jump(done);
            self.code.start(next);
        }
        self.code.start(done);
    }

    /// Continues, with the pattern's names bound, where it matches; else goes to `failed`.
    fn pattern(&mut self, pattern: &'a Pattern, subject: Operand, failed: BlockId) {
        let span = span_of(pattern);
        match pattern {
            Pattern::MatchValue(value) => {
                let value = self.expression(&value.value);
                self.test(Op::Binary(BinaryOp::Equal, subject, value), failed, span);
            }
            Pattern::MatchSingleton(singleton) => {
                let value = self.code.constant(match singleton.value {
                    Singleton::None => Const::Null,
                    truth => Const::Bool(truth == Singleton::True),
                });
                self.test(Op::Binary(BinaryOp::Identical, subject, value), failed, span);
            }
            Pattern::MatchSequence(sequence) => {
                self.may_fail(failed, span);
                let star = sequence.patterns.iter().position(Pattern::is_match_star);
                for (index, inner) in sequence.patterns.iter().enumerate() {
                    let part =
                        self.unpack(subject, index, star, sequence.patterns.len(), span_of(inner));
                    self.pattern(inner, part, failed);
                }
            }
            Pattern::MatchMapping(mapping) => self.mapping_pattern(mapping, subject, failed),
            Pattern::MatchClass(class) => self.class_pattern(class, subject, failed),
            Pattern::MatchStar(star) => self.capture(star.name.as_ref(), subject),
            Pattern::MatchAs(alias) => {
                alias.pattern.iter().for_each(|inner| self.pattern(inner, subject, failed));
                self.capture(alias.name.as_ref(), subject);
            }
            Pattern::MatchOr(either) => {
                let matched = self.code.new_block();
                for alternative in &either.patterns {
                    let next = self.code.new_block();
                    self.pattern(alternative, subject, next);
                    self.code.jump(matched);
                    self.code.start(next);
                }
                self.code.jump(failed);
                self.code.start(matched);
            }
        }
    }

    fn test(&mut self, test: Op, failed: BlockId, span: Span) {
        let condition = self.code.value(test, span);
        self.code.guard(condition, failed, span);
    }

    fn may_fail(&mut self, failed: BlockId, span: Span) {
        let either = self.unknown();
        self.code.guard(either, failed, span);
    }

    fn capture(&mut self, name: Option<&'a ast::Identifier>, value: Operand) {
        name.into_iter().for_each(|name| self.bind_name(name, value, span_of(name)));
    }

    fn mapping_pattern(
        &mut self,
        mapping: &'a ast::PatternMatchMapping,
        object: Operand,
        failed: BlockId,
    ) {
        let (span, access) = (span_of(mapping), Access::Item);
        self.may_fail(failed, span);
        let keys: Vec<Operand> = mapping.keys.iter().map(|key| self.expression(key)).collect();
        for (&key, inner) in keys.iter().zip(&mapping.patterns) {
            let value = self.code.value(Op::Load { object, key, access }, span_of(inner));
            self.pattern(inner, value, failed);
        }
        if mapping.rest.is_some() {
            let rest = self.code.value(Op::New(Collection::Map), span);
            self.code.effect(Op::Extend { collection: rest, source: object }, span);
            for key in keys {
                self.code.effect(Op::Delete { object: rest, key, access }, span);
            }
            self.capture(mapping.rest.as_ref(), rest);
        }
    }

    fn class_pattern(
        &mut self,
        pattern: &'a ast::PatternMatchClass,
        subject: Operand,
        failed: BlockId,
    ) {
        let (span, class) = (span_of(pattern), self.expression(&pattern.cls));
        self.test(Op::Binary(BinaryOp::InstanceOf, subject, class), failed, span);
        let object = self.code.value(Op::Narrow { value: subject, class, matching: true }, span);
        let matches_itself =
            head_name(&pattern.cls).is_some_and(|name| SELF_MATCHING.contains(&name));
        for (index, inner) in pattern.arguments.patterns.iter().enumerate() {
            let part = if matches_itself {
                object
            } else {
                let key = self.int(index as i64);
                self.code.value(Op::Load { object, key, access: Access::Component }, span_of(inner))
            };
            self.pattern(inner, part, failed);
        }
        for keyword in &pattern.arguments.keywords {
            let part = self.attribute(object, &keyword.attr, span_of(keyword));
            self.pattern(&keyword.pattern, part, failed);
        }
    }
}
