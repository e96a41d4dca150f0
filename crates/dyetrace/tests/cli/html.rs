//! What needs a browser is in `.ci/pages`.

use crate::Project;

const WITH_SECRET: &str = "def show(member):\n    API_KEY = 'hunter2'\n    print('</pre><script>x</script>', member.email, connect(password='hunter2'))\n";

#[test]
fn the_page_shows_each_step_in_its_code_as_text() {
    let run =
        Project::new(&[("a&b.py", WITH_SECRET), ("broken.py", "def (")]).run("scan --format html");
    assert_eq!((run.code, run.stderr.as_str()), (1, ""));
    for expected in [
        "<mark>member.email</mark>",
        "&#60;/pre&#62;&#60;script&#62;x",
        "a&#38;b.py:3:5",
        "<li>broken.py:1: ",
    ] {
        assert!(run.stdout.contains(expected), "{expected}: {}", run.stdout);
    }
    assert_eq!(run.stdout.matches("<script").count(), 1);
}

#[test]
fn no_format_repeats_a_literal_secret() {
    let project = Project::new(&[("a.py", WITH_SECRET)]);
    for format in ["text", "html", "json", "sarif"] {
        let report = project.run(&format!("scan --format {format}")).stdout;
        assert!(report.contains("pii-in-logs") && !report.contains("hunter2"), "{report}");
    }
    assert!(project.run("scan").stdout.contains("connect(password='*******')"));
}

#[test]
fn a_very_long_line_is_cut_around_the_mark() {
    let padding = "é".repeat(5_000);
    let program = format!("def show(member):\n    print('{padding}', member.email, '{padding}')\n");
    let page = Project::new(&[("a.py", &program)]).run("scan a.py --format html").stdout;
    assert!(page.contains("<mark>member.email</mark>") && !page.contains(&"é".repeat(201)));
}

#[test]
fn scanned_text_stays_within_the_strings_of_dot() {
    let project =
        Project::new(&[("a.js", "function f(o) { return o['\"]; x [label=\"\\x1b'](); }\n")]);
    for command in ["dump cfg", "dump sfg", "callgraph"] {
        let dot = project.run(&format!("{command} --format dot")).stdout;
        assert!(dot.starts_with("digraph") && !dot.contains("x [label=\""), "{dot}");
    }
}
