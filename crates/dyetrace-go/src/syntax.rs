//! Tree-sitter's tree, copied once into a flat one that is cheap to walk and of bounded depth.

use std::sync::LazyLock;

use dyetrace_ir::{Diagnostic, DiagnosticKind, Name, Span};
use tree_sitter::{Language, Parser, TreeCursor};

/// Lowering recurses as deep as the tree goes.
const MAX_DEPTH: usize = 1_000;

struct Grammar {
    language: Language,
    kinds: Vec<&'static str>,
    fields: Vec<&'static str>,
}

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    let language = Language::new(tree_sitter_go::LANGUAGE);
    let kept = |name: Option<&str>| Name::new(name.unwrap_or_default()).as_str();
    let kinds = (0..language.node_kind_count() as u16).map(|id| language.node_kind_for_id(id));
    let fields = (0..=language.field_count() as u16).map(|id| language.field_name_for_id(id));
    let (kinds, fields) = (kinds.map(kept).collect(), fields.map(kept).collect());
    Grammar { language, kinds, fields }
});

/// In preorder. The first entry stands for every node that is absent.
#[derive(Default)]
struct Entry {
    kind: &'static str,
    field: &'static str,
    span: Span,
    descendants: u32,
}

pub struct Tree<'t> {
    text: &'t str,
    entries: Vec<Entry>,
    pub comments: Vec<Span>,
}

/// A node, or the lack of one, which has no kind, text or children. Broken code may lack any.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree<'t>,
    index: u32,
}

pub fn parse(text: &str) -> (Tree<'_>, Vec<Diagnostic>) {
    let mut tree = Tree { text, entries: vec![Entry::default()], comments: Vec::new() };
    let mut parser = Parser::new();
    // The grammar wants a line end after some declarations.
    let ended = if text.ends_with('\n') { text.into() } else { format!("{text}\n") };
    let parsed =
        parser.set_language(&GRAMMAR.language).ok().and_then(|()| parser.parse(ended, None));
    let Some(parsed) = parsed else {
        let message = "the Go parser did not start".to_owned();
        return (tree, vec![Diagnostic { kind: DiagnosticKind::Internal, message, span: None }]);
    };
    let mut diagnostics = Vec::new();
    tree.copy(&mut parsed.walk(), &mut diagnostics);
    (tree, diagnostics)
}

fn report_once(found: &mut Vec<Diagnostic>, kind: DiagnosticKind, message: String, span: Span) {
    if found.iter().all(|each| each.kind != kind) {
        found.push(Diagnostic { kind, message, span: Some(span) });
    }
}

impl<'t> Tree<'t> {
    fn copy(&mut self, cursor: &mut TreeCursor<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let mut open = Vec::new();
        loop {
            if self.add(cursor, diagnostics) {
                let added = self.entries.len() - 1;
                if open.len() == MAX_DEPTH {
                    let message = format!("nested more than {MAX_DEPTH} levels deep");
                    report_once(
                        diagnostics,
                        DiagnosticKind::Limit,
                        message,
                        self.entries[added].span,
                    );
                } else if cursor.goto_first_child() {
                    open.push(added);
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = open.pop() else { return };
                self.entries[parent].descendants = (self.entries.len() - parent - 1) as u32;
                cursor.goto_parent();
            }
        }
    }

    /// False for a comment or punctuation, which get no entry.
    fn add(&mut self, cursor: &TreeCursor<'_>, diagnostics: &mut Vec<Diagnostic>) -> bool {
        let node = cursor.node();
        let [start, end] =
            [node.start_byte(), node.end_byte()].map(|at| at.min(self.text.len()) as u32);
        let span = Span { start, end };
        let kind = GRAMMAR.kinds.get(usize::from(node.kind_id())).copied().unwrap_or("ERROR");
        let field = cursor.field_id().and_then(|id| GRAMMAR.fields.get(usize::from(id.get())));
        let field = field.copied().unwrap_or_default();
        if node.is_missing() {
            report_once(
                diagnostics,
                DiagnosticKind::SyntaxError,
                format!("expected `{kind}`"),
                span,
            );
            return false;
        }
        match kind {
            "ERROR" => {
                report_once(diagnostics, DiagnosticKind::SyntaxError, "invalid syntax".into(), span)
            }
            "comment" => {
                self.comments.push(span);
                return false;
            }
            _ if node.is_named() || field == "operator" => {}
            _ => return false,
        }
        self.entries.push(Entry { kind, field, span, descendants: 0 });
        true
    }

    pub fn root(&'t self) -> Node<'t> {
        Node { tree: self, index: u32::from(self.entries.len() > 1) }
    }
}

impl<'t> Node<'t> {
    fn entry(self) -> &'t Entry {
        &self.tree.entries[self.index as usize]
    }

    fn at(self, index: u32) -> Self {
        Self { index, ..self }
    }

    fn after(self) -> u32 {
        self.index + self.entry().descendants + 1
    }

    /// Tells the nodes of a file apart.
    pub fn id(self) -> u32 {
        self.index
    }

    pub fn exists(self) -> bool {
        self.index != 0
    }

    pub fn kind(self) -> &'static str {
        self.entry().kind
    }

