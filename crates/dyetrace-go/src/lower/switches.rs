//! `switch` on values and on types, and `select`.

use dyetrace_ir::{BinaryOp, BlockId, Op, Operand, TypeExpr};

use super::{Enclosing, Lowerer};
use crate::syntax::Node;
use crate::types::Type;

impl<'t> Lowerer<'t> {
    pub(super) fn switch(&mut self, node: Node<'t>, label: Option<&'t str>) {
        self.statement(node.field("initializer"));
        let cases = node.children().filter(|each| each.kind().ends_with("_case"));
        let cases: Vec<(Node<'t>, BlockId)> =
            cases.map(|case| (case, self.code.new_block())).collect();
        let subject = node.field("value").exists().then(|| self.subject(node));
        let exit = self.code.new_block();
        for &(case, body) in &cases {
            self.test_case(case, subject, body);
        }
        // A `select` without a default waits for one of its cases.
        let default = cases.iter().find(|case| case.0.kind() == "default_case");
        let default = default.or(cases.last().filter(|_| node.kind() == "select_statement"));
        self.code.jump(default.map_or(exit, |case| case.1));

        self.frame.enclosing.push(Enclosing { label, next: None, exit });
        let outer = self.frame.next_case;
        for (index, &(case, body)) in cases.iter().enumerate() {
            self.code.start(body);
            self.frame.next_case = cases.get(index + 1).map(|next| next.1);
            self.scoped(|this| {
                this.statement(case.field("communication"));
                if let Some(subject) = subject {
                    this.bind_alias(node.field("alias").child(0), case, subject);
                }
                this.statements(case);
            });
            self.code.jump(exit);
        }
        self.frame.next_case = outer;
        self.frame.enclosing.pop();
        self.code.start(exit);
    }

    /// A value whose type is not known may have that of any case.
    fn subject(&mut self, switch: Node<'t>) -> Operand {
        let (value, span) = (self.expression(switch.field("value")), switch.field("value").span());
        let listed = switch
            .children()
            .filter(|case| case.kind() == "type_case")
            .flat_map(|case| case.fields("type"));
        let types: Box<[TypeExpr]> = listed
            .map(|each| self.outline.declared(self.outline.resolve(each)))
            .filter(|each| {
                matches!(each, TypeExpr::Own(_) | TypeExpr::Named(_) | TypeExpr::Imported(..))
            })
            .collect();
        if types.is_empty() || !switch.field("alias").exists() {
            return self.pin(value, span);
        }
        self.code.value(Op::Declare(value, Box::new(TypeExpr::Union(types))), span)
    }

    /// Goes to `body` where the case applies, and continues where it does not.
    fn test_case(&mut self, case: Node<'t>, subject: Option<Operand>, body: BlockId) {
        let tests = case.field("value").children().chain(case.fields("type"));
        for test in tests.chain(case.fields("communication")) {
            let (otherwise, span) = (self.code.new_block(), test.span());
            match (case.kind(), subject) {
                ("expression_case", None) => self.branch(test, body, otherwise),
                ("expression_case", Some(subject)) => {
                    let value = self.expression(test);
                    let condition =
                        self.code.value(Op::Binary(BinaryOp::Equal, subject, value), span);
                    self.code.terminate(Op::Branch { condition, then: body, otherwise }, span);
                }
                _ => {
                    // A struct and a pointer to it are one class, so a match is never sure.
                    if let Some((subject, class)) = subject.zip(self.struct_class(test)) {
                        let fits =
                            self.code.value(Op::Binary(BinaryOp::InstanceOf, subject, class), span);
                        self.code.guard(fits, otherwise, span);
                    }
                    let condition = self.unknown();
                    self.code.terminate(Op::Branch { condition, then: body, otherwise }, span);
                }
            }
            self.code.start(otherwise);
        }
    }

    /// A type from another file may be an interface, which no class is known to rule out.
    fn struct_class(&mut self, declared: Node<'t>) -> Option<Operand> {
        match self.outline.pointee(self.outline.resolve(declared)) {
            ty @ Type::Struct(_) => self.type_value(ty, declared.span()),
            _ => None,
        }
    }

    fn bind_alias(&mut self, alias: Node<'t>, case: Node<'t>, mut value: Operand) {
        let mut ty = Type::Any;
        if let ([only], true) = (&case.fields("type").collect::<Vec<_>>()[..], alias.exists()) {
            ty = self.outline.resolve(*only);
            if let Some(class) = self.struct_class(*only) {
                value = self.code.value(Op::Narrow { value, class, matching: true }, only.span());
            } else if let Type::Number | Type::Boolean = ty {
                value = self.call_builtin("<number>", &[value], only.span());
            }
        }
        self.declare(alias, ty, value);
    }
}
