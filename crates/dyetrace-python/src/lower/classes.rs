//! `class`. The body runs inline and stores its names into the class.

use dyetrace_ir::{
    Argument, ArgumentKind, Callee, Class, Const, Field, Function, FunctionBuilder, FunctionKind,
    Name, Op, Operand, Parameter, ParameterKind, Span, TypeExpr, name,
};
use ruff_python_ast::{self as ast, Expr};
use rustc_hash::FxHashSet;

use super::assignments::displayed;
use super::expressions::literal;
use super::{ClassBody, Lowerer};
use crate::span_of;
use crate::types::{dotted_name, head_name, marker};

impl<'a> Lowerer<'a> {
    pub(super) fn class_definition(&mut self, def: &'a ast::StmtClassDef) {
        let Some(scope) = self.scopes.of_statement(def) else { return };
        let decorators: Vec<&Expr> = def.decorator_list.iter().map(|d| &d.expression).collect();
        let markers = decorators.iter().filter_map(|each| marker(each)).collect();
        let name = self.qualify(&def.name);
        let hides_fields = decorators.iter().any(|decorator| turns_off_repr(decorator));
        let index = self.module.classes.push(Class { markers, ..Class::named(name) });

        // `Base[T]` is `Base`.
        let plain =
            |base: &'a Expr| base.as_subscript_expr().map_or(base, |generic| &generic.value);
        let bases = def.bases().iter().map(|base| self.expression(plain(base))).collect();
        def.keywords().iter().for_each(|keyword| _ = self.expression(&keyword.value));
        let value = self.code.value(Op::Class(index, bases), span_of(&def.name));

        let outer = (
            std::mem::replace(&mut self.scope, scope),
            self.prefix.replace(name),
            self.class_body.replace(ClassBody { index, value, bound: FxHashSet::default() }),
        );
        self.statements(&def.body);
        (self.scope, self.prefix, self.class_body) = outer;
        self.module.classes[index].fields.iter_mut().for_each(|field| field.hidden |= hides_fields);

        // Class decorators register or amend the class; its name still means the class.
        self.decorate(value, &decorators);
        self.bind_name(&def.name, value, span_of(&def.name));
    }

    pub(super) fn declare_field(
        &mut self,
        target: &Expr,
        declared: Option<TypeExpr>,
        value: Option<&Expr>,
    ) {
        if let (Some(class), Expr::Name(name)) = (&self.class_body, target) {
            self.module.classes[class.index].fields.push(Field {
                name: Name::new(&name.id),
                span: span_of(name),
                declared,
                hidden: value.is_some_and(turns_off_repr),
            });
        }
    }

    /// `namedtuple("Name", "a b")`, as a class with those fields.
    pub(super) fn named_tuple(&mut self, call: &'a ast::ExprCall) -> Option<Operand> {
        let maker = dotted_name(&call.func).filter(|maker| maker.ends_with("namedtuple"))?;
        let text = |expr: &'a Expr| Some(expr.as_string_literal_expr()?.value.to_str());
        let [title, listed] = &*call.arguments.args else { return None };
        let names: Vec<&str> = match text(listed) {
            Some(all) => all.split([',', ' ', '\n']).filter(|name| !name.is_empty()).collect(),
            None => displayed(listed)?.iter().map(text).collect::<Option<_>>()?,
        };
        let field = |name| Field {
            name: Name::new(name),
            span: span_of(listed),
            declared: None,
            hidden: false,
        };
        let class = Class {
            markers: vec![TypeExpr::Named(Name::new(&maker))],
            fields: names.into_iter().map(field).collect(),
            ..Class::named(self.qualify(text(title)?))
        };
        let class = Op::Class(self.module.classes.push(class), Box::default());
        Some(self.code.value(class, span_of(call)))
    }

    /// Lowers `name = property(getter, setter)` in a class body. False for any other assignment.
    pub(super) fn property_from_call(&mut self, target: &'a Expr, value: &'a Expr) -> bool {
        let (Some(class), Expr::Name(name), Expr::Call(call)) = (&self.class_body, target, value)
        else {
            return false;
        };
        let accessors = [(FunctionKind::Getter, "fget", 0), (FunctionKind::Setter, "fset", 1)].map(
            |(kind, keyword, position)| {
                let method =
                    call.arguments.find_argument_value(keyword, position)?.as_name_expr()?;
                class.bound.contains(method.id.as_str()).then(|| (kind, Name::new(&method.id)))
            },
        );
        if head_name(value) != Some("property") || accessors[0].is_none() {
            return false;
        }
        for (kind, method) in accessors.into_iter().flatten() {
            let accessor = self.accessor(&name.id, kind, method, span_of(value));
            let closure = Op::Closure(self.functions.push(Some(accessor)));
            let closure = self.code.value(closure, span_of(value));
            self.bind_name(&name.id, closure, span_of(name));
        }
        true
    }

    /// A getter or setter that hands its arguments to `method`.
    fn accessor(&self, name: &str, kind: FunctionKind, method: Name, span: Span) -> Function {
        let mut code = FunctionBuilder::new(Function {
            name: Some(self.qualify(name)),
            span,
            kind,
            parent: Some(self.current_function()),
            class: self.class_body.as_ref().map(|class| class.index),
            ..Function::default()
        });
        let mut parameter = |index: u16, name: Name| -> Operand {
            let kind = ParameterKind::Ordinary;
            code.function.parameters.push(Parameter { name, kind, declared: None, default: None });
            code.value(Op::Parameter(index), span)
        };
        let receiver = parameter(0, name!("self"));
        let value = (kind == FunctionKind::Setter).then(|| parameter(1, name!("value")));
        let arguments = value.map(|value| Argument { kind: ArgumentKind::Positional, value });
        let callee = Callee::Method { receiver, name: method, after: None };
        let result = code.value(Op::Call(callee, arguments.into_iter().collect()), span);
        code.terminate(Op::Return(result), span);
        code.finish()
    }
}

/// Whether this is a call with `repr=False`, as dataclasses, attrs and pydantic all spell it.
fn turns_off_repr(expr: &Expr) -> bool {
    let keyword = expr.as_call_expr().and_then(|call| call.arguments.find_keyword("repr"));
    keyword.is_some_and(|keyword| literal(&keyword.value) == Some(Const::Bool(false)))
}
