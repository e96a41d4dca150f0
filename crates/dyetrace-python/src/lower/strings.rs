//! String formatting. A literal template is taken apart, so that only what it shows flows.

use dyetrace_ir::{Access, Op, Operand, Span};
use ruff_python_ast::{self as ast, Expr, InterpolatedStringElement};

use super::Lowerer;
use crate::span_of;

impl<'a> Lowerer<'a> {
    pub(super) fn f_string(&mut self, string: &'a ast::ExprFString) -> Operand {
        let mut parts = Vec::new();
        for part in &string.value {
            match part {
                ast::FStringPart::Literal(text) => parts.push(self.text(text)),
                ast::FStringPart::FString(inner) => self.interpolate(&inner.elements, &mut parts),
            }
        }
        self.code.value(Op::Format(parts.into()), span_of(string))
    }

    pub(super) fn t_string(&mut self, string: &'a ast::ExprTString) -> Operand {
        let mut parts = Vec::new();
        string.value.iter().for_each(|part| self.interpolate(&part.elements, &mut parts));
        self.code.value(Op::Format(parts.into()), span_of(string))
    }

    fn interpolate(&mut self, elements: &'a [InterpolatedStringElement], parts: &mut Vec<Operand>) {
        for element in elements {
            match element {
                InterpolatedStringElement::Literal(text) => parts.push(self.text(text)),
                InterpolatedStringElement::Interpolation(hole) => {
                    let is_plain = hole.format_spec.is_none()
                        && hole.debug_text.is_none()
                        && hole.conversion.is_none();
                    if !is_plain {
                        // Padding and quotes make the text unknown from here on.
                        parts.push(self.unknown());
                    }
                    parts.push(self.expression(&hole.expression));
                    hole.format_spec
                        .iter()
                        .for_each(|spec| self.interpolate(&spec.elements, parts));
                }
            }
        }
    }

    /// `template % values`
    pub(super) fn percent_format(
        &mut self,
        template: &str,
        values: &'a Expr,
        span: Span,
    ) -> Operand {
        let values: Vec<Operand> = match values {
            Expr::Tuple(tuple) => tuple.elts.iter().map(|each| self.expression(each)).collect(),
            single => vec![self.expression(single)],
        };
        let (mut parts, mut unused, mut rest) = (Vec::new(), values.iter(), template);
        while let Some((before, after)) = rest.split_once('%') {
            parts.push(self.text(before));
            let named = after.strip_prefix('(').and_then(|inside| inside.split_once(')'));
            let spec = named.map_or(after, |named| named.1);
            let Some(end) = spec.find(|c: char| c.is_ascii_alphabetic() || c == '%') else { break };
            rest = &spec[end + 1..];
            if !matches!(&spec[..=end], "s" | "d") {
                parts.push(self.unknown());
            }
            match (named, values.first()) {
                _ if spec.starts_with('%') => {}
                (Some((key, _)), Some(&object)) => {
                    unused.next();
                    let key = self.text(key);
                    parts.push(
                        self.code.value(Op::Load { object, key, access: Access::Item }, span),
                    );
                }
                _ => parts.extend(unused.next()),
            }
        }
        parts.push(self.text(rest));
        parts.extend(unused);
        self.code.value(Op::Format(parts.into()), span)
    }

    /// `"literal".format(…)`, unless the call spreads a sequence or nests its fields.
    pub(super) fn str_format(&mut self, call: &'a ast::ExprCall) -> Option<Operand> {
        let method =
            call.func.as_attribute_expr().filter(|method| method.attr.as_str() == "format")?;
        let pieces = split_fields(method.value.as_string_literal_expr()?.value.to_str())?;
        if call.arguments.args.iter().any(Expr::is_starred_expr) {
            return None;
        }
        let span = span_of(call);
        let positional: Vec<Operand> =
            call.arguments.args.iter().map(|a| self.expression(a)).collect();
        let keywords = call.arguments.keywords.iter();
        let keywords: Vec<(Option<&str>, Operand)> =
            keywords.map(|each| (each.arg.as_deref(), self.expression(&each.value))).collect();

        let (mut parts, mut unnumbered) = (Vec::new(), positional.iter());
        for piece in pieces {
            let field = match piece {
                Piece::Text(text) => {
                    parts.push(self.text(text));
                    continue;
                }
                Piece::Field(field) => field,
            };
            let path = field.split([':', '!']).next().unwrap_or_default();
            if path != field {
                parts.push(self.unknown());
            }
            let mut steps = path.split(['.', '[']);
            let head = steps.next().unwrap_or_default();
            let mut values: Vec<Operand> = match head.parse::<usize>() {
                Ok(index) => positional.get(index).into_iter().copied().collect(),
                Err(_) if head.is_empty() => unnumbered.next().into_iter().copied().collect(),
                Err(_) => self.keyword_values(&keywords, head, span),
            };
            for step in steps {
                values.iter_mut().for_each(|value| *value = self.field_step(*value, step, span));
            }
            parts.extend(values);
        }
        Some(self.code.value(Op::Format(parts.into()), span))
    }

    fn keyword_values(
        &mut self,
        keywords: &[(Option<&str>, Operand)],
        name: &str,
        span: Span,
    ) -> Vec<Operand> {
        if let Some(given) = keywords.iter().find(|keyword| keyword.0 == Some(name)) {
            return vec![given.1];
        }
        let (key, access) = (self.text(name), Access::Item);
        let spread = keywords.iter().filter(|keyword| keyword.0.is_none());
        spread.map(|&(_, object)| self.code.value(Op::Load { object, key, access }, span)).collect()
    }

    /// One `.name` or `[key]` of a replacement field, without its opening character.
    fn field_step(&mut self, object: Operand, step: &str, span: Span) -> Operand {
        let Some(key) = step.strip_suffix(']') else { return self.attribute(object, step, span) };
        let key = match key.parse() {
            Ok(index) => self.int(index),
            Err(_) => self.text(key),
        };
        self.code.value(Op::Load { object, key, access: Access::Item }, span)
    }
}

enum Piece<'t> {
    Text(&'t str),
    Field(&'t str),
}

fn split_fields(mut template: &str) -> Option<Vec<Piece<'_>>> {
    let mut pieces = Vec::new();
    while let Some(at) = template.find(['{', '}']) {
        let (brace, after) = template[at..].split_at(1);
        if let Some(rest) = after.strip_prefix(brace) {
            pieces.push(Piece::Text(&template[..=at]));
            template = rest;
        } else {
            let (field, rest) = after.split_once('}').filter(|found| !found.0.contains('{'))?;
            pieces.extend([Piece::Text(&template[..at]), Piece::Field(field)]);
            template = rest;
        }
    }
    pieces.push(Piece::Text(template));
    Some(pieces)
}
