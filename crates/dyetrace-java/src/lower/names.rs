//! What a simple name means. Whatever the file does not declare or import is taken to be
//! inherited or, if it is written like a class, to be in the package.

use dyetrace_ir::{ClassIndex, Name, Operand, Span};
use dyetrace_syntax::Node;

use super::Lowerer;
use super::variables::Local;
use crate::imports::Path;
use crate::syntax::{Declared, is_capitalized, segments};

pub(super) enum Meaning<'t> {
    Local(Local),
    Field(ClassIndex, Declared<'t>),
    /// An inherited or generated field, or a constant of an enumeration.
    Member(ClassIndex),
    Global(Path),
}

impl<'t> Lowerer<'t> {
    pub(super) fn declared_meaning(&self, name: &str) -> Option<Meaning<'t>> {
        let local = self.locals.get(name);
        let mut within = self
            .outline
            .outward(self.class)
            .take_while(|&class| local.is_none_or(|local| local.class != Some(class)));
        let field = within.find_map(|class| {
            Some(Meaning::Field(class, *self.outline.classes[class].field(name)?))
        });
        field.or_else(|| local.cloned().map(Meaning::Local))
    }

    pub(super) fn meaning(&mut self, node: Node<'t>) -> Meaning<'t> {
        let name = node.text();
        if let Some(meaning) = self.declared_meaning(name) {
            return meaning;
        }
        let outline = self.outline;
        let generating =
            outline.outward(self.class).find(|&class| self.has_undeclared_field(class, name));
        if let Some(class) = generating {
            return Meaning::Global(vec![outline.classes[class].variable, Name::new(name)]);
        }
        if let Some(imported) = self.imports.get(name) {
            return Meaning::Global(imported.clone());
        }
        let is_constant =
            !name.contains(char::is_lowercase) && (name.contains('_') || name.starts_with("LOG"));
        if is_capitalized(name) && !is_constant
            || outline.visible_class(self.class, name, node).is_some()
        {
            return Meaning::Global(self.class_path(&[name], node));
        }
        match (self.heir(), self.imports.member_wildcards.first()) {
            (Some(class), None) => Meaning::Member(class),
            (Some(class), _) if !is_constant => Meaning::Member(class),
            (_, Some(owner)) => Meaning::Global([owner, &[Name::new(name)][..]].concat()),
            (None, None) => Meaning::Global(vec![Name::new(name)]),
        }
    }

    fn has_undeclared_field(&self, class: ClassIndex, name: &str) -> bool {
        let outline = &self.outline.classes[class];
        let is_it = |member: &Node<'t>| {
            member.kind() == "enum_constant" && member.field("name").text() == name
        };
        outline.declaration.kind() == "enum_declaration" && outline.members.iter().any(is_it)
            || name == "log" && super::lombok::logger_type(outline.declaration).is_some()
    }

    /// The enclosing class that is likeliest to inherit a member.
    pub(super) fn heir(&self) -> Option<ClassIndex> {
        let (classes, outward) = (&self.outline.classes, self.outline.outward(self.class));
        let mut extending = outward.clone().filter(|&class| !classes[class].bases().is_empty());
        let named = extending.clone().find(|&class| !classes[class].is_anonymous());
        named
            .or_else(|| extending.next())
            .or_else(|| { outward }.find(|&class| classes[class].interfaces().next().is_some()))
    }

    pub(super) fn read_name(&mut self, node: Node<'t>) -> Operand {
        let (name, span) = (Name::new(node.text()), node.span());
        let owner = match self.meaning(node) {
            Meaning::Local(local) => return self.read_local(&local, span),
            Meaning::Global(path) => return self.read_path(&path, span),
            Meaning::Field(class, field) => self.field_owner(class, &field, span),
            Meaning::Member(class) => self.instance_or_class(class, span),
        };
        self.attribute(owner, name, span)
    }

    pub(super) fn field_owner(
        &mut self,
        class: ClassIndex,
        field: &Declared<'t>,
        span: Span,
    ) -> Operand {
        if field.is_static() {
            self.own_class(class, span)
        } else {
            self.instance_or_class(class, span)
        }
    }

    pub(super) fn read_path(&mut self, path: &[Name], span: Span) -> Operand {
        let Some((&variable, members)) = path.split_first() else { return self.unknown() };
        let start = self.global(variable, span);
        members.iter().fold(start, |owner, &member| self.attribute(owner, member, span))
    }

    /// The class, if the expression names one with its package.
    pub(super) fn qualified_class(&mut self, node: Node<'t>) -> Option<Path> {
        if !is_capitalized(node.field("field").text()) {
            return None;
        }
        let words = segments(node);
        let (_, package) = words.split_last()?;
        let is_package = package.len() > 1
            && package.iter().all(|word| !word.contains(char::is_uppercase))
            && self.declared_meaning(package[0]).is_none();
        is_package.then(|| self.imports.qualified(&words))?
    }

    /// Whether the expression is a class's name rather than a value.
    pub(super) fn names_class(&self, node: Node<'t>) -> bool {
        let words = segments(node);
        let is_class_like = words.last().is_some_and(|last| {
            is_capitalized(last)
                && (last.contains(char::is_lowercase) || last.len() <= 4 && *last != "LOG")
        });
        node.kind().ends_with("_type") || is_class_like && self.declared_meaning(words[0]).is_none()
    }

    pub(super) fn class_in_file(&self, words: &[&str], user: Node<'t>) -> Option<ClassIndex> {
        let (first, rest) = words.split_first()?;
        let outer = self.outline.visible_class(self.class, first, user)?;
        rest.iter()
            .try_fold(outer, |outer, word| self.outline.member_class(Some(outer), word, user))
    }

    pub(super) fn class_path(&mut self, words: &[&str], user: Node<'t>) -> Path {
        let Some((first, rest)) = words.split_first() else { return Path::new() };
        let start = match (
            self.outline.visible_class(self.class, first, user),
            self.imports.get(first).cloned(),
        ) {
            (Some(class), _) => vec![self.outline.classes[class].variable],
            (None, Some(imported)) => imported,
            (None, None)
                if !is_capitalized(first)
                    && let Some(path) = self.imports.qualified(words) =>
            {
                return path;
            }
            (None, None) => vec![Name::new(first)],
        };
        start.into_iter().chain(rest.iter().map(|word| Name::new(word))).collect()
    }

    pub(super) fn class_value(&mut self, ty: Node<'t>) -> Operand {
        let path = self.class_path(&segments(ty), ty);
        self.read_path(&path, ty.span())
    }
}
