use serde_json::{Value, json};

use crate::{LEAK, Project};

const SHOP: &str = r#"import hashlib, logging, requests, sentry_sdk

def register(db, user):
    email = user.email
    db.execute("INSERT INTO users VALUES (?, ?)", (email, hashlib.sha256(user.password)))
    logging.info("welcome, %s", user.first_name)
    sentry_sdk.set_user({"email": email, "phone": user.phone})
    requests.post("https://me:hunter2@crm.example.org/people", json={"to": email})
    requests.post("http://sms.example.org/send", json={"to": user.phone})
"#;
const ALLOWANCE: &str = "[[allow]]\nvendor = 'sentry'\ncategories = ['email']\n";

fn shop() -> Project {
    Project::new(&[("shop.py", SHOP), ("dyetrace.toml", ALLOWANCE)])
}

fn map(project: &Project, arguments: &str) -> Value {
    serde_json::from_str(&project.run(&format!("map --format json {arguments}")).stdout).unwrap()
}

/// The category, the destination and the rules broken, of each flow.
fn routes(map: &Value) -> Value {
    let flows = map["flows"].as_array().unwrap().iter();
    flows
        .map(|flow| json!([flow["category"], flow["destination"]["name"], flow["violations"]]))
        .collect()
}

#[test]
fn lawful_flows_are_listed_beside_those_that_a_scan_reports() {
    let project = shop();
    let expected = json!([
        ["email", "database", []],
        ["email", "Sentry", []],
        ["email", "crm.example.org", []],
        ["name", "logs", []],
        ["phone", "Sentry", ["third-party-transfer"]],
        ["phone", "sms.example.org", ["unencrypted-transmission"]],
    ]);
    assert_eq!(routes(&map(&project, "")), expected);
    assert_eq!(project.found(""), ["shop.py:7", "shop.py:9"]);
}

#[test]
fn formats() {
    for format in ["text", "csv", "mermaid"] {
        let run = shop().run(&format!("map --name shop --format {format}"));
        assert_eq!((run.code, run.stderr.as_str()), (0, ""));
        insta::assert_snapshot!(format, run.stdout);
    }
    let project = Project::new(&[("a.py", LEAK)]);
    insta::assert_snapshot!("json", project.run("map --name shop --format json").stdout);
}

#[test]
fn what_the_configuration_hides_from_a_scan_stays_on_the_map() {
    for config in ["ignore = ['privacy']", "min_level = 'L3'", "categories = ['ssn']"] {
        let project = Project::new(&[("a.py", LEAK), ("dyetrace.toml", config)]);
        assert_eq!(routes(&map(&project, "")), json!([["email", "logs", []]]), "{config}");
    }
}

#[test]
fn one_call_has_a_flow_for_each_of_its_addresses() {
    let program = "import requests\ndef send(url, body):\n    requests.post(url, data=body)\n\
        def both(user, hook):\n    to = user.email\n    send('https://a.example.org', to)\n    send('http://b.example.org', to)\n    requests.post(hook, data=to)\n";
    let expected = json!([
        ["email", "a.example.org", []],
        ["email", "b.example.org", ["unencrypted-transmission"]],
        ["email", "unknown host", []],
    ]);
    assert_eq!(routes(&map(&Project::new(&[("a.py", program)]), "")), expected);
}

#[test]
fn guarded_endpoints_and_audited_code_are_on_the_map() {
    let program = "from flask import Flask, jsonify\napp = Flask(__name__)\n\
        @app.route('/a')\n@login_required\ndef a():\n    return jsonify(find().email)\n\
        @app.route('/b')\ndef b():\n    print(find().ssn)  # @safe-pii\n    return jsonify(find().phone)\n";
    let expected = json!([
        ["email", "HTTP response", []],
        ["phone", "HTTP response", ["unauthenticated-exposure"]],
        ["ssn", "logs", []],
    ]);
    assert_eq!(routes(&map(&Project::new(&[("a.py", program)]), "")), expected);
}

