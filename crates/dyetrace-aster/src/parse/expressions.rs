//! Operands: literals, names, calls, collections and constructions.

use dyetrace_ir::{Const, Name, Span};

use super::{Parsed, Parser};
use crate::ast::{Expression, ExpressionKind, Suffix, Word, Wrapper, is_capitalized};
use crate::lexer::{Kind, unquote};

impl Parser<'_> {
    pub(super) fn finish(&self, start: Span, kind: ExpressionKind) -> Expression {
        Expression { kind, span: self.span_from(start) }
    }

    pub(super) fn suffixed(&mut self) -> Parsed<Expression> {
        self.skip_article();
        let start = self.peek().span;
        let base = self.operand()?;
        let mut suffixes = Vec::new();
        loop {
            let suffix = if self.peek().kind == Kind::Dot {
                self.advance();
                Suffix::Field(self.word()?)
            } else if self.eat_on_line("(") {
                Suffix::Call(self.list(")", Self::argument)?)
            } else if self.eat_on_line("[") {
                let index = self.expression()?;
                self.expect("]")?;
                Suffix::Index(index)
            } else {
                break;
            };
            suffixes.push((suffix, self.previous().span.end));
        }
        if suffixes.is_empty() {
            return Ok(base);
        }
        Ok(self.finish(start, ExpressionKind::Suffixed(Box::new(base), suffixes)))
    }

    fn argument(&mut self) -> Parsed<(Option<Word>, Expression)> {
        let mut keyword = None;
        if self.peek().kind == Kind::Word && self.ahead(1).is(":") {
            keyword = Some(self.word()?);
            self.advance();
        }
        Ok((keyword, self.expression()?))
    }

    fn operand(&mut self) -> Parsed<Expression> {
        let first = self.peek();
        let kind = if let Some(literal) = self.literal() {
            self.advance();
            ExpressionKind::Literal(literal)
        } else if self.starts_arrow_function() {
            ExpressionKind::Lambda(Box::new(self.arrow_function()?))
        } else if self.eat("(") {
            let inside = self.expression()?;
            self.expect(")")?;
            inside.kind
        } else if self.eat("[") {
            ExpressionKind::List(self.list("]", Self::expression)?)
        } else if self.eat("{") {
            ExpressionKind::Entries(self.list("}", Self::entry)?)
        } else if first.kind == Kind::Word {
            self.phrase()?
        } else {
            return Err(self.expected("an expression"));
        };
        Ok(self.finish(first.span, kind))
    }

    fn literal(&self) -> Option<Const> {
        let token = self.peek();
        match token.kind {
            Kind::Text => Some(Const::Str(Name::new(&unquote(token.text)))),
            Kind::Number => Some(token.text.parse().map_or(Const::Other, Const::Int)),
            _ if token.is_any(&["true", "false"]) => Some(Const::Bool(token.is("true"))),
            _ if token.is_any(&["null", "none"]) && !self.ahead(1).is("(") => Some(Const::Null),
            _ => None,
        }
    }

    /// `key: value`, or a variable that is both.
    fn entry(&mut self) -> Parsed<(Word, Expression)> {
        let token = self.peek();
        let key = match token.kind {
            Kind::Text => Word { name: Name::new(&unquote(self.advance().text)), span: token.span },
            _ => self.word()?,
        };
        if self.eat_any(&[":", "="]) {
            return Ok((key, self.expression()?));
        }
        Ok((key, Expression { kind: ExpressionKind::Path(vec![key]), span: key.span }))
    }

    /// An expression that starts with a word.
    fn phrase(&mut self) -> Parsed<ExpressionKind> {
        let (first, second) = (self.peek(), self.ahead(1));
        if let Some(wrapper) = Wrapper::named(first.text)
            && (second.is("of") || second.is("(") && is_capitalized(first.text))
        {
            self.position += 2;
            let is_unit = second.is("(") && self.at(")");
            let value = match is_unit {
                true => self.finish(first.span, ExpressionKind::Literal(Const::Null)),
                false => self.expression()?,
            };
            if second.is("(") {
                self.expect(")")?;
            }
            return Ok(ExpressionKind::Wrap(wrapper, Box::new(value)));
        }
        if first.is("function") && second.is_any(&["with", "given"])
            || self.at("function , produce")
        {
            self.advance();
            return Ok(ExpressionKind::Lambda(Box::new(self.function(first)?)));
        }
        if self.eat("if") {
            return self.conditional();
        }
        if first.is("await") && (second.is("(") || self.is_word_on_line(1)) {
            self.advance();
            return Ok(self.nested(Self::suffixed)?.kind);
        }
        if first.is("apply") && self.is_word_on_line(1) && self.operator_ahead(1).is_none() {
            self.advance();
            return self.application();
        }
        let path = self.path()?;
        if self.at("with") && !self.peek().starts_line {
            self.advance();
            return Ok(ExpressionKind::Construct(path, self.fields()?));
        }
        Ok(ExpressionKind::Path(path))
    }

    fn conditional(&mut self) -> Parsed<ExpressionKind> {
        let mut arms = Vec::new();
        loop {
            let condition = self.expression()?;
            self.eat(",");
            self.expect("then")?;
            arms.push((condition, self.expression()?));
            if !self.eat("otherwise") {
                self.expect("else")?;
            }
            if !self.eat("if") {
                let otherwise = Box::new(self.expression()?);
                return Ok(ExpressionKind::Conditional { arms, otherwise });
            }
        }
    }

    /// `apply f to x`, after its first word.
    fn application(&mut self) -> Parsed<ExpressionKind> {
        let start = self.peek();
        let path = self.path()?;
        let wrapper = Wrapper::named(start.text).filter(|_| is_capitalized(start.text));
        let callee = self.finish(start.span, ExpressionKind::Path(path));
        self.expect("to")?;
        let argument = self.expression()?;
        if let Some(wrapper) = wrapper {
            return Ok(ExpressionKind::Wrap(wrapper, Box::new(argument)));
        }
        let end = argument.span.end;
        let call = Suffix::Call(vec![(None, argument)]);
        Ok(ExpressionKind::Suffixed(Box::new(callee), vec![(call, end)]))
    }

    pub(super) fn has_next_field(&self) -> bool {
        self.peek().is_any(&[",", "and"])
            && self.ahead(1).kind == Kind::Word
            && (self.is_ahead(2, "set to") || self.is_ahead(2, "="))
    }

    fn fields(&mut self) -> Parsed<Vec<(Word, Expression)>> {
        let mut fields = Vec::new();
        loop {
            let name = self.word()?;
            // A policy's verdict puts text right after the name: `deny with message "…"`.
            if self.peek().kind != Kind::Text && !self.eat("=") {
                self.expect("set to")?;
            }
            let outer = std::mem::replace(&mut self.is_in_fields, true);
            let value = self.expression();
            self.is_in_fields = outer;
            fields.push((name, value?));
            if !self.has_next_field() {
                return Ok(fields);
            }
            self.advance();
        }
    }
}
