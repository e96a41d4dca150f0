use std::fs;

use serde_json::{Value, json};

use crate::{LEAK, Project};

const PLAIN: &str = "import requests\ndef send(user):  # é\n    x = 'é'; requests.post('http://a.example.org', data=user.email)\n    print(user.email)\n";

fn read(project: &Project, path: &str) -> Vec<u8> {
    fs::read(project.0.path().join(path)).unwrap()
}

/// The files after a fix that leaves nothing to report.
fn fixed(files: &[(&str, &str)]) -> String {
    let project = Project::new(files);
    assert_ne!(project.found(""), [""; 0]);
    let run = project.run("scan --fix");
    assert_eq!(run.code, 0, "{}{}", run.stderr, run.stdout);
    let report = project.report("");
    assert_eq!((&report["findings"], &report["diagnostics"]), (&json!([]), &json!([])));
    files.iter().map(|file| String::from_utf8(read(&project, file.0)).unwrap()).collect()
}

#[test]
fn python() {
    let program = r#"#!/usr/bin/env python3
"""Mail.

import nothing
"""
from __future__ import annotations
from logging import (
    info,
)

def show(user, email, total):
    info("sent %s to %s", total, user.email)
    info(f"to, email: {email} and {user.phone!r}")
    info("for " + user.email.lower() + ".")
    info("%s" % email, extra={"phone": user.phone})
    print("{} {}".format(total, email))
"#;
    insta::assert_snapshot!(fixed(&[("a.py", program)]));
}

#[test]
fn javascript_and_typescript() {
    let program = "export function show(user, email) {\n  console.log({ id: user.id, email }, `at ${user.phone}`);\n  console.log({ email: email });\n}";
    insta::assert_snapshot!(fixed(&[("a.js", program), ("b.ts", program)]));
}

#[test]
fn java() {
    let program = "class Mail {\n    void show(User user, String email) {\n        System.out.println(\"to \" + email + user.getPhoneNumber());\n    }\n}\n\nclass Other {\n}\n";
    insta::assert_snapshot!(fixed(&[("Mail.java", program)]));
}

#[test]
fn go() {
    let program = "package mail\n\nimport (\n\t\"log\"\n\n\t\"go.uber.org/zap\"\n)\n\nfunc show(user User, email string) {\n\tzap.L().Info(\"sent\", zap.String(\"to\", email))\n\tlog.Printf(\"%s %s\", email, user.Phone)\n}\n";
    insta::assert_snapshot!(fixed(&[("send_mail.go", program)]));
}

#[test]
fn aster() {
    let program = r#"To pay with ssn: @pii(L3, ssn) Text, amount: Int, produce Result:
  Log.info("SSN: " + ssn + ", amount: " + amount).
  Return Http.post("http://pay.example.com/charge", { ssn }).
"#;
    let config = "allowed_domains = ['example.com']\n";
    let expected = program.replace("+ ssn +", "+ Pii.mask(ssn) +").replace("http:", "https:");
    assert_eq!(fixed(&[("pay.aster", program), ("dyetrace.toml", config)]), expected + config);
}

#[test]
fn an_address_is_fixed_once_where_it_is_written() {
    let settings = "# Was http://a.example.org\nBASE = 'http://a.example.org'\nDOCS = 'http://a.example.org/docs'\n";
    let calls = "import requests\nfrom settings import BASE\ndef send(user, host):\n    requests.post(BASE + '/a', data=user.email)\n    requests.post(f'{BASE}/b', data=user.email)\n    requests.post(f'http://{host}/c', data=user.email)\n";
    let expected =
        settings.replace("BASE = 'http", "BASE = 'https") + &calls.replace("http:", "https:");
    assert_eq!(fixed(&[("settings.py", settings), ("a.py", calls)]), expected);
}

#[test]
fn the_same_address_in_another_request_is_left() {
    let program = "import httpx\nplain = httpx.Client(base_url='http://a.example.org')\ndef send(user):\n    httpx.get('http://a.example.org')\n    plain.post('/a', data=user.email)\n";
    assert_eq!(fixed(&[("a.py", program)]), program.replacen("http:", "https:", 1));
}

