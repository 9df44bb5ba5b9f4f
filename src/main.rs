//! The `prove` binary.

fn main() -> std::process::ExitCode {
    fol_prove::cli::run()
}
