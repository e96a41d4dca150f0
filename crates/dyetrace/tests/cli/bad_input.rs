use crate::{LEAK, Project};

fn diagnostics(project: &Project) -> Vec<String> {
    let report = project.report("");
    let all = report["diagnostics"].as_array().unwrap().iter();
    all.map(|each| format!("{} {}", each["path"].as_str().unwrap(), each["kind"].as_str().unwrap()))
        .collect()
}

#[test]
fn a_bad_file_is_named_and_costs_only_itself() {
    let deep = format!("x = {}1{}\n", "[\n".repeat(20_000), "]".repeat(20_000));
    let broken = format!("{LEAK}\ndef half(:\n");
    let project = Project::new(&[("good.py", LEAK), ("broken.py", &broken), ("deep.py", &deep)]);
    project.write("binary.py", [7, 7, 0, 0, 0, 0, 0, 0]);
    assert_eq!(
        diagnostics(&project),
        ["binary.py unreadable", "broken.py syntax-error", "deep.py limit"]
    );
    assert_eq!(project.found(""), ["broken.py:2", "good.py:2"]);
}

#[test]
fn broken_javascript_keeps_the_findings_of_its_other_statements() {
    let leak = "console.log(member.email);\n";
    let deep = format!("x = {}1{}\n", "[\n".repeat(30_000), "]".repeat(30_000));
    let project = Project::new(&[
        ("middle.js", &format!("{leak}const half = (;\n{leak}")),
        ("unclosed.ts", &format!("function open() {{\n  if (a) {{\n}}\n{leak}")),
        ("deep.js", &deep),
        ("types.d.ts", "export const size: number;\n"),
    ]);
    assert_eq!(
        diagnostics(&project),
        ["deep.js limit", "middle.js syntax-error", "unclosed.ts syntax-error"]
    );
    assert_eq!(project.found(""), ["middle.js:1", "middle.js:3", "unclosed.ts:4"]);
}

#[test]
fn broken_go_keeps_the_findings_of_its_other_functions() {
    let leak = "func show(ssn string) { println(ssn) }\n";
    let deep = format!("package a\nvar x = {}1{}\n", "(\n".repeat(20_000), ")".repeat(20_000));
    let circular = "type A B\ntype B A\ntype C struct{ C }\nvar a A\nvar c C\nvar x = c.y\n";
    let project = Project::new(&[
        ("a/middle.go", &format!("package a\nfunc half() {{ x := }}\n{leak}")),
        ("b/circular.go", &format!("package b\n{leak}{circular}func f() {{ goto nowhere }}")),
        ("c/deep.go", &deep),
        ("d/empty.go", ""),
    ]);
    assert_eq!(diagnostics(&project), ["a/middle.go syntax-error", "c/deep.go limit"]);
    assert_eq!(project.found(""), ["a/middle.go:3", "b/circular.go:2"]);
}

#[test]
fn broken_java_keeps_the_findings_of_its_other_methods() {
    let leak = "void show(String ssn) { System.out.println(ssn); }\n";
    let deep = format!("class D {{ int x = {}1{}; }}\n", "(\n".repeat(20_000), ")".repeat(20_000));
    let project = Project::new(&[
        ("Middle.java", &format!("class Middle {{\nvoid half() {{ int x = ; }}\n{leak}}}")),
        (
            "Circular.java",
            &format!("class A<T extends T> extends B {{ T t;\n{leak}}}\nclass B extends A {{ }}"),
        ),
        ("Compact.java", leak),
        ("Deep.java", &deep),
        ("Empty.java", ""),
    ]);
    assert_eq!(diagnostics(&project), ["Deep.java limit", "Middle.java syntax-error"]);
    assert_eq!(project.found(""), ["Circular.java:2", "Compact.java:1", "Middle.java:3"]);
}

#[cfg(unix)]
#[test]
fn a_dangling_link_is_unreadable_and_a_loop_is_not_followed() {
    let project = Project::new(&[("good.py", LEAK)]);
    std::os::unix::fs::symlink("nowhere", project.0.path().join("gone.py")).unwrap();
    std::os::unix::fs::symlink(".", project.0.path().join("again")).unwrap();
    assert_eq!(diagnostics(&project), ["gone.py unreadable"]);
    assert_eq!(project.found(""), ["good.py:2"]);
}

#[test]
fn half_written_code_never_causes_a_panic() {
    let programs = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs");
    let entries = ["language", "javascript", "java", "go"]
        .map(|area| std::fs::read_dir(programs.join(area)).unwrap());
    let project = Project::new(&[]);
    for entry in
        entries.into_iter().flatten().filter(|entry| entry.as_ref().unwrap().path().is_file())
    {
        let (entry, mut state) = (entry.unwrap(), 0x2545_f491_usize);
        let text = std::fs::read(entry.path()).unwrap();
        for variant in 0..12 {
            state = state.wrapping_mul(1_103_515_245).wrapping_add(12_345) % (1 << 31);
            let start = state % text.len();
            let end = (start + 1 + (state >> 16) % 40).min(text.len());
            project.write(
                &format!("v{variant}_{}", entry.file_name().display()),
                [&text[..start], &text[end..]].concat(),
            );
        }
    }
    let found = diagnostics(&project);
    assert!(
        found.len() > 20 && found.iter().all(|each| each.ends_with("syntax-error")),
        "{found:?}"
    );
}

#[test]
fn a_wrong_file_of_settings_stops_the_run_and_names_the_line() {
    for (file, text, arguments, expected) in [
        ("dyetrace.toml", "\nexlude = []", "", "dyetrace.toml:2: unknown field `exlude`"),
        (
            "dyetrace.toml",
            "\n\nselect = [\"nope\"]",
            "",
            "dyetrace.toml:3: no rule or group is called `nope`",
        ),
        (
            "dyetrace.toml",
            "\nrules = [\"gone.toml\"]",
            "",
            "dyetrace.toml:2: there is no rule pack",
        ),
        (
            "dyetrace.toml",
            "\n[[allow]]\nvendor = \"nobody\"",
            "",
            "dyetrace.toml:2: no vendor is called `nobody`",
        ),
        (
            "p.toml",
            "[[sink]]\nrule = \"pii-in-logs\"\ncall = []\narg = [0]",
            "--rules p.toml",
            "p.toml:4: unknown field `arg`",
        ),
        (
            "p.toml",
            "[[sink]]\nrule = \"nope\"\ncall = []",
            "--rules p.toml",
            "p.toml:2: no rule or group",
        ),
        ("p.toml", "\n[[source]]\nlabel = \"x\"", "--rules p.toml", "p.toml:2: a source needs"),
        (
            "p.toml",
            "[[model]]\ncall = [\"a\"]\nbody = \"each(\"",
            "--rules p.toml",
            "p.toml:3: in the model's body",
        ),
        ("p.toml", "[[rule", "--rules p.toml", "p.toml:1: "),
        ("p.toml", "", "--rules gone.toml", "gone.toml: "),
        ("p.toml", "", "gone.py", "gone.py: "),
        ("p.toml", "", "--select nope", "no rule or group is called `nope`"),
    ] {
        let run = Project::new(&[("a.py", LEAK), (file, text)]).run(&format!("scan {arguments}"));
        assert_eq!((run.code, run.stdout.as_str()), (2, ""), "{expected}");
        assert!(run.stderr.starts_with(&format!("error: {expected}")), "{}", run.stderr);
    }
}
