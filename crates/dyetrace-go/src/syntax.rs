//! The grammar, and questions that many of its nodes answer alike.

use std::sync::LazyLock;

pub use dyetrace_syntax::Node;
use dyetrace_syntax::{Grammar, Language};

pub static GRAMMAR: LazyLock<Grammar> =
    LazyLock::new(|| Grammar::new(Language::new(tree_sitter_go::LANGUAGE), &[]));

pub trait GoNode<'t>: Sized {
    /// Whether `:=` follows, so that the node lists new variables.
    fn precedes_definition(self) -> bool;

    /// The descendants outside function literals.
    fn own_code(self) -> impl Iterator<Item = Self>;

    /// Without parentheses, and without the grammar's wrappers around one node.
    fn bare(self) -> Self;

    /// The operand, if this applies the unary `operator`.
    fn operand_of(self, operator: &str) -> Option<Self>;

    /// The two sides of `a.b`. The grammar often cannot tell a type from a value.
    fn selection(self) -> Option<(Self, Self)>;

    /// The two sides of `a[b]`.
    fn subscript(self) -> Option<(Self, Self)>;

    fn identifier(self) -> Option<&'t str>;

    /// The last word of `a`, `a.b` or `a.b[c]`.
    fn last_name(self) -> &'t str;
}

impl<'t> GoNode<'t> for Node<'t> {
    fn precedes_definition(self) -> bool {
        self.text_after().trim_start().starts_with(":=")
    }

    fn own_code(self) -> impl Iterator<Item = Self> {
        self.descendants_where(|node| node.kind() != "func_literal")
    }

    fn bare(mut self) -> Self {
        while matches!(
            self.kind(),
            "parenthesized_expression" | "parenthesized_type" | "literal_element" | "type_elem"
        ) {
            self = self.child(0);
        }
        self
    }

    fn operand_of(self, operator: &str) -> Option<Self> {
        match self.kind() {
            "unary_expression" if self.field("operator").kind() == operator => {
                Some(self.field("operand").bare())
            }
            "pointer_type" if operator == "*" => Some(self.child(0).bare()),
            _ => None,
        }
    }

    fn selection(self) -> Option<(Self, Self)> {
        match self.kind() {
            "selector_expression" => Some((self.field("operand").bare(), self.field("field"))),
            "qualified_type" => Some((self.field("package"), self.field("name"))),
            _ => None,
        }
    }

    fn subscript(self) -> Option<(Self, Self)> {
        let (owner, index) = match self.kind() {
            "index_expression" => (self.field("operand"), self.field("index")),
            "generic_type" => (self.field("type"), self.field("type_arguments").child(0)),
            "type_instantiation_expression" => (self.child(0), self.child(1)),
            _ => return None,
        };
        Some((owner.bare(), index.bare()))
    }

    fn identifier(self) -> Option<&'t str> {
        matches!(self.kind(), "identifier" | "type_identifier" | "package_identifier")
            .then(|| self.text())
    }

    fn last_name(self) -> &'t str {
        let named = self.subscript().map_or(self, |parts| parts.0);
        named.selection().map_or(named.identifier().unwrap_or_default(), |parts| parts.1.text())
    }
}
