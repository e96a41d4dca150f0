//! The binary, as a user runs it.

mod aster;
mod bad_input;
mod callgraph;
mod discovery;
mod dumps;
mod fix;
mod html;
mod map;
mod options;
mod reports;
mod rules;

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const LEAK: &str = "def show(member):\n    print(member.email)\n";

struct Project(TempDir);

struct Run {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Project {
    fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(path, text)| project.write(path, text));
        project
    }

    fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn run(&self, arguments: &str) -> Run {
        run_in(self.0.path(), arguments, &[])
    }

    fn report(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("scan --format json {arguments}")).stdout).unwrap()
    }

    /// `path:line` of each finding.
    fn found(&self, arguments: &str) -> Vec<String> {
        let report = self.report(arguments);
        let places =
            report["findings"].as_array().unwrap().iter().map(|finding| &finding["location"]);
        places
            .map(|place| format!("{}:{}", place["path"].as_str().unwrap(), place["line"]))
            .collect()
    }
}

fn run_in(directory: &Path, arguments: &str, environment: &[(&str, &str)]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dyetrace"));
    command.current_dir(directory).args(arguments.split_whitespace());
    command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE").envs(environment.iter().copied());
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        code: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}
