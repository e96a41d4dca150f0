//! Calls and conversions, which look alike.

use dyetrace_ir::{Argument, ArgumentKind, Callee, Name, Op, Operand, Span};

use super::{Lowerer, positional};
use crate::syntax::{GoNode, Node};
use crate::types::Type;

/// The callee and the arguments, also of what the grammar took for a conversion.
pub(super) fn call_syntax(node: Node<'_>) -> (Node<'_>, Vec<Node<'_>>) {
    match node.kind() {
        "call_expression" => {
            (node.field("function").bare(), node.field("arguments").children().collect())
        }
        _ => (node.field("type").bare(), vec![node.field("operand")]),
    }
}

impl<'t> Lowerer<'t> {
    pub(super) fn call(&mut self, node: Node<'t>) -> Operand {
        let ((callee, given), span) = (call_syntax(node), node.span());
        if let ([source], true) = (&given[..], self.is_type(callee)) {
            return self.conversion(callee, *source, node);
        }
        if let Some(result) =
            self.builtin(callee, &given, span).or_else(|| self.formatted_text(callee, &given, span))
        {
            return result;
        }
        if let Some(result) = self.rooted_path(callee, &given, span) {
            return result;
        }
        let (target, arguments) = self.call_parts(node);
        if callee.last_name() == "Wait" {
            self.wait();
        }
        self.code.value(Op::Call(target, arguments.into()), span)
    }

    /// `Clean("/" + name)` is `Join("/", name)`, in which a rule can see the root.
    fn rooted_path(&mut self, callee: Node<'t>, given: &[Node<'t>], span: Span) -> Option<Operand> {
        let ((package, name), &[path]) = (callee.selection()?, given) else { return None };
        let is_rooted =
            path.field("operator").kind() == "+" && path.field("left").text() == r#""/""#;
        if !is_rooted
            || name.text() != "Clean"
            || !matches!(self.package(package)?.as_str(), "path" | "path/filepath")
        {
            return None;
        }
        let (package, root) = (self.expression(package), self.text("/"));
        let (join, rest) =
            (self.attribute(package, "Join", span), self.expression(path.field("right")));
        Some(self.call_value(join, &[root, rest], span))
    }

    pub(super) fn call_parts(&mut self, node: Node<'t>) -> (Callee, Vec<Argument>) {
        let (function, given) = call_syntax(node);
        let bracketed = node.field("type_arguments").child(0).bare();
        let subscript =
            function.subscript().or(bracketed.exists().then_some((function, bracketed)));
        let callee = match subscript {
            Some((table, index)) if self.is_table(table, index) => {
                Callee::Value(self.subscript(table, index, function.span()))
            }
            Some((generic, _)) => self.callee(generic),
            None => self.callee(function),
        };
        let mut arguments = self.arguments(&given);
        self.apply_verbs(function, &given, &mut arguments);
        (callee, arguments)
    }

    /// In `a[b](…)`, whether `a` is a collection of functions rather than a generic one.
    fn is_table(&self, owner: Node<'t>, index: Node<'t>) -> bool {
        let is_variable = |node: Node<'t>| {
            let start = node.selection().map_or(node, |parts| parts.0);
            self.locals.get(start).is_some() || self.outline.variables.contains_key(start.text())
        };
        let is_global = owner.selection().is_none_or(|parts| self.package(parts.0).is_some());
        let may_be_type =
            self.is_type(index) || !index.last_name().is_empty() || index.operand_of("*").is_some();
        !is_global || !may_be_type || is_variable(owner) || is_variable(index)
    }

    fn callee(&mut self, function: Node<'t>) -> Callee {
        match function.selection() {
            Some((owner, name)) if self.package(owner).is_none() => Callee::Method {
                receiver: self.owner(owner),
                name: Name::new(name.text()),
                after: None,
            },
            _ => Callee::Value(self.expression(function)),
        }
    }

    pub(super) fn arguments(&mut self, given: &[Node<'t>]) -> Vec<Argument> {
        if let [only] = *given
            && let count @ 2.. = self.results_of(only).len()
        {
            return self
                .several_values(count, only, true)
                .into_iter()
                .map(|each| positional(each.0))
                .collect();
        }
        let argument = |&node: &Node<'t>| match node.operand_of("&") {
            Some(place) => positional(self.lend(place)),
            None if node.kind() == "variadic_argument" => {
                Argument { kind: ArgumentKind::Spread, value: self.expression(node.child(0)) }
            }
            None => positional(self.expression(node)),
        };
        given.iter().map(argument).collect()
    }

    fn conversion(&mut self, target: Node<'t>, source: Node<'t>, node: Node<'t>) -> Operand {
        // Guards on paths are told apart by the text that they look for.
        if target.text() == "string"
            && matches!(source.text(), "os.PathSeparator" | "filepath.Separator")
        {
            return self.text("/");
        }
        let (mut value, span) = (self.expression(source), node.span());
        let from = self.type_of(source);
        if let (Type::Defined(_), Type::Text | Type::Function(_)) =
            (from, self.outline.underlying(from))
        {
            value = self.cell_content(value, span);
        }
        match self.outline.resolve(target) {
            Type::Text
                if target.text() == "string" && !matches!(from, Type::Number | Type::Character) =>
            {
                self.code.value(Op::Format([value].into()), span)
            }
            ty => self.convert(value, ty, span),
        }
    }
}
