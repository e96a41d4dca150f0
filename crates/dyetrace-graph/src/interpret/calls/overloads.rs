//! Methods that share a name, and are told apart by their arguments.

use dyetrace_ir::{
    Callee, Collection, Const, FunctionKind, Name, Parameter, ParameterKind, TypeExpr,
};
use dyetrace_link::{Atom, ClassId, FunctionId, Known, Type};
use dyetrace_rules::CallFacts;
use dyetrace_rules::model::Model;

use super::Arguments;
use super::resolve::{Target, Targets};
use crate::interpret::Interpreter;
use crate::interpret::state::{ObjectId, Origin, Shape, Value};
use crate::summary::Root;

/// As much of a type as a value is likely to show.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Text,
    Number,
    Boolean,
    Function,
    Object(Type),
}

impl Kind {
    fn of_primitive(declared: &TypeExpr) -> Option<Self> {
        match declared {
            TypeExpr::Text => Some(Self::Text),
            TypeExpr::Number => Some(Self::Number),
            TypeExpr::Boolean => Some(Self::Boolean),
            _ => None,
        }
    }
}

fn is_variadic(parameters: &[Parameter]) -> bool {
    parameters.iter().any(|each| each.kind == ParameterKind::Rest)
}

impl<'e> Interpreter<'_, 'e> {
    /// Of the overloads that one class has, keeps those that the arguments fit best.
    pub(super) fn choose_overloads(&self, targets: &mut Targets, arguments: &Arguments) {
        let program = self.program;
        let rated = targets.list.iter().map(|(target, receiver)| match *target {
            Target::Function { function, .. } => {
                let fit = self.fit(function, &arguments.after(*receiver));
                Some((program.functions[function].name, fit))
            }
            _ => None,
        });
        let rated: Vec<_> = rated.collect();
        let is_outdone = |(name, fit): (Name, Option<u32>)| {
            rated.iter().flatten().any(|other| other.0 == name && other.1 > fit)
        };
        let mut verdicts = rated.iter().map(|own| !own.is_some_and(is_outdone));
        targets.list.retain(|_| verdicts.next().unwrap_or(true));
    }

    /// `None` if an argument cannot be of its parameter's type. Otherwise, more is better.
    fn fit(&self, function: FunctionId, arguments: &Arguments) -> Option<u32> {
        let parameters = &self.program.function(function).parameters;
        let mut score = u32::from(!is_variadic(parameters));
        for (index, (parameter, &value)) in parameters.iter().zip(&arguments.positional).enumerate()
        {
            let (Some(given), ParameterKind::PositionalOnly) =
                (self.kind_of(value), parameter.kind)
            else {
                continue;
            };
            let wanted = match self.program.parameter_hints(function)[index].first() {
                Some(&Known::Object(ty, _)) => Some(Kind::Object(ty)),
                _ => parameter.declared.as_ref().and_then(Kind::of_primitive),
            };
            if let Some(wanted) = wanted {
                score += 2 * u32::from(self.is_surely_of(given, wanted)?);
            }
        }
        Some(score)
    }

    /// `None` if it surely is not.
    fn is_surely_of(&self, given: Kind, wanted: Kind) -> Option<bool> {
        use {
            Kind::Object,
            Type::{Collection, External, Instance},
        };
        let extends = |class: ClassId, base| self.program.classes[class].mro.contains(&base);
        match (given, wanted) {
            _ if given == wanted => Some(true),
            (Object(Instance { class, exact }), Object(Instance { class: base, .. })) => {
                (extends(class, base) || !exact && extends(base, class))
                    .then_some(extends(class, base))
            }
            (
                Object(Instance { .. } | External(_) | Collection(_)) | Kind::Function,
                Object(External(_)),
            )
            | (Object(External(_) | Collection(_)), Object(Collection(_)))
            | (Kind::Function, Object(Instance { .. })) => Some(false),
            _ => None,
        }
    }

    fn kind_of(&self, value: Value) -> Option<Kind> {
        let mut shapes = self.values.shapes(value);
        shapes.retain(|shape| {
            !matches!(shape, Shape::Depends(_) | Shape::Atom(Atom::Const(Const::Null)))
        });
        let mut kinds = shapes.into_iter().map(|shape| match shape {
            Shape::Atom(Atom::Const(Const::Str(_)) | Atom::Text(_)) | Shape::Extends(_) => {
                Some(Kind::Text)
            }
            Shape::Atom(Atom::Const(Const::Int(_))) => Some(Kind::Number),
            Shape::Atom(Atom::Const(Const::Bool(_)) | Atom::Boolean) => Some(Kind::Boolean),
            Shape::Atom(Atom::Function(_)) => Some(Kind::Function),
            Shape::Object(object) => self.kind_of_object(object),
            _ => None,
        });
        let first = kinds.next()??;
        kinds.all(|kind| kind == Some(first)).then_some(first)
    }

    fn kind_of_object(&self, object: ObjectId) -> Option<Kind> {
        let info = &self.objects[object];
        match (info.type_list().next(), info.origin) {
            _ if info.is_code() => Some(Kind::Function),
            (Some(Type::External(name)), _) if !self.catalog.is_class(name) => None,
            (Some(ty), _) => Some(Kind::Object(ty)),
            (None, Origin::Root(Root::Parameter(index))) => {
                Kind::of_primitive(self.function.parameters[usize::from(index)].declared.as_ref()?)
            }
            (None, _) => None,
        }
    }

    /// An array in the place of a variable number of arguments stands for them all.
    pub(super) fn with_array_spread(
        &mut self,
        parameters: &[Parameter],
        mut arguments: Arguments,
    ) -> Arguments {
        if !self.language.has_overloads() {
            return arguments;
        }
        let is_array = |last: &mut Value| {
            let objects = self.values.objects(*last);
            objects.iter().any(|&each| self.objects[each].collection() == Some(Collection::Tuple))
        };
        let rest = parameters.iter().position(|each| each.kind == ParameterKind::Rest);
        if rest.is_some_and(|rest| rest + 1 == arguments.positional.len())
            && arguments.positional.last_mut().is_some_and(is_array)
        {
            arguments.rest = arguments.positional.pop();
        }
        arguments
    }

    /// The latest model with a parameter for each argument, or else the latest of all.
    pub(super) fn model_for(
        &self,
        facts: &CallFacts<'e>,
        arguments: &Arguments,
    ) -> Option<&'e Model> {
        let earlier =
            facts.earlier_models.iter().rev().copied().filter(|_| self.language.has_overloads());
        let mut models = facts.model.into_iter().chain(earlier);
        models.find(|model| model.parameters.len() == arguments.positional.len()).or(facts.model)
    }

    /// Turns `receiver.name(…)` into `Class.name(receiver, …)` where [`Callee::or_static_in`] says so.
    pub(super) fn as_static_call(
        &mut self,
        receiver: Value,
        name: Name,
        arguments: &mut Arguments,
    ) -> (Value, Name) {
        let Some(&(_, class)) =
            arguments.keywords.last().filter(|last| last.0 == Callee::or_static_in())
        else {
            return (receiver, name);
        };
        arguments.keywords.pop();
        let count = arguments.positional.len() + 1;
        let as_static = self.language.method(name, count);
        let is_static = match self.values.only(class) {
            Some(Shape::Atom(Atom::Class(class))) => {
                let member = self.program.class_member(class, as_static, None);
                member.is_some_and(|member| member.method == Some(FunctionKind::Static))
            }
            Some(Shape::Atom(Atom::External(library))) => {
                let qualified = self.library_member(library, name);
                let facts = self.call_facts(qualified);
                facts.is_known && facts.model.is_none_or(|model| model.parameters.len() >= count)
            }
            _ => false,
        };
        if !is_static {
            return (receiver, name);
        }
        arguments.positional.insert(0, receiver);
        (class, as_static)
    }
}
