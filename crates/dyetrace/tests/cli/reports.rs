use std::path::Path;

use serde_json::{Value, json};

use crate::{LEAK, Project, Run, run_in};

fn example(arguments: &str, environment: &[(&str, &str)]) -> Run {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    run_in(&root, &format!("scan examples/helpdesk {arguments}"), environment)
}

#[test]
fn text() {
    let run = example("", &[]);
    assert_eq!((run.code, run.stderr.as_str()), (1, ""));
    insta::assert_snapshot!(run.stdout);
}

/// This also pins the fingerprints, which users store.
#[test]
fn json() {
    insta::assert_snapshot!(example("--format json", &[]).stdout);
}

#[test]
fn sarif_has_rules_code_flows_and_fingerprints() {
    let project = Project::new(&[("my app/é.py", LEAK)]);
    let log: Value = serde_json::from_str(&project.run("scan --format sarif").stdout).unwrap();
    let (run, report) = (&log["runs"][0], project.report(""));
    let result = &run["results"][0];
    assert_eq!(log["version"], "2.1.0");
    assert_eq!(
        run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize]["id"],
        "pii-in-logs"
    );
    assert_eq!(result["partialFingerprints"]["dyetrace/v1"], report["findings"][0]["fingerprint"]);
    assert_eq!(
        result["codeFlows"][0]["threadFlows"][0]["locations"][0]["location"]["physicalLocation"],
        json!({
            "artifactLocation": { "uri": "my%20app/%C3%A9.py" },
            "region": { "startLine": 2, "startColumn": 11, "endLine": 2, "endColumn": 23 },
        })
    );
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let is_coloured = |environment| example("", environment).stdout.contains('\x1b');
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn scanned_text_cannot_drive_the_terminal() {
    let project =
        Project::new(&[("a.py", "def show(member):\n    print('\x1b]0;x\x07', member.email)\n")]);
    let text = run_in(project.0.path(), "scan", &[("CLICOLOR_FORCE", "1")]).stdout;
    assert!(text.contains("\u{fffd}]0;x\u{fffd}") && !text.contains('\x07'), "{text}");
}

#[test]
fn a_finding_has_one_flow_for_each_source_and_the_highest_severity() {
    let program = "def show(member):\n    email = member.email\n    print(email, member.ssn)\n";
    let finding = &Project::new(&[("a.py", program)]).report("")["findings"][0];
    assert_eq!(finding["message"], "PII data (ssn, email, sensitivity L3, L2) written to logs");
    assert_eq!(
        (&finding["severity"], finding["flows"].as_array().unwrap().len()),
        (&json!("error"), 2)
    );
}

#[test]
fn fingerprints_survive_moves_reformatting_and_another_checkout() {
    let fingerprints = |program: &str| {
        let report = Project::new(&[("a.py", program)]).report("");
        let findings = report["findings"].as_array().unwrap().iter();
        findings
            .map(|each| [each["fingerprint"].clone(), each["flows"][0]["fingerprint"].clone()])
            .collect::<Vec<_>>()
    };
    let before = fingerprints("def show(m):\n    print('to', m.email)\n    print('to', m.email)\n");
    let after = fingerprints(
        "import os\n\ndef show(m):\n    print(m.ssn)\n    print(\n        \"to\",  # why\n        m.email,\n    )\n    print(u'to', m.email)\n",
    );
    assert_ne!(before[0], before[1]);
    assert_eq!(before, after[1..]);
}

#[test]
fn the_output_does_not_depend_on_the_number_of_threads() {
    // Large enough for several waves, with a ring of calls that every task runs into.
    let project = Project::new(&[]);
    for module in 0..24 {
        let mut text = format!("import m{} as onward\nSEEN = []\n", (module + 7) % 24);
        for step in 0..6 {
            let next = (step + 1) % 6;
            let callee = if step % 3 == 0 { "onward." } else { "" };
            text += &format!(
                "def f{step}(row, member):\n    if row['n']:\n        return row\n    SEEN.append(row['a'])\n    return {callee}f{next}({{'a': row['b'], 'b': row['a'], 'n': row['n']}}, member)\n"
            );
        }
        text += &format!("def filler(n):\n{}", "    n = n * 2 + 1\n".repeat(250));
        text += "def start(m):\n    print(f0({'a': m.email, 'b': 1, 'n': m.n}, m)['b'])\n";
        project.write(&format!("m{module}.py"), text);
    }
    let [one, four] = [1, 4].map(|jobs| {
        project.run(&format!("scan --format json --min-confidence low --jobs {jobs}")).stdout
    });
    assert!(one.matches("\"rule\"").count() >= 24);
    assert!(one == four);
}
