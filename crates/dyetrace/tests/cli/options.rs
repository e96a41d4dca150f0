use crate::{LEAK, Project};

#[test]
fn the_exit_status_follows_fail_on() {
    let project = Project::new(&[("a.py", LEAK)]);
    let code = |arguments| project.run(arguments).code;
    assert_eq!(
        [code("scan --no-cache"), code("scan --fail-on error"), code("scan --fail-on never")],
        [1, 0, 0]
    );
    project.write("dyetrace.toml", "fail_on = \"error\"");
    assert_eq!([code("scan"), code("scan --fail-on info")], [0, 1]);
}

#[test]
fn rules_are_selected_by_id_or_group() {
    let project = Project::new(&[("a.py", LEAK)]);
    let count = |arguments| project.found(arguments).len();
    assert_eq!(
        [
            count("--select privacy"),
            count("--select injection,unsanitized-storage"),
            count("--ignore pii-in-logs")
        ],
        [1, 0, 0]
    );
    project.write("dyetrace.toml", "ignore = [\"privacy\"]");
    assert_eq!([count(""), count("--select pii-in-logs")], [0, 1]);
}

#[test]
fn strict_precision_does_not_go_from_a_field_to_its_object() {
    let program = "def show(m):\n    row = {'a': m.ssn}\n    print(row['a'])\n    print(row)\n";
    let project = Project::new(&[("a.py", program)]);
    assert_eq!(project.found("--precision strict"), ["a.py:3"]);
    assert_eq!(project.found("--precision conservative"), ["a.py:3", "a.py:4"]);
}

#[test]
fn high_confidence_needs_more_than_a_name() {
    let project = Project::new(&[(
        "a.py",
        "def show(row, patient):\n    print(row.ssn)\n    print(patient.ssn)\n",
    )]);
    assert_eq!(project.found("--min-confidence high"), ["a.py:3"]);
}

#[test]
fn configuration_is_found_upward_and_limits_levels_and_categories() {
    let program = "def show(m):\n    print(m.email)\n    print(m.ssn)\n    print(m.iban)\n";
    let project = Project::new(&[
        ("app/a.py", program),
        ("dyetrace.toml", "min_level = \"L3\""),
        ("other.toml", "categories = [\"email\"]"),
    ]);
    assert_eq!(project.found("app"), ["app/a.py:3", "app/a.py:4"]);
    assert_eq!(project.found("app --config other.toml"), ["app/a.py:2"]);
}

#[test]
fn the_report_may_go_to_a_file_and_timings_go_to_standard_error() {
    let project = Project::new(&[("a.py", LEAK)]);
    let run = project.run("scan --output report.txt --timings");
    assert_eq!(run.stdout, "");
    assert!(run.stderr.contains("build the graph") && run.stderr.contains("widened: "));
    assert_eq!(
        std::fs::read_to_string(project.0.path().join("report.txt")).unwrap(),
        project.run("scan").stdout
    );
}
