//! The `feyntex` command.

fn main() -> std::process::ExitCode {
    feyntex::run(std::env::args_os())
}
