//! Each file or folder in `programs/*/` is a project of its own, and a test.
//!
//! A comment `expect: RULE, RULE` marks the line where a default scan must report those rules, and
//! any other finding fails the test. `expect-low: RULE` marks one that appears only with
//! `--min-confidence low`. A folder may hold a `dyetrace.toml`.

use std::collections::BTreeSet;
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use dyetrace::{Confidence, Options, Scan};
use libtest_mimic::{Arguments, Failed, Trial};

type Marks = BTreeSet<(PathBuf, u32, String)>;

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs");
    let programs = children(&root).into_iter().flat_map(|area| children(&area));
    let trials = programs.map(|program| {
        let name = program.strip_prefix(&root).unwrap().display().to_string();
        Trial::test(name, move || check(&program))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

fn children(directory: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn marks(path: &Path, marker: &str) -> Marks {
    if path.is_dir() {
        return children(path).iter().flat_map(|child| marks(child, marker)).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let marked = text
        .lines()
        .zip(1..)
        .filter_map(|(line, number)| Some((line.split_once(marker)?.1, number)));
    let rules = marked.flat_map(|(rules, number)| {
        rules.split(',').map(move |rule| (number, rule.trim().to_owned()))
    });
    rules.map(|(number, rule)| (path.canonicalize().unwrap(), number, rule)).collect()
}

fn scan(program: &Path, min_confidence: Option<Confidence>) -> Result<Scan, Failed> {
    let mut options = Options::default();
    options.paths.push(program.to_owned());
    (options.min_confidence, options.jobs) = (min_confidence, NonZeroUsize::new(1));
    let scan = dyetrace::scan(&options)?;
    if scan.report().diagnostics.is_empty() { Ok(scan) } else { Err(scan.to_text().into()) }
}

fn reported(scan: &Scan) -> Marks {
    let findings = scan.report().findings.iter();
    findings
        .map(|each| {
            (
                Path::new(&each.location.path).canonicalize().unwrap(),
                each.location.line,
                each.rule.clone(),
            )
        })
        .collect()
}

fn check(program: &Path) -> Result<(), Failed> {
    let (expected, expected_low) = (marks(program, " expect: "), marks(program, " expect-low: "));
    if expected.is_empty() {
        return Err("a program needs at least one finding, to show that it was analysed".into());
    }
    let (found, found_low) =
        (reported(&scan(program, None)?), reported(&scan(program, Some(Confidence::Low))?));
    let faults = [
        ("missed", &expected - &found),
        ("unexpected", &found - &expected),
        ("missed at low confidence", &(&expected | &expected_low) - &found_low),
    ];
    let lines = faults.iter().flat_map(|(fault, marks)| {
        marks.iter().map(move |(path, line, rule)| {
            let text = fs::read_to_string(path).unwrap();
            let code = text.lines().nth(*line as usize - 1).unwrap_or_default().trim();
            format!("{fault}: {rule} at {}:{line}: {code}\n", path.file_name().unwrap().display())
        })
    });
    let report: String = lines.collect();
    if report.is_empty() { Ok(()) } else { Err(report.into()) }
}
