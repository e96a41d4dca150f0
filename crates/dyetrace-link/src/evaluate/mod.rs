//! Answers "what may this operand be?" by walking backward along SSA definitions.
//!
//! It needs no heap and no summaries, so it can run before the engine does. It ignores the order
//! of statements, and says [`Atom::Unknown`] where its budget ends.

mod calls;

use dyetrace_ir::{
    Access, BinaryOp, Collection, Const, InstrId, Name, Op, Operand, Scope, Var, fold,
};
use smallvec::smallvec;

use crate::{
    Atom, FunctionId, Key, Known, Knowns, Member, Members, Namespace, Program, Site, Type,
    Variable, add_known,
};

const FUEL: u32 = 400;
const MAX_DEPTH: usize = 48;
const MAX_MEMBERS: usize = 64;
/// How far past a display's first instruction its elements are looked for.
const MAX_DISPLAY_LENGTH: usize = 600;

/// A call that is being evaluated with known arguments.
pub(crate) struct Activation {
    function: FunctionId,
    arguments: Vec<Option<Knowns>>,
    /// The scopes that the called closure captured.
    captured: Members,
}

type Env<'e> = Option<&'e Activation>;

pub(crate) struct Evaluator<'p> {
    program: &'p Program,
    fuel: u32,
    follows_calls: bool,
    active: Vec<Site>,
}

fn unknown() -> Knowns {
    smallvec![Known::UNKNOWN]
}

fn atom(atom: Atom) -> Knowns {
    smallvec![Known::Atom(atom)]
}

/// Adds a member if anything useful is known about it.
fn add_member(members: &mut Vec<(Key, Knowns)>, key: Key, mut known: Knowns) {
    known.retain(|known| known.is_hint());
    if !known.is_empty() && members.len() < MAX_MEMBERS {
        members.push((key, known));
    }
}

impl<'p> Evaluator<'p> {
    pub(crate) fn new(program: &'p Program) -> Self {
        Self { program, fuel: FUEL, follows_calls: true, active: Vec::new() }
    }

    /// For names of modules and classes, which need no calls.
    pub(crate) fn shallow(program: &'p Program) -> Self {
        Self { follows_calls: false, ..Self::new(program) }
    }

    pub(crate) fn member(&mut self, member: Member<'_>) -> Knowns {
        match member {
            Member::Variable(variable) => self.variable(variable, None),
            Member::Atom(found) => atom(found),
        }
    }

    pub(crate) fn variable(&mut self, variable: &Variable, env: Env<'_>) -> Knowns {
        let mut found = Knowns::new();
        for &site in &variable.definitions {
            let op = &self.program.function(site.function).instrs[site.instr].op;
            if let Op::StoreVariable(_, _, value) | Op::Store { value, .. } = *op {
                let env = env.filter(|env| env.function == site.function);
                add_known(&mut found, self.operand(site.function, value, env));
            }
        }
        found
    }

    pub(crate) fn operand(
        &mut self,
        function: FunctionId,
        operand: Operand,
        env: Env<'_>,
    ) -> Knowns {
        let code = self.program.function(function);
        let var = match operand {
            Operand::Const(id) => return atom(Atom::Const(code.constants[id])),
            Operand::Var(var) => var,
        };
        let Some(instr) = code.definitions[var] else { return unknown() };
        let site = Site { function, instr };
        if self.fuel == 0 || self.active.len() >= MAX_DEPTH || self.active.contains(&site) {
            return unknown();
        }
        self.fuel -= 1;
        self.active.push(site);
        let found = self.instruction(site, var, env);
        self.active.pop();
        found
    }