#[test]
fn what_is_in_doubt_is_left_and_still_reported() {
    for body in [
        "requests.post('http://a.example.org:8080/', data=user.email)",
        "message = 'to ' + user.email\n    print(message)",
        "print(*[user.email])",
        "print(user.email)\nclass Other:\n    def mask_pii(self): pass",
        "print('%d' % user.ssn)",
        "print(f'{user.email=}')",
        "relay(user.email)\ndef relay(text):\n    print(text)",
    ] {
        let program = format!("import requests\ndef f(user):\n    {body}\n");
        let project = Project::new(&[("a.py", &program)]);
        let run = project.run("scan --fix");
        assert_eq!((run.code, &*run.stderr), (1, "Fixed 0 of 1 finding, in 0 files.\n"), "{body}");
        assert_eq!(read(&project, "a.py"), program.as_bytes());
    }
}

#[test]
fn a_later_fix_uses_the_mask_that_the_file_has() {
    let again = fixed(&[("a.py", LEAK)]) + "    print(member.ssn)\n";
    assert_eq!(fixed(&[("a.py", &again)]), again.replace("member.ssn", "mask_pii(member.ssn)"));
}

#[test]
fn a_dry_run_prints_the_diff_and_writes_nothing() {
    let project = Project::new(&[("a.py", PLAIN)]);
    let run = project.run("scan --fix --dry-run");
    assert_eq!((run.code, &*run.stderr), (1, "Would fix 2 of 2 findings, in 1 file.\n"));
    assert_eq!(read(&project, "a.py"), PLAIN.as_bytes());
    insta::assert_snapshot!(run.stdout);
    assert_eq!(project.run("scan --dry-run").code, 2);
}

#[test]
fn encodings_marks_and_line_ends_are_kept() {
    let savers: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for program in [PLAIN, LEAK] {
        let expected = fixed(&[("a.py", program)]);
        for save in savers {
            let project = Project::new(&[]);
            project.write("a.py", save(program));
            assert_eq!(project.run("scan --fix").code, 0);
            assert_eq!(read(&project, "a.py"), save(&expected));
        }
    }
}

#[test]
fn a_file_that_cannot_be_saved_as_it_was_stops_every_write() {
    let project = Project::new(&[("a.py", LEAK)]);
    project.write("b.py", [b"\xef\xbb\xbf# \xff\n", LEAK.as_bytes()].concat());
    let run = project.run("scan --fix");
    assert!(
        run.code == 2 && run.stderr.starts_with("error: b.py: cannot be fixed"),
        "{}",
        run.stderr
    );
    assert_eq!(read(&project, "a.py"), LEAK.as_bytes());
}

#[cfg(unix)]
#[test]
fn permissions_and_links_are_kept_and_nothing_is_left_behind() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let project = Project::new(&[("a.txt", LEAK), ("b.py", LEAK)]);
    let path = |name: &str| project.0.path().join(name);
    let set_mode =
        |name, mode| fs::set_permissions(path(name), fs::Permissions::from_mode(mode)).unwrap();
    symlink("a.txt", path("a.py")).unwrap();
    set_mode("a.txt", 0o751);
    set_mode("b.py", 0o444);
    assert!(
        project
            .run("scan a.py b.py --fix")
            .stderr
            .contains("b.py: cannot be fixed, because it is read-only")
    );
    assert_eq!(read(&project, "a.txt"), LEAK.as_bytes());
    assert_eq!(project.run("scan a.py --fix").code, 0);
    assert!(path("a.py").is_symlink());
    assert_eq!(path("a.txt").metadata().unwrap().permissions().mode() & 0o777, 0o751);
    assert_eq!(fs::read_dir(project.0.path()).unwrap().count(), 3);
}

#[test]
fn json_and_sarif_have_the_edits() {
    let project = Project::new(&[("a.py", PLAIN)]);
    let location =
        json!({ "path": "a.py", "line": 3, "column": 33, "end_line": 3, "end_column": 33 });
    let expected =
        json!({ "suggestion": "use-https", "edits": [{ "location": location, "text": "s" }] });
    assert_eq!(project.report("")["findings"][0]["fix"], expected);
    let log: Value = serde_json::from_str(&project.run("scan --format sarif").stdout).unwrap();
    assert_eq!(
        log["runs"][0]["results"][0]["fixes"][0]["artifactChanges"][0]["replacements"],
        json!([{
            "deletedRegion": { "startLine": 3, "startColumn": 33, "endLine": 3, "endColumn": 33 },
            "insertedContent": { "text": "s" },
        }])
    );
}
