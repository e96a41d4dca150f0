//! The question that the engine asks.

use std::sync::Arc;

use dyetrace_calls::CallGraph;
use dyetrace_graph::CatalogLibrary;
use dyetrace_ir::{Language, Op, SourceFile, into_ssa};
use dyetrace_link::{Program, Site, Unit, link};
use dyetrace_python::Python;
use dyetrace_rules::Catalog;

fn program(text: &str) -> Program {
    let (mut module, diagnostics) = Python.lower("a.py", text);
    assert_eq!(diagnostics, []);
    module.functions.iter_mut().for_each(into_ssa);
    let file = SourceFile::new("a.py".into(), "a.py".into(), "/p/a.py".into(), text.into());
    let library = Arc::new(CatalogLibrary(Arc::default()));
    link(vec![(&Python, vec![Unit { file, module }])], &["/p".into()], |_| None, library)
}

/// The names and binding of what the call with this text runs, and whether that is all.
fn resolve(
    graph: &CallGraph<'_>,
    program: &Program,
    call: &str,
) -> (Vec<(&'static str, bool)>, bool) {
    let mut sites = program.functions.indices().flat_map(|function| {
        program.function(function).instrs.indices().map(move |instr| Site { function, instr })
    });
    let site = sites.find(|site| {
        let instr = &program.function(site.function).instrs[site.instr];
        let file = program.module_of(site.function).file.as_ref().unwrap();
        matches!(instr.op, Op::Call(..)) && file.slice(instr.span) == call
    });
    let found = graph.resolve(site.unwrap());
    let targets = found.targets.iter();
    let named = targets.map(|each| (program.functions[each.function].name.as_str(), each.is_bound));
    (named.collect(), found.is_complete)
}

const PROGRAM: &str = "\
import vendor
class Mailer:
    def deliver_now(self, text): ...
def log(text): ...
def notify(send): send('hi')
def relay(forward): forward('hi')
def guess(anything): anything.deliver_now('hi')
notify(log)
notify(Mailer().deliver_now)
relay(log)
relay(vendor.post)
vendor.subscribe(log)
";

#[test]
fn only_functions_that_get_the_arguments_count_in_any_order_of_asking() {
    let (program, catalog) = (program(PROGRAM), Catalog::default());
    let graph = CallGraph::new(&program, &catalog);
    let cases = [
        ("send('hi')", (vec![("a.Mailer.deliver_now", true), ("a.log", false)], true)),
        ("forward('hi')", (vec![("a.log", false)], false)),
        ("anything.deliver_now('hi')", (vec![], false)),
        ("vendor.subscribe(log)", (vec![], false)),
    ];
    for (call, expected) in cases.iter().chain(cases.iter().rev()) {
        assert_eq!(&resolve(&graph, &program, call), expected, "{call}");
    }
}

#[test]
fn an_answer_beyond_the_budget_says_so() {
    let chain: String = (0..2000).map(|n| format!("def f{n}(g): f{}(g)\n", n + 1)).collect();
    let program = program(&format!("{chain}def f2000(g): g()\ndef end(): ...\nf0(end)\n"));
    let catalog = Catalog::default();
    assert_eq!(resolve(&CallGraph::new(&program, &catalog), &program, "g()"), (vec![], false));
}
