//! What a file declares, gathered before any of its code is lowered.

use dyetrace_ir::ClassIndex;
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::imports::Imports;
use crate::syntax::{GoNode, Node};
use crate::types::{Type, predeclared};

pub struct Outline<'t> {
    pub imports: Imports<'t>,
    /// At the top level, in order: functions, methods and the specifications of the rest.
    pub declarations: Vec<Node<'t>>,
    pub functions: FxHashMap<&'t str, Node<'t>>,
    /// Variables and constants, each with its specification.
    pub variables: FxHashMap<&'t str, Node<'t>>,
    /// The definition of each type that becomes a class, and its name if it has one.
    pub classes: IndexVec<ClassIndex, (Node<'t>, Option<&'t str>)>,
    class_of_definition: FxHashMap<u32, ClassIndex>,
    types: FxHashMap<&'t str, Vec<TypeName<'t>>>,
    /// The types that have methods in this file.
    receivers: FxHashSet<&'t str>,
}

#[derive(Clone, Copy)]
pub struct TypeName<'t> {
    scope: Node<'t>,
    /// `None` for a type parameter.
    pub definition: Option<Node<'t>>,
}

/// The type that a method belongs to, without its `*`.
pub fn receiver_type(method: Node<'_>) -> Node<'_> {
    let declared = method.field("receiver").child(0).field("type").bare();
    declared.operand_of("*").unwrap_or(declared)
}

impl<'t> Outline<'t> {
    pub fn new(root: Node<'t>) -> Self {
        let mut outline = Self {
            imports: Imports::new(root),
            declarations: Vec::new(),
            functions: FxHashMap::default(),
            variables: FxHashMap::default(),
            classes: IndexVec::new(),
            class_of_definition: FxHashMap::default(),
            types: FxHashMap::default(),
            receivers: FxHashSet::default(),
        };
        outline.add_declarations(root);
        outline.add_types(root, root);
        outline
    }

    fn add_declarations(&mut self, parent: Node<'t>) {
        for node in parent.children() {
            match node.kind() {
                "function_declaration" => {
                    _ = self.functions.insert(node.field("name").text(), node)
                }
                "method_declaration" => _ = self.receivers.insert(receiver_type(node).last_name()),
                "var_declaration" | "const_declaration" => {
                    for spec in node.own_code().filter(|each| each.kind().ends_with("_spec")) {
                        self.variables.extend(spec.fields("name").map(|name| (name.text(), spec)));
                    }
                }
                "type_spec" | "type_alias" => {}
                // Past a syntax error, declarations may be found at any depth.
                _ => {
                    self.add_declarations(node);
                    continue;
                }
            }
            self.declarations.push(node);
        }
    }

    fn add_types(&mut self, parent: Node<'t>, scope: Node<'t>) {
        for node in parent.children() {
            let mut inner = scope;
            match node.kind() {
                "block" | "function_declaration" => inner = node,
                "method_declaration" => {
                    let parameters = receiver_type(node).field("type_arguments").children();
                    parameters.for_each(|name| self.add_type(name, node, None));
                }
                "type_parameter_list" => {
                    let names = node.children().flat_map(|each| each.fields("name"));
                    names.for_each(|name| self.add_type(name, parent, None));
                }
                "type_spec" | "type_alias" => {
                    let (name, definition) = (node.field("name"), node.field("type").bare());
                    self.add_type(name, scope, Some(definition));
                    let has_methods =
                        node.kind() == "type_spec" && self.receivers.contains(name.text());
                    let is_number = node.kind() == "type_spec"
                        && matches!(predeclared(definition.text()), Some(Type::Number));
                    if has_methods || is_number || has_members(definition) {
                        self.add_class(definition, Some(name.text()));
                    }
                }
                _ if has_members(node) => self.add_class(node, None),
                _ => {}
            }
            self.add_types(node, inner);
        }
    }

    fn add_type(&mut self, name: Node<'t>, scope: Node<'t>, definition: Option<Node<'t>>) {
        self.types.entry(name.text()).or_default().push(TypeName { scope, definition });
    }

    fn add_class(&mut self, definition: Node<'t>, name: Option<&'t str>) {
        let classes = &mut self.classes;
        self.class_of_definition
            .entry(definition.id())
            .or_insert_with(|| classes.push((definition, name)));
    }

    /// The innermost type of this file that the identifier may mean.
    pub fn type_named(&self, name: Node<'t>) -> Option<TypeName<'t>> {
        let namesakes = self.types.get(name.identifier()?)?.iter();
        namesakes
            .filter(|each| each.scope.contains(name))
            .max_by_key(|each| each.scope.id())
            .copied()
    }

    pub fn class_of(&self, definition: Node<'t>) -> Option<ClassIndex> {
        self.class_of_definition.get(&definition.id()).copied()
    }

    pub fn has_methods(&self, name: &str) -> bool {
        self.receivers.contains(name)
    }

    pub fn declares_value(&self, name: &str) -> bool {
        self.functions.contains_key(name) || self.variables.contains_key(name)
    }
}

fn has_members(definition: Node<'_>) -> bool {
    match definition.kind() {
        "struct_type" => true,
        "interface_type" => definition.child(0).exists(),
        _ => false,
    }
}
