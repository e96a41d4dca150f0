//! Types, in words (`Map Text to list of Int`) or with brackets.

use dyetrace_ir::name;

use super::{Parsed, Parser};
use crate::ast::{Type, dotted, is_capitalized};
use crate::lexer::Kind;

const LOWER_CASE_TYPES: [&str; 9] =
    ["list", "map", "maybe", "option", "result", "text", "int", "float", "bool"];

impl Parser<'_> {
    pub(super) fn declared_type(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            let pii = parser.annotations()?.pii;
            parser.skip_article();
            let mut declared =
                if parser.eat("(") { parser.parenthesized_type() } else { parser.named_type() }?;
            declared.pii = declared.pii.or(pii);
            // A value that may be missing is followed like one that is there.
            while parser.eat("?") {}
            Ok(declared)
        })
    }

    fn parenthesized_type(&mut self) -> Parsed<Type> {
        let mut inside = self.list(")", Self::declared_type)?;
        if self.eat("->") {
            self.declared_type()?;
            return Ok(Type::default());
        }
        Ok(inside.pop().unwrap_or_default())
    }

    fn named_type(&mut self) -> Parsed<Type> {
        let first = self.peek();
        if first.kind != Kind::Word {
            return Err(self.expected("a type"));
        }
        let mut name = dotted(&self.path()?);
        let mut arguments = Vec::new();
        if self.eat_on_line("<") {
            arguments = self.list(">", Self::declared_type)?;
        } else if self.eat_on_line("[") {
            arguments = self.list("]", Self::declared_type)?;
        } else if self.eat_on_line("of") {
            arguments.push(self.declared_type()?);
            let takes_more = !first.is_any(&["list", "option", "maybe"]);
            while self.has_type_argument() && (takes_more || !self.at(",")) {
                self.advance();
                arguments.push(self.declared_type()?);
            }
        } else if first.is("maybe") && self.starts_type(0) {
            (name, arguments) = (name!("Maybe"), vec![self.declared_type()?]);
        } else if first.is("map") && self.starts_type(0) {
            arguments.push(self.declared_type()?);
            self.expect("to")?;
            arguments.push(self.declared_type()?);
        }
        Ok(Type { name: Some(name), arguments, pii: None })
    }

    /// `and` also leads to the next parameter, whose name has no capital.
    fn has_type_argument(&self) -> bool {
        self.peek().is_any(&["and", "or", "to", ","]) && self.starts_type(1)
    }

    fn starts_type(&self, count: usize) -> bool {
        let count = self.past_annotations(count);
        let is_binding = self.ahead(count + 1).is_any(&[":", "as", ",", "."]);
        self.is_word_on_line(count)
            && (is_capitalized(self.ahead(count).text)
                || self.ahead(count).is_any(&LOWER_CASE_TYPES) && !is_binding)
    }
}
