//! A function from its parameters on, whether it has a name or not.

use super::{Parsed, Parser};
use crate::ast::{Function, Statement, Type};
use crate::lexer::{Kind, Token};

impl<'a> Parser<'a> {
    /// `start` is its first token.
    pub(super) fn function(&mut self, start: Token<'a>) -> Parsed<Function> {
        self.skip_type_parameters()?;
        self.eat(",");
        let has_parameters = self.eat_any(&["with", "given"])
            || self.is_word_on_line(0) && !self.peek().is_any(&["produce", "is"]);
        let parameters = if has_parameters { self.bindings()? } else { Vec::new() };
        self.eat(",");
        let has_result = self.eat("produce")
            && !self.peek().starts_line
            && !self.peek().is_any(&[":", ".", "with"]);
        let result = if has_result { self.declared_type()? } else { Type::default() };

        let mut markers = Vec::new();
        loop {
            if self.at("@") && !self.peek().starts_line {
                markers.extend(self.annotations()?.markers);
            } else if self.eat("it performs") || self.eat_on_line("with") {
                self.skip_effects();
            } else if !self.eat_on_line(".") && !self.eat_on_line(",") {
                break;
            }
        }
        let body = if self.eat(":") || self.eat_on_line("is") {
            self.body(start.indent)?
        } else if self.previous().is(".") {
            self.indented(start.indent)
        } else {
            return Err(self.expected("`:`"));
        };
        Ok(Function { span: self.span_from(start.span), markers, parameters, result, body })
    }

    /// Such as `io with Http and Sql` or `io [Http, Sql]`.
    fn skip_effects(&mut self) {
        while !self.peek().starts_line
            && (self.peek().kind == Kind::Word || self.peek().is_any(&["[", ",", "]"]))
        {
            self.advance();
        }
    }

    pub(super) fn starts_arrow_function(&self) -> bool {
        self.at("( ) =>")
            || self.at("(")
                && self.ahead(1).kind == Kind::Word
                && (self.ahead(2).is_any(&[":", ",", "as"]) || self.is_ahead(2, ") =>"))
    }

    /// `(x: Text) => x`
    pub(super) fn arrow_function(&mut self) -> Parsed<Function> {
        let start = self.advance().span;
        let parameters = self.list(")", Self::binding)?;
        self.expect("=>")?;
        let value = self.expression()?;
        let span = value.span;
        Ok(Function {
            span: self.span_from(start),
            markers: Vec::new(),
            parameters,
            result: Type::default(),
            body: vec![Statement::Return(value, span)],
        })
    }
}
