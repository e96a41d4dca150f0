//! ```text
//! body      = statement (";" statement)*
//! statement = expr ("=" expr)?
//! expr      = (name | 'text' | integer) ("." name | "[" expr "]" | "(" arguments ")")*
//! argument  = ("*" | "**" | name "=")? expr
//! ```

use dyetrace_ir::{ArgumentKind, Const, Name, Parameter, ParameterKind};

use super::{CallArgument, Expr, Model, Primitive};

const MAX_BODY_LENGTH: usize = 2_000;
const MAX_DEPTH: u32 = 32;

type Parsed<T> = Result<T, String>;

pub(super) fn model(parameters: &[String], body: &str) -> Parsed<Model> {
    if body.len() > MAX_BODY_LENGTH {
        return Err(format!("a model's body may have at most {MAX_BODY_LENGTH} characters"));
    }
    let mut is_after_rest = false;
    let parameters = parameters.iter().map(|spelled| {
        let name = spelled.trim_start_matches('*');
        let kind = match spelled.len() - name.len() {
            0 if is_after_rest => ParameterKind::KeywordOnly,
            0 => ParameterKind::Ordinary,
            1 => ParameterKind::Rest,
            _ => ParameterKind::KeywordRest,
        };
        is_after_rest |= kind == ParameterKind::Rest;
        Parameter { name: Name::new(name), kind, declared: None, default: None }
    });
    let parameters: Vec<Parameter> = parameters.collect();
    let variables = parameters.iter().map(|parameter| parameter.name.as_str()).collect();
    let mut parser = Parser { rest: body, variables, depth: 0 };
    let mut body = vec![parser.statement()?];
    while parser.eat(";") {
        body.push(parser.statement()?);
    }
    if !parser.rest.trim().is_empty() {
        return Err(parser.expected("`;` or the end"));
    }
    Ok(Model { parameters, body, variable_count: parser.variables.len() })
}

struct Parser<'t> {
    rest: &'t str,
    variables: Vec<&'t str>,
    depth: u32,
}

impl<'t> Parser<'t> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expected(&self, what: &str) -> String {
        let found: String = self.rest.trim().chars().take(20).collect();
        format!("in the model's body, expected {what} at `{found}`")
    }

    fn expect(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn word(&mut self) -> Option<&'t str> {
        let text = self.rest.trim_start();
        let end =
            text.find(|c: char| !c.is_alphanumeric() && !"_-$".contains(c)).unwrap_or(text.len());
        self.rest = &text[end..];
        (end > 0).then_some(&text[..end])
    }

    /// Consumes `name =`, if that comes next.
    fn assigned_name(&mut self) -> Option<&'t str> {
        let start = self.rest;
        let name = self.word().filter(|_| self.eat("="));
        if name.is_none() {
            self.rest = start;
        }
        name
    }

    fn statement(&mut self) -> Parsed<Expr> {
        if let Some(name) = self.assigned_name() {
            let value = self.expr()?;
            self.variables.push(name);
            return Ok(Expr::Assign(
                Box::new(Expr::Variable(self.variables.len() - 1)),
                Box::new(value),
            ));
        }
        let expr = self.expr()?;
        if matches!(expr, Expr::Field(..) | Expr::Item(..)) && self.eat("=") {
            return Ok(Expr::Assign(Box::new(expr), Box::new(self.expr()?)));
        }
        Ok(expr)
    }

    fn expr(&mut self) -> Parsed<Expr> {
        let outer = self.depth;
        let mut expr = self.primary()?;
        loop {
            self.deepen()?;
            expr = if self.eat(".") {
                let field = self.word().ok_or_else(|| self.expected("a field name"))?;
                Expr::Field(Box::new(expr), Name::new(field))
            } else if self.eat("[") {
                let key = self.expr()?;
                self.expect("]")?;
                Expr::Item(Box::new(expr), Box::new(key))
            } else if self.eat("(") {
                Expr::Call(Box::new(expr), self.arguments()?)
            } else {
                self.depth = outer;
                return Ok(expr);
            };
        }
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            Err("the model's body is nested too deeply".to_owned())
        } else {
            Ok(())
        }
    }

    fn primary(&mut self) -> Parsed<Expr> {
        if self.eat("'") {
            let (text, rest) =
                self.rest.split_once('\'').ok_or_else(|| self.expected("a closing `'`"))?;
            self.rest = rest;
            return Ok(Expr::Const(Const::Str(Name::new(text))));
        }
        let word = self.word().ok_or_else(|| self.expected("an expression"))?;
        if let Some(index) = self.variables.iter().rposition(|&name| name == word) {
            if Primitive::named(word).is_some() && self.rest.trim_start().starts_with('(') {
                return Err(format!(
                    "in the model's body, `{word}` is both a variable and an operation"
                ));
            }
            return Ok(Expr::Variable(index));
        }
        if let Ok(number) = word.parse() {
            return Ok(Expr::Const(Const::Int(number)));
        }
        match (word, Primitive::named(word)) {
            ("self", _) => Ok(Expr::Receiver),
            ("null", _) => Ok(Expr::Const(Const::Null)),
            (_, None) => {
                Err(format!("in the model's body, `{word}` is no parameter, variable or operation"))
            }
            (_, Some((primitive, arity))) => {
                self.expect("(")?;
                self.deepen()?;
                let arguments = self.arguments()?;
                if !arity.contains(&arguments.len())
                    || arguments.iter().any(|a| a.kind != ArgumentKind::Positional)
                {
                    return Err(format!("in the model's body, `{word}` has the wrong arguments"));
                }
                Ok(Expr::Primitive(
                    primitive,
                    arguments.into_iter().map(|each| each.value).collect(),
                ))
            }
        }
    }

    /// Up to and including the closing parenthesis.
    fn arguments(&mut self) -> Parsed<Vec<CallArgument>> {
        let mut arguments = Vec::new();
        while !self.eat(")") {
            if !arguments.is_empty() {
                self.expect(",")?;
            }
            let kind = if self.eat("**") {
                ArgumentKind::SpreadKeywords
            } else if self.eat("*") {
                ArgumentKind::Spread
            } else {
                self.assigned_name()
                    .map_or(ArgumentKind::Positional, |name| ArgumentKind::Keyword(Name::new(name)))
            };
            arguments.push(CallArgument { kind, value: self.expr()? });
        }
        Ok(arguments)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(body: &str) -> Parsed<Model> {
        model(&["key".to_owned(), "*rest".to_owned()], body)
    }

    #[test]
    fn a_body_may_assign_and_call() {
        let parsed = parse("old = self[key]; self.last = key(old, *rest, to='a b'); old").unwrap();
        assert_eq!((parsed.body.len(), parsed.variable_count), (3, 3));
        assert!(matches!(parsed.body[2], Expr::Variable(2)));
    }

    #[test]
    fn mistakes_are_explained() {
        for (body, expected) in [
            ("kye", "`kye` is no parameter"),
            ("each(key, key)", "wrong arguments"),
            ("text = key; text(key)", "both a variable and an operation"),
            ("key[", "expected an expression"),
            ("key key", "expected `;` or the end"),
            (&"each(".repeat(100), "nested too deeply"),
        ] {
            assert!(parse(body).unwrap_err().contains(expected), "{body}");
        }
    }
}
