//! A method that only reads or writes a field is that read or write, at its call. Its name and its
//! parameter's then say nothing of a value that the caller knows better.

use dyetrace_ir::{Access, Const, Function, Instr, Name, Op, ParameterKind};
use dyetrace_link::{FunctionId, Key};

use super::Arguments;
use crate::interpret::Interpreter;
use crate::interpret::memory::How;
use crate::interpret::state::Value;

enum Accessor {
    Getter(Name),
    Setter { field: Name, returns_receiver: bool },
}

fn accessor(function: &Function) -> Option<Accessor> {
    let is_parameter = |operand, wanted| matches!(function.origin(operand), Some(&Op::Parameter(index)) if index == wanted);
    let field_of = |object, key| match function.constant(key)? {
        Const::Str(name) if is_parameter(object, 0) => Some(name),
        _ => None,
    };
    let [Instr { op: only, .. }, Instr { op: Op::Return(result), .. }] =
        function.instrs.raw.get(function.parameters.len()..)?
    else {
        return None;
    };
    match *only {
        Op::Load { object, key, access: Access::Attribute }
            if function.origin(*result).is_some_and(|op| std::ptr::eq(op, only)) =>
        {
            field_of(object, key).map(Accessor::Getter)
        }
        Op::Store { object, key, access: Access::Attribute, value }
            if is_parameter(value, 1)
                && function.parameters[1].kind == ParameterKind::PositionalOnly =>
        {
            let returns_receiver = is_parameter(*result, 0);
            let field = field_of(object, key)
                .filter(|_| returns_receiver || function.constant(*result).is_some())?;
            Some(Accessor::Setter { field, returns_receiver })
        }
        _ => None,
    }
}

impl Interpreter<'_, '_> {
    /// `None` for any other function.
    pub(super) fn call_accessor(
        &mut self,
        function: FunctionId,
        receiver: Value,
        arguments: &Arguments,
    ) -> Option<Value> {
        let (code, module) = (self.program.function(function), self.program.module_of(function));
        let is_plain = self.language.enforces_types()
            && code.markers.is_empty()
            && code.parameter_markers.is_empty()
            && module.ir.annotations.iter().all(|each| {
                !(code.span.start..code.span.end).contains(&each.target.start)
                    || code.span == each.target
            });
        Some(match accessor(code).filter(|_| is_plain)? {
            Accessor::Getter(field) => {
                let value = self.read_key(receiver, Key::Name(field), How::Attribute);
                match self.by_name(field, false, |this| this.owner_names(receiver)) {
                    Some(_) => value,
                    None => self.name_result(
                        value,
                        self.program.functions[function].name,
                        Some(receiver),
                        &[],
                    ),
                }
            }
            Accessor::Setter { field, returns_receiver } => {
                let (key, value) =
                    (self.constant(Const::Str(field)), self.positional(arguments, 0));
                let value = self.enforce(value, code.parameters[1].declared.as_ref());
                self.write(receiver, key, Access::Attribute, value);
                if returns_receiver { receiver } else { self.constant(Const::Null) }
            }
        })
    }
}