    fn instruction(&mut self, site: Site, result: Var, env: Env<'_>) -> Knowns {
        let (program, function) = (self.program, site.function);
        let (module, code) = (program.module_of(function), program.function(function));
        match &code.instrs[site.instr].op {
            Op::Parameter(index) => self.parameter(function, usize::from(*index), env),
            Op::Copy(value) | Op::Narrow { value, .. } => self.operand(function, *value, env),
            Op::Phi(inputs) => {
                let mut found = Knowns::new();
                inputs
                    .iter()
                    .for_each(|input| add_known(&mut found, self.operand(function, input.1, env)));
                found
            }
            Op::Declare(value, declared) => {
                let found = self.operand(function, *value, env);
                with_declared(found, program.declared(program.functions[function].module, declared))
            }
            Op::Import(specifier) => {
                self.member(program.import(program.functions[function].module, *specifier))
            }
            Op::Class(index, _) => atom(Atom::Class(module.class_id(*index))),
            Op::Closure(index) => smallvec![self.closure(module.function_id(*index), env)],
            Op::LoadVariable(Scope::Module, name) => {
                self.member(program.global(program.functions[function].module, *name))
            }
            Op::LoadVariable(Scope::Function(owner), name) => {
                self.captured(module.function_id(*owner), *name, env)
            }
            Op::Load {
                object,
                key,
                access: Access::Attribute | Access::Item | Access::Property | Access::Position,
            } => {
                if let (Some(&Op::Import(specifier)), Some(Const::Str(name))) =
                    (code.origin(*object), code.constant(*key))
                    && let Some(member) =
                        program.imported_member(program.functions[function].module, specifier, name)
                {
                    return self.member(member);
                }
                let object = self.operand(function, *object, env);
                self.load(&object, code.constant(*key).map_or(Key::Any, Key::of))
            }
            Op::Load { object, key, access: Access::Result } => {
                let (mut found, key) =
                    (Knowns::new(), code.constant(*key).map_or(Key::Any, Key::of));
                for result in self.operand(function, *object, env) {
                    add_known(
                        &mut found,
                        match (&result, key) {
                            (Known::Object(Type::Collection(Collection::Tuple), _), _) => {
                                self.load(&[result], key)
                            }
                            (_, Key::Index(..=0)) => smallvec![result],
                            _ => unknown(),
                        },
                    );
                }
                found
            }
            Op::Binary(op, ..) if op.is_comparison() => atom(Atom::Boolean),
            Op::Binary(op, left, right) => {
                let (left, right) =
                    (self.operand(function, *left, env), self.operand(function, *right, env));
                binary(*op, &left, &right)
            }
            Op::Format(parts) => {
                parts.iter().fold(atom(Atom::Const(Const::Str(Name::new("")))), |text, &part| {
                    binary(BinaryOp::Add, &text, &self.operand(function, part, env))
                })
            }
            Op::New(kind) => {
                smallvec![Known::Object(Type::Collection(*kind), self.display(site, result, env))]
            }
            // The shallow evaluator is the one that finds out which literals have methods.
            Op::Record if !self.follows_calls => smallvec![Known::object(Type::Record(Some(site)))],
            Op::Record => {
                smallvec![Known::Object(program.record_type(site), self.display(site, result, env))]
            }
            Op::Call(callee, arguments) if self.follows_calls => {
                self.call(function, *callee, arguments, env)
            }
            _ => unknown(),
        }
    }

    fn display(&mut self, site: Site, collection: Var, env: Env<'_>) -> Members {
        let code = self.program.function(site.function);
        let (mut members, mut length) = (Vec::new(), 0);
        let is_this = |object| {
            object == Operand::Var(collection)
                || code
                    .origin(object)
                    .is_some_and(|op| std::ptr::eq(op, &code.instrs[site.instr].op))
        };
        let following = code.instrs[site.instr + 1..InstrId::new(code.instrs.len())].iter();
        for instr in following.take(if self.follows_calls { MAX_DISPLAY_LENGTH } else { 0 }) {
            let (key, value) = match instr.op {
                Op::Store { object, key, value, .. } if is_this(object) => {
                    (code.constant(key).map_or(Key::Any, Key::of), value)
                }
                Op::Append { collection, value } if is_this(collection) => {
                    length += 1;
                    (Key::Index(length - 1), value)
                }
                _ => continue,
            };
            add_member(&mut members, key, self.operand(site.function, value, env));
        }
        Members::new(members)
    }

    fn captured(&mut self, owner: FunctionId, name: Name, env: Env<'_>) -> Knowns {
        let frames: Knowns =
            env.iter().flat_map(|env| env.captured.get(Key::Scope(owner))).cloned().collect();
        match self.program.variable(Namespace::Frame(owner), name) {
            Some(variable) if frames.is_empty() => self.variable(variable, env),
            _ => self.load(&frames, Key::Name(name)),
        }
    }

    /// Outside any activation a nested function shares its scopes with whoever names it. Made by
    /// a call, it carries what that call's variables hold.
    fn closure(&mut self, function: FunctionId, env: Env<'_>) -> Known {
        let program = self.program;
        let captures = &program.functions[function].captures;
        let Some(env) = env.filter(|_| !captures.is_empty()) else {
            return Known::Atom(Atom::Function(function));
        };
        let mut scopes = Vec::new();
        for &owner in captures {
            let mut frame: Knowns = env.captured.get(Key::Scope(owner)).cloned().collect();
            if owner == env.function {
                let mut variables = Vec::new();
                for instr in &program.function(owner).instrs {
                    if let Op::StoreVariable(Scope::Function(_), name, value) = instr.op {
                        add_member(
                            &mut variables,
                            Key::Name(name),
                            self.operand(owner, value, Some(env)),
                        );
                    }
                }
                frame = smallvec![Known::Object(Type::Frame, Members::new(variables))];
            }
            add_member(&mut scopes, Key::Scope(owner), frame);
        }
        Known::Object(Type::Closure(function), Members::new(scopes))
    }

