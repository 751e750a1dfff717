//! The `gitquarry` program.

fn main() -> std::process::ExitCode {
    gitquarry::main()
}
