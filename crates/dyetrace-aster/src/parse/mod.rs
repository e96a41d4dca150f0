//! A recursive-descent parser. After an error it goes on at the next line that is not nested in the
//! broken one.

mod annotations;
mod declarations;
mod expressions;
mod functions;
mod operators;
mod statements;
mod types;
mod workflows;

use dyetrace_ir::{Diagnostic, DiagnosticKind, Name, Span};

use crate::ast::{File, Word};
use crate::lexer::{Kind, Token};

/// Bounds the recursion here, in lowering, and in dropping the tree.
const MAX_DEPTH: u32 = 128;
const MAX_DIAGNOSTICS: usize = 20;

type Parsed<T> = Result<T, Diagnostic>;

pub fn parse(tokens: &[Token<'_>]) -> (File, Vec<Diagnostic>) {
    let mut parser =
        Parser { tokens, position: 0, depth: 0, is_in_fields: false, diagnostics: Vec::new() };
    let mut file = File::default();
    while parser.peek().kind != Kind::End {
        parser.recovering(|parser| parser.declaration(&mut file));
    }
    let mut diagnostics = parser.diagnostics;
    let others = diagnostics.split_off(diagnostics.len().min(MAX_DIAGNOSTICS));
    diagnostics.extend(others.first().map(|first| Diagnostic {
        message: format!("{} more errors from here on", others.len()),
        ..first.clone()
    }));
    (file, diagnostics)
}

struct Parser<'a> {
    tokens: &'a [Token<'a>],
    position: usize,
    depth: u32,
    /// Within `Type with …`, where `and` may lead to the next field.
    is_in_fields: bool,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    fn ahead(&self, count: usize) -> Token<'a> {
        self.tokens[(self.position + count).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.position += usize::from(token.kind != Kind::End);
        token
    }

    fn previous(&self) -> Token<'a> {
        self.tokens[self.position.saturating_sub(1)]
    }

    fn span_from(&self, start: Span) -> Span {
        Span { start: start.start, end: self.previous().span.end.max(start.end) }
    }

    /// `phrase` is words or symbols with spaces between.
    fn is_ahead(&self, count: usize, phrase: &str) -> bool {
        phrase.split(' ').enumerate().all(|(index, part)| self.ahead(count + index).is(part))
    }

    fn at(&self, phrase: &str) -> bool {
        self.is_ahead(0, phrase)
    }

    fn eat(&mut self, phrase: &str) -> bool {
        let is_here = self.at(phrase);
        if is_here {
            self.position += phrase.split(' ').count();
        }
        is_here
    }

    fn eat_any(&mut self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.eat(phrase))
    }

    fn eat_on_line(&mut self, phrase: &str) -> bool {
        !self.peek().starts_line && self.eat(phrase)
    }

    fn expect(&mut self, phrase: &str) -> Parsed<()> {
        if self.eat(phrase) { Ok(()) } else { Err(self.expected(&format!("`{phrase}`"))) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let token = self.peek();
        let found = match token.kind {
            Kind::End => "the end of the file".to_owned(),
            Kind::Text => "text".to_owned(),
            Kind::OpenText => "text without a closing quote".to_owned(),
            _ => format!("`{}`", token.text.chars().take(40).collect::<String>().escape_debug()),
        };
        Diagnostic {
            kind: DiagnosticKind::SyntaxError,
            message: format!("expected {what}, found {found}"),
            span: Some(token.span),
        }
    }

    fn is_word_on_line(&self, count: usize) -> bool {
        let token = self.ahead(count);
        token.kind == Kind::Word && !token.starts_line
    }

    fn word(&mut self) -> Parsed<Word> {
        if self.peek().kind != Kind::Word {
            return Err(self.expected("a name"));
        }
        let token = self.advance();
        Ok(Word { name: Name::new(token.text), span: token.span })
    }

    fn path(&mut self) -> Parsed<Vec<Word>> {
        let mut path = vec![self.word()?];
        while self.peek().kind == Kind::Dot {
            self.advance();
            path.push(self.word()?);
        }
        Ok(path)
    }

    /// Articles mean nothing, but `a` is also a common name. As a name, a keyword follows it.
    fn skip_article(&mut self) {
        const AFTER_NAMES: [&str; 13] = [
            "as",
            "be",
            "else",
            "given",
            "has",
            "in",
            "of",
            "otherwise",
            "produce",
            "set",
            "then",
            "to",
            "with",
        ];
        if self.peek().is_any(&["a", "an", "the"])
            && self.is_word_on_line(1)
            && !self.ahead(1).is_any(&AFTER_NAMES)
            && self.operator_ahead(1).is_none()
        {
            self.advance();
        }
    }

    /// Items with commas between, up to and including `close`.
    fn list<T>(&mut self, close: &str, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") {
                self.expect(close)?;
                break;
            }
        }
        Ok(items)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            return Err(Diagnostic {
                kind: DiagnosticKind::Limit,
                message: format!("nested more than {MAX_DEPTH} deep"),
                span: Some(self.peek().span),
            });
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Always moves on, so that a loop around it ends.
    fn recovering<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let (start, indent) = (self.position, self.peek().indent);
        let error = match parse(self) {
            Ok(parsed) => return Some(parsed),
            Err(error) => error,
        };
        self.diagnostics.push(error);
        if self.position == start {
            self.advance();
        }
        while !self.peek().starts_line || self.peek().indent > indent {
            self.advance();
        }
        None
    }

    /// The full stop may be left out where the line ends, or an inline `if` goes on.
    fn end_sentence(&mut self) -> Parsed<()> {
        if self.eat_on_line(".") || self.eat_on_line(":") {
            self.eat_on_line(":");
        } else if !self.peek().starts_line && !self.peek().is_any(&["else", "otherwise"]) {
            return Err(self.expected("`.`"));
        }
        Ok(())
    }
}
