//! Works out what a call may run: by the values that reach it, then by declared type and class
//! hierarchy, and last by name.

use dyetrace_ir::{Const, FunctionKind, Name, Protocol, name};
use dyetrace_link::{Atom, ClassId, FunctionId, Key, Namespace, Type, Variable};
use dyetrace_rules::unknown_receiver;
use smallvec::SmallVec;

use crate::interpret::Interpreter;
use crate::interpret::memory::How;
use crate::interpret::state::{Object, ObjectId, Origin, Shape, Value};
use crate::limits;
use crate::summary::Need;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Function {
        function: FunctionId,
        closure: Option<ObjectId>,
    },
    /// A method of `class`, and every override of it.
    Virtual {
        function: FunctionId,
        class: ClassId,
    },
    Class(ClassId),
    Partial(ObjectId),
    Library {
        name: Name,
        method: Option<Name>,
    },
}

impl Target {
    pub(super) fn unknown(method: Option<Name>) -> Self {
        Self::Library { name: unknown_receiver().member(method.unwrap_or(name!("()"))), method }
    }

    /// Tells the targets of one call apart. Objects are left out, since a loop may make new ones.
    pub(super) fn step(self) -> Self {
        match self {
            Self::Function { function, .. } => Self::Function { function, closure: None },
            Self::Partial(_) => Self::Partial(ObjectId::new(0)),
            other => other,
        }
    }
}

/// Each target, with its receiver if it has one.
#[derive(Default)]
pub(super) struct Targets {
    pub list: SmallVec<[(Target, Option<Value>); 2]>,
    /// The object in whose field the functions that are being added were found.
    holder: Option<Value>,
}

/// With more unrelated definitions than this, a method's name says nothing.
const MAX_NAMESAKES: usize = 8;

