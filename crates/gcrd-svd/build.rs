//! Links the system's OpenBLAS, unless a feature chooses another way: its static archive with what
//! pkg-config says that needs, or else its shared library.

use std::collections::BTreeSet;
use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

#[path = "build/linking.rs"]
mod linking;

const MISSING: &str = "OpenBLAS was not found. Install it with pkg-config: the package is \
    libopenblas-dev on Debian and Ubuntu, openblas-devel on Fedora, and openblas on Arch. Or enable \
    the feature `openblas-static`, which builds it from source.";

/// When this is set, the compiler's runtime libraries are linked statically too.
const PORTABLE: &str = "GCRD_PORTABLE";

/// Parts of the C library, which every machine has.
const ALWAYS_THERE: [&str; 5] = ["c", "m", "pthread", "dl", "rt"];

fn main() -> ExitCode {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=build/linking.rs");
    println!("cargo::rerun-if-env-changed={PORTABLE}");
    if env::var("CARGO_CFG_TARGET_POINTER_WIDTH").is_ok_and(|bits| bits != "64") {
        println!("cargo::warning=gcrd supports 64-bit targets only");
    }
    let chosen = ["CARGO_FEATURE_OPENBLAS_STATIC", "CARGO_FEATURE_OPENBLAS_SYSTEM", "DOCS_RS"];
    if chosen.iter().any(|name| env::var_os(name).is_some()) {
        return ExitCode::SUCCESS;
    }
    let found = pkg_config::Config::new().statik(true).cargo_metadata(false).probe("openblas");
    let (mut directories, libraries) =
        found.map(|found| (found.link_paths, found.libs)).unwrap_or_default();
    directories.extend(pkg_config::get_variable("openblas", "libdir").map(PathBuf::from));
    let locate = |file: &str| {
        let mut paths = directories.iter().map(|directory| directory.join(file));
        paths.find(|path| path.is_file()).or_else(|| known_to_compiler(file))
    };
    if let Some(archive) = locate("libopenblas.a").filter(|_| !libraries.is_empty()) {
        println!("cargo::rerun-if-changed={}", archive.display());
        link(&archive);
        let needed: BTreeSet<_> =
            libraries.iter().filter(|name| !name.starts_with("openblas")).collect();
        needed.into_iter().for_each(|name| link_runtime(name, &locate));
    } else if let Some(shared) = locate("libopenblas.so").or_else(|| locate("libopenblas.dylib")) {
        println!(
            "cargo::warning=there is no static OpenBLAS, so {} is linked dynamically",
            shared.display()
        );
        link(&shared);
    } else {
        eprintln!("{MISSING}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

/// A machine often has a runtime library under its versioned name alone.
fn link_runtime(name: &str, locate: &dyn Fn(&str) -> Option<PathBuf>) {
    let is_special = !ALWAYS_THERE.contains(&name);
    let archive = (is_special && env::var_os(PORTABLE).is_some()).then(|| format!("lib{name}.a"));
    let versioned = (0..10).rev().map(|version| format!("lib{name}.so.{version}"));
    let mut files = archive
        .into_iter()
        .chain([format!("lib{name}.so"), format!("lib{name}.dylib")])
        .chain(versioned);
    match is_special.then(|| files.find_map(|file| locate(&file))).flatten() {
        Some(path) => link(&path),
        None => println!("cargo::rustc-link-lib={name}"),
    }
}

fn link(path: &Path) {
    let (Some(directory), Some(file)) = (path.parent(), path.file_name()) else { return };
    println!("cargo::rustc-link-search=native={}", directory.display());
    let is_apple = env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
    println!("cargo::rustc-link-lib={}", linking::directive(&file.to_string_lossy(), is_apple));
}

fn known_to_compiler(file: &str) -> Option<PathBuf> {
    let compiler = env::var_os("CC").unwrap_or_else(|| "cc".into());
    let output = Command::new(compiler).arg(format!("-print-file-name={file}")).output().ok()?;
    Some(PathBuf::from(String::from_utf8(output.stdout).ok()?.trim()))
        .filter(|path| path.is_absolute())
}
