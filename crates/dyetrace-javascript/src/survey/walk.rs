//! The one pass over the tree that fills the survey.

use oxc_ast::AstKind;
use oxc_ast::ast::{
    AssignmentExpression, CallExpression, Declaration, Expression, ModuleExportName,
    VariableDeclaration,
};
use oxc_ast_visit::Visit;
use oxc_semantic::{ScopeId, SymbolId};
use oxc_span::GetSpan;
use rustc_hash::FxHashSet;

use super::{Exported, Implicit, Survey, Use};
use crate::syntax::{
    Expr, Helper, argument, as_object, bare, declared_names, function_scope, helper, helper_call,
    only_result, owner_of, properties, string, unwrapped, wrapped_body,
};

pub(super) struct Walk<'a> {
    pub survey: Survey<'a>,
    /// The functions around this point, innermost last, and whether each is an arrow.
    functions: Vec<(ScopeId, bool)>,
    /// How many statements around this point may be skipped or repeated.
    branches: u32,
    third_parameters: FxHashSet<SymbolId>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(survey: Survey<'a>) -> Self {
        Self { survey, functions: Vec::new(), branches: 0, third_parameters: FxHashSet::default() }
    }

    fn note_implicit(&mut self, which: fn(&mut Implicit) -> &mut Use) {
        let mut how = Use::Directly;
        for &(scope, is_arrow) in self.functions.iter().rev() {
            if is_arrow {
                let known = self.survey.arrow_uses.entry(scope).or_default();
                (*known, how) = (how.max(*known), Use::InArrow);
            } else if !self.survey.inlined.contains(&scope) {
                let known = which(self.survey.implicit.entry(scope).or_default());
                return *known = how.max(*known);
            }
        }
    }

    fn runs_once(&self) -> bool {
        self.functions.last().is_none_or(|innermost| self.survey.run_once.contains(&innermost.0))
    }

    fn note_returned(&mut self, value: Option<Expr<'a>>) {
        if let Some(Expression::CallExpression(call)) = value.map(bare) {
            self.survey.inlined.extend(wrapped_body(call).and_then(|body| body.scope_id.get()));
        }
    }

    fn note_call(&mut self, call: &'a CallExpression<'a>) {
        if self.runs_once() {
            self.note_wrapper(call);
        }
        let survey = &mut self.survey;
        let (first, second) = (argument(call, 0), argument(call, 1));
        match helper(call) {
            Some(Helper::Inherit | Helper::DefineMembers) => {
                survey.with_prototype.extend(first.and_then(|class| survey.symbol(class)));
                if helper(call) == Some(Helper::Inherit) {
                    survey.with_prototype.extend(second.and_then(|base| survey.symbol(base)));
                }
            }
            Some(Helper::RunAsync | Helper::MakeAsync) => {
                let last = argument(call, call.arguments.len().saturating_sub(1));
                survey.awaiting.extend(last.map(unwrapped).and_then(function_scope));
            }
            Some(Helper::Export) => {
                for getter in second.and_then(as_object).into_iter().flat_map(properties) {
                    let symbol = only_result(&getter.value).and_then(|value| survey.symbol(value));
                    survey.note_export(&getter.key.static_name().unwrap_or_default(), symbol);
                }
            }
            None if survey.is_object_method(&call.callee, "defineProperty")
                && first.is_some_and(|first| survey.is_exports(first)) =>
            {
                let getter = argument(call, 2)
                    .and_then(as_object)
                    .and_then(|descriptor| crate::syntax::property(descriptor, "get"));
                let symbol = getter.and_then(only_result).and_then(|value| survey.symbol(value));
                survey.note_export(second.and_then(string).unwrap_or_default(), symbol);
            }
            _ => {}
        }
    }

    /// A function that is called where it is written, and the factory of a universal module.
    fn note_wrapper(&mut self, call: &'a CallExpression<'a>) {
        let callee = owner_of(&call.callee, "call").unwrap_or(&call.callee);
        let wrapper = function_scope(callee);
        self.survey.run_once.extend(wrapper);
        self.survey.wrappers.extend(wrapper);
        let is_loader = self.survey.global(callee) == Some("define")
            || wrapper.is_some()
                && self.functions.is_empty()
                && callee.span().source_text(self.survey.text).contains("define.amd");
        let factory = argument(call, call.arguments.len().saturating_sub(1));
        self.survey.run_once.extend(factory.filter(|_| is_loader).and_then(function_scope));
    }

    /// `descriptor.value = function …`
    fn note_replacement(&mut self, assignment: &'a AssignmentExpression<'a>) {
        let target = assignment
            .left
            .as_member_expression()
            .filter(|target| target.static_property_name() == Some("value"));
        if let Some(descriptor) = target.and_then(|target| self.survey.symbol(target.object()))
            && self.third_parameters.contains(&descriptor)
            && function_scope(&assignment.right).is_some()
        {
            self.survey
                .method_replacers
                .insert(self.survey.scoping.symbol_scope_id(descriptor), descriptor);
        }
    }

    fn note_variables(&mut self, declaration: &'a VariableDeclaration<'a>) {
        for declarator in &declaration.declarations {
            if declaration.kind.is_var()
                && !declaration.declare
                && (declarator.init.is_none() || self.branches > 0)
            {
                for symbol in declarator.id.get_symbol_ids() {
                    let scope = self.survey.scoping.symbol_scope_id(symbol);
                    self.survey
                        .unset
                        .entry(scope)
                        .or_default()
                        .push((symbol, declarator.init.is_none()));
                }
            }
            if let (Some(name), Some(value)) =
                (declarator.id.get_binding_identifier(), &declarator.init)
                && let Some(symbol) = name.symbol_id.get()
            {
                self.note_value(symbol, value);
            }
        }
    }

    fn note_value(&mut self, symbol: SymbolId, value: Expr<'a>) {
        let survey = &mut self.survey;
        if survey.scoping.symbol_is_mutated(symbol)
            || !survey.scoping.symbol_redeclarations(symbol).is_empty()
        {
            return;
        }
        let mut value = bare(value);
        // `var A = exports.A = function () {}`
        while let Expression::AssignmentExpression(inner) = value {
            value = bare(&inner.right);
        }
        if let Some(specifier) = survey.specifier(value) {
            survey.required.insert(symbol, specifier);
        } else if let Some(owner) = survey.prototype_owner(value) {
            survey.prototypes.insert(symbol, owner);
        } else if helper_call(value, Helper::BaseOf).is_some() {
            survey.base_constructors.insert(symbol);
        } else if let Expression::FunctionExpression(function) = value {
            survey.functions.insert(symbol, function.scope_id());
            survey.holders.insert(function.scope_id(), symbol);
        }
    }

    fn note_exported_declaration(&mut self, declaration: &'a Declaration<'a>) {
        for name in declared_names(declaration) {
            self.survey.note_export(&name.name, name.symbol_id.get());
        }
    }
}