impl<'e> Interpreter<'_, 'e> {
    fn add_target(&mut self, targets: &mut Targets, target: Target, receiver: Option<Value>) {
        let takes_holder = matches!(target, Target::Function { function, .. } if self.program.function(function).takes_receiver());
        let receiver = receiver.or(targets.holder.filter(|_| takes_holder));
        let same = targets
            .list
            .iter_mut()
            .find(|known| known.0 == target && known.1.is_some() == receiver.is_some());
        match (same, receiver) {
            (Some((_, Some(known))), Some(receiver)) => {
                *known = self.values.union(*known, receiver)
            }
            (Some(_), _) => {}
            (None, _) => targets.list.push((target, receiver)),
        }
    }

    fn resolve_held(&mut self, callee: Value, holder: Value, targets: &mut Targets) {
        let outer = targets.holder.replace(holder);
        self.resolve_value(callee, None, targets);
        targets.holder = outer;
    }

    /// `receiver` is bound as the first argument of the project's functions.
    pub(super) fn resolve_value(
        &mut self,
        callee: Value,
        receiver: Option<Value>,
        targets: &mut Targets,
    ) {
        self.demand(callee, Need::Callee);
        let held = Some(Value::NONE.with_flow(callee.flow)).filter(|held| !held.is_none());
        for shape in self.values.shapes(callee) {
            match shape {
                Shape::Atom(Atom::Function(function)) => {
                    self.add_target(targets, Target::Function { function, closure: None }, receiver)
                }
                Shape::Atom(Atom::Class(class)) => {
                    self.add_target(targets, Target::Class(class), None)
                }
                Shape::Atom(Atom::External(name)) => {
                    self.add_target(targets, Target::Library { name, method: None }, held)
                }
                Shape::Object(object) if !self.is_too_nested() => {
                    self.within("callee", |this| {
                        this.resolve_object(object, callee, receiver, targets)
                    });
                }
                _ => {}
            }
        }
    }

    fn resolve_object(
        &mut self,
        object: ObjectId,
        callee: Value,
        receiver: Option<Value>,
        targets: &mut Targets,
    ) {
        let this = Value::of(object).with_flow(callee.flow);
        let member_of = match self.objects[object].origin {
            Origin::Child(parent, Key::Name(name))
                if !self.objects[parent].is_map() && !self.is_declared_field(parent, name) =>
            {
                Some((Value::of(parent).with_flow(callee.flow), name))
            }
            _ => None,
        };
        for (ty, _) in self.objects[object].types.clone() {
            match ty {
                Type::Closure(function) => self.add_target(
                    targets,
                    Target::Function { function, closure: Some(object) },
                    receiver,
                ),
                Type::Partial(_) | Type::Bound(_) => {
                    self.add_target(targets, Target::Partial(object), None)
                }
                Type::Method(name) => {
                    let bound = self.load(this, Key::Receiver, How::Path);
                    self.resolve_method(bound, name, targets);
                }
                Type::Instance { class, .. } => {
                    let own = self.protocol_method(class, Protocol::Call);
                    let name = own.or(self.language.protocol(Protocol::Call).first().copied());
                    name.into_iter().for_each(|name| self.resolve_method(this, name, targets));
                }
                Type::External(name) => {
                    let (owner, method) =
                        member_of.filter(|member| name.last_segment() == &*member.1).unzip();
                    match owner.zip(method) {
                        Some((owner, method)) if !self.catalog.mentions_call(name) => {
                            self.resolve_library(owner, method, targets)
                        }
                        _ => self.add_target(
                            targets,
                            Target::Library { name, method },
                            owner.or(Some(this)),
                        ),
                    }
                }
                Type::Collection(_) | Type::Record(_) | Type::Frame => {}
            }
        }
        if self.objects[object].types.is_empty() && !self.objects[object].is_hinted {
            match member_of {
                Some((owner, name)) => self.resolve_library(owner, name, targets),
                None => self.add_target(targets, Target::unknown(None), Some(this)),
            }
        }
    }

    /// A function in such a field is no method, and cannot see the object that holds it.
    pub(super) fn is_declared_field(&self, owner: ObjectId, name: Name) -> bool {
        self.language.enforces_types()
            && self.objects[owner].class().is_some_and(|class| self.program.has_field(class, name))
    }

    /// A method of a value that the project's classes do not answer for.
    fn resolve_library(&mut self, receiver: Value, name: Name, targets: &mut Targets) {
        for object in self.values.objects(receiver) {
            let (info, this) = (&self.objects[object], Value::of(object).with_flow(receiver.flow));
            let guessed = self.guessed_type(object);
            let (mut owners, is_hinted) = (SmallVec::<[Name; 2]>::new(), info.is_hinted);
            for ty in self.objects[object].type_list().collect::<SmallVec<[Type; 2]>>() {
                match ty {
                    Type::External(owner) => owners.push(owner),
                    Type::Collection(kind) => owners.push(self.language.collection_type(kind)),
                    Type::Instance { class, .. } => {
                        owners.extend(self.traits(class).library_bases.iter().copied())
                    }
                    _ => {}
                }
            }
            let names: SmallVec<[Name; 2]> =
                owners.iter().map(|&owner| self.library_member(owner, name)).collect();
            let mut modelled: SmallVec<[Name; 2]> =
                names.iter().copied().filter(|&each| self.call_facts(each).is_known).collect();
            if modelled.is_empty() {
                let guessed = guessed.map(|guessed| self.library_member(guessed, name));
                modelled.extend(
                    guessed
                        .filter(|&each| self.call_facts(each).is_known)
                        .or(names.first().copied()),
                );
            }
            for &qualified in &modelled {
                self.add_target(
                    targets,
                    Target::Library { name: qualified, method: Some(name) },
                    Some(this),
                );
            }
            if modelled.is_empty() && !is_hinted && !self.resolve_by_name(this, name, targets) {
                self.add_target(targets, Target::unknown(Some(name)), Some(this));
            }
        }
    }

    /// The library type that an object is taken to have, by its own name or by its owner's.
    pub(in crate::interpret) fn guessed_type(&self, object: ObjectId) -> Option<Name> {
        let info = &self.objects[object];
        let by_name = |info: &Object| {
            let name = info.name.filter(|_| info.collection().is_none())?;
            info.supplied.or_else(|| self.catalog.type_of_variable(name))
        };
        by_name(info).or_else(|| match info.origin {
            Origin::Child(owner, Key::Name(field)) if self.is_vaguely_typed(owner) => {
                Some(self.catalog.canonical(by_name(&self.objects[owner])?.member(field)))
            }
            _ => None,
        })
    }

    /// It has no type, or only an interface, which a library's object may well fit.
    pub(in crate::interpret) fn is_vaguely_typed(&self, object: ObjectId) -> bool {
        self.objects[object].type_list().all(|ty| {
            matches!(ty, Type::Instance { class, .. } if self.program.class(class).is_structural)
        })
    }

    /// A distinctive name that one family of classes alone defines is taken to be theirs.
    fn resolve_by_name(&mut self, receiver: Value, name: Name, targets: &mut Targets) -> bool {
        let (program, definers) = (self.program, self.program.definers(name));
        let is_distinctive =
            name.trim_matches('_').contains(|c: char| c == '_' || c.is_uppercase());
        let is_related = |root: &ClassId| {
            definers.iter().all(|&class| program.classes[class].mro.contains(root))
        };
        if !is_distinctive
            || definers.len() > MAX_NAMESAKES
            || !definers.iter().any(is_related)
            || self.catalog.mentions_method(name)
        {
            return false;
        }
        for member in definers.iter().filter_map(|&class| program.class_member(class, name, None)) {
            self.resolve_member(member, receiver, targets);
        }
        true
    }

    pub(super) fn resolve_method(&mut self, receiver: Value, name: Name, targets: &mut Targets) {
        let receiver = self.promoted(receiver, name);
        for shape in self.values.shapes(receiver) {
            let this = self.values.shape(shape).with_flow(receiver.flow);
            match shape {
                _ if let Some(ty) = self.lambda_type(shape) => {
                    let own = self.library_member(ty, name);
                    match self.call_facts(own).is_known {
                        true => self.add_target(
                            targets,
                            Target::Library { name: own, method: Some(name) },
                            Some(this),
                        ),
                        false => self.resolve_value(this, None, targets),
                    }
                }
                Shape::Object(object) => self.resolve_on_object(object, this, name, targets),
                Shape::Atom(Atom::Module(module)) => {
                    let member = self.member(self.program.module_member(module, name));
                    self.resolve_held(member, this, targets);
                }
                Shape::Atom(Atom::Function(function))
                    if let Some(attribute) =
                        self.program.variable(Namespace::Function(function), name) =>
                {
                    let attribute = self.variable(attribute);
                    self.resolve_held(attribute, this, targets);
                }
                Shape::Atom(Atom::Class(class)) => {
                    self.resolve_on_class(class, this, name, None, targets)
                }
                Shape::Atom(Atom::External(library)) => {
                    let qualified = self.library_member(library, name);
                    self.add_target(
                        targets,
                        Target::Library { name: qualified, method: Some(name) },
                        Some(this),
                    );
                }
                Shape::Atom(Atom::Const(Const::Str(_)) | Atom::Text(_)) | Shape::Extends(_) => {
                    let qualified = self.library_member(self.language.text_type(), name);
                    self.add_target(
                        targets,
                        Target::Library { name: qualified, method: Some(name) },
                        Some(this),
                    );
                }
                Shape::Atom(Atom::Const(_)) | Shape::Depends(_) => {}
                // What `as_of_now` and widening add beside the value's real shapes.
                Shape::Atom(Atom::Clean) if !self.values.objects(receiver).is_empty() => {}
                Shape::Atom(_) => self.add_target(targets, Target::unknown(Some(name)), Some(this)),
            }
        }
    }

    fn lambda_type(&self, shape: Shape) -> Option<Name> {
        let is_function = match shape {
            Shape::Object(object) => self.objects[object].is_code(),
            _ => matches!(shape, Shape::Atom(Atom::Function(_))),
        };
        is_function.then(|| self.language.lambda_type())?
    }

    fn resolve_on_object(
        &mut self,
        object: ObjectId,
        this: Value,
        name: Name,
        targets: &mut Targets,
    ) {
        let info = &self.objects[object];
        let (classes, is_collection) = (info.classes(), info.collection().is_some());
        let has_member = info
            .types
            .iter()
            .any(|entry| entry.1.get(Key::Name(name)).next().is_some())
            || info.is_record() && self.may_have_unlisted(object) && self.program.is_defined(name);
        let slot = self.heap.slot(object, Key::Name(name)).filter(|_| !is_collection);
        if let Some(slot) =
            slot.filter(|slot| self.linked_child(object, slot.key, slot.value).is_none())
        {
            self.resolve_held(slot.value, this, targets);
            if slot.is_definite {
                return;
            }
        }
        let (mut is_resolved, mut is_attribute) = (false, false);
        for &(class, exact) in &classes {
            let mut members = self.candidates(class, exact, name);
            let is_abstract = |member: &&Variable| member.method == Some(FunctionKind::Abstract);
            if members.len() > 1 {
                self.demand(this, Need::Method(name));
            }
            if !members.iter().all(is_abstract) {
                members.retain(|member| !is_abstract(&&**member));
            } else if !members.is_empty() && self.program.classes[class].external_bases.is_empty() {
                // What no class implements, a lambda may.
                self.demand(this, Need::Callee);
            }
            is_resolved |= !members.is_empty();
            if let Some(target) = self.take_virtual(class, FunctionKind::Plain, &mut members) {
                self.add_target(targets, target, Some(this));
            }
            for member in members {
                if matches!(member.method, None | Some(FunctionKind::Getter))
                    && !self.holds_functions(member)
                {
                    is_attribute = true;
                } else {
                    self.resolve_member(member, this, targets);
                }
            }
        }
        if is_resolved && !is_attribute {
            return;
        }
        let is_field = |interpreter: &mut Self| {
            classes.iter().any(|&(class, _)| {
                interpreter.program.has_field(class, name)
                    || interpreter.protocol_method(class, Protocol::MissingAttribute).is_some()
            })
        };
        if (is_attribute || has_member && !is_collection || is_field(self)) && !self.is_too_nested()
        {
            let attribute = self.within("attribute", |interpreter| {
                interpreter.load(this, Key::Name(name), How::Attribute)
            });
            return self.resolve_held(attribute, this, targets);
        }
        let may_be_known = self.catalog.mentions_method(name) || self.program.is_defined(name);
        if !is_collection && may_be_known && !self.has_modelled_method(this, name) {
            self.demand(this, Need::Method(name));
        }
        self.resolve_library(this, name, targets);
    }

    fn may_have_unlisted(&self, object: ObjectId) -> bool {
        self.objects[object].is_lazy()
            || [Key::Base, Key::Any].iter().any(|&key| self.heap.slot(object, key).is_some())
    }

    /// The library types that a value has or, going by its name, is taken to have.
    pub(in crate::interpret) fn library_types(&self, value: Value) -> SmallVec<[Name; 2]> {
        let mut types = SmallVec::new();
        for shape in self.values.shapes(value) {
            match shape {
                Shape::Atom(Atom::External(name)) => types.push(name),
                Shape::Object(object) => {
                    let info = &self.objects[object];
                    types.extend(info.type_list().filter_map(|ty| {
                        if let Type::External(name) = ty { Some(name) } else { None }
                    }));
                    types.extend(info.name.filter(|_| info.types.is_empty()).and_then(|name| {
                        info.supplied.or_else(|| self.catalog.type_of_variable(name))
                    }));
                }
                _ => {}
            }
        }
        types
    }

    pub(in crate::interpret) fn has_modelled_method(&mut self, value: Value, name: Name) -> bool {
        self.library_types(value).into_iter().any(|ty| {
            let method = self.library_member(ty, name);
            self.call_facts(method).is_known
        })
    }

    fn holds_functions(&self, member: &Variable) -> bool {
        let known = self.program.known(member);
        member.method.is_none()
            && known
                .iter()
                .all(|known| matches!(known, dyetrace_link::Known::Atom(Atom::Function(_))))
    }

    /// A member of a class, called on an instance.
    pub(super) fn resolve_member(
        &mut self,
        member: &'e Variable,
        instance: Value,
        targets: &mut Targets,
    ) {
        let receiver = match member.method {
            Some(FunctionKind::Static) => None,
            Some(FunctionKind::OnClass) => Some(self.class_of(instance)),
            _ => Some(instance),
        };
        let callee = self.variable(member);
        self.resolve_value(callee, receiver, targets);
    }

    fn resolve_on_class(
        &mut self,
        class: ClassId,
        this: Value,
        name: Name,
        after: Option<ClassId>,
        targets: &mut Targets,
    ) {
        match self.program.class_member(class, name, after) {
            Some(member) => {
                let callee = self.variable(member);
                if member.method == Some(FunctionKind::OnClass) {
                    self.resolve_value(callee, Some(this), targets);
                } else {
                    self.resolve_held(callee, this, targets);
                }
            }
            None => self.resolve_on_bases(class, this, name, targets),
        }
    }

    fn resolve_on_bases(&mut self, class: ClassId, this: Value, name: Name, targets: &mut Targets) {
        let bases = self.traits(class).library_bases.clone();
        let names: SmallVec<[Name; 2]> =
            bases.iter().map(|&base| self.library_member(base, name)).collect();
        let modelled = names.iter().copied().find(|&each| self.call_facts(each).is_known);
        let qualified = modelled
            .or(names.first().copied())
            .unwrap_or_else(|| self.language.root_type().member(name));
        self.add_target(
            targets,
            Target::Library { name: qualified, method: Some(name) },
            Some(this),
        );
    }

    /// `super().name`, in a method of the class `after`.
    pub(super) fn resolve_super(
        &mut self,
        receiver: Value,
        name: Name,
        after: ClassId,
        targets: &mut Targets,
    ) {
        let program = self.program;
        let is_class = self.function.kind == FunctionKind::OnClass
            || self.function.kind == FunctionKind::Static;
        let mut classes = self
            .values
            .objects(receiver)
            .into_iter()
            .filter_map(|object| self.objects[object].class());
        let class =
            classes.find(|&class| program.classes[class].mro.contains(&after)).unwrap_or(after);
        if is_class {
            return self.resolve_on_class(class, receiver, name, Some(after), targets);
        }
        let next = program.class_member(class, name, Some(after));
        // With several bases, a subclass may put another class next in line.
        let differs = |&subclass: &ClassId| {
            program.class_member(subclass, name, Some(after)).map(std::ptr::from_ref)
                != next.map(std::ptr::from_ref)
        };
        if program.classes[class].descendants.iter().take(limits::OVERRIDES).any(differs) {
            self.demand(receiver, Need::Method(name));
        }
        match next {
            Some(member) => self.resolve_member(member, receiver, targets),
            None => self.resolve_on_bases(class, receiver, name, targets),
        }
    }
}
