//! The `perdure` command. It lives in the library, so that what it needs can stay private.

fn main() -> std::process::ExitCode {
    perdure::cli::main()
}
