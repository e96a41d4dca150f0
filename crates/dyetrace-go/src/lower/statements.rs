//! Statements, conditions and jumps.

use dyetrace_ir::{BlockId, Op};

use super::Lowerer;
use crate::syntax::{GoNode, Node};

impl<'t> Lowerer<'t> {
    /// Those of a block or a case, in the current scope.
    pub(super) fn statements(&mut self, parent: Node<'t>) {
        for list in
            parent.children().filter(|each| matches!(each.kind(), "statement_list" | "ERROR"))
        {
            list.children().for_each(|statement| self.statement(statement));
        }
    }

    pub(super) fn statement(&mut self, node: Node<'t>) {
        self.labelled(node, None);
    }

    fn labelled(&mut self, node: Node<'t>, label: Option<&'t str>) {
        match node.kind() {
            "expression_statement" => _ = self.expression(node.child(0)),
            "call_expression" => _ = self.expression(node),
            "short_var_declaration" => self.assign_lists(node.field("left"), node.field("right")),
            "assignment_statement" => self.assignment(node),
            "receive_statement" => self.assign_lists(node.field("left"), node.field("right")),
            "inc_statement" | "dec_statement" => self.increment(node),
            "send_statement" => self.send(node),
            "return_statement" => self.return_statement(node),
            "go_statement" => self.go_statement(node),
            "defer_statement" => self.defer_statement(node),
            "block" => self.scoped(|this| this.statements(node)),
            "if_statement" => self.scoped(|this| this.if_statement(node)),
            "for_statement" => self.scoped(|this| this.for_statement(node, label)),
            "expression_switch_statement" | "type_switch_statement" | "select_statement" => {
                self.scoped(|this| this.switch(node, label))
            }
            "labeled_statement" => {
                let label = node.field("label").text();
                let block = self.label_block(label);
                if self.frame.labels.insert(label, (block, true)) == Some((block, false)) {
                    self.code.start(block);
                }
                self.labelled(node.child(1), Some(label));
            }
            "goto_statement"
            | "break_statement"
            | "continue_statement"
            | "fallthrough_statement" => {
                self.jump_target(node).into_iter().for_each(|target| self.code.jump(target))
            }
            "ERROR" | "statement_list" => node.children().for_each(|each| self.statement(each)),
            _ => self.value_declaration(node),
        }
    }

    fn label_block(&mut self, label: &'t str) -> BlockId {
        let code = &mut self.code;
        self.frame.labels.entry(label).or_insert_with(|| (code.new_block(), false)).0
    }

    /// In broken code, a `goto` may name a label that never comes.
    pub(super) fn close_labels(&mut self) {
        let missing = self.frame.labels.values().filter(|label| !label.1);
        let mut blocks: Vec<BlockId> = missing.map(|label| label.0).collect();
        blocks.sort_unstable();
        blocks.into_iter().for_each(|block| self.code.start(block));
    }

    fn jump_target(&mut self, node: Node<'t>) -> Option<BlockId> {
        let label = node.child(0).exists().then(|| node.child(0).text());
        let enclosing = self.frame.enclosing.iter().rev();
        let mut named = enclosing.filter(|each| label.is_none() || each.label == label);
        match node.kind() {
            "break_statement" => named.next().map(|each| each.exit),
            "continue_statement" => named.find_map(|each| each.next),
            "fallthrough_statement" => self.frame.next_case,
            _ => label.map(|label| self.label_block(label)),
        }
    }

    fn if_statement(&mut self, node: Node<'t>) {
        self.statement(node.field("initializer"));
        let [then, otherwise, after] = [(); 3].map(|()| self.code.new_block());
        let condition = node.field("condition").bare();
        self.branch(condition, then, otherwise);
        self.code.start(then);
        let outer = self.frame.not_nil.len();
        if condition.field("operator").kind() == "!=" && condition.field("right").kind() == "nil" {
            self.frame.not_nil.push(condition.field("left").text());
        }
        self.statement(node.field("consequence"));
        self.frame.not_nil.truncate(outer);
        self.code.jump(after);
        self.code.start(otherwise);
        self.statement(node.field("alternative"));
        self.code.start(after);
    }

    /// Ends the open block with a choice between two others.
    pub(super) fn branch(&mut self, condition: Node<'t>, then: BlockId, otherwise: BlockId) {
        let node = condition.bare();
        match node.field("operator").kind() {
            "!" => self.branch(node.field("operand"), otherwise, then),
            operator @ ("&&" | "||") => {
                let undecided = self.code.new_block();
                if operator == "&&" {
                    self.branch(node.field("left"), undecided, otherwise);
                } else {
                    self.branch(node.field("left"), then, undecided);
                }
                self.code.start(undecided);
                self.branch(node.field("right"), then, otherwise);
            }
            _ => {
                let condition = self.expression(node);
                self.code.terminate(Op::Branch { condition, then, otherwise }, node.span());
            }
        }
    }
}
