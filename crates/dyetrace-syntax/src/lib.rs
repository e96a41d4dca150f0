//! Tree-sitter's tree, copied once into a flat one that is cheap to walk and of bounded depth.
//!
//! Internal to dyetrace: no stability promise.

mod grammar;
mod node;

use dyetrace_ir::Span;

pub use grammar::Grammar;
pub use node::Node;
pub use tree_sitter::Language;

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

impl<'t> Tree<'t> {
    pub fn root(&'t self) -> Node<'t> {
        Node { tree: self, index: u32::from(self.entries.len() > 1) }
    }

    /// The letters and digits outside comments, which no formatter changes.
    pub fn essence(&self) -> String {
        let mut comments = self.comments.iter().peekable();
        let kept = self.text.char_indices().filter(|&(at, character)| {
            while comments.next_if(|comment| comment.end as usize <= at).is_some() {}
            character.is_alphanumeric()
                && comments.peek().is_none_or(|next| at < next.start as usize)
        });
        kept.map(|(_, character)| character).collect()
    }
}
