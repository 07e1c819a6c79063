//! `cargo xtask test`.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::dist;
use crate::process::{Outcome, at, command, files_below, path_with, root, run, target};
use crate::setup::{Cargo, python_tools};

/// The tests and the Python module are built with one set of packages and features, so that cargo
/// compiles no crate twice.
const TESTED: &str = "--locked --workspace --exclude gcrd-fuzz --features gcrd-python/python";

/// The manual's commands are run to see that they work, not how fast. These settings spare each of
/// their release builds most of its time.
const QUICK_RELEASE: [(&str, &str); 3] = [
    ("CARGO_PROFILE_RELEASE_OPT_LEVEL", "1"),
    ("CARGO_PROFILE_RELEASE_LTO", "off"),
    ("CARGO_PROFILE_RELEASE_CODEGEN_UNITS", "4"),
];

/// The `full` run adds what takes release builds: the installs and the quick benchmarks of the manual.
pub(crate) fn all(full: bool) -> Outcome {
    let checks = Checks { cargo: Cargo::set_up()?, tools: python_tools()? };
    checks.lints(full)?;
    checks.rust_tests()?;
    checks.python_tests()?;
    if full {
        checks.documented_commands()?;
    }
    eprintln!("xtask: all lints and tests passed");
    Ok(())
}

struct Checks {
    cargo: Cargo,
    /// The `bin` directory of the Python environment.
    tools: PathBuf,
}

impl Checks {
    fn lints(&self, full: bool) -> Outcome {
        run(&mut command("cargo", "fmt --all --check"))?;
        // faer takes longer to check than all of our code, for a few lines of one benchmark.
        let features =
            if full { "gcrd-python/python,gcrd-bench/faer" } else { "gcrd-python/python" };
        let all = format!("--locked --workspace --no-default-features --features {features}");
        run(self.cargo(&format!("clippy {all} --all-targets")).args(["--", "--deny", "warnings"]))?;
        let mut doc = self.cargo(&format!("doc {all} --no-deps --document-private-items"));
        run(doc.env("RUSTDOCFLAGS", "--deny warnings"))?;
        let python = "--config pyproject.toml . ../../docs/examples";
        run(&mut self.tool("ruff", &format!("format --check {python}")))?;
        run(&mut self.tool("ruff", &format!("check {python}")))?;
        run(&mut self.tool("mypy", "python"))
    }

    fn rust_tests(&self) -> Outcome {
        run(&mut self.cargo(&format!("build {TESTED} --lib --bins --tests")))?;
        run(&mut self.cargo(&format!("test {TESTED}")))
    }

    /// Runs on the sources, with the native module that was built beside the Rust tests.
    fn python_tests(&self) -> Outcome {
        let (built, package) = (target().join("debug"), root().join("crates/gcrd-python/python"));
        let library = built.join(format!("{DLL_PREFIX}_native{DLL_SUFFIX}"));
        let module = package.join("gcrd/_native.abi3.so");
        fs::copy(&library, &module).map_err(at(&library))?;
        let mut pytest = self.tool("pytest", "");
        let outcome = run(pytest.env("PYTHONPATH", package).env("GCRD_BINARY", built.join("gcrd")));
        // A wheel must not pick it up.
        fs::remove_file(&module).map_err(at(&module)).and(outcome)
    }

    fn cargo(&self, arguments: &str) -> Command {
        let mut cargo = self.cargo.command(arguments);
        // Incremental builds cost a fifth more from cold.
        cargo.env("CARGO_INCREMENTAL", "0");
        cargo.env("PYO3_PYTHON", self.tools.join("python")).env("PYO3_BUILD_EXTENSION_MODULE", "1");
        cargo
    }

    fn tool(&self, name: &str, arguments: &str) -> Command {
        let mut tool = command(self.tools.join(name), arguments);
        tool.current_dir(root().join("crates/gcrd-python")).env("PATH", path_with(&self.tools));
        tool
    }

    /// Runs each line of the `sh` blocks in the README and the docs. The other kinds of block are run
    /// by the Rust and Python tests.
    fn documented_commands(&self) -> Outcome {
        let Self { cargo, tools } = self;
        // `dist` links so, and a change midway would rebuild every crate above gcrd-svd.
        let is_portable = dist::has_static_runtime()?;
        let mut pages = files_below(&root().join("docs"))?;
        pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
        pages.push(root().join("README.md"));
        let mut lines = Vec::new();
        for page in pages {
            let text = fs::read_to_string(&page).map_err(at(&page))?;
            let blocks = text.split("```sh\n").skip(1).filter_map(|rest| rest.split("```").next());
            let without_comment = |line: &str| Some(line.split(" #").next()?.trim().to_owned());
            lines.extend(blocks.flat_map(str::lines).filter_map(without_comment));
        }
        lines.sort();
        lines.dedup();
        for line in lines {
            let line = match line.split_whitespace().collect::<Vec<_>>()[..] {
                // The lints build the documentation, and the tests run the examples.
                ["cargo", "xtask", "test", ..]
                | ["cargo", "doc", ..]
                | ["cargo", "run", "--example", ..] => continue,
                ["cargo", "xtask", "bench" | "experiments", ..] if line.contains("--quick") => line,
                ["cargo", "xtask", "bench" | "experiments", ..] => format!("{line} --quick"),
                ["cargo", "install", ..] => format!("{line} {}", cargo.features),
                _ => line,
            };
            let mut shell = command("sh", "-c");
            shell
                .env("PATH", path_with(tools))
                .env("CARGO_INSTALL_ROOT", target().join("installed"));
            shell.envs(QUICK_RELEASE).env("CARGO_INCREMENTAL", "0");
            // An install from a URL builds in a clone, but can share the dependencies.
            shell.env("CARGO_TARGET_DIR", target());
            if is_portable {
                shell.env(dist::PORTABLE, "1");
            }
            run(shell
                .env("MATURIN_PEP517_ARGS", format!("--features python {}", cargo.features))
                .arg(line))?;
        }
        Ok(())
    }
}
