//! Links the system's static OpenBLAS archive, unless a feature chooses another way.

use std::env;
use std::path::Path;
use std::process::ExitCode;

const MISSING: &str = "libopenblas.a was not found through pkg-config. On Debian or Ubuntu, install \
    the packages libopenblas-dev and pkg-config. Elsewhere, enable the feature `openblas-static` \
    (builds OpenBLAS from source) or `openblas-system` (links it dynamically).";

fn main() -> ExitCode {
    println!("cargo::rerun-if-changed=build.rs");
    let chosen = ["CARGO_FEATURE_OPENBLAS_STATIC", "CARGO_FEATURE_OPENBLAS_SYSTEM", "DOCS_RS"];
    if chosen.iter().any(|name| env::var_os(name).is_some()) {
        return ExitCode::SUCCESS;
    }
    let directory = pkg_config::get_variable("openblas", "libdir").unwrap_or_default();
    if !Path::new(&directory).join("libopenblas.a").is_file() {
        eprintln!("{MISSING}");
        return ExitCode::FAILURE;
    }
    println!("cargo::rustc-link-search=native={directory}");
    // `dylib` with a verbatim name hands the archive to the final link, instead of copying it
    // into this crate's rlib.
    println!("cargo::rustc-link-lib=dylib:+verbatim=libopenblas.a");
    println!("cargo::rustc-link-lib=dylib:+verbatim=libgfortran.so.5");
    ExitCode::SUCCESS
}