#[test]
fn stores_are_told_apart() {
    let program = "const fs = require('fs');\nfunction keep(user) {\n  localStorage.setItem('a', user.email);\n  document.cookie = user.email;\n  fs.writeFileSync('a', user.email);\n}\n";
    let routes = routes(&map(&Project::new(&[("a.js", program)]), ""));
    assert_eq!([0, 1, 2].map(|row| &routes[row][1]), ["browser storage", "cookie", "file"]);
}

#[test]
fn maps_merge_in_any_order_and_count_once() {
    let project =
        Project::new(&[("web/a.py", LEAK), ("shop/shop.py", SHOP), ("shop/b.py", "def (")]);
    for name in ["web", "shop"] {
        project.run(&format!("map {name} --format json -o {name}.json"));
    }
    let merged = map(&project, "--merge web.json shop.json");
    assert_eq!(merged, map(&project, "--merge shop.json web.json shop.json"));
    assert_eq!(
        merged["projects"],
        json!([{"name": "shop", "files": 2}, {"name": "web", "files": 1}])
    );
    assert_eq!(merged["flows"].as_array().unwrap().len(), 7);
    assert_eq!(merged["diagnostics"][0]["kind"], "syntax-error");
    assert!(project.run("map --merge web.json shop.json").stdout.contains("at web:web/a.py:2"));
}

#[test]
fn merging_refuses_what_is_no_map() {
    let project = Project::new(&[("a.py", LEAK), ("cut.json", "{\n\"version\": 1,")]);
    project.run("scan --format json -o scan.json");
    let own = project.run("map --name x --format json").stdout;
    project.write("one.json", &own);
    project.write("later.json", own.replace("\"version\": 1", "\"version\": 2"));
    project.write("other.json", own.replace("\"files\": 1", "\"files\": 2"));
    for (files, complaint) in [
        ("cut.json", "cut.json:2: not a map"),
        ("scan.json", "not a map"),
        ("later.json", "version 2"),
        ("one.json other.json", "its own --name"),
        ("missing.json", "missing.json"),
        ("", "<PATH>"),
    ] {
        let run = project.run(&format!("map --merge {files}"));
        assert!(run.code == 2 && run.stderr.contains(complaint), "{files}: {}", run.stderr);
    }
}

#[test]
fn an_empty_project_has_an_empty_map_in_every_format() {
    for format in ["text", "json", "csv", "mermaid", "html"] {
        let run = Project::new(&[]).run(&format!("map --format {format}"));
        assert_eq!((run.code, run.stderr.as_str()), (0, "warning: found no source files\n"));
    }
}

#[test]
fn scanned_text_stays_text() {
    let project = Project::new(&[("a.py", LEAK)]);
    let hostile = json!("=cmd\"]<img src=x>\u{1b}[2J\n%%").to_string();
    let plain = project.run("map --name p --format json").stdout;
    let words = ["\"p\"", "\"a.py\"", "\"email\"", "\"logs\"", "\"print\"", "\"pii-in-logs\""];
    project.write("m.json", words.iter().fold(plain, |text, word| text.replace(word, &hostile)));
    let shown = |format: &str| project.run(&format!("map --merge m.json --format {format}")).stdout;
    let (text, csv, mermaid, html) = (shown("text"), shown("csv"), shown("mermaid"), shown("html"));
    assert!(text.contains("\u{fffd}[2J\u{fffd}%%"), "{text}");
    assert!(
        csv.contains("\"'=cmd\"\"]") && !csv.contains("\"=") && csv.lines().count() == 2,
        "{csv}"
    );
    assert!(mermaid.contains("#60;img") && !mermaid.contains("%%") && !mermaid.contains("cmd\""));
    assert!(html.contains("&#60;img") && !html.contains("<img") && !html.contains("cmd\""));
}