    pub fn span(self) -> Span {
        self.entry().span
    }

    pub fn text(self) -> &'t str {
        self.tree.text.get(self.span().start as usize..self.span().end as usize).unwrap_or_default()
    }

    pub fn contains(self, other: Self) -> bool {
        (self.index..self.after()).contains(&other.index)
    }

    /// Whether `:=` follows, so that the node lists new variables.
    pub fn is_before_definition(self) -> bool {
        let rest = self.tree.text.get(self.span().end as usize..).unwrap_or_default();
        rest.trim_start().starts_with(":=")
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let within = move |index| (index < self.after()).then(|| self.at(index));
        std::iter::successors(within(self.index + 1), move |child| within(child.after()))
    }

    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index + 1..self.after()).map(move |index| self.at(index))
    }

    /// The descendants outside function literals.
    pub fn own_code(self) -> impl Iterator<Item = Self> {
        let within = move |index| (index < self.after()).then(|| self.at(index));
        std::iter::successors(within(self.index + 1), move |node| {
            within(if node.kind() == "func_literal" { node.after() } else { node.index + 1 })
        })
    }

    pub fn child(self, position: usize) -> Self {
        self.children().nth(position).unwrap_or(self.at(0))
    }

    pub fn child_of_kind(self, kind: &str) -> Self {
        self.children().find(|child| child.kind() == kind).unwrap_or(self.at(0))
    }

    pub fn fields(self, name: &'static str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.entry().field == name)
    }

    pub fn field(self, name: &'static str) -> Self {
        self.fields(name).next().unwrap_or(self.at(0))
    }

    /// Without parentheses, and without the grammar's wrappers around one node.
    pub fn bare(mut self) -> Self {
        while matches!(
            self.kind(),
            "parenthesized_expression" | "parenthesized_type" | "literal_element" | "type_elem"
        ) {
            self = self.child(0);
        }
        self
    }

    /// The operand, if this applies the unary `operator`.
    pub fn operand_of(self, operator: &str) -> Option<Self> {
        match self.kind() {
            "unary_expression" if self.field("operator").kind() == operator => {
                Some(self.field("operand").bare())
            }
            "pointer_type" if operator == "*" => Some(self.child(0).bare()),
            _ => None,
        }
    }

    /// The two sides of `a.b`. The grammar often cannot tell a type from a value.
    pub fn selection(self) -> Option<(Self, Self)> {
        match self.kind() {
            "selector_expression" => Some((self.field("operand").bare(), self.field("field"))),
            "qualified_type" => Some((self.field("package"), self.field("name"))),
            _ => None,
        }
    }

    /// The two sides of `a[b]`.
    pub fn subscript(self) -> Option<(Self, Self)> {
        let (owner, index) = match self.kind() {
            "index_expression" => (self.field("operand"), self.field("index")),
            "generic_type" => (self.field("type"), self.field("type_arguments").child(0)),
            "type_instantiation_expression" => (self.child(0), self.child(1)),
            _ => return None,
        };
        Some((owner.bare(), index.bare()))
    }

    pub fn identifier(self) -> Option<&'t str> {
        matches!(self.kind(), "identifier" | "type_identifier" | "package_identifier")
            .then(|| self.text())
    }

    /// The last word of `a`, `a.b` or `a.b[c]`.
    pub fn last_name(self) -> &'t str {
        let named = self.subscript().map_or(self, |parts| parts.0);
        named.selection().map_or(named.identifier().unwrap_or_default(), |parts| parts.1.text())
    }
}
