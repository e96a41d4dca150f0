use serde_json::Value;

use crate::Project;

const PROGRAM: &str = "\
def total(items):
    count = 0
    for item in items:
        try:
            count = count + weigh(item)
        except ValueError:
            continue
    return count

def weigh(item):
    print(item.ssn)
    return item
";

fn dump(arguments: &str) -> String {
    let run = Project::new(&[("a.py", PROGRAM)]).run(&format!("dump {arguments}"));
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));
    run.stdout
}

#[test]
fn ir() {
    insta::assert_snapshot!(dump("ir a.py --function total"));
}

#[test]
fn ssa() {
    insta::assert_snapshot!(dump("ssa a.py --function total"));
}

#[test]
fn sfg() {
    insta::assert_snapshot!(dump("sfg a.py --function weigh"));
}

#[test]
fn the_cfg_has_exceptional_edges() {
    let dot = dump("cfg a.py --format dot");
    assert!(dot.starts_with("digraph") && dot.contains("[label=\"exception\", style=dashed]"));
}

#[test]
fn every_edge_of_the_state_flow_graph_joins_two_of_its_nodes() {
    let graphs: Value = serde_json::from_str(&dump("sfg a.py --format json")).unwrap();
    let all = |key: &str| -> Vec<Value> {
        graphs["functions"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|each| each[key].as_array().unwrap().clone())
            .collect()
    };
    let (nodes, edges) = (all("nodes"), all("edges"));
    assert!(edges.iter().any(|edge| edge["kind"] == "CALL_RETURN (9)"));
    for end in edges.iter().flat_map(|edge| [&edge["from"], &edge["to"]]) {
        assert_eq!(nodes.iter().filter(|node| node["id"] == *end).count(), 1, "{end}");
    }
}
