//! Aster's messages, its defaults, and `aster.config.json`.

use crate::Project;

const DESK: &str = r#"To greet with nick: @pii(L1, name) Text, line: @pii(L2, phone) Text, scan: @pii(L3, biometric) Text:
  Log.info(nick).
  Log.info(Vault.seal(line)).
  Log.info(scan).
  Http.post("http://pager.test", { nick, line }).
  Http.post("https://pager.test", line).
"#;

fn lines(pii: &str, toml: &str) -> Vec<u32> {
    let json = format!("// For every tool.\n{{ \"build\": {{}}, \"pii\": {pii} }}");
    let files = [("src/desk.aster", DESK), ("aster.config.json", &json), ("dyetrace.toml", toml)];
    let found = Project::new(&files).found("src");
    found.iter().map(|place| place.rsplit(':').next().unwrap().parse().unwrap()).collect()
}

#[test]
fn messages_name_the_data_and_severity_follows_its_level() {
    let report = Project::new(&[("desk.aster", DESK)]).report("");
    let findings = report["findings"].as_array().unwrap().iter();
    let shown: Vec<String> = findings
        .map(|each| format!("{} {}", each["severity"], each["message"]).replace('"', ""))
        .collect();
    assert_eq!(
        shown,
        [
            "warning PII data (phone, sensitivity L2) written to logs",
            "error PII data (biometric, sensitivity L3) written to logs",
            "warning PII data (phone, sensitivity L2) transmitted over unencrypted HTTP",
            "warning PII data (phone, sensitivity L2) sent to third-party domain 'pager.test'",
        ]
    );
    assert_eq!(report["findings"][2]["flows"][1]["category"], "name");
}

#[test]
fn only_aster_is_conservative_unless_configured() {
    let python =
        "import requests\ndef f(member, url):\n    requests.post(url, data=member.email)\n";
    let aster = "Rule f given member, url:\n  Http.post(url, member.email).\n";
    let project = Project::new(&[("a.aster", aster), ("b.py", python)]);
    assert_eq!(project.found(""), ["a.aster:2"]);
    project.write("dyetrace.toml", "conservative = true");
    assert_eq!(project.found(""), ["a.aster:2", "b.py:3"]);
    project.write("dyetrace.toml", "conservative = false");
    assert!(project.found("").is_empty());
}

#[test]
fn every_key_applies_and_dyetrace_toml_wins() {
    let all = [3, 4, 5, 6];
    assert_eq!(lines("{}", ""), all);
    for (pii, found, overriding) in [
        (r#"{"enabled": false}"#, &[][..], "select = ['privacy']"),
        (r#"{"sensitivity": {"minLevel": "L3"}}"#, &[4], "min_level = 'L1'"),
        (r#"{"sensitivity": {"categories": ["phone"]}}"#, &[3, 5, 6], "categories = []"),
        (r#"{"sanitizers": ["Vault.seal"]}"#, &[4, 5, 6], "sanitizers = []"),
        (r#"{"sinks": {"http": {"requireHttps": false}}}"#, &[3, 4, 6], "select = ['privacy']"),
        (
            r#"{"sinks": {"http": {"allowedDomains": ["pager.test"]}}}"#,
            &[3, 4, 5],
            "allowed_domains = ['other.test']",
        ),
    ] {
        assert_eq!(lines(pii, ""), found, "{pii}");
        assert_eq!(lines(pii, overriding), all, "{overriding}");
    }
}

#[test]
fn each_level_is_allowed_in_logs_by_itself() {
    let logs = |keys: &str| lines(&format!(r#"{{"sinks": {{"logs": {{{keys}}}}}}}"#), "");
    assert_eq!(logs(r#""allowL1": false"#), [2, 3, 4, 5, 6]);
    assert_eq!(logs(r#""allowL2": true"#), [4, 5, 6]);
    assert_eq!(logs(r#""allowL1": true, "allowL2": false, "allowL3": true"#), [3, 5, 6]);
}

#[test]
fn a_misspelt_key_is_an_error_with_its_line() {
    let json = "{\n  \"pii\": {\n    \"enable\": true\n  }\n}";
    let run = Project::new(&[("desk.aster", DESK), ("aster.config.json", json)]).run("scan");
    assert_eq!(run.code, 2);
    assert!(run.stderr.contains("aster.config.json:3: unknown field `enable`"), "{}", run.stderr);
}
