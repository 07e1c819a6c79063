//! Makes sure that OpenBLAS and Python are there.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::process::{Outcome, command, output, run, target};

/// Runs cargo with the way of linking OpenBLAS that this machine allows.
pub(crate) struct Cargo {
    /// The flag that selects it; empty for the default.
    pub(crate) features: &'static str,
}

impl Cargo {
    pub(crate) fn set_up() -> Outcome<Self> {
        if has_archive() {
            return Ok(Self { features: "" });
        }
        if has_apt() {
            install("libopenblas-dev pkg-config")?;
        } else if !has_shared_library() {
            eprintln!(
                "xtask: no OpenBLAS and no apt here, so the feature openblas-static builds it from source; \
                 for plain cargo commands, install OpenBLAS (Fedora: openblas-devel; Arch: openblas)"
            );
            return Ok(Self { features: "--features openblas-static" });
        }
        Ok(Self { features: "" })
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        command("cargo", &format!("{arguments} {}", self.features))
    }
}

/// The `bin` directory of a virtual environment with the Python tools.
pub(crate) fn python_tools() -> Outcome<PathBuf> {
    if output(command("python3", "-c").arg("import ensurepip, venv")).is_none() {
        if !has_apt() {
            return Err(
                "the Python tests need python3, version 3.10 or later, with venv".to_owned()
            );
        }
        install("python3 python3-venv")?;
    }
    let environment = target().join("python");
    run(command("python3", "-m venv").arg(&environment))?;
    let tools = environment.join("bin");
    run(&mut command(
        tools.join("pip"),
        "install --quiet --disable-pip-version-check --requirement crates/gcrd-python/requirements-dev.txt",
    ))?;
    Ok(tools)
}

pub(crate) fn has_archive() -> bool {
    let directory = output(&mut command("pkg-config", "--variable=libdir openblas"));
    directory.is_some_and(|directory| Path::new(&directory).join("libopenblas.a").is_file())
}

/// The build falls back on this by itself.
fn has_shared_library() -> bool {
    output(&mut command("pkg-config", "--exists openblas")).is_some()
        || compiler_has("libopenblas.so")
}

pub(crate) fn compiler_has(file: &str) -> bool {
    output(&mut command("cc", &format!("-print-file-name={file}")))
        .is_some_and(|path| Path::new(&path).is_absolute())
}

pub(crate) fn has_apt() -> bool {
    output(&mut command("apt-get", "--version")).is_some()
}

pub(crate) fn install(packages: &str) -> Outcome {
    eprintln!("xtask: these packages are missing, and will be installed with apt: {packages}");
    let is_root = output(&mut command("id", "-u")).as_deref() == Some("0");
    let apt = |arguments: &str| {
        let line = format!("DEBIAN_FRONTEND=noninteractive apt-get {arguments}");
        run(&mut if is_root {
            command("env", &line)
        } else {
            command("sudo", &format!("env {line}"))
        })
    };
    // One unreachable source fails the update, while the others may well have the packages.
    if let Err(message) = apt("update") {
        eprintln!("xtask: {message}; trying to install anyway");
    }
    apt(&format!("install --yes --no-install-recommends {packages}"))
}
