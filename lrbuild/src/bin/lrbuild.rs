//! The `lrbuild` command.

fn main() -> std::process::ExitCode {
    lrbuild::cli::main()
}
