//! `@pii(L2, email)`, `@auth`, and any other annotation.

use dyetrace_ir::Name;

use super::{Parsed, Parser};
use crate::ast::Pii;
use crate::lexer::{Kind, Token, unquote};

/// How far to look for the end of annotations, so that looking stays cheap.
const MAX_LOOKAHEAD: usize = 96;

#[derive(Default)]
pub(super) struct Annotations {
    pub pii: Option<Pii>,
    pub markers: Vec<Name>,
}

impl Parser<'_> {
    pub(super) fn annotations(&mut self) -> Parsed<Annotations> {
        let mut found = Annotations::default();
        while self.eat("@") {
            let mut name = self.word()?.name.to_lowercase();
            while self.at("-") && self.peek().span.start == self.previous().span.end {
                self.advance();
                name.push('-');
                name.push_str(&self.word()?.name.to_lowercase());
            }
            let start = self.position;
            if self.eat_on_line("(") {
                self.skip_arguments()?;
            }
            match name.as_str() {
                "pii" => found.pii = Some(pii(&self.tokens[start..self.position])),
                _ => found.markers.push(Name::new(&name)),
            }
        }
        Ok(found)
    }

    fn skip_arguments(&mut self) -> Parsed<()> {
        while !self.eat(")") {
            if self.peek().kind == Kind::End || self.peek().is_any(&["(", "."]) {
                return Err(self.expected("`)`"));
            }
            self.advance();
        }
        Ok(())
    }

    /// Where the annotations end that start `count` tokens ahead.
    pub(super) fn past_annotations(&self, mut count: usize) -> usize {
        while self.ahead(count).is("@") && count < MAX_LOOKAHEAD {
            count += 2;
            if self.ahead(count).is("(") {
                let close = (count..MAX_LOOKAHEAD).find(|&at| self.ahead(at).is(")"));
                count = close.map_or(MAX_LOOKAHEAD, |close| close + 1);
            }
        }
        count
    }
}

fn pii(arguments: &[Token<'_>]) -> Pii {
    let mut pii = Pii { level: None, category: None };
    for argument in arguments.split(|token| token.is_any(&["(", ",", ")"])) {
        // What comes before `:` or `=` is the argument's name.
        let value = argument.rsplit(|token| token.is_any(&[":", "="])).next().unwrap_or_default();
        let spelled = |token: &Token<'_>| match token.kind {
            Kind::Text => unquote(token.text),
            _ => token.text.to_owned(),
        };
        match value.iter().map(spelled).collect::<String>().to_lowercase().as_str() {
            "" => {}
            level @ ("l1" | "l2" | "l3") => pii.level = Some(Name::new(&level.to_uppercase())),
            category => pii.category = Some(Name::new(category)),
        }
    }
    pii
}