fn is_branching(kind: AstKind<'_>) -> bool {
    kind.is_iteration_statement()
        || matches!(
            kind,
            AstKind::IfStatement(_) | AstKind::SwitchStatement(_) | AstKind::TryStatement(_)
        )
}

impl<'a> Visit<'a> for Walk<'a> {
    fn enter_node(&mut self, kind: AstKind<'a>) {
        let survey = &mut self.survey;
        match kind {
            AstKind::Function(function) => {
                let scope = function.scope_id();
                let symbol = function.id.as_ref().and_then(|name| name.symbol_id.get());
                if let Some(symbol) = symbol.filter(|_| function.body.is_some()) {
                    survey.functions.insert(symbol, scope);
                    survey.holders.entry(scope).or_insert(symbol);
                }
                self.functions.push((scope, false));
            }
            AstKind::ArrowFunctionExpression(arrow) => {
                self.functions.push((arrow.scope_id(), true));
                self.note_returned(arrow.body.as_expression());
            }
            // Field initialisers run as part of the constructor.
            AstKind::Class(class) => {
                survey.class_scopes.insert(class.scope_id());
                self.functions.push((class.scope_id(), false));
            }
            AstKind::ThisExpression(_) | AstKind::Super(_) => {
                self.note_implicit(|uses| &mut uses.this)
            }
            AstKind::IdentifierReference(name) if name.name == "arguments" => {
                self.note_implicit(|uses| &mut uses.arguments)
            }
            AstKind::ReturnStatement(statement) => self.note_returned(statement.argument.as_ref()),
            AstKind::CallExpression(call) => self.note_call(call),
            AstKind::NewExpression(new) => survey.instantiated.extend(survey.symbol(&new.callee)),
            AstKind::StaticMemberExpression(member) if member.property.name == "prototype" => {
                survey.with_prototype.extend(survey.symbol(&member.object));
            }
            AstKind::VariableDeclaration(declaration) => self.note_variables(declaration),
            AstKind::ImportDeclaration(import) => {
                for specifier in import.specifiers.iter().flatten() {
                    if let oxc_ast::ast::ImportDeclarationSpecifier::ImportNamespaceSpecifier(all) =
                        specifier
                    {
                        survey.required.insert(all.local.symbol_id(), import.source.value.as_str());
                    }
                }
            }
            AstKind::AssignmentExpression(assignment) => match survey.exported_by(assignment) {
                Some(Exported::Whole) => survey.note_whole_export(&assignment.right),
                Some(Exported::Named(name)) => {
                    survey.note_export(name, survey.variable_in(&assignment.right))
                }
                None => self.note_replacement(assignment),
            },
            AstKind::FormalParameters(list) if let [_, _, third] = &list.items[..] => {
                self.third_parameters
                    .extend(third.pattern.get_binding_identifier().map(|name| name.symbol_id()));
            }
            AstKind::TSTypeAliasDeclaration(alias) => {
                survey.aliases.push((alias.id.symbol_id(), &alias.type_annotation))
            }
            AstKind::TSExportAssignment(export) => survey.note_whole_export(&export.expression),
            AstKind::ExportDeclaration(export) => {
                self.note_exported_declaration(&export.declaration)
            }
            AstKind::ExportDefaultDeclaration(export) => {
                let symbol = crate::syntax::declared_by_default(&export.declaration)
                    .and_then(|name| name.symbol_id.get());
                let named =
                    export.declaration.as_expression().and_then(|value| survey.symbol(value));
                survey.note_export("default", symbol.or(named));
            }
            AstKind::ExportNamedDeclaration(export) => {
                for specifier in &export.specifiers {
                    if let ModuleExportName::IdentifierReference(local) = &specifier.local {
                        survey.note_export(
                            specifier.exported.name().as_str(),
                            survey.referent(local),
                        );
                    }
                }
            }
            _ => self.branches += u32::from(is_branching(kind)),
        }
    }

    fn leave_node(&mut self, kind: AstKind<'a>) {
        match kind {
            AstKind::Function(_) | AstKind::ArrowFunctionExpression(_) | AstKind::Class(_) => {
                _ = self.functions.pop()
            }
            _ => self.branches -= u32::from(is_branching(kind)),
        }
    }

    // Types hold nothing that the survey asks about.
    fn visit_ts_type(&mut self, _: &oxc_ast::ast::TSType<'a>) {}
}
