//! Splits text into tokens. Each knows its line's indentation, which is all the layout there is.

use dyetrace_ir::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    Text,
    /// Text whose closing quote is missing.
    OpenText,
    /// The `.` of `user.email`. The one that ends a sentence is a symbol.
    Dot,
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    pub indent: u32,
    pub starts_line: bool,
}

impl Token<'_> {
    /// Whether this is the symbol or, in any case, the word.
    pub fn is(&self, spelling: &str) -> bool {
        matches!(self.kind, Kind::Word | Kind::Symbol) && self.text.eq_ignore_ascii_case(spelling)
    }

    pub fn is_any(&self, spellings: &[&str]) -> bool {
        spellings.iter().any(|spelling| self.is(spelling))
    }
}

pub struct Lexed<'a> {
    /// The last is `End`.
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Span>,
}

const PAIRS: [&str; 8] = ["<=", ">=", "!=", "==", "=>", "->", "&&", "||"];
const QUOTES: [char; 3] = ['"', '“', '”'];

pub fn lex(text: &str) -> Lexed<'_> {
    let (mut tokens, mut comments) = (Vec::new(), Vec::new());
    let (mut at, mut indent, mut starts_line) = (0, 0, true);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let span = |length: usize| Span { start: at as u32, end: (at + length) as u32 };
        at += if first == '\n' {
            (indent, starts_line) = (0, true);
            1
        } else if first.is_whitespace() || first == '\u{feff}' {
            if starts_line && first != '\u{feff}' {
                indent += if first == '\t' { 2 } else { 1 };
            }
            first.len_utf8()
        } else if first == '#' || rest.starts_with("//") {
            let length = run(rest, |c| c != '\n' && c != '\r');
            comments.push(span(length));
            length
        } else {
            let (kind, length) = token(first, rest);
            tokens.push(Token {
                kind,
                text: &rest[..length],
                span: span(length),
                indent,
                starts_line,
            });
            starts_line = false;
            length
        };
    }
    let end = tokens.last().map_or(0, |last| last.span.end);
    let span = Span { start: end, end };
    tokens.push(Token { kind: Kind::End, text: "", span, indent: 0, starts_line: true });
    Lexed { tokens, comments }
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

fn starts_word(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn token(first: char, rest: &str) -> (Kind, usize) {
    match first {
        _ if starts_word(first) => (Kind::Word, run(rest, continues_word)),
        '0'..='9' => (Kind::Number, number_length(rest)),
        _ if QUOTES.contains(&first) => quoted(first, rest),
        '.' if rest[1..].starts_with(starts_word) => (Kind::Dot, 1),
        _ if PAIRS.iter().any(|pair| rest.starts_with(pair)) => (Kind::Symbol, 2),
        _ => (Kind::Symbol, first.len_utf8()),
    }
}

/// With any fraction, and a suffix such as the `L` of a long.
fn number_length(rest: &str) -> usize {
    let whole = run(rest, continues_word);
    match rest[whole..].strip_prefix('.') {
        Some(fraction) if fraction.starts_with(|c: char| c.is_ascii_digit()) => {
            whole + 1 + run(fraction, continues_word)
        }
        _ => whole,
    }
}

fn quoted(opening: char, rest: &str) -> (Kind, usize) {
    let mut is_escaped = false;
    for (at, c) in rest.char_indices().skip(1) {
        let closes = if opening == '"' { c == '"' } else { QUOTES.contains(&c) };
        if c == '\n' {
            return (Kind::OpenText, at);
        } else if closes && !is_escaped {
            return (Kind::Text, at + c.len_utf8());
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    (Kind::OpenText, rest.len())
}

/// The value of a `Text` token.
pub fn unquote(literal: &str) -> String {
    let mut inside = literal.chars();
    inside.next();
    inside.next_back();
    let mut value = String::new();
    while let Some(c) = inside.next() {
        value.push(match (c == '\\').then(|| inside.next()).flatten() {
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some(escaped) => escaped,
            None => c,
        });
    }
    value
}
