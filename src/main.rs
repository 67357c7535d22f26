//! The `treewright` program.

fn main() -> std::process::ExitCode {
    treewright::run()
}