    pub(crate) fn load(&mut self, owners: &[Known], key: Key) -> Knowns {
        let program = self.program;
        let mut found = Knowns::new();
        for owner in owners {
            let more = match (owner, key) {
                (&Known::Atom(Atom::Module(module)), Key::Name(name)) => {
                    self.member(program.module_member(module, name))
                }
                (&Known::Atom(Atom::Class(class)), Key::Name(name)) => {
                    match (
                        program.class_member(class, name, None),
                        program.classes[class].external_bases.first(),
                    ) {
                        (Some(variable), _)
                            if variable.method == Some(dyetrace_ir::FunctionKind::OnClass) =>
                        {
                            bound(owner, name)
                        }
                        (Some(variable), _) => self.variable(variable, None),
                        (None, Some(&base)) => {
                            atom(Atom::External(program.library.member(base, name)))
                        }
                        (None, None) => unknown(),
                    }
                }
                (&Known::Atom(Atom::Function(function)), Key::Name(name)) => program
                    .variable(Namespace::Function(function), name)
                    .map_or_else(unknown, |variable| self.variable(variable, None)),
                (&Known::Atom(Atom::External(library)), Key::Name(name)) => {
                    atom(Atom::External(program.library.member(library, name)))
                }
                (&Known::Object(Type::External(library), _), Key::Name(name)) => {
                    smallvec![Known::object(Type::External(program.library.member(library, name)))]
                }
                (Known::Object(ty, members), _) => {
                    let mut hints: Knowns = members.get(key).cloned().collect();
                    if let (true, &Type::Instance { class, .. }, Key::Name(name)) =
                        (hints.is_empty(), ty, key)
                    {
                        hints = self.instance_member(owner, class, name);
                    }
                    if let (true, &Type::Record(Some(literal)), Key::Name(name)) =
                        (hints.is_empty(), ty, key)
                        && let Some(method) = program.variable(Namespace::Record(literal), name)
                    {
                        hints = self.variable(method, None);
                    }
                    hints.push(Known::UNKNOWN);
                    hints
                }
                _ => unknown(),
            };
            add_known(&mut found, more);
        }
        if found.is_empty() { unknown() } else { found }
    }

    fn instance_member(&mut self, instance: &Known, class: crate::ClassId, name: Name) -> Knowns {
        let program = self.program;
        let mut fields = program.classes[class].mro.iter();
        let field = fields.find_map(|&owner| program.variable(Namespace::Instances(owner), name));
        let mut found = match field.or_else(|| program.class_member(class, name, None)) {
            Some(variable) if field.is_none() && variable.method.is_some() => {
                let is_getter = variable.method == Some(dyetrace_ir::FunctionKind::Getter);
                if is_getter { Knowns::new() } else { bound(instance, name) }
            }
            Some(variable) => self.variable(variable, None),
            None => Knowns::new(),
        };
        found.retain(|known| known.is_hint());
        found
    }
}

fn bound(receiver: &Known, name: Name) -> Knowns {
    let members = Members::new(vec![(Key::Receiver, smallvec![receiver.clone()])]);
    smallvec![Known::Object(Type::Method(name), members)]
}

/// A declared type stands in for what is not known, or known only by the name of a library call.
fn with_declared(mut found: Knowns, declared: Knowns) -> Knowns {
    let is_vague = |known: &Known| match known {
        Known::Object(Type::External(name), _) => !name.is_class_like(),
        Known::Object(Type::Collection(_), members) => *members == Members::default(),
        _ => *known == Known::UNKNOWN,
    };
    if found.iter().any(is_vague) {
        add_known(&mut found, declared);
    }
    found
}

fn binary(op: BinaryOp, left: &[Known], right: &[Known]) -> Knowns {
    let mut found = Knowns::new();
    for (left, right) in left.iter().flat_map(|left| right.iter().map(move |right| (left, right))) {
        let folded = match (left, right) {
            (&Known::Atom(Atom::Const(a)), &Known::Atom(Atom::Const(b))) => {
                fold::binary(op, a, b).map(Atom::Const)
            }
            _ => None,
        };
        let prefix = match (op, left, right) {
            (BinaryOp::Add, Known::Atom(Atom::Const(Const::Str(empty))), Known::Atom(right))
                if empty.is_empty() =>
            {
                right.text_prefix()
            }
            (BinaryOp::Add, Known::Atom(left), _) => left.text_prefix(),
            _ => None,
        };
        let prefix = prefix.filter(|prefix| !prefix.is_empty());
        add_known(
            &mut found,
            [Known::Atom(folded.or(prefix.map(Atom::Text)).unwrap_or(Atom::Unknown))],
        );
    }
    found
}
