//! Walking the flat tree.

use dyetrace_ir::Span;

use crate::{Entry, Tree};

/// A node, or the lack of one, which has no kind, text or children. Broken code may lack any.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(crate) tree: &'t Tree<'t>,
    pub(crate) index: u32,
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

    pub fn absent(self) -> Self {
        self.at(0)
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

    /// The rest of the file.
    pub fn text_after(self) -> &'t str {
        self.tree.text.get(self.span().end as usize..).unwrap_or_default()
    }

    pub fn contains(self, other: Self) -> bool {
        (self.index..self.after()).contains(&other.index)
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.descendants_where(|_| false)
    }

    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index + 1..self.after()).map(move |index| self.at(index))
    }

    /// The descendants, without those of a node that `enters` rejects.
    pub fn descendants_where(
        self,
        enters: impl Fn(Self) -> bool + Clone,
    ) -> impl Iterator<Item = Self> + Clone {
        let within = move |index| (index < self.after()).then(|| self.at(index));
        std::iter::successors(within(self.index + 1), move |&node| {
            within(if enters(node) { node.index + 1 } else { node.after() })
        })
    }

    pub fn child(self, position: usize) -> Self {
        self.children().nth(position).unwrap_or(self.absent())
    }

    pub fn last_child(self) -> Self {
        self.children().last().unwrap_or(self.absent())
    }

    pub fn child_of_kind(self, kind: &str) -> Self {
        self.children().find(|child| child.kind() == kind).unwrap_or(self.absent())
    }

    pub fn fields(self, name: &'static str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.entry().field == name)
    }

    pub fn field(self, name: &'static str) -> Self {
        self.fields(name).next().unwrap_or(self.absent())
    }
}
