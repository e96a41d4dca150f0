//! Declared types, which stand in for values that are not known.

use dyetrace_ir::{Name, Operand, TypeExpr};
use dyetrace_link::{Atom, ClassId, FunctionId, Known, Site, Type};

use super::Solver;
use super::heap::Key;
use super::nodes::NodeId;
use super::rules::{Cause, Rule};
use super::values::{Kind, Origin, Value, ValueId};

/// How deep collections of collections are followed.
const MAX_NESTING: usize = 3;

impl Solver<'_> {
    pub(super) fn declared_input(&mut self, function: FunctionId, index: u16) -> Option<NodeId> {
        if let Some(&known) = self.fallback.declared_inputs.get(&(function, index)) {
            return known;
        }
        let node = self.admitted(&self.program.parameter_hints(function)[usize::from(index)], 0);
        self.fallback.declared_inputs.insert((function, index), node);
        node
    }

    pub(super) fn declared_at(&mut self, at: Cause, ty: &TypeExpr) -> Option<NodeId> {
        let site = self.site(at);
        if let Some(&known) = self.fallback.declared_sites.get(&site) {
            return known;
        }
        let node = self
            .admitted(&self.program.declared(self.program.functions[site.function].module, ty), 0);
        self.fallback.declared_sites.insert(site, node);
        node
    }

    pub(super) fn add_declared_field(&mut self, class: ClassId, name: Name, cell: NodeId) {
        let program = self.program;
        for &owner in &program.classes[class].mro {
            let fields = program.class(owner).fields.iter().filter(|field| field.name == name);
            for ty in fields.filter_map(|field| field.declared.as_ref()) {
                let declared =
                    self.admitted(&program.declared(program.classes[owner].module, ty), 0);
                let declared = declared.unwrap_or_else(|| self.fixed(Value::Unknown));
                self.flow(declared, cell);
            }
        }
    }

    /// A node with the values that a type admits, if it says anything.
    fn admitted(&mut self, types: &[Known], nesting: usize) -> Option<NodeId> {
        let is_telling =
            |known: &&Known| matches!(known, Known::Object(..) | Known::Atom(Atom::Class(_)));
        types.iter().find(is_telling).filter(|_| nesting <= MAX_NESTING)?;
        let node = self.temporary();
        for known in types {
            match *known {
                Known::Atom(Atom::Class(class)) => {
                    let below = &self.program.classes[class].descendants;
                    for &class in
                        std::iter::once(&class).chain(below.iter().take(crate::limits::SUBCLASSES))
                    {
                        self.put(node, Value::Class(class));
                    }
                }
                Known::Object(Type::Instance { class, .. }, _) => {
                    self.put(node, Value::AnyInstance(class))
                }
                Known::Object(Type::External(name), _) => self.put(node, Value::Library(name)),
                Known::Object(Type::Record(Some(Site { function, instr })), _) => {
                    if let Some(literal) = self.program.function(function).instrs[instr].result {
                        self.merge(function, Operand::Var(literal), node);
                    }
                }
                Known::Object(Type::Collection(kind), ref members) => {
                    let elements: Vec<Known> =
                        members.get(dyetrace_link::Key::Any).cloned().collect();
                    let unknown = self.fixed(Value::Unknown);
                    let elements = self.admitted(&elements, nesting + 1).unwrap_or(unknown);
                    let collection =
                        self.intern(Value::Object(Origin::Declared(node), Kind::Collection(kind)));
                    self.store(collection, Key::Any, elements);
                    self.store(collection, Key::Keys, unknown);
                    self.add(node, collection);
                }
                _ => {}
            }
        }
        Some(node)
    }

    pub(super) fn flow_declared(
        &mut self,
        at: Cause,
        from: NodeId,
        declared: Option<NodeId>,
        out: NodeId,
    ) {
        match declared {
            Some(declared) => self.derive(out, from, at, Rule::Refine { declared, out }),
            None => self.flow(from, out),
        }
    }

    pub(super) fn refine(&mut self, value: ValueId, declared: NodeId, out: NodeId) {
        match self.value(value) {
            Value::Unknown => self.flow(declared, out),
            // The result of a library's function may be one of the project's objects.
            Value::Library(_) => {
                self.flow(declared, out);
                self.add(out, value);
            }
            _ => self.add(out, value),
        }
    }

    pub(super) fn narrow(&mut self, at: Cause, value: NodeId, class: ValueId, out: NodeId) {
        match self.value(class) {
            Value::Class(class) => self.derive(out, value, at, Rule::Keep { class, out }),
            _ => self.flow(value, out),
        }
    }

    pub(super) fn keep_instance(&mut self, value: ValueId, class: ClassId, out: NodeId) {
        let extends = |own: ClassId| self.program.classes[own].mro.contains(&class);
        match self.value(value) {
            instance if instance.class().is_some_and(extends) => self.add(out, value),
            Value::AnyInstance(own) if !self.program.classes[class].mro.contains(&own) => {}
            Value::Unknown | Value::Library(_) | Value::AnyInstance(_) => {
                self.put(out, Value::AnyInstance(class));
            }
            _ => {}
        }
    }
}
