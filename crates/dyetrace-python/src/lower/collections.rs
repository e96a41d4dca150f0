//! Displays and comprehensions.

use dyetrace_ir::{Access, Collection, Op, Operand, Span};
use ruff_python_ast::{self as ast, CmpOp, Expr};

use super::Lowerer;
use super::assignments::displayed;
use crate::span_of;

impl<'a> Lowerer<'a> {
    pub(super) fn display(&mut self, kind: Collection, items: &'a [Expr], span: Span) -> Operand {
        let collection = self.code.value(Op::New(kind), span);
        items.iter().for_each(|item| self.add(collection, item));
        collection
    }

    fn add(&mut self, collection: Operand, item: &'a Expr) {
        let value = self.expression(item);
        let op = if item.is_starred_expr() {
            Op::Extend { collection, source: value }
        } else {
            Op::Append { collection, value }
        };
        self.code.effect(op, span_of(item));
    }

    pub(super) fn dict_display(&mut self, dict: &'a ast::ExprDict) -> Operand {
        let map = self.code.value(Op::New(Collection::Map), span_of(dict));
        dict.items.iter().for_each(|item| self.add_entry(map, item.key.as_ref(), &item.value));
        map
    }

    fn add_entry(&mut self, object: Operand, key: Option<&'a Expr>, value: &'a Expr) {
        let span = Span { start: span_of(key.unwrap_or(value)).start, ..span_of(value) };
        let (key, value) = (key.map(|key| self.expression(key)), self.expression(value));
        let op = match key {
            Some(key) => Op::Store { object, key, access: Access::Item, value },
            None => Op::Extend { collection: object, source: value },
        };
        self.code.effect(op, span);
    }

    pub(super) fn comprehension(
        &mut self,
        node: &'a Expr,
        kind: Collection,
        clauses: &'a [ast::Comprehension],
        item: &'a Expr,
    ) -> Operand {
        let collection = self.code.value(Op::New(kind), span_of(node));
        self.in_comprehension(node, clauses, &|lowerer| lowerer.add(collection, item));
        collection
    }

    pub(super) fn dict_comprehension(
        &mut self,
        node: &'a Expr,
        dict: &'a ast::ExprDictComp,
    ) -> Operand {
        let span = span_of(node);
        let map = self.code.value(Op::New(Collection::Map), span);
        if let Some((source, dropped)) = filtered_copy(dict) {
            let source = self.expression(source);
            self.code.effect(Op::Extend { collection: map, source }, span);
            for key in dropped {
                let key = self.expression(key);
                self.code.effect(Op::Delete { object: map, key, access: Access::Item }, span);
            }
        } else {
            let entry =
                |lowerer: &mut Self| lowerer.add_entry(map, dict.key.as_deref(), &dict.value);
            self.in_comprehension(node, &dict.generators, &entry);
        }
        map
    }

    fn in_comprehension(
        &mut self,
        node: &'a Expr,
        clauses: &'a [ast::Comprehension],
        body: &dyn Fn(&mut Self),
    ) {
        let (Some(first), Some(scope)) = (clauses.first(), self.scopes.of_expression(node)) else {
            return;
        };
        let iterable = self.pinned(&first.iter);
        let outer = std::mem::replace(&mut self.scope, scope);
        self.clauses(iterable, clauses, body);
        self.scope = outer;
    }

    fn clauses(
        &mut self,
        iterable: Operand,
        clauses: &'a [ast::Comprehension],
        body: &dyn Fn(&mut Self),
    ) {
        let Some((clause, rest)) = clauses.split_first() else { return };
        self.each(iterable, &clause.target, |lowerer, next| {
            clause.ifs.iter().for_each(|test| lowerer.require(test, next));
            match rest.first() {
                Some(inner) => {
                    let iterable = lowerer.pinned(&inner.iter);
                    lowerer.clauses(iterable, rest, body);
                }
                None => body(lowerer),
            }
        });
    }
}

/// Reads `{k: v for k, v in source.items() if k != "a"}` as a copy without some keys. A loop would
/// lose which value belongs to which key.
fn filtered_copy(dict: &ast::ExprDictComp) -> Option<(&Expr, Vec<&Expr>)> {
    let [clause] = dict.generators.as_slice() else { return None };
    let [key, value] = displayed(&clause.target)? else { return None };
    let same =
        |a: &Expr, b: &Expr| matches!((a, b), (Expr::Name(a), Expr::Name(b)) if a.id == b.id);
    let items = clause.iter.as_call_expr()?.func.as_attribute_expr()?;
    if items.attr.as_str() != "items" || !same(key, dict.key.as_ref()?) || !same(value, &dict.value)
    {
        return None;
    }
    let mut dropped = Vec::new();
    for test in &clause.ifs {
        let test = test.as_compare_expr()?;
        let keys = match (&*test.ops, &*test.comparators) {
            ([CmpOp::IsNot], [Expr::NoneLiteral(_)]) => continue,
            ([CmpOp::NotEq], one) => one,
            ([CmpOp::NotIn], [Expr::Set(keys)]) => &keys.elts[..],
            ([CmpOp::NotIn], [keys]) => displayed(keys)?,
            _ => return None,
        };
        if !same(key, &test.left) || !keys.iter().all(Expr::is_literal_expr) {
            return None;
        }
        dropped.extend(keys);
    }
    Some((&items.value, dropped))
}
