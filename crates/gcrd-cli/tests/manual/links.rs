//! Every link of the manual leads to a file, or to a heading, in the repository.

use std::collections::HashSet;
use std::path::PathBuf;

use pulldown_cmark::{Event, Tag};

use crate::pages::{self, Page, plain_text, root};

/// The tests run without the internet, so the few links that leave the repository are listed.
const OUTSIDE: [&str; 2] = ["https://rustup.rs", "https://crates.io/crates/cargo-fuzz"];

#[test]
fn every_link_has_its_target() {
    let mut broken = Vec::new();
    for page in pages::all() {
        let is_sound =
            |link: &String| OUTSIDE.contains(&link.as_str()) || target(&page, link).is_some();
        let faults = links(&page).into_iter().filter(|link| !is_sound(link));
        broken.extend(faults.map(|link| format!("{}: {link}", page.name)));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_readme_leads_to_every_page_in_docs() {
    let mut reached = HashSet::new();
    let mut pending = vec![root().join("README.md")];
    while let Some(path) = pending.pop() {
        if path.extension().is_some_and(|extension| extension == "md")
            && reached.insert(path.clone())
        {
            let page = Page::read(&path);
            pending.extend(links(&page).iter().filter_map(|link| target(&page, link)));
        }
    }
    for page in pages::all().iter().filter(|page| page.name.starts_with("docs/")) {
        assert!(reached.contains(&root().join(&page.name)), "{}", page.name);
    }
}

#[test]
fn a_missing_file_or_heading_is_no_target() {
    let readme = Page::read(&root().join("README.md"));
    assert!(target(&readme, "#limits-and-when-to-use-another-tool").is_some());
    for link in ["#limit", "docs/tutorial.md#install", "docs/missing.md"] {
        assert_eq!(target(&readme, link), None);
    }
}

fn links(page: &Page) -> Vec<String> {
    let link = |event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
            Some(dest_url.to_string())
        }
        _ => None,
    };
    page.events().filter_map(link).collect()
}

/// The file that `link` names, if it exists and has the heading that `link` names.
fn target(page: &Page, link: &str) -> Option<PathBuf> {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let source = root().join(&page.name);
    let path =
        if file.is_empty() { source } else { source.with_file_name(file).canonicalize().ok()? };
    let has_anchor =
        anchor.is_empty() || anchors(&Page::read(&path)).iter().any(|known| known == anchor);
    has_anchor.then_some(path)
}

/// GitHub's names for the headings: in lower case, without punctuation, and with hyphens for spaces.
fn anchors(page: &Page) -> Vec<String> {
    let (mut events, mut anchors) = (page.events(), Vec::new());
    while let Some(event) = events.next() {
        if let Event::Start(Tag::Heading { .. }) = event {
            let mut anchor = plain_text(&mut events).to_lowercase().replace(' ', "-");
            anchor.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
            anchors.push(anchor);
        }
    }
    anchors
}
