//! What the tests of the real program share.

pub mod deduction;
pub mod patrols;
pub mod rules;
pub mod workbooks;

use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_treewright");

/// A user with an empty home, who works in that folder.
pub struct User {
    home: TempDir,
}

pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Outcome {
    fn of(command: std::process::Command, input: &str) -> Self {
        let output = assert_cmd::Command::from_std(command).write_stdin(input).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap_or(-1),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}\n{}\n{}", self.out, self.err))
    }

    pub fn levels(&self) -> Vec<Value> {
        self.json()["levels"].as_array().unwrap().clone()
    }

    #[track_caller]
    pub fn with_status(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}", self.err);
        self
    }

    #[track_caller]
    pub fn complains(self, status: i32, words: &str) -> Self {
        assert!(self.err.contains(words), "{}", self.err);
        self.with_status(status)
    }
}

impl User {
    pub fn new() -> Self {
        Self { home: TempDir::new().unwrap() }
    }

    /// A user who has the small story domains `fair.toml`, `ferry.toml` and `murder.toml`.
    pub fn with_domains() -> Self {
        let user = Self::new();
        user.write("fair.toml", include_str!("../../fixtures/fair.toml"));
        user.write("ferry.toml", include_str!("../../fixtures/ferry.toml"));
        user.write("murder.toml", include_str!("../../fixtures/murder.toml"));
        user
    }

    pub fn home(&self) -> &Path {
        self.home.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.home().join(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.home().join(name)).unwrap()
    }

    /// The program, with the words of `line` as its arguments.
    pub fn command(&self, line: &str) -> std::process::Command {
        let mut command = std::process::Command::new(PROGRAM);
        command.args(line.split_whitespace()).current_dir(self.home()).env("TREEWRIGHT_HOME", self.home());
        command
    }

    pub fn run_with_input(&self, line: &str, input: &str) -> Outcome {
        Outcome::of(self.command(line), input)
    }

    /// From a shell that has run `setup`.
    #[cfg(unix)]
    pub fn run_after(&self, setup: &str, line: &str) -> Outcome {
        let mut command = std::process::Command::new("sh");
        command.args(["-c", &format!("{setup}; exec \"$0\" {line}"), PROGRAM]);
        command.current_dir(self.home()).env("TREEWRIGHT_HOME", self.home());
        Outcome::of(command, "")
    }

    pub fn run(&self, line: &str) -> Outcome {
        self.run_with_input(line, "")
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> Outcome {
        self.run(line).with_status(0)
    }
}

#[cfg(unix)]
pub fn send_signal(name: &str, process: u32) {
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -{name} {process}")])
            .status()
            .unwrap()
            .success()
    );
}

/// A file of the public data that `docs/development.md` describes.
pub fn public_data(name: &str) -> PathBuf {
    Path::new(&std::env::var_os("TREEWRIGHT_DATA").expect("set TREEWRIGHT_DATA to the folder of public data"))
        .join(name)
}

/// One field of every level.
pub fn column(levels: &[Value], field: &str) -> Vec<Value> {
    levels.iter().map(|level| level[field].clone()).collect()
}

pub fn numbers(levels: &[Value], field: &str) -> Vec<f64> {
    levels.iter().map(|level| level[field].as_f64().unwrap()).collect()
}

/// The TOML blocks of a page of the manual, as a reader would paste them into one file.
pub fn toml_blocks(page: &str) -> String {
    page.split("```toml\n").skip(1).filter_map(|block| block.split("```").next()).collect()
}
