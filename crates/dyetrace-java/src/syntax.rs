//! The grammar, and questions that many of its nodes answer alike.

use std::sync::LazyLock;

use dyetrace_syntax::{Grammar, Language, Node};

pub static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| {
    let leaves = ["string_literal", "static", "final", "transient"];
    Grammar::new(Language::new(tree_sitter_java::LANGUAGE), &leaves)
});

pub fn has_modifier(declaration: Node<'_>, keyword: &str) -> bool {
    declaration.child_of_kind("modifiers").child_of_kind(keyword).exists()
}

pub fn annotations(declaration: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    declaration
        .child_of_kind("modifiers")
        .children()
        .filter(|each| each.kind().ends_with("annotation"))
}

/// The annotation whose name is `name`, however far it is qualified.
pub fn annotation<'t>(declaration: Node<'t>, name: &str) -> Option<Node<'t>> {
    annotations(declaration).find(|each| {
        let qualifier = each.field("name").text().strip_suffix(name);
        qualifier.is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
    })
}

pub fn without_parentheses(mut expression: Node<'_>) -> Node<'_> {
    while expression.kind() == "parenthesized_expression" {
        expression = expression.child(0);
    }
    expression
}

/// The words of a dotted name, be it of a type or a value. Empty for anything else.
pub fn segments(node: Node<'_>) -> Vec<&str> {
    match node.kind() {
        "identifier" | "type_identifier" => vec![node.text()],
        "generic_type" => segments(node.child(0)),
        "annotated_type" => segments(node.last_child()),
        "scoped_identifier" | "scoped_type_identifier" | "field_access" => {
            let mut found = segments(node.child(0));
            found.extend((!found.is_empty()).then(|| node.last_child().text()));
            found
        }
        _ => Vec::new(),
    }
}

pub fn is_capitalized(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

/// A parameter, a field, a record's component or a local variable, as it is declared.
#[derive(Clone, Copy)]
pub struct Declared<'t> {
    /// The node that has the modifiers.
    pub declaration: Node<'t>,
    pub name: Node<'t>,
    pub ty: Node<'t>,
    /// Brackets follow the name.
    pub is_array: bool,
    pub value: Node<'t>,
}

impl<'t> Declared<'t> {
    pub fn new(declaration: Node<'t>, declarator: Node<'t>) -> Self {
        Self {
            declaration,
            name: declarator.field("name"),
            ty: declaration.field("type"),
            is_array: declarator.field("dimensions").exists(),
            value: declarator.field("value"),
        }
    }

    pub fn all_in(declaration: Node<'t>) -> impl Iterator<Item = Self> {
        declaration.fields("declarator").map(move |each| Self::new(declaration, each))
    }

    pub fn parameters(list: Node<'t>) -> impl Iterator<Item = Self> {
        let lone = Some(list).filter(|list| list.kind() == "identifier");
        lone.into_iter().chain(list.children()).filter_map(|each| match each.kind() {
            "formal_parameter" => Some(Self::new(each, each)),
            "identifier" => Some(Self { name: each, ..Self::new(each, each) }),
            "spread_parameter" => Some(Self {
                ty: each.children().find(|child| child.kind() != "modifiers")?,
                ..Self::new(each, each.last_child())
            }),
            _ => None,
        })
    }

    pub fn is_variadic(&self) -> bool {
        self.declaration.kind() == "spread_parameter"
    }

    pub fn is_static(&self) -> bool {
        self.declaration.kind() == "constant_declaration"
            || has_modifier(self.declaration, "static")
    }
}
