//! `cargo xtask dist`: a binary and a manylinux wheel that need only the C library, and the
//! packages for crates.io.

use std::fs;
use std::path::{Path, PathBuf};

use crate::notices;
use crate::process::{Outcome, at, command, files, output, path_with, root, run, target};
use crate::setup::{Cargo, compiler_has, has_apt, has_archive, install, python_tools};

/// Makes the build script link the Fortran runtime statically.
pub(crate) const PORTABLE: &str = "GCRD_PORTABLE";

const UNPUBLISHED: &str = "--exclude gcrd-python --exclude gcrd-testkit --exclude gcrd-bench \
     --exclude gcrd-fuzz --exclude xtask";

pub(crate) fn build() -> Outcome {
    let (cargo, tools) = (Cargo::set_up()?, python_tools()?);
    if !has_static_runtime()? {
        return Err("dist needs the static archives libopenblas.a and libgfortran.a".to_owned());
    }
    let (out, name) = (
        target().join("dist"),
        format!("gcrd-{}-{}", env!("CARGO_PKG_VERSION"), std::env::consts::ARCH),
    );
    // An absent directory is as good as an emptied one.
    let _ = fs::remove_dir_all(&out);
    let licences = licences()?;

    run(cargo.command("build --locked --release --package gcrd-cli").env(PORTABLE, "1"))?;
    let binary = (target().join("release/gcrd"), "gcrd");
    let readme = (root().join("README.md"), "README.md");
    copy_all(&out.join(&name), licences.iter().chain([&binary, &readme]))?;
    run(command("cp", "--recursive docs").arg(out.join(&name)))?;
    write_notices(&out.join(&name), "--package gcrd-cli")?;
    run(command("tar", &format!("--create --gzip --file {name}.tar.gz {name}")).current_dir(&out))?;

    let mut maturin =
        command(tools.join("maturin"), "build --locked --release --auditwheel check --out");
    maturin.arg(&out).current_dir(root().join("crates/gcrd-python"));
    run(maturin.env("PATH", path_with(&tools)).env(PORTABLE, "1"))?;
    add_to_wheel(&out, &tools, &licences)?;

    // Building each from its package takes minutes, and `cargo publish` does it anyway.
    run(&mut cargo.command(&format!(
        "package --locked --allow-dirty --no-verify --workspace {UNPUBLISHED}"
    )))?;
    eprintln!(
        "xtask: the binary's archive and the wheel are in {}, and the crates in {}",
        out.display(),
        target().join("package").display()
    );
    Ok(())
}

fn write_notices(directory: &Path, selection: &str) -> Outcome {
    let path = directory.join("NOTICES-Rust");
    fs::write(&path, notices::of(selection)?).map_err(at(&path))
}

/// Whether OpenBLAS and the Fortran runtime can be linked statically, once apt has done what it can.
pub(crate) fn has_static_runtime() -> Outcome<bool> {
    if !compiler_has("libgfortran.a") && has_apt() {
        install("gfortran")?;
    }
    Ok(has_archive() && compiler_has("libgfortran.a"))
}

/// Each file, and its name in a package.
fn licences() -> Outcome<Vec<(PathBuf, &'static str)>> {
    let of_package = |file: &str| {
        let path =
            fs::canonicalize(output(&mut command("cc", &format!("-print-file-name={file}")))?)
                .ok()?;
        let owner = output(command("dpkg-query", "--search").arg(path))?;
        Some(Path::new("/usr/share/doc").join(owner.split(':').next()?).join("copyright"))
    };
    let system = |file: &str, others: &str| {
        let candidates =
            of_package(file).into_iter().chain([Path::new("/usr/share/licenses").join(others)]);
        candidates
            .into_iter()
            .find(|path| path.is_file())
            .ok_or(format!("the licence of {file} was not found"))
    };
    Ok(vec![
        (root().join("LICENSE-MIT"), "LICENSE-MIT"),
        (root().join("LICENSE-APACHE"), "LICENSE-APACHE"),
        (system("libopenblas.a", "openblas/LICENSE")?, "LICENSE-OpenBLAS"),
        (system("libgfortran.a", "libgcc/COPYING.RUNTIME")?, "LICENSE-libgfortran"),
    ])
}

/// Unpacking and packing again keeps the wheel's record of its files right.
fn add_to_wheel(out: &Path, tools: &Path, licences: &[(PathBuf, &str)]) -> Outcome {
    let with_extension = |directory: &Path, extension: &str| {
        let found = files(directory)?
            .into_iter()
            .find(|path| path.extension().is_some_and(|found| found == extension));
        found.ok_or(format!("{} has no .{extension}", directory.display()))
    };
    let unpacked = out.join("unpacked");
    run(command(tools.join("wheel"), "unpack --dest")
        .arg(&unpacked)
        .arg(with_extension(out, "whl")?))?;
    let contents = files(&unpacked)?.pop().ok_or("the wheel is empty")?;
    let directory = with_extension(&contents, "dist-info")?.join("licenses");
    copy_all(&directory, licences)?;
    write_notices(&directory, "--package gcrd-python --features python")?;
    run(command(tools.join("wheel"), "pack --dest-dir").arg(out).arg(&contents))?;
    fs::remove_dir_all(&unpacked).map_err(at(&unpacked))
}

fn copy_all<'a>(
    directory: &Path,
    sources: impl IntoIterator<Item = &'a (PathBuf, &'a str)>,
) -> Outcome {
    fs::create_dir_all(directory).map_err(at(directory))?;
    sources.into_iter().try_for_each(|(source, name)| {
        fs::copy(source, directory.join(name)).map(drop).map_err(at(source))
    })
}
