use serde_json::{Value, json};

use crate::Project;

const SHAPES: &str = "\
class Shape:
    def area(self): ...

class Square(Shape):
    def area(self): ...

def measure(shape: Shape, show):
    show(shape.area())
";
const MAIN: &str = "\
from shapes import Square, measure as run

def show(size):
    print(size)

run(Square(), show)
";

fn project() -> Project {
    Project::new(&[("shapes.py", SHAPES), ("main.py", MAIN)])
}

fn graph(project: &Project, arguments: &str) -> String {
    let run = project.run(&format!("callgraph {arguments}"));
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));
    run.stdout
}

/// A line of `--timings`.
fn count(project: &Project, arguments: &str, name: &str) -> usize {
    let timings = project.run(&format!("callgraph --timings {arguments}")).stderr;
    timings.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok()).unwrap()
}

#[test]
fn text_has_a_line_for_each_edge() {
    let expected = "\
main.py:4:5: main.show -> builtins.print [external]
main.py:6:1: main -> shapes.measure
shapes.py:8:5: shapes.measure -> main.show
shapes.py:8:10: shapes.measure -> shapes.Square.area
";
    assert_eq!(graph(&project(), ""), expected);
}

#[test]
fn class_hierarchy_analysis_takes_every_override_and_follows_no_argument() {
    let expected = "\
shapes.py:8:10: shapes.measure -> shapes.Shape.area
shapes.py:8:10: shapes.measure -> shapes.Square.area
";
    assert_eq!(graph(&project(), "--algorithm cha --callees shapes.py:8"), expected);
    assert_eq!(graph(&project(), "--algorithm cha --callers area"), expected);
}

#[test]
fn json_locates_the_call_and_the_callee() {
    let project = project();
    assert_eq!(graph(&project, "--format json --callers show --output out.json"), "");
    let written = std::fs::read(project.0.path().join("out.json")).unwrap();
    let edge = json!({
        "caller": "shapes.measure", "callee": "main.show", "external": false, "kind": "call",
        "location": {"path": "shapes.py", "line": 8, "column": 5, "end_line": 8, "end_column": 23},
        "definition": {"path": "main.py", "line": 3, "column": 1, "end_line": 4, "end_column": 16},
    });
    let expected = json!({"version": 1, "edges": [edge], "diagnostics": []});
    assert_eq!(serde_json::from_slice::<Value>(&written).unwrap(), expected);
}

#[test]
fn callers_are_found_under_an_alias_and_for_a_library() {
    let project = project();
    assert_eq!(graph(&project, "--callers measure"), "main.py:6:1: main -> shapes.measure\n");
    assert!(graph(&project, "--callers print").starts_with("main.py:4:5: main.show -> "));
    assert_eq!(graph(&project, "--callers Shape.area"), "");
}

#[test]
fn questions_follow_modules_that_are_passed_as_values() {
    let project = Project::new(&[
        ("plugin.py", "def start(): ...\n"),
        ("host.py", "import plugin\ndef boot(part):\n    part.start()\nboot(plugin)\n"),
        ("tasks.js", "export function sweep() {}\n"),
        ("index.js", "export { sweep as clean } from './tasks.js';\n"),
        ("cron.js", "import * as all from './index.js';\nall[process.argv[2]]();\n"),
    ]);
    assert_eq!(graph(&project, "--callers start"), "host.py:3:5: host.boot -> plugin.start\n");
    for question in ["--callers sweep", "--callees cron.js:2"] {
        assert_eq!(graph(&project, question), "cron.js:2:1: cron -> tasks.sweep\n");
    }
}

#[test]
fn a_line_within_a_chain_means_the_call_that_spans_it() {
    let project = Project::new(&[("a.js", "function f() {}\nconst o = { f };\no\n  .f();\n")]);
    assert_eq!(graph(&project, "--callees a.js:4"), "a.js:3:1: a -> a.f\n");
}

#[test]
fn one_question_explores_only_what_it_needs() {
    let project = project();
    let others = (0..100).map(|n| format!("def f{n}(g):\n    g(f{})\n", n + 1));
    project.write("others.py", others.collect::<String>());
    let total = count(&project, "", "functions");
    assert_eq!(count(&project, "", "functions visited"), total);
    for question in ["--callees shapes.py:8", "--callers show"] {
        assert!(count(&project, question, "functions visited") <= 7 && total > 100);
        assert!(count(&project, question, "forward queries") > 0);
        assert!(count(&project, question, "backward queries") > 0);
    }
}

