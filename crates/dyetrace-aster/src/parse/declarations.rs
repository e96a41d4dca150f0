//! What stands at the top of a file: its module, imports, types and functions.

use super::{Parsed, Parser};
use crate::ast::{Binding, File, Import, Record, Type, Word, dotted};
use crate::lexer::Kind;

impl Parser<'_> {
    pub(super) fn declaration(&mut self, file: &mut File) -> Parsed<()> {
        let start = self.peek();
        let annotations = self.annotations()?;
        if self.eat_any(&["to", "rule"]) {
            let name = self.word()?;
            let mut function = self.function(start)?;
            function.markers.extend(annotations.markers);
            function.result.pii = function.result.pii.or(annotations.pii);
            file.functions.push((name, function));
            return Ok(());
        }
        if self.eat_any(&["this module is", "module"]) {
            file.module = Some(dotted(&self.path()?));
        } else if self.eat("use") {
            file.imports.push(self.import()?);
        } else if self.eat_any(&["define", "type"]) {
            self.definition(file)?;
        } else {
            return Err(self.expected("`Module`, `Use`, `Define`, `Rule` or `To`"));
        }
        self.end_sentence()
    }

    fn import(&mut self) -> Parsed<Import> {
        let start = self.peek().span;
        let module = Word { name: dotted(&self.path()?), span: self.span_from(start) };
        if self.eat_on_line("version") {
            self.advance();
        }
        let alias = if self.eat_on_line("as") { Some(self.word()?.name) } else { None };
        Ok(Import { module, alias })
    }

    fn definition(&mut self, file: &mut File) -> Parsed<()> {
        self.skip_article();
        let name = self.word()?;
        self.skip_type_parameters()?;
        if self.eat("as one of") {
            self.eat(":");
            self.word()?;
            while self.eat_any(&[", or", ", and", ",", "or", "and"]) {
                self.word()?;
            }
            // A variant holds no data, so nothing need be known of the type.
            file.aliases.push((name.name, Type::default()));
        } else if self.eat_any(&["as", "="]) {
            file.aliases.push((name.name, self.declared_type()?));
        } else if self.eat_any(&["with", "has"]) {
            self.eat(":");
            file.records.push(Record { name, fields: self.bindings()? });
        } else {
            return Err(self.expected("`has`, `with` or `as`"));
        }
        Ok(())
    }

    pub(super) fn skip_type_parameters(&mut self) -> Parsed<()> {
        if self.eat_on_line("[") {
            self.list("]", Self::word)?;
        } else if self.eat_on_line("<") {
            self.list(">", Self::word)?;
        } else if self.eat_on_line("of") {
            self.word()?;
            while !self.ahead(1).is_any(&["produce", "given", "with"])
                && self.eat_any(&[",", "and"])
            {
                self.word()?;
            }
        }
        Ok(())
    }

    /// Fields or parameters, up to `produce`.
    pub(super) fn bindings(&mut self) -> Parsed<Vec<Binding>> {
        let mut bindings = vec![self.binding()?];
        while !self.at(", produce") && !self.at(", :") && self.eat_any(&[", and", ",", "and"]) {
            bindings.push(self.binding()?);
        }
        Ok(bindings)
    }

    pub(super) fn binding(&mut self) -> Parsed<Binding> {
        let before = self.annotations()?;
        self.skip_article();
        let name = self.word()?;
        // A `:` that no type follows opens the function's body.
        let is_typed = self.at("as") || self.at(":") && self.starts_type_after_colon();
        let mut declared = Type::default();
        if is_typed {
            self.advance();
            declared = self.declared_type()?;
        }
        declared.pii = declared.pii.or(before.pii);
        self.skip_constraints()?;
        Ok(Binding { name, declared })
    }

    fn starts_type_after_colon(&self) -> bool {
        !self.ahead(1).starts_line && !self.ahead(1).is_any(&["return", "let", "if", "match"])
    }

    fn skip_constraints(&mut self) -> Parsed<()> {
        while !self.peek().starts_line {
            if self.eat("between") {
                self.skip_literal()?;
                self.expect("and")?;
                self.skip_literal()?;
            } else if self.eat_any(&[
                "at least",
                "at most",
                "matching pattern",
                "matching",
                "pattern",
            ]) {
                self.skip_literal()?;
            } else if !self.eat_any(&["required", "optional"]) {
                break;
            }
        }
        Ok(())
    }

    fn skip_literal(&mut self) -> Parsed<()> {
        self.eat("-");
        if !matches!(self.peek().kind, Kind::Number | Kind::Text) {
            return Err(self.expected("a number or text"));
        }
        self.advance();
        Ok(())
    }
}
