//! `require`, `exports` and `module.exports`.

use oxc_ast::ast::{AssignmentExpression, AssignmentOperator, AssignmentTarget, Expression};
use oxc_semantic::SymbolId;

use super::Survey;
use crate::syntax::{
    Expr, Helper, argument, as_call, as_object, bare, helper_call, owner_of, properties, string,
    unwrapped,
};

/// What takes the place of the module for those who import it.
#[derive(Clone, Copy, PartialEq)]
pub enum Main {
    None,
    /// Its own default export.
    Default,
    Variable(SymbolId),
    Computed,
}

/// What an assignment exports.
pub enum Exported<'a> {
    Whole,
    Named(&'a str),
}

impl<'a> Survey<'a> {
    /// A global, or the parameter by which a universal module's wrapper hands it on.
    fn is_ambient(&self, expr: Expr<'_>, wanted: &str) -> bool {
        let Expression::Identifier(name) = expr else { return false };
        name.name == wanted
            && self.referent(name).is_none_or(|symbol| {
                self.run_once.contains(&self.scoping.symbol_scope_id(symbol))
                    && !self.functions.contains_key(&symbol)
                    || wanted == "require"
                        && !self.functions.contains_key(&symbol)
                        && self.scoping.symbol_scope_id(symbol) == self.scoping.root_scope_id()
            })
    }

    pub fn is_require(&self, callee: Expr<'_>) -> bool {
        self.is_ambient(callee, "require")
    }

    pub fn is_exports(&self, expr: Expr<'_>) -> bool {
        self.is_ambient(expr, "exports")
            || owner_of(expr, "exports").is_some_and(|owner| self.is_ambient(owner, "module"))
    }

    /// The specifier of the module that an expression stands for.
    pub fn specifier(&self, expr: Expr<'a>) -> Option<&'a str> {
        match unwrapped(expr) {
            Expression::Identifier(name) => self.required.get(&self.referent(name)?).copied(),
            Expression::AwaitExpression(awaited) => self.specifier(&awaited.argument),
            Expression::ImportExpression(import) => string(&import.source),
            other => {
                string(argument(as_call(other).filter(|call| self.is_require(&call.callee))?, 0)?)
            }
        }
    }

    pub fn exported_by(&self, assignment: &'a AssignmentExpression<'a>) -> Option<Exported<'a>> {
        let target = assignment.left.as_member_expression()?;
        let (owner, name) = (bare(target.object()), target.static_property_name()?);
        if name == "exports" && self.is_ambient(owner, "module") {
            return (assignment.operator == AssignmentOperator::Assign).then_some(Exported::Whole);
        }
        self.is_exports(owner).then_some(Exported::Named(name))
    }

    /// The variable whose value the expression has, as in `a` and `a = b`.
    pub fn variable_in(&self, expr: Expr<'_>) -> Option<SymbolId> {
        match bare(expr) {
            Expression::AssignmentExpression(inner) => match &inner.left {
                AssignmentTarget::AssignmentTargetIdentifier(name) => self.referent(name),
                _ => None,
            },
            other => self.symbol(other),
        }
    }

    pub(super) fn note_export(&mut self, name: &str, symbol: Option<SymbolId>) {
        let scope = |symbol: &SymbolId| self.scoping.symbol_scope_id(*symbol);
        let is_outermost =
            |scope| scope == self.scoping.root_scope_id() || self.run_once.contains(&scope);
        if let Some(symbol) = symbol.filter(|symbol| is_outermost(scope(symbol))) {
            *self.exported.entry(symbol).or_default() |= self.scoping.symbol_name(symbol) == name;
        }
    }

    /// `module.exports = value`. An object literal only lists named exports.
    pub(super) fn note_whole_export(&mut self, value: Expr<'a>) {
        let value = self.without_exports_alias(value);
        if let Some(listed) = as_object(value) {
            for property in properties(listed) {
                let name = property.key.static_name().unwrap_or_default();
                self.note_export(&name, self.variable_in(&property.value));
            }
        } else if owner_of(value, "default").is_some_and(|owner| self.is_exports(owner)) {
            self.main = Main::Default;
        } else if helper_call(value, Helper::ExportedObject).is_none() && !self.is_exports(value) {
            let symbol = self.variable_in(value);
            self.note_export("", symbol);
            self.main = match symbol.filter(|symbol| self.exported.contains_key(symbol)) {
                Some(symbol) if [Main::None, Main::Variable(symbol)].contains(&self.main) => {
                    Main::Variable(symbol)
                }
                _ => Main::Computed,
            };
        }
    }

    /// The `value` of `exports = value`.
    pub fn without_exports_alias(&self, expr: Expr<'a>) -> Expr<'a> {
        match bare(expr) {
            Expression::AssignmentExpression(inner)
                if inner.left.get_identifier_name() == Some("exports")
                    && !inner.left.is_member_expression() =>
            {
                bare(&inner.right)
            }
            other => other,
        }
    }
}
