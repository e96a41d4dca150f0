//! Blocks, statements and patterns.

use dyetrace_ir::Const;

use super::{Parsed, Parser};
use crate::ast::{
    Binding, Block, Expression, ExpressionKind, Pattern, Statement, Type, Word, is_capitalized,
};
use crate::lexer::Kind;

impl Parser<'_> {
    /// Whether more lines follow within one that is indented by `outer`.
    pub(super) fn continues_block(&mut self, outer: u32) -> bool {
        // A block may be closed by a full stop on a line of its own.
        while self.peek().indent > outer && self.eat(".") {}
        self.peek().indent > outer
    }

    pub(super) fn indented(&mut self, outer: u32) -> Block {
        let mut block = Vec::new();
        while self.continues_block(outer) {
            block.extend(self.recovering(Self::statement));
        }
        block
    }

    /// One statement on the same line, or an indented block.
    pub(super) fn body(&mut self, outer: u32) -> Parsed<Block> {
        if !self.peek().starts_line {
            Ok(vec![self.statement()?])
        } else if self.peek().indent > outer {
            Ok(self.indented(outer))
        } else {
            Err(self.expected("an indented block"))
        }
    }

    /// A body, with whichever of `,`, `then` and `:` lead to it.
    fn clause(&mut self, outer: u32) -> Parsed<Block> {
        self.eat_on_line(",");
        self.eat("then");
        self.eat_on_line(":");
        self.body(outer)
    }

    pub(super) fn statement(&mut self) -> Parsed<Statement> {
        self.nested(|parser| {
            let indent = parser.peek().indent;
            // `match.score` and `start = 1` speak of variables.
            let is_variable = parser.ahead(1).kind == Kind::Dot
                || parser.ahead(1).is("=") && !parser.ahead(2).is("(");
            if is_variable {
                parser.sentence(Self::assignment_or_expression)
            } else if parser.eat_any(&["if", "when"]) {
                parser.if_statement(indent)
            } else if parser.eat("match") {
                parser.match_statement(indent)
            } else if parser.eat("for each") {
                let variable = parser.word()?;
                parser.expect("in")?;
                let collection = parser.expression()?;
                Ok(Statement::ForEach { variable, collection, body: parser.clause(indent)? })
            } else if parser.eat("within scope") {
                Ok(Statement::Scope(parser.clause(indent)?))
            } else if parser.eat("workflow :") {
                Ok(Statement::Workflow(parser.workflow(indent)))
            } else {
                parser.sentence(Self::simple_statement)
            }
        })
    }

    fn sentence(&mut self, parse: fn(&mut Self) -> Parsed<Statement>) -> Parsed<Statement> {
        let statement = parse(self)?;
        self.end_sentence()?;
        Ok(statement)
    }

    fn simple_statement(&mut self) -> Parsed<Statement> {
        let start = self.peek().span;
        if self.eat("return") {
            let value = if self.at(".") {
                Expression { kind: ExpressionKind::Literal(Const::Null), span: start }
            } else {
                self.expression()?
            };
            return Ok(Statement::Return(value, self.span_from(start)));
        }
        if !self.is_word_on_line(1) && !self.at("let @") {
            return self.assignment_or_expression();
        }
        if self.eat("let") {
            let binding = self.binding()?;
            if !self.eat("=") {
                self.expect("be")?;
            }
            Ok(Statement::Let(binding, self.expression()?))
        } else if self.eat_any(&["define", "start"]) {
            let name = self.word()?;
            self.expect("as")?;
            self.eat("async");
            Ok(Statement::Let(Binding { name, declared: Type::default() }, self.expression()?))
        } else if self.eat("set") {
            self.skip_article();
            let target = self.path()?;
            self.expect("to")?;
            self.assignment(target)
        } else if self.eat("wait for") {
            // A task is taken to be its result from the start.
            self.word()?;
            while self.eat_any(&[", and", ",", "and"]) {
                self.word()?;
            }
            Ok(Statement::Scope(Vec::new()))
        } else {
            self.assignment_or_expression()
        }
    }

    fn assignment_or_expression(&mut self) -> Parsed<Statement> {
        let start = self.position;
        if let Ok(target) = self.path()
            && self.eat_on_line("=")
        {
            return self.assignment(target);
        }
        self.position = start;
        Ok(Statement::Evaluate(self.expression()?))
    }

    fn assignment(&mut self, mut target: Vec<Word>) -> Parsed<Statement> {
        let name = target.pop().ok_or_else(|| self.expected("a name"))?;
        let value = self.expression()?;
        let Some(first) = target.first() else {
            return Ok(Statement::Let(Binding { name, declared: Type::default() }, value));
        };
        let object = Expression { span: first.span, kind: ExpressionKind::Path(target) };
        Ok(Statement::SetField { object, field: name, value })
    }

    fn if_statement(&mut self, indent: u32) -> Parsed<Statement> {
        let mut arms = Vec::new();
        loop {
            arms.push((self.expression()?, self.clause(indent)?));
            if self.peek().indent < indent || !self.eat_any(&["otherwise", "else"]) {
                return Ok(Statement::If { arms, otherwise: Vec::new() });
            }
            if !self.eat_on_line("if") {
                return Ok(Statement::If { arms, otherwise: self.clause(indent)? });
            }
        }
    }

    fn match_statement(&mut self, indent: u32) -> Parsed<Statement> {
        let subject = self.expression()?;
        self.eat_on_line(":");
        if self.peek().indent <= indent {
            return Err(self.expected("an indented `When` or `Case`"));
        }
        let mut cases = Vec::new();
        while self.continues_block(indent) {
            cases.extend(self.recovering(Self::case));
        }
        Ok(Statement::Match { subject, cases })
    }

    fn case(&mut self) -> Parsed<(Pattern, Block)> {
        let indent = self.peek().indent;
        let pattern = if self.eat_any(&["when", "case"]) {
            self.pattern()?
        } else if self.peek().is_any(&["otherwise", "else"]) {
            Pattern::Bind(self.word()?)
        } else {
            return Err(self.expected("`When` or `Case`"));
        };
        Ok((pattern, self.clause(indent)?))
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        self.nested(|parser| {
            parser.eat("-");
            let first = parser.peek();
            if matches!(first.kind, Kind::Number | Kind::Text)
                || first.is_any(&["null", "none", "true", "false"])
            {
                parser.advance();
                return Ok(Pattern::Constant);
            }
            let path = parser.path()?;
            Ok(if parser.eat_on_line("(") {
                Pattern::Constructor(path, parser.list(")", Self::pattern)?)
            } else if parser.eat_on_line("of") {
                Pattern::Constructor(path, vec![parser.pattern()?])
            } else if path.len() > 1 || is_capitalized(first.text) {
                Pattern::Constant
            } else {
                Pattern::Bind(path[0])
            })
        })
    }
}
