//! The classes of a file and their members, which code may use before they are declared.

use dyetrace_ir::{ClassIndex, Name};
use dyetrace_syntax::Node;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::syntax::{Declared, has_modifier};

pub struct Outline<'t> {
    pub classes: IndexVec<ClassIndex, ClassOutline<'t>>,
    by_declaration: FxHashMap<u32, ClassIndex>,
    /// With the class that each is within.
    by_name: FxHashMap<(Option<ClassIndex>, &'t str), Vec<ClassIndex>>,
}

pub struct ClassOutline<'t> {
    /// For an anonymous class, the expression or the constant that makes its instance.
    pub declaration: Node<'t>,
    body: Node<'t>,
    pub parent: Option<ClassIndex>,
    /// Qualified within the package.
    pub name: Name,
    /// The module's variable that holds it.
    pub variable: Name,
    /// Each instance belongs to an instance of the parent.
    pub is_inner: bool,
    pub members: Vec<Node<'t>>,
    pub fields: Vec<Declared<'t>>,
    field_numbers: FxHashMap<&'t str, usize>,
    methods: FxHashMap<&'t str, Vec<Node<'t>>>,
}

pub fn is_class_declaration(node: Node<'_>) -> bool {
    matches!(
        node.kind(),
        "class_declaration" | "interface_declaration" | "enum_declaration" | "record_declaration"
    )
}

/// The body of `new Map() {{ put(…); }}`, which only sets the object up.
pub fn is_mere_initializer(body: Node<'_>) -> bool {
    body.children().all(|member| member.kind() == "block")
}

fn class_body(node: Node<'_>) -> Option<Node<'_>> {
    match node.kind() {
        "object_creation_expression" | "enum_constant" => {
            Some(node.child_of_kind("class_body")).filter(|&body| !is_mere_initializer(body))
        }
        _ => is_class_declaration(node).then(|| node.field("body")),
    }
}

impl<'t> Outline<'t> {
    pub fn new(root: Node<'t>) -> Self {
        let mut outline = Self {
            classes: IndexVec::new(),
            by_declaration: FxHashMap::default(),
            by_name: FxHashMap::default(),
        };
        // A file may also be nothing but the members of a class.
        if root.child_of_kind("method_declaration").exists() {
            outline.add(root, root, None);
        }
        for (declaration, body) in
            root.descendants().filter_map(|node| Some((node, class_body(node)?)))
        {
            let latest = outline.classes.indices().next_back();
            let parent = outline
                .outward(latest)
                .find(|&each| outline.classes[each].body.contains(declaration));
            outline.add(declaration, body, parent);
        }
        outline
    }

    fn add(&mut self, declaration: Node<'t>, body: Node<'t>, parent: Option<ClassIndex>) {
        let index = self.classes.next_idx();
        let own = match declaration.kind() {
            "program" => "<main>".to_owned(),
            _ if is_class_declaration(declaration) => declaration.field("name").text().to_owned(),
            _ => format!("<anonymous{}>", index.index()),
        };
        let outer = parent.map(|parent| &self.classes[parent]);
        let is_member = outer.is_some_and(|outer| {
            !outer.is_interface()
                && outer.members.binary_search_by_key(&declaration.id(), |each| each.id()).is_ok()
        });
        let members = body.descendants_where(|node| node.kind() == "enum_body_declarations");
        let mut class = ClassOutline {
            declaration,
            body,
            parent,
            name: outer.map_or_else(|| Name::new(&own), |outer| outer.name.dot(&own)),
            variable: if parent.is_some() {
                Name::new(&own).variant(index.raw())
            } else {
                Name::new(&own)
            },
            is_inner: is_member
                && declaration.kind() == "class_declaration"
                && !has_modifier(declaration, "static"),
            members: members.collect(),
            fields: Declared::parameters(declaration.field("parameters")).collect(),
            field_numbers: FxHashMap::default(),
            methods: FxHashMap::default(),
        };
        for &member in &class.members {
            match member.kind() {
                "method_declaration" => {
                    class.methods.entry(member.field("name").text()).or_default().push(member)
                }
                _ => class.fields.extend(Declared::all_in(member)),
            }
        }
        class.field_numbers = class.fields.iter().map(|field| field.name.text()).zip(0..).collect();
        self.classes.push(class);
        self.by_declaration.insert(declaration.id(), index);
        if is_class_declaration(declaration) {
            self.by_name.entry((parent, declaration.field("name").text())).or_default().push(index);
        }
    }

    pub fn declared_by(&self, node: Node<'t>) -> Option<ClassIndex> {
        self.by_declaration.get(&node.id()).copied()
    }

    /// The class and those around it.
    pub fn outward(&self, class: Option<ClassIndex>) -> impl Iterator<Item = ClassIndex> + Clone {
        std::iter::successors(class, |&inner| self.classes[inner].parent)
    }

    /// Local classes of two methods may have one name. Then it is the latest before `user`.
    pub fn member_class(
        &self,
        owner: Option<ClassIndex>,
        name: &str,
        user: Node<'t>,
    ) -> Option<ClassIndex> {
        let namesakes = self.by_name.get(&(owner, name))?;
        let earlier =
            namesakes.iter().rfind(|&&each| self.classes[each].declaration.id() < user.id());
        earlier.or(namesakes.first()).copied()
    }

    pub fn visible_class(
        &self,
        from: Option<ClassIndex>,
        name: &str,
        user: Node<'t>,
    ) -> Option<ClassIndex> {
        let mut owners = self.outward(from).map(Some).chain([None]);
        owners.find_map(|owner| self.member_class(owner, name, user))
    }
}

impl<'t> ClassOutline<'t> {
    pub fn is_interface(&self) -> bool {
        self.declaration.kind() == "interface_declaration"
    }

    pub fn is_record(&self) -> bool {
        self.declaration.kind() == "record_declaration"
    }

    pub fn is_anonymous(&self) -> bool {
        matches!(self.declaration.kind(), "object_creation_expression" | "enum_constant")
    }

    pub fn field(&self, name: &str) -> Option<&Declared<'t>> {
        self.field_numbers.get(name).map(|&number| &self.fields[number])
    }

    pub fn instance_fields(&self) -> impl Iterator<Item = &Declared<'t>> + Clone {
        self.fields.iter().filter(|field| !field.is_static())
    }

    pub fn methods(&self, name: &str) -> &[Node<'t>] {
        self.methods.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn has_method(&self, name: &str, arity: usize) -> bool {
        self.methods(name).iter().any(|&method| parameter_count(method) == arity)
    }

    /// The types whose code it inherits.
    pub fn bases(&self) -> Vec<Node<'t>> {
        let declaration = self.declaration;
        match declaration.kind() {
            "object_creation_expression" => vec![declaration.field("type")],
            "interface_declaration" => {
                declaration.child_of_kind("extends_interfaces").child(0).children().collect()
            }
            _ => declaration.field("superclass").children().collect(),
        }
    }

    pub fn interfaces(&self) -> impl Iterator<Item = Node<'t>> {
        self.declaration.field("interfaces").child(0).children()
    }
}

pub fn parameter_count(function: Node<'_>) -> usize {
    Declared::parameters(function.field("parameters")).count()
}
