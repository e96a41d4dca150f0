//! Recognises shapes in the syntax tree.

use dyetrace_ir::{Const, Name};
use oxc_ast::ast::{
    ArrowFunctionBody, BindingIdentifier, CallExpression, Declaration,
    ExportDefaultDeclarationKind, Expression, ObjectExpression, ObjectProperty, Statement, TSType,
    UnaryOperator,
};
use oxc_semantic::ScopeId;

pub type Expr<'a> = &'a Expression<'a>;

/// Without casts, and without the `(0, f)` that compilers put around a callee.
pub fn bare(expr: Expr<'_>) -> Expr<'_> {
    match expr.get_inner_expression() {
        Expression::SequenceExpression(sequence) => match &sequence.expressions[..] {
            [Expression::NumericLiteral(_), value] => bare(value),
            _ => expr.get_inner_expression(),
        },
        inner => inner,
    }
}

pub fn string(expr: Expr<'_>) -> Option<&str> {
    match expr {
        Expression::StringLiteral(text) => Some(text.value.as_str()),
        Expression::TemplateLiteral(text) => text.single_quasi().map(|text| text.as_str()),
        _ => None,
    }
}

/// `null` and `undefined` are one constant.
pub fn literal(expr: Expr<'_>) -> Option<Const> {
    const EXACT: f64 = (1u64 << 53) as f64;
    Some(match expr {
        Expression::BooleanLiteral(value) => Const::Bool(value.value),
        Expression::NullLiteral(_) => Const::Null,
        Expression::Identifier(name) if name.name == "undefined" => Const::Null,
        Expression::NumericLiteral(number)
            if number.value.fract() == 0.0 && number.value < EXACT =>
        {
            Const::Int(number.value as i64)
        }
        // Only an anchored pattern can tell anything about the text that it matches.
        Expression::RegExpLiteral(pattern) if pattern.regex.pattern.text.starts_with('^') => {
            Const::Str(Name::new(&pattern.regex.pattern.text))
        }
        // A global one tells what `replace` leaves.
        Expression::RegExpLiteral(pattern)
            if pattern.regex.flags.contains(oxc_ast::ast::RegExpFlags::G) =>
        {
            Const::Str(Name::new(&format!("/{}/g", pattern.regex.pattern.text)))
        }
        Expression::NumericLiteral(_)
        | Expression::BigIntLiteral(_)
        | Expression::RegExpLiteral(_) => Const::Other,
        Expression::UnaryExpression(unary) => match (unary.operator, &unary.argument) {
            (UnaryOperator::Void, Expression::NumericLiteral(_)) => Const::Null,
            _ => return None,
        },
        _ => Const::Str(Name::new(string(expr)?)),
    })
}

/// The object and the name in `a.b` or `a["b"]`.
pub fn member(expr: Expr<'_>) -> Option<(Expr<'_>, &str)> {
    let member = bare(expr).as_member_expression()?;
    Some((bare(member.object()), member.static_property_name()?))
}

/// The `a` in `a.name`.
pub fn owner_of<'a>(expr: Expr<'a>, name: &str) -> Option<Expr<'a>> {
    member(expr).filter(|member| member.1 == name).map(|member| member.0)
}

