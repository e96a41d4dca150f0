use std::collections::BTreeSet;
use std::path::Path;

use serde_json::Value;

use crate::Project;

fn rules(project: &Project, arguments: &str) -> Vec<Value> {
    let listing = project.run(&format!("rules --format json {arguments}")).stdout;
    serde_json::from_str::<Value>(&listing).unwrap()["rules"].as_array().unwrap().clone()
}

#[test]
fn each_bad_example_breaks_just_its_rule_and_each_good_one_none() {
    let mut wrong = Vec::new();
    for rule in rules(&Project::new(&[]), "") {
        let (id, examples) = (rule["id"].as_str().unwrap(), rule["examples"].as_array().unwrap());
        wrong.extend(examples.is_empty().then(|| format!("{id} has no example")));
        for example in examples {
            for (side, expected) in [("bad", BTreeSet::from([id])), ("good", BTreeSet::new())] {
                let text = |key: &str| example[key].as_str().unwrap_or_default();
                let files = [(text("file"), text(side)), ("dyetrace.toml", text("config"))];
                let report = Project::new(&files).report("");
                let findings = report["findings"].as_array().unwrap().iter();
                let found: BTreeSet<&str> =
                    findings.map(|each| each["rule"].as_str().unwrap()).collect();
                let is_read = report["stats"]["files"] == 1 && report["diagnostics"][0].is_null();
                if found != expected || !is_read {
                    wrong.push(format!("{id}, {side}: {found:?} {}", report["diagnostics"]));
                }
            }
        }
    }
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn the_reference_in_the_docs_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/rules.md");
    let committed = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        committed == Project::new(&[]).run("rules --format markdown").stdout,
        "run `cargo run -- rules --format markdown -o docs/rules.md`"
    );
}

#[test]
fn one_rule_is_explained() {
    insta::assert_snapshot!(Project::new(&[]).run("rules pii-in-logs").stdout);
}

#[test]
fn the_list_marks_what_is_off_and_narrows_to_a_group() {
    let project = Project::new(&[("dyetrace.toml", "ignore = [\"xss\"]")]);
    let listing = project.run("rules injection").stdout;
    let off: Vec<&str> = listing.lines().filter(|line| line.ends_with("(off)")).collect();
    assert!(off.len() == 1 && off[0].starts_with("xss "), "{listing}");
    assert!(listing.contains("sql-injection") && !listing.contains("pii-in-logs"));
}

#[test]
fn a_pack_brings_its_own_rules_and_examples() {
    let rule = "[[rule]]\nid = 'draft'\nmessage = 'm'\nseverity = 'info'\nlabels = ['d']\n";
    let example = "[[example]]\nrule = 'draft'\nfile = 'a.py'\nbad = 'post()'\ngood = 'pass'\n";
    let project =
        Project::new(&[("own.toml", &format!("{rule}{example}")), ("stray.toml", example)]);
    assert_eq!(rules(&project, "draft --rules own.toml")[0]["examples"][0]["bad"], "post()");
    let run = project.run("rules --rules stray.toml");
    assert_eq!((run.code, &*run.stderr), (2, "error: stray.toml:2: no rule is called `draft`\n"));
}

#[test]
fn an_unknown_rule_is_an_error() {
    let run = Project::new(&[]).run("rules pii-in-log");
    assert_eq!((run.code, run.stdout.as_str()), (2, ""));
    assert!(run.stderr.contains("no rule or group is called `pii-in-log`"));
}
