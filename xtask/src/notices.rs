//! The licences of the Rust crates that are compiled into a package.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::process::{Outcome, at, command, files, output};

const HEADER: &str = "\
This package contains the Rust standard library (MIT OR Apache-2.0, copyright The Rust Project
Developers) and the crates below. Each text follows the crates that it came with.
";

/// The names of licence files begin so, in any case.
const NAMES: [&str; 5] = ["license", "licence", "copying", "copyright", "notice"];

/// The notices for the crates that `selection`, as arguments of cargo, links.
pub(crate) fn of(selection: &str) -> Outcome<String> {
    let cargo = |arguments: String| {
        output(&mut command("cargo", &arguments)).ok_or(format!("`cargo {arguments}` failed"))
    };
    let tree = cargo(format!(
        "tree --locked {selection} --edges normal,no-proc-macro --prefix none --format {{p}};{{l}};"
    ))?;
    let metadata = cargo(
        "metadata --locked --all-features --format-version 1 --filter-platform host-tuple"
            .to_owned(),
    )?;
    let directories: Vec<&Path> = metadata
        .split(r#""manifest_path":""#)
        .filter_map(|rest| Path::new(rest.split('"').next()?).parent())
        .collect();

    let mut texts = BTreeMap::<String, Vec<String>>::new();
    for line in tree.lines() {
        let [package, licence, ..] = line.split(';').collect::<Vec<_>>()[..] else { continue };
        // Our own crates have a path after their version.
        let [name, version] = package.split(' ').collect::<Vec<_>>()[..] else { continue };
        let folder = format!("{name}-{}", version.trim_start_matches('v'));
        let directory = directories.iter().find(|path| path.ends_with(&folder));
        let mut notices =
            licence_texts(directory.ok_or(format!("the source of {package} was not found"))?)?;
        if notices.is_empty() {
            notices.push("These crates name their licence, and ship no text of it.".to_owned());
        }
        for text in notices {
            texts.entry(text).or_default().push(format!("{package} ({licence})"));
        }
    }
    let section = |(text, mut crates): (String, Vec<String>)| {
        crates.sort();
        crates.dedup();
        format!("\n{}\n{}\n\n{text}\n", "=".repeat(80), crates.join("\n"))
    };
    Ok(HEADER.to_owned() + &texts.into_iter().map(section).collect::<String>())
}

fn licence_texts(directory: &Path) -> Outcome<Vec<String>> {
    let mut paths = files(directory)?;
    paths.retain(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        path.is_file() && NAMES.iter().any(|start| name.starts_with(start))
    });
    let text = |path: &Path| {
        Ok(String::from_utf8_lossy(&fs::read(path).map_err(at(path))?).trim().to_owned())
    };
    paths.iter().map(|path| text(path)).collect()
}