#[test]
fn a_question_in_a_crowded_program_stays_near_unless_that_loses_a_callee() {
    let mut code = "\
class Hub:
    def run(self, then):
        self.step()
        then()
    def step(self): ...
class Spare(Hub):
    def step(self): ...
"
    .to_owned();
    code.extend((0..1000).map(|n| format!("def user{n}(): Hub().run(user0)\n")));
    let project = Project::new(&[("a.py", &code)]);
    let by_hierarchy = "a.py:3:9: a.Hub.run -> a.Hub.step\na.py:3:9: a.Hub.run -> a.Spare.step\n";
    assert_eq!(graph(&project, "--callees a.py:3"), by_hierarchy);
    assert!(count(&project, "--callees a.py:3", "functions visited") < 300);
    for question in ["--callees a.py:4", "--callers user0"] {
        assert_eq!(graph(&project, question), "a.py:4:9: a.Hub.run -> a.user0\n");
    }
}

#[test]
fn a_question_about_nothing_is_an_error() {
    for (arguments, message) in [
        ("--callers nobody", "no function is called `nobody`"),
        ("--callees main.py:2", "there is no call at main.py:2"),
        ("--callees other.py:1", "`other.py` is not among the files analysed"),
        ("--callees main.py", "expected FILE:LINE"),
        ("--callees main.py:0", "counted from 1"),
        ("--callees main.py:6 --callers show", "cannot be used with"),
    ] {
        let run = project().run(&format!("callgraph {arguments}"));
        assert_eq!((run.code, run.stdout.as_str()), (2, ""));
        assert!(run.stderr.contains(message), "{}", run.stderr);
    }
}

#[test]
fn scanned_text_stays_text() {
    let code = r#"require("a\"];x[\"\\\u001b[2J").go();"#;
    let project = Project::new(&[("a.js", code)]);
    assert!(!graph(&project, "").contains('\x1b'));
    let arrow = "  \"a\" -> \"a\\\"];x[\\\"\\\\\u{fffd}[2J.go\";\n";
    assert!(graph(&project, "--format dot").contains(arrow));
}

#[test]
fn a_broken_file_is_named_and_the_rest_is_answered() {
    let project = project();
    project.write("broken.py", "def (:\n");
    let run = project.run("callgraph --format json");
    let graph: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!((run.code, &graph["diagnostics"][0]["kind"]), (0, &json!("syntax-error")));
    assert!(run.stderr.contains("broken.py") && run.stdout.contains("shapes.measure"));
}

#[test]
fn long_chains_and_cycles_of_values_end() {
    let mut code: String =
        (0..5000).map(|n| format!("def f{n}(g): return f{}(g)\n", n + 1)).collect();
    code += "\
def f5000(g): return g
def end(): ...
f0(end)()
import functools
class Loop: ...
Loop.__call__ = Loop()
value = [Loop(), lambda: value]
while value:
    value = functools.partial(value, value[1:] + [value]) or value[0]() or value()
";
    let project = Project::new(&[("a.py", &code)]);
    for question in ["--jobs 1", "--callees a.py:5003", "--callers end"] {
        assert!(graph(&project, question).contains("a.py:5003:1: a -> a.end\n"));
    }
    assert_eq!(graph(&project, "--jobs 1"), graph(&project, "--jobs 3"));
}

#[test]
fn go_calls_go_through_interfaces_and_embedded_fields() {
    let shapes = "\
package shapes
type Shape interface{ Area() int }
type Square struct{}
func (Square) Area() int { return 1 }
func Measure(shape Shape) int { return shape.Area() }
";
    let main = "\
package main
import (\"fmt\"; \"a.example/m/shapes\")
type tile struct{ shapes.Square }
func main() { fmt.Printf(\"%d\", shapes.Measure(tile{})) }
";
    let project = Project::new(&[
        ("go.mod", "module a.example/m\n"),
        ("shapes/shapes.go", shapes),
        ("main.go", main),
    ]);
    let expected = "\
main.go:4:15: a.example/m.main -> fmt.Printf [external]
main.go:4:32: a.example/m.main -> a.example/m/shapes.Measure
shapes/shapes.go:5:40: a.example/m/shapes.Measure -> a.example/m/shapes.Square.Area
";
    assert_eq!(graph(&project, ""), expected);
}
