//! `cargo xtask test`.

use std::fs;
use std::path::Path;

use crate::process::{Outcome, command, files, path_with, root, run, target};
use crate::setup::{Cargo, python_tools};

/// The `full` run adds what takes release builds: the installs and the quick benchmarks of the manual.
pub(crate) fn all(full: bool) -> Outcome {
    let (cargo, tools) = (Cargo::set_up()?, python_tools()?);
    rust(&cargo, &tools)?;
    python(&cargo, &tools)?;
    if full {
        documented_commands(&cargo, &tools)?;
    }
    eprintln!("xtask: all lints and tests passed");
    Ok(())
}

fn rust(cargo: &Cargo, tools: &Path) -> Outcome {
    let lint = |arguments: &str| {
        run(cargo
            .command(arguments)
            .env("PYO3_PYTHON", tools.join("python"))
            .args(["--", "--deny", "warnings"]))
    };
    run(&mut command("cargo", "fmt --all --check"))?;
    run(&mut command("cargo", "fmt --check --manifest-path fuzz/Cargo.toml"))?;
    lint(
        "clippy --locked --workspace --all-targets --features gcrd-python/python,gcrd-bench/faer",
    )?;
    lint("clippy --locked --all-targets --manifest-path fuzz/Cargo.toml")?;
    let mut doc = cargo.command(
        "doc --locked --workspace --no-deps --document-private-items --features gcrd-python/python",
    );
    run(doc.env("RUSTDOCFLAGS", "--deny warnings").env("PYO3_PYTHON", tools.join("python")))?;
    run(&mut cargo.command("test --locked --workspace"))
}

fn python(cargo: &Cargo, tools: &Path) -> Outcome {
    let tool = |name: &str, arguments: &str| {
        let mut command = command(tools.join(name), arguments);
        command.current_dir(root().join("crates/gcrd-python")).env("PATH", path_with(tools));
        command
    };
    run(&mut tool("ruff", "format --check"))?;
    run(&mut tool("ruff", "check"))?;
    run(&mut tool("mypy", "python"))?;
    let wheels = target().join("wheels");
    // An absent directory is as good as an emptied one.
    let _ = fs::remove_dir_all(&wheels);
    run(tool("maturin", &format!("build --features python {} --out", cargo.features)).arg(&wheels))?;
    run(tool("pip", "install --quiet --disable-pip-version-check --force-reinstall --no-deps")
        .args(files(&wheels)?))?;
    run(&mut tool("pytest", ""))
}

/// Runs each line of the `sh` blocks in the README and the docs. The other kinds of block are run
/// by the Rust and Python tests.
fn documented_commands(cargo: &Cargo, tools: &Path) -> Outcome {
    let mut pages = files(&root().join("docs"))?;
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.push(root().join("README.md"));
    let mut lines = Vec::new();
    for page in pages {
        let text =
            fs::read_to_string(&page).map_err(|error| format!("{}: {error}", page.display()))?;
        let blocks = text.split("```sh\n").skip(1).filter_map(|rest| rest.split("```").next());
        lines.extend(
            blocks
                .flat_map(str::lines)
                .filter_map(|line| Some(line.split(" #").next()?.trim().to_owned())),
        );
    }
    lines.sort();
    lines.dedup();
    for line in lines {
        let line = match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["cargo", "xtask", "test", ..] => continue,
            ["cargo", "xtask", "bench" | "experiments", ..] if line.contains("--quick") => line,
            ["cargo", "xtask", "bench" | "experiments", ..] => format!("{line} --quick"),
            ["cargo", "install", ..] => format!("{line} {}", cargo.features),
            _ => line,
        };
        let mut shell = command("sh", "-c");
        shell.env("PATH", path_with(tools)).env("CARGO_INSTALL_ROOT", target().join("installed"));
        run(shell
            .env("MATURIN_PEP517_ARGS", format!("--features python {}", cargo.features))
            .arg(line))?;
    }
    Ok(())
}
