//! The rule catalog, as linking sees it.

use std::sync::Arc;

use dyetrace_ir::{Collection, Name};
use dyetrace_link::{CallResult, Kept, Library};
use dyetrace_rules::Catalog;
use dyetrace_rules::model::{Expr, Model, Primitive};

/// Longer chains of attributes stop growing, so that a loop over them ends.
const MAX_SEGMENTS: usize = 9;

pub struct CatalogLibrary(pub Arc<Catalog>);

impl Library for CatalogLibrary {
    fn knows(&self, name: Name) -> bool {
        self.0.mentions_call(name)
            || name.last_segment().starts_with(char::is_uppercase) && self.0.mentions_owner(name)
    }

    fn knows_within(&self, name: Name) -> bool {
        self.0.knows_package_of(name)
    }

    fn call_result(&self, callee: Name) -> CallResult {
        let facts = self.0.call(callee);
        match facts.returns {
            Some(ty) => CallResult::Instance(ty),
            None => facts
                .model
                .and_then(result_of)
                .unwrap_or_else(|| CallResult::Instance(self.0.canonical(callee))),
        }
    }

    fn kept_by(&self, callee: Name) -> Vec<Kept> {
        let (mut kept, Some(model)) = (Vec::new(), self.0.call(callee).model) else {
            return Vec::new();
        };
        for statement in &model.body {
            if let Expr::Assign(target, value) = statement
                && let Expr::Field(_, field) = **target
            {
                find_arguments(value, model.parameters.len(), &mut |position, option| {
                    kept.push(Kept { field, position, option })
                });
            }
        }
        kept
    }

    fn is_package(&self, name: &str) -> bool {
        self.0.is_built_in_package(name)
    }

    fn registers(&self, name: Name) -> bool {
        self.0.is_handler(name)
    }

    fn may_register(&self, segment: &str) -> bool {
        self.0.may_end_handler(segment)
    }

    fn type_name(&self, declared: Name) -> Name {
        self.0.canonical(declared)
    }

    fn member(&self, owner: Name, member: Name) -> Name {
        let is_full = owner.bytes().filter(|&byte| byte == b'.').count() + 1 >= MAX_SEGMENTS;
        let (owner, member) =
            (if is_full { dyetrace_rules::unknown_receiver() } else { owner }, member.as_written());
        let mut names = self.0.lineage(owner).map(|each| self.0.canonical(each.member(member)));
        let own = names.next().unwrap_or(owner);
        let inherited = names.find(|&each| !self.knows(own) && self.knows(each));
        inherited.unwrap_or(own)
    }
}

fn find_arguments(expr: &Expr, count: usize, found: &mut impl FnMut(usize, Option<Name>)) {
    match expr {
        Expr::Variable(position) if *position < count => found(*position, None),
        Expr::Field(owner, option)
            if let Expr::Variable(position) = **owner
                && position < count =>
        {
            found(position, Some(*option))
        }
        Expr::Primitive(_, operands) => {
            operands.iter().for_each(|each| find_arguments(each, count, found))
        }
        _ => {}
    }
}

fn result_of(model: &Model) -> Option<CallResult> {
    let made = match *model.body.last()? {
        Expr::Variable(index) if index < model.parameters.len() => {
            return Some(CallResult::Argument(index));
        }
        Expr::Variable(index) => model.body.iter().find_map(|statement| match statement {
            Expr::Assign(target, value) if matches!(**target, Expr::Variable(v) if v == index) => {
                Some(&**value)
            }
            _ => None,
        })?,
        ref last => last,
    };
    match made {
        Expr::Primitive(Primitive::Partial, parts) if matches!(parts[0], Expr::Variable(0)) => {
            Some(CallResult::Partial)
        }
        // A library's wrapper around the function stands for the function.
        Expr::Primitive(Primitive::Partial, parts)
            if let Expr::Primitive(Primitive::Tuple, bound) = &parts[1]
                && let [Expr::Variable(0)] = bound[..] =>
        {
            Some(CallResult::Argument(0))
        }
        Expr::Primitive(Primitive::List, _) => Some(CallResult::Collection(Collection::List)),
        Expr::Primitive(Primitive::Set, _) => Some(CallResult::Collection(Collection::Set)),
        Expr::Primitive(Primitive::Map, _) => Some(CallResult::Collection(Collection::Map)),
        _ => None,
    }
}
