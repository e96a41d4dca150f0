//! `switch`, as a statement and as an expression.

use dyetrace_ir::{BinaryOp, BlockId, Op, Operand};
use dyetrace_syntax::Node;

use super::Lowerer;
use super::jumps::Construct;

fn is_default(label: Node<'_>) -> bool {
    label.text().rsplit([' ', ',']).next() == Some("default")
}

fn labels(case: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    case.children().filter(|each| each.kind() == "switch_label")
}

impl<'t> Lowerer<'t> {
    pub(super) fn switch(&mut self, node: Node<'t>, has_result: bool) -> Operand {
        let (subject, result) =
            (self.expression(node.field("condition")), self.code.variable(None));
        let construct =
            if has_result { Construct::SwitchExpression(result) } else { Construct::Switch };
        let unset = self.unknown();
        self.code.push(Some(result), Op::Copy(unset), node.span());
        self.scoped(|this| {
            this.within(construct, |this, exit| {
                this.cases(node.field("body"), subject, has_result, exit)
            })
        });
        Operand::Var(result)
    }

    /// Each case's tests come just before its code, which their patterns' variables are for.
    fn cases(&mut self, block: Node<'t>, subject: Operand, has_result: bool, exit: BlockId) {
        let (mut default, mut falling) = (None, None);
        for case in block.children() {
            let (body, next) =
                (falling.take().unwrap_or_else(|| self.code.new_block()), self.code.new_block());
            for label in labels(case) {
                default = default.or(is_default(label).then_some(body));
                self.test(label, subject, body);
            }
            self.code.jump(next);
            self.code.start(body);
            for statement in case.children().filter(|each| each.kind() != "switch_label") {
                match statement.kind() {
                    "expression_statement" if has_result && case.kind() == "switch_rule" => {
                        self.yield_value(statement.child(0))
                    }
                    _ => self.statement(statement),
                }
            }
            falling = (case.kind() != "switch_rule").then(|| self.code.new_block());
            self.code.jump(falling.unwrap_or(exit));
            self.code.start(next);
        }
        self.code.jump(default.unwrap_or(exit));
        falling.into_iter().for_each(|end| self.code.start(end));
    }

    /// Goes to `body` if the label matches, and continues if it does not.
    fn test(&mut self, label: Node<'t>, subject: Operand, body: BlockId) {
        for choice in label.children().filter(|each| each.kind() != "guard") {
            let (otherwise, span) = (self.code.new_block(), choice.span());
            if choice.kind() == "pattern" {
                self.match_pattern(subject, choice, otherwise);
            } else {
                // A bare name may be a constant of the subject's enumeration, wherever that is.
                let is_foreign =
                    choice.kind() == "identifier" && self.declared_meaning(choice.text()).is_none();
                let value = if is_foreign { self.unknown() } else { self.expression(choice) };
                let matches = self.code.value(Op::Binary(BinaryOp::Equal, subject, value), span);
                self.code.guard(matches, otherwise, span);
            }
            let guard = label.child_of_kind("guard");
            if guard.exists() {
                self.require(guard.child(0), true, otherwise);
            }
            self.code.jump(body);
            self.code.start(otherwise);
        }
    }
}
