//! Operators: in words or symbols between their operands, or in front, as in `+(a, b)`.

use dyetrace_ir::BinaryOp::{
    Add, Divide, Equal, FloorDivide, Less, LessOrEqual, Multiply, Remainder, Subtract,
};

use super::{Parsed, Parser};
use crate::ast::Operator::{self, And, Negated, Or, Plain};
use crate::ast::{Expression, ExpressionKind};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Lowest,
    Or,
    And,
    Comparison,
    Sum,
    Product,
}

/// A spelling comes before those that it starts with. A comparison may also follow `is`.
const OPERATORS: [(&[&str], Operator, Precedence); 14] = [
    (&["or", "||"], Or, Precedence::Or),
    (&["and", "&&"], And, Precedence::And),
    (&["==", "=", "equals to", "equal to", "equals"], Plain(Equal), Precedence::Comparison),
    (&["!=", "not equal to", "not equals to"], Negated(Equal), Precedence::Comparison),
    (&["<=", "at most", "less than or equal to"], Plain(LessOrEqual), Precedence::Comparison),
    (&[">=", "at least", "greater than or equal to"], Negated(Less), Precedence::Comparison),
    (&["<", "less than", "under"], Plain(Less), Precedence::Comparison),
    (&[">", "greater than", "more than", "over"], Negated(LessOrEqual), Precedence::Comparison),
    (&["+", "plus"], Plain(Add), Precedence::Sum),
    (&["-", "minus"], Plain(Subtract), Precedence::Sum),
    (&["*", "times"], Plain(Multiply), Precedence::Product),
    (&["/", "divided by"], Plain(Divide), Precedence::Product),
    (&["integer divided by"], Plain(FloorDivide), Precedence::Product),
    (&["%", "modulo"], Plain(Remainder), Precedence::Product),
];

#[derive(Clone, Copy)]
pub(super) struct Spelled {
    operator: Operator,
    precedence: Precedence,
    tokens: usize,
}

impl Parser<'_> {
    pub(super) fn operator_ahead(&self, count: usize) -> Option<Spelled> {
        let has_is = self.ahead(count).is("is");
        let skipped = usize::from(has_is);
        let listed = OPERATORS.iter().find_map(|&(spellings, operator, precedence)| {
            let spelling = spellings.iter().find(|each| self.is_ahead(count + skipped, each))?;
            let tokens = skipped + spelling.split(' ').count();
            Some(Spelled { operator, precedence, tokens })
        });
        let precedence = Precedence::Comparison;
        match listed {
            _ if !has_is => listed,
            Some(found) if found.precedence == precedence => listed,
            _ if self.is_ahead(count, "is not") => {
                Some(Spelled { operator: Negated(Equal), precedence, tokens: 2 })
            }
            _ => Some(Spelled { operator: Plain(Equal), precedence, tokens: 1 }),
        }
    }

    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        self.operations(Precedence::Lowest)
    }

    /// Takes the operators that bind tighter than `floor`.
    fn operations(&mut self, floor: Precedence) -> Parsed<Expression> {
        self.nested(|parser| {
            let start = parser.peek().span;
            let (first, mut rest) = (parser.unary()?, Vec::new());
            while !parser.ends_expression()
                && let Some(found) = parser.operator_ahead(0)
                && found.precedence > floor
            {
                parser.position += found.tokens;
                rest.push((found.operator, parser.operations(found.precedence)?));
            }
            if rest.is_empty() {
                return Ok(first);
            }
            Ok(parser.finish(start, ExpressionKind::Operations(Box::new(first), rest)))
        })
    }

    /// After the full stop of a function's block, or before the `and` of the next field.
    fn ends_expression(&self) -> bool {
        self.previous().is(".") || self.is_in_fields && self.has_next_field()
    }

    fn unary(&mut self) -> Parsed<Expression> {
        let start = self.peek().span;
        let kind = if self.eat("not") {
            ExpressionKind::Not(Box::new(self.operations(Precedence::And)?))
        } else if self.eat("!") {
            ExpressionKind::Not(Box::new(self.operations(Precedence::Product)?))
        } else if let Some(found) = self.operator_ahead(0)
            && self.ahead(found.tokens).is("(")
            // `times(2, 3)` calls a function of that name.
            && (found.tokens > 1 || !self.peek().text.starts_with(char::is_alphabetic)
                || matches!(found.operator, And | Or))
        {
            self.position += found.tokens + 1;
            self.prefix_operation(found.operator)?
        } else if self.eat("-") {
            ExpressionKind::Negate(Box::new(self.operations(Precedence::Product)?))
        } else {
            return self.suffixed();
        };
        Ok(self.finish(start, kind))
    }

    fn prefix_operation(&mut self, operator: Operator) -> Parsed<ExpressionKind> {
        let mut operands = self.list(")", Self::expression)?.into_iter();
        let first = Box::new(operands.next().ok_or_else(|| self.expected("an operand"))?);
        Ok(match (operator, operands.len()) {
            (Plain(Subtract), 0) => ExpressionKind::Negate(first),
            _ => ExpressionKind::Operations(first, operands.map(|each| (operator, each)).collect()),
        })
    }
}
