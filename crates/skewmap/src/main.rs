//! The `skewmap` command.

fn main() -> std::process::ExitCode {
    skewmap::run_command_line()
}
