//! The IR as text, for `dyetrace dump`.

use crate::{
    Access, Argument, ArgumentKind, Callee, Const, Function, Instr, Name, Op, Operand, Scope, Var,
};

impl Function {
    /// A temporary is `%3`. A named variable is `x`, or `x.7` in SSA form.
    pub fn show_variable(&self, var: Var) -> String {
        match self.variables[var] {
            Some(name) if self.definitions.is_empty() => name.to_string(),
            Some(name) => format!("{name}.{}", var.index()),
            None => format!("%{}", var.index()),
        }
    }

    pub fn show_instr(&self, instr: &Instr) -> String {
        match instr.result {
            Some(result) => format!("{} = {}", self.show_variable(result), self.show_op(&instr.op)),
            None => self.show_op(&instr.op),
        }
    }

    fn show(&self, operand: Operand) -> String {
        match operand {
            Operand::Var(var) => self.show_variable(var),
            Operand::Const(id) => match self.constants[id] {
                Const::Null => "null".to_owned(),
                Const::Bool(value) => value.to_string(),
                Const::Int(value) => value.to_string(),
                Const::Str(text) => format!("{text:?}"),
                Const::Falsy => "falsy".to_owned(),
                Const::Other => "literal".to_owned(),
            },
        }
    }

    fn show_place(&self, object: Operand, key: Operand, access: Access) -> String {
        let (object, shown) = (self.show(object), self.show(key));
        match (access, self.constant(key)) {
            (Access::Attribute, Some(Const::Str(name))) => format!("{object}.{name}"),
            (Access::Super(_), Some(Const::Str(name))) => format!("super {object}.{name}"),
            (Access::Position, _) => format!("{object}[position {shown}]"),
            (Access::Result, _) => format!("{object}[result {shown}]"),
            (Access::Pointee, _) => format!("*{object}"),
            (Access::Component, _) => format!("{object}[component {shown}]"),
            _ => format!("{object}[{shown}]"),
        }
    }

    fn show_argument(&self, argument: &Argument) -> String {
        let value = self.show(argument.value);
        match argument.kind {
            ArgumentKind::Positional => value,
            ArgumentKind::Keyword(name) => format!("{name}={value}"),
            ArgumentKind::Spread => format!("*{value}"),
            ArgumentKind::SpreadKeywords => format!("**{value}"),
        }
    }

    fn show_op(&self, op: &Op) -> String {
        let show = |operand: &Operand| self.show(*operand);
        let lower = |word: &dyn std::fmt::Debug| format!("{word:?}").to_lowercase();
        match op {
            Op::Parameter(index) => format!("parameter {index}"),
            Op::Copy(value) => show(value),
            Op::Phi(inputs) => {
                let input = |(block, value): &(crate::BlockId, Operand)| {
                    format!("b{}: {}", block.index(), show(value))
                };
                format!("phi({})", list(inputs, input))
            }
            Op::Unary(op, value) => format!("{} {}", lower(op), show(value)),
            Op::Binary(op, a, b) => format!("{} {}, {}", lower(op), show(a), show(b)),
            Op::Format(parts) => format!("format({})", list(parts, show)),
            Op::New(collection) => format!("new {}", lower(collection)),
            Op::Record => "new record".to_owned(),
            Op::Load { object, key, access } => self.show_place(*object, *key, *access),
            Op::Store { object, key, access, value } => {
                format!("{} = {}", self.show_place(*object, *key, *access), show(value))
            }
            Op::Delete { object, key, access } => {
                format!("delete {}", self.show_place(*object, *key, *access))
            }
            Op::Append { collection, value } => {
                format!("append {}, {}", show(collection), show(value))
            }
            Op::Extend { collection, source } => {
                format!("extend {}, {}", show(collection), show(source))
            }
            Op::Slice { object, start, end } => {
                format!("{}[{}:{}]", show(object), show(start), show(end))
            }
            Op::Element(iterable) => format!("element {}", show(iterable)),
            Op::LoadVariable(scope, name) => scoped(*scope, *name),
            Op::StoreVariable(scope, name, value) => {
                format!("{} = {}", scoped(*scope, *name), show(value))
            }
            Op::Import(specifier) => format!("import {specifier}"),
            Op::Closure(function) => format!("closure f{}", function.index()),
            Op::Class(class, bases) => format!("class c{}({})", class.index(), list(bases, show)),
            Op::Call(callee, arguments) => {
                let callee = match callee {
                    Callee::Value(value) => format!("call {}", show(value)),
                    Callee::Decorator(value) => format!("decorate {}", show(value)),
                    Callee::Method { receiver, name, after } => {
                        let prefix = if after.is_some() { "call super" } else { "call" };
                        format!("{prefix} {}.{name}", show(receiver))
                    }
                };
                format!("{callee}({})", list(arguments, |argument| self.show_argument(argument)))
            }
            Op::Declare(value, declared) => format!("{} as {declared:?}", show(value)),
            Op::Narrow { value, class, matching } => {
                let test = if *matching { "is" } else { "is not" };
                format!("{} where it {test} {}", show(value), show(class))
            }
            Op::Catch => "catch".to_owned(),
            Op::Jump(target) => format!("jump b{}", target.index()),
            Op::Branch { condition, then, otherwise } => {
                format!("branch {} b{} b{}", show(condition), then.index(), otherwise.index())
            }
            Op::Return(value) => format!("return {}", show(value)),
            Op::Throw(value) => format!("throw {}", show(value)),
        }
    }
}

fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}

fn scoped(scope: Scope, name: Name) -> String {
    match scope {
        Scope::Module => format!("global {name}"),
        Scope::Function(owner) => format!("captured f{}.{name}", owner.index()),
    }
}
