//! Runs a parser, and copies what it finds.

use std::borrow::Cow;

use dyetrace_ir::{Diagnostic, DiagnosticKind, Name, Span};
use tree_sitter::{Language, Parser, TreeCursor};

use crate::{Entry, Tree};

/// Lowering recurses as deep as the tree goes.
const MAX_DEPTH: usize = 1_000;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Branch,
    Leaf,
    Punctuation,
    Comment,
}

pub struct Grammar {
    language: Language,
    kinds: Vec<(&'static str, Role)>,
    fields: Vec<&'static str>,
}

impl Grammar {
    /// Nodes of the kinds in `leaves` are kept without children, even if they are mere keywords.
    pub fn new(language: Language, leaves: &[&str]) -> Self {
        let kept = |name: Option<&str>| Name::new(name.unwrap_or_default()).as_str();
        let kinds = (0..language.node_kind_count() as u16).map(|id| {
            let kind = kept(language.node_kind_for_id(id));
            let role = match kind {
                _ if leaves.contains(&kind) => Role::Leaf,
                _ if !language.node_kind_is_named(id) => Role::Punctuation,
                _ if kind.ends_with("comment") => Role::Comment,
                _ => Role::Branch,
            };
            (kind, role)
        });
        let fields = (0..=language.field_count() as u16).map(|id| language.field_name_for_id(id));
        let (kinds, fields) = (kinds.collect(), fields.map(kept).collect());
        Self { language, kinds, fields }
    }

    pub fn parse<'t>(&self, text: &'t str) -> (Tree<'t>, Vec<Diagnostic>) {
        let tree = Tree { text, entries: vec![Entry::default()], comments: Vec::new() };
        let mut copier = Copier { grammar: self, tree, diagnostics: Vec::new() };
        let mut parser = Parser::new();
        // A grammar may want a line end after the last declaration.
        let ended: Cow<'_, str> =
            if text.ends_with('\n') { text.into() } else { format!("{text}\n").into() };
        match parser.set_language(&self.language).ok().and_then(|()| parser.parse(&*ended, None)) {
            Some(parsed) => copier.copy(&mut parsed.walk()),
            None => copier.report_once(
                DiagnosticKind::Internal,
                "the parser did not start",
                Span::default(),
            ),
        }
        (copier.tree, copier.diagnostics)
    }
}

struct Copier<'g, 't> {
    grammar: &'g Grammar,
    tree: Tree<'t>,
    diagnostics: Vec<Diagnostic>,
}

impl Copier<'_, '_> {
    fn report_once(&mut self, kind: DiagnosticKind, message: &str, span: Span) {
        if self.diagnostics.iter().all(|each| each.kind != kind) {
            self.diagnostics.push(Diagnostic {
                kind,
                message: message.to_owned(),
                span: Some(span),
            });
        }
    }

    fn copy(&mut self, cursor: &mut TreeCursor<'_>) {
        let mut open = Vec::new();
        loop {
            if self.add(cursor) == Role::Branch {
                let added = self.tree.entries.len() - 1;
                if open.len() == MAX_DEPTH {
                    let message = format!("nested more than {MAX_DEPTH} levels deep");
                    self.report_once(
                        DiagnosticKind::Limit,
                        &message,
                        self.tree.entries[added].span,
                    );
                } else if cursor.goto_first_child() {
                    open.push(added);
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                let (Some(parent), entries) = (open.pop(), &mut self.tree.entries) else { return };
                entries[parent].descendants = (entries.len() - parent - 1) as u32;
                cursor.goto_parent();
            }
        }
    }

    fn add(&mut self, cursor: &TreeCursor<'_>) -> Role {
        let (node, grammar) = (cursor.node(), self.grammar);
        let [start, end] =
            [node.start_byte(), node.end_byte()].map(|at| at.min(self.tree.text.len()) as u32);
        let span = Span { start, end };
        let known = grammar.kinds.get(usize::from(node.kind_id())).copied();
        let (kind, role) = known.unwrap_or(("ERROR", Role::Branch));
        if node.is_missing() {
            self.report_once(DiagnosticKind::SyntaxError, &format!("expected `{kind}`"), span);
            return Role::Punctuation;
        }
        if known.is_none() {
            self.report_once(DiagnosticKind::SyntaxError, "invalid syntax", span);
        }
        let field = cursor.field_id().and_then(|id| grammar.fields.get(usize::from(id.get())));
        let field = field.copied().unwrap_or_default();
        match role {
            Role::Comment => self.tree.comments.push(span),
            Role::Punctuation if field != "operator" => {}
            _ => self.tree.entries.push(Entry { kind, field, span, descendants: 0 }),
        }
        role
    }
}
