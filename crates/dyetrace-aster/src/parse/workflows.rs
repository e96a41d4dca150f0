//! The steps of a `workflow:`.

use dyetrace_ir::Name;

use super::{Parsed, Parser};
use crate::ast::Step;
use crate::lexer::{Kind, unquote};

impl Parser<'_> {
    pub(super) fn workflow(&mut self, indent: u32) -> Vec<Step> {
        let mut steps = Vec::new();
        while self.continues_block(indent) {
            self.recovering(|parser| parser.workflow_part(&mut steps));
        }
        steps
    }

    fn workflow_part(&mut self, steps: &mut Vec<Step>) -> Parsed<()> {
        let indent = self.peek().indent;
        if self.eat("step") {
            let name = self.word()?;
            let dependencies = if self.eat("depends on") { self.step_names()? } else { Vec::new() };
            self.expect(":")?;
            let body = self.body(indent)?;
            steps.push(Step { name, dependencies, body, compensation: Vec::new() });
        } else if let Some(step) = steps.last_mut()
            && self.eat("compensate")
        {
            if self.is_word_on_line(0) {
                self.advance();
            }
            self.expect(":")?;
            step.compensation.extend(self.body(indent)?);
        } else if self.eat_any(&["retry :", "timeout :"]) {
            // These settings hold no data.
            while !self.peek().starts_line || self.peek().indent > indent {
                self.advance();
            }
        } else {
            return Err(self.expected("`step`, `retry` or `timeout`"));
        }
        Ok(())
    }

    fn step_names(&mut self) -> Parsed<Vec<Name>> {
        if self.eat("[") {
            return self.list("]", Self::step_name);
        }
        let mut names = vec![self.step_name()?];
        while self.eat_any(&[",", "and"]) {
            names.push(self.step_name()?);
        }
        Ok(names)
    }

    fn step_name(&mut self) -> Parsed<Name> {
        match self.peek().kind {
            Kind::Text => Ok(Name::new(&unquote(self.advance().text))),
            _ => Ok(self.word()?.name),
        }
    }
}
