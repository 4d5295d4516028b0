//! The `ohana` binary.

fn main() -> std::process::ExitCode {
    ohana::cli::main()
}
