//! Class hierarchy analysis: a method call runs whatever its receiver's declared type admits.

use dyetrace_ir::{ArgumentKind, Callee as Called, ClassIndex, Name, Op, Operand, Protocol};
use dyetrace_link::{
    Atom, ClassId, FunctionId, Known, Knowns, Member, Program, Site, Type, Variable,
};
use smallvec::smallvec;

use crate::body::{Source, source};
use crate::statics::{functions_in, named};
use crate::{Answer, Callee, Edge, EdgeKind, Effort};

pub(crate) fn edges(program: &Program) -> Answer {
    let mut edges = Vec::new();
    for function in program.functions.indices() {
        for (instr, code) in program.function(function).instrs.iter_enumerated() {
            let Op::Call(callee, _) = code.op else { continue };
            let mut call = Call { program, site: Site { function, instr }, edges: &mut edges };
            match callee {
                Called::Value(callee) | Called::Decorator(callee) => {
                    declared(program, function, callee).iter().for_each(|known| call.value(known));
                }
                Called::Method { receiver, name, after } => call.method(receiver, name, after),
            }
        }
    }
    edges.sort_unstable();
    edges.dedup_by_key(|edge| (edge.site, edge.callee));
    Answer {
        edges,
        effort: Effort { functions_visited: program.functions.len(), ..Effort::default() },
    }
}

/// What an operand is by its name or by its declaration.
fn declared(program: &Program, function: FunctionId, operand: Operand) -> Knowns {
    let (code, info) = (program.function(function), program.module_of(function));
    let module = program.functions[function].module;
    let Source::Instr(instr) = source(code, operand) else { return Knowns::new() };
    let atom = |atom| smallvec![Known::Atom(atom)];
    match &code.instrs[instr].op {
        Op::Closure(index) => atom(Atom::Function(info.function_id(*index))),
        Op::Class(index, _) => atom(Atom::Class(info.class_id(*index))),
        Op::New(kind) => smallvec![Known::object(Type::Collection(*kind))],
        Op::Declare(_, ty) => program.declared(module, ty),
        Op::Parameter(index) => {
            program.parameter_hints(function).get(usize::from(*index)).cloned().unwrap_or_default()
        }
        op => match (named(program, function, instr), op) {
            (Some(member), _) => contents(program, member),
            (None, &Op::LoadVariable(scope, name)) => program
                .variable(program.namespace(module, scope), name)
                .map(|variable| program.known(variable).clone())
                .unwrap_or_default(),
            _ => Knowns::new(),
        },
    }
}

fn contents(program: &Program, member: Member<'_>) -> Knowns {
    match member {
        Member::Variable(variable) => program.known(variable).clone(),
        Member::Atom(atom) => smallvec![Known::Atom(atom)],
    }
}

struct Call<'a> {
    program: &'a Program,
    site: Site,
    edges: &'a mut Vec<Edge>,
}

impl Call<'_> {
    fn add(&mut self, callee: Callee, kind: EdgeKind) {
        self.edges.push(Edge { site: self.site, callee, kind });
    }

    fn value(&mut self, callee: &Known) {
        match *callee {
            Known::Atom(Atom::Function(function)) | Known::Object(Type::Closure(function), _) => {
                self.add(Callee::Function(function), EdgeKind::Call);
            }
            Known::Atom(Atom::External(name)) => self.add(Callee::Library(name), EdgeKind::Call),
            Known::Atom(Atom::Class(class)) => {
                let language = self.program.module_of(self.site.function).language;
                let arity = match &self.program.function(self.site.function).instrs[self.site.instr]
                    .op
                {
                    Op::Call(_, given) => {
                        given.iter().filter(|each| each.kind == ArgumentKind::Positional).count()
                    }
                    _ => 0,
                };
                for protocol in [Protocol::Allocate, Protocol::Initialize] {
                    for name in
                        language.protocol(protocol).iter().map(|&name| language.method(name, arity))
                    {
                        self.member(self.program.class_member(class, name, None), EdgeKind::Call);
                    }
                }
            }
            _ => {}
        }
    }

    fn member(&mut self, member: Option<&Variable>, kind: EdgeKind) {
        let program = self.program;
        for function in member.into_iter().flat_map(|member| functions_in(program, member)) {
            self.add(Callee::Function(function), kind);
        }
    }

    fn inherited(&mut self, class: ClassId, name: Name, after: Option<ClassId>) {
        let member = self.program.class_member(class, name, after);
        self.member(member, EdgeKind::Call);
        if let (None, Some(&base)) = (member, self.program.classes[class].external_bases.first()) {
            self.library(base, name);
        }
    }

    fn library(&mut self, owner: Name, name: Name) {
        self.add(Callee::Library(self.program.library().member(owner, name)), EdgeKind::Call);
    }

    fn method(&mut self, receiver: Operand, name: Name, after: Option<ClassIndex>) {
        let (program, info) = (self.program, self.program.module_of(self.site.function));
        if let Some(class) = after.map(|after| info.class_id(after)) {
            return self.inherited(class, name, Some(class));
        }
        let before = self.edges.len();
        for known in declared(program, self.site.function, receiver) {
            match known {
                Known::Atom(Atom::Module(module)) => {
                    let member = contents(program, program.module_member(module, name));
                    member.iter().for_each(|known| self.value(known));
                }
                Known::Atom(Atom::Class(class)) => self.inherited(class, name, None),
                Known::Object(Type::Instance { class, .. }, _) => {
                    self.inherited(class, name, None);
                    for member in program.overrides(class, name) {
                        self.member(Some(member), EdgeKind::Call);
                    }
                }
                Known::Atom(Atom::External(owner)) | Known::Object(Type::External(owner), _) => {
                    self.library(owner, name);
                }
                Known::Object(Type::Collection(kind), _) => {
                    self.library(info.language.collection_type(kind), name);
                }
                _ => {}
            }
        }
        if self.edges.len() == before {
            for &class in program.definers(name) {
                self.member(program.class_member(class, name, None), EdgeKind::ByName);
            }
        }
    }
}
