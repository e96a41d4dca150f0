//! Annotations, reduced to [`TypeExpr`].

use dyetrace_ir::{Collection, Name, TypeExpr};
use ruff_python_ast::{Expr, Operator};

/// Deeper than any type that tells the analysis something.
const MAX_DEPTH: u32 = 12;
const MAX_QUOTED_LENGTH: usize = 500;

/// `a.b.c`, when the expression is just that.
pub fn dotted_name(mut expr: &Expr) -> Option<String> {
    let mut segments = Vec::new();
    while let Expr::Attribute(attribute) = expr {
        segments.push(attribute.attr.as_str());
        expr = &attribute.value;
    }
    segments.push(expr.as_name_expr()?.id.as_str());
    segments.reverse();
    Some(segments.join("."))
}

/// The `c` of `a.b.c`, `c`, `c[x]` or `c(x)`.
pub fn head_name(expr: &Expr) -> Option<&str> {
    let head = match expr {
        Expr::Subscript(subscript) => &subscript.value,
        Expr::Call(call) => &call.func,
        _ => expr,
    };
    match head {
        Expr::Name(name) => Some(&name.id),
        Expr::Attribute(attribute) => Some(&attribute.attr),
        _ => None,
    }
}

pub fn declared_type(annotation: &Expr) -> TypeExpr {
    reduce(annotation, 0)
}

fn reduce(annotation: &Expr, depth: u32) -> TypeExpr {
    if depth > MAX_DEPTH {
        return TypeExpr::Unknown;
    }
    match annotation {
        Expr::StringLiteral(quoted) if quoted.value.len() <= MAX_QUOTED_LENGTH => {
            ruff_python_parser::parse_expression(quoted.value.to_str().trim())
                .map_or(TypeExpr::Unknown, |parsed| reduce(parsed.expr(), depth + 1))
        }
        Expr::BinOp(either) if either.op == Operator::BitOr => {
            union([&*either.left, &*either.right], depth)
        }
        Expr::Subscript(generic) => match &*generic.slice {
            Expr::Tuple(arguments) => applied(&generic.value, &arguments.elts, depth),
            argument => applied(&generic.value, std::slice::from_ref(argument), depth),
        },
        _ => applied(annotation, &[], depth),
    }
}

fn union<'a>(members: impl IntoIterator<Item = &'a Expr>, depth: u32) -> TypeExpr {
    let present = members.into_iter().filter(|member| !member.is_none_literal_expr());
    let mut members: Vec<TypeExpr> = present.map(|member| reduce(member, depth + 1)).collect();
    if members.len() == 1 { members.remove(0) } else { TypeExpr::Union(members.into()) }
}

fn applied(head: &Expr, arguments: &[Expr], depth: u32) -> TypeExpr {
    let Some(name) = dotted_name(head) else { return TypeExpr::Unknown };
    let argument =
        |index: usize| arguments.get(index).map_or(TypeExpr::Unknown, |a| reduce(a, depth + 1));
    let collection = |kind, index| TypeExpr::Collection(kind, Box::new(argument(index)));
    let generic = !arguments.is_empty();
    match name.rsplit('.').next().unwrap_or_default() {
        "bool" => TypeExpr::Boolean,
        "int" | "float" => TypeExpr::Number,
        "str" | "bytes" | "object" | "Any" | "AnyStr" | "Callable" => TypeExpr::Unknown,
        // Like a number, one of a few literals has no room for arbitrary text.
        "Literal" if generic => TypeExpr::Number,
        "Optional" | "Union" if generic => union(arguments, depth),
        "Annotated" | "Final" | "Required" | "NotRequired" | "ReadOnly" | "InitVar" | "Mapped"
        | "ClassVar" | "Awaitable"
            if generic =>
        {
            argument(0)
        }
        "Coroutine" if generic => argument(2),
        "type" | "Type" if generic => match argument(0) {
            TypeExpr::Named(class) => TypeExpr::ClassOf(class),
            _ => TypeExpr::Unknown,
        },
        "list" | "List" | "Sequence" | "MutableSequence" => collection(Collection::List, 0),
        "set" | "Set" | "frozenset" | "FrozenSet" => collection(Collection::Set, 0),
        "dict" | "Dict" | "Mapping" | "MutableMapping" => collection(Collection::Map, 1),
        "Iterable" | "Iterator" | "Generator" | "Collection" | "AsyncIterable"
        | "AsyncIterator" | "AsyncGenerator"
            if generic =>
        {
            collection(Collection::Stream, 0)
        }
        "tuple" | "Tuple" if arguments.get(1).is_some_and(Expr::is_ellipsis_literal_expr) => {
            collection(Collection::Tuple, 0)
        }
        "tuple" | "Tuple" => TypeExpr::Unknown,
        _ => TypeExpr::Named(Name::new(&name)),
    }
}

/// The name of a decorator, with or without its arguments.
pub fn marker(decorator: &Expr) -> Option<TypeExpr> {
    let callee = decorator.as_call_expr().map_or(decorator, |call| &call.func);
    dotted_name(callee).map(|name| TypeExpr::Named(Name::new(&name)))
}