pub fn as_call(expr: Expr<'_>) -> Option<&CallExpression<'_>> {
    if let Expression::CallExpression(call) = bare(expr) { Some(call) } else { None }
}

pub fn as_object(expr: Expr<'_>) -> Option<&ObjectExpression<'_>> {
    if let Expression::ObjectExpression(object) = bare(expr) { Some(object) } else { None }
}

pub fn elements(expr: Expr<'_>) -> Option<impl Iterator<Item = Expr<'_>>> {
    let Expression::ArrayExpression(array) = bare(expr) else { return None };
    Some(array.elements.iter().filter_map(|element| element.as_expression()))
}

pub fn argument<'a>(call: &'a CallExpression<'a>, index: usize) -> Option<Expr<'a>> {
    call.arguments.get(index)?.as_expression().map(bare)
}

pub fn properties<'a>(
    object: &'a ObjectExpression<'a>,
) -> impl Iterator<Item = &'a ObjectProperty<'a>> {
    object.properties.iter().filter_map(|each| each.as_property())
}

pub fn property<'a>(object: &'a ObjectExpression<'a>, name: &str) -> Option<Expr<'a>> {
    properties(object).find(|each| each.key.is_specific_static_name(name)).map(|each| &each.value)
}

pub fn function_scope(expr: Expr<'_>) -> Option<ScopeId> {
    match bare(expr) {
        Expression::FunctionExpression(function) => function.scope_id.get(),
        Expression::ArrowFunctionExpression(function) => function.scope_id.get(),
        _ => None,
    }
}

/// What a function returns, if that is all it does.
pub fn only_result(function: Expr<'_>) -> Option<Expr<'_>> {
    let body = match bare(function) {
        Expression::FunctionExpression(function) => function.body.as_ref()?,
        Expression::ArrowFunctionExpression(arrow) => match &arrow.body {
            ArrowFunctionBody::FunctionBody(body) => body,
            body => return body.as_expression(),
        },
        _ => return None,
    };
    match &body.statements[..] {
        [Statement::ReturnStatement(only)] => only.argument.as_ref(),
        _ => None,
    }
}

/// A function that tsc, Babel or esbuild puts into its output, or Node's for the same job.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Helper {
    /// Gives its first argument, for all that the analysis can tell.
    Identity,
    /// Checks something, and is of no interest.
    Check,
    Assign,
    Without,
    Concatenate,
    SetField,
    GetPrivate,
    SetPrivate,
    Inherit,
    DefineMembers,
    BaseOf,
    CallBase,
    Decorate,
    ExportAll,
    Export,
    ExportedObject,
    /// Runs the generator in its last argument as the body of an async function.
    RunAsync,
    /// Makes an async function of a generator.
    MakeAsync,
    /// Runs a function that switches on a label as the body of a generator.
    StateMachine,
}

pub fn helper<'a>(call: &'a CallExpression<'a>) -> Option<Helper> {
    let mut callee = bare(&call.callee);
    callee = owner_of(callee, "default").unwrap_or(callee);
    let (owner, name) = match callee {
        Expression::Identifier(name) => (None, name.name.as_str()),
        _ => member(callee).map(|(owner, name)| (Some(owner), name))?,
    };
    match name {
        "inherits" => return Some(Helper::Inherit),
        "mark" | "m" if owner.is_some_and(is_regenerator) => return Some(Helper::Identity),
        "wrap" | "w" if owner.is_some_and(is_regenerator) => return Some(Helper::StateMachine),
        _ => {}
    }
    // Bundlers number the copies.
    Some(match name.strip_prefix('_')?.trim_end_matches(|c: char| c.is_ascii_digit() || c == '$') {
        "_importDefault"
        | "_importStar"
        | "_toESM"
        | "interopRequireDefault"
        | "interopRequireWildcard"
        | "interopDefault"
        | "interopDefaultLegacy"
        | "interopNamespace"
        | "interopNamespaceDefault"
        | "assertThisInitialized"
        | "toConsumableArray"
        | "slicedToArray"
        | "toArray"
        | "_read"
        | "_yieldStar"
        | "regeneratorValues"
        | "_name"
        | "wrapNativeSuper"
        | "taggedTemplateLiteral"
        | "_makeTemplateObject"
        | "possibleConstructorReturn" => Helper::Identity,
        "classCallCheck" | "_metadata" | "_param" => Helper::Check,
        "_assign" | "extends" | "objectSpread" | "_spreadValues" | "_spreadProps" => Helper::Assign,
        "_rest" | "_objRest" | "objectWithoutProperties" | "objectWithoutPropertiesLoose" => {
            Helper::Without
        }
        "_spread" | "_spreadArray" | "_spreadArrays" => Helper::Concatenate,
        "defineProperty" | "_publicField" => Helper::SetField,
        "_classPrivateFieldGet" | "_privateGet" => Helper::GetPrivate,
        "_classPrivateFieldSet" | "_privateSet" | "_privateAdd" => Helper::SetPrivate,
        "_extends" | "inherits" | "inheritsLoose" => Helper::Inherit,
        "createClass" => Helper::DefineMembers,
        "createSuper" | "getPrototypeOf" => Helper::BaseOf,
        "callSuper" => Helper::CallBase,
        "_decorate" | "_decorateClass" => Helper::Decorate,
        "_exportStar" | "_reExport" => Helper::ExportAll,
        "_export" if call.arguments.len() == 1 => Helper::ExportAll,
        "_export" | "export" => Helper::Export,
        "_toCommonJS" => Helper::ExportedObject,
        "_awaiter" | "_async" => Helper::RunAsync,
        "asyncToGenerator" => Helper::MakeAsync,
        "_generator" => Helper::StateMachine,
        _ => return None,
    })
    // A project's own `this._extends(…)` is none of these.
    .filter(|_| owner.is_none_or(|owner| name.starts_with("__") && owner.is_identifier_reference()))
}

fn is_regenerator(mut expr: Expr<'_>) -> bool {
    expr = as_call(expr).map_or(expr, |call| bare(&call.callee));
    expr = owner_of(expr, "default").unwrap_or(expr);
    expr.get_identifier_reference().is_some_and(|name| name.name.as_str().contains("regenerator"))
}

/// The call, if it is one of this helper.
pub fn helper_call(expr: Expr<'_>, wanted: Helper) -> Option<&CallExpression<'_>> {
    as_call(expr).filter(|call| helper(call) == Some(wanted))
}

/// What is left when the helpers that change nothing are taken off.
pub fn unwrapped(expr: Expr<'_>) -> Expr<'_> {
    match helper_call(expr, Helper::Identity).and_then(|call| argument(call, 0)) {
        Some(inner) => unwrapped(inner),
        None => bare(expr),
    }
}

/// The function that a helper runs, where its code can stand in place of the call.
pub fn wrapped_body<'a>(call: &'a CallExpression<'a>) -> Option<&'a oxc_ast::ast::Function<'a>> {
    let takes = match helper(call)? {
        Helper::RunAsync => 0,
        Helper::StateMachine => 1,
        _ => return None,
    };
    call.arguments.iter().find_map(|each| match each.as_expression().map(bare) {
        Some(Expression::FunctionExpression(function))
            if function.params.parameters_count() == takes =>
        {
            Some(&**function)
        }
        _ => None,
    })
}

/// The name in `export default function name() {}`, and likewise for a class or an interface.
pub fn declared_by_default<'a>(
    export: &'a ExportDefaultDeclarationKind<'a>,
) -> Option<&'a BindingIdentifier<'a>> {
    match export {
        ExportDefaultDeclarationKind::FunctionDeclaration(function) => function.id.as_ref(),
        ExportDefaultDeclarationKind::ClassDeclaration(class) => class.id.as_ref(),
        ExportDefaultDeclarationKind::TSInterfaceDeclaration(interface) => Some(&interface.id),
        _ => None,
    }
}

pub fn declared_names<'a>(declaration: &'a Declaration<'a>) -> Vec<&'a BindingIdentifier<'a>> {
    match declaration {
        Declaration::VariableDeclaration(all) => {
            all.declarations.iter().flat_map(|each| each.id.get_binding_identifiers()).collect()
        }
        other => other.id().into_iter().collect(),
    }
}

/// Whether a type spells out fields of its own.
pub fn describes_objects(declared: &TSType<'_>) -> bool {
    let is_named = |part: &TSType<'_>| matches!(part, TSType::TSTypeReference(_));
    match declared {
        TSType::TSTypeLiteral(_) => true,
        // `string & { brand: … }` is text.
        TSType::TSIntersectionType(all) => {
            all.types.iter().all(|part| describes_objects(part) || is_named(part))
        }
        TSType::TSUnionType(any) => any.types.iter().all(describes_objects),
        _ => false,
    }
}
