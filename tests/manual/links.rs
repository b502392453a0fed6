//! The links lead somewhere.

use std::fs;

use regex::Regex;

use crate::common::project;
use crate::page::{Page, prose};

/// The names by which a link can point at the headings of a page.
fn anchors(page: &str) -> Vec<String> {
    let anchor = |heading: &str| {
        let kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
        let words: String = heading
            .trim_start_matches('#')
            .chars()
            .filter(kept)
            .collect();
        words.trim().to_lowercase().replace(' ', "-")
    };
    let prose = prose(page);
    prose
        .lines()
        .filter(|line| line.starts_with('#'))
        .map(anchor)
        .collect()
}

#[test]
fn every_link_leads_somewhere_and_every_page_is_linked() {
    let link = Regex::new(r"\]\(([^)#:]*)(?:#([^)]*))?\)").unwrap();
    let pages = Page::all().into_iter();
    let pages: Vec<_> = pages.map(|page| (project(&page.name), page.text)).collect();
    let (mut reached, mut broken) = (Vec::new(), Vec::new());
    for (path, text) in &pages {
        for found in link.captures_iter(&prose(text)) {
            let target = match &found[1] {
                "" => path.clone(),
                name => path.with_file_name(name),
            };
            let has_anchor = found.get(2).is_none_or(|anchor| {
                let page = fs::read_to_string(&target).unwrap_or_default();
                anchors(&page).contains(&anchor.as_str().to_owned())
            });
            match target.canonicalize() {
                Ok(target) if has_anchor => reached.push(target),
                _ => broken.push(format!("{}: {}", path.display(), &found[0])),
            }
        }
    }
    for (path, _) in pages
        .iter()
        .filter(|(path, _)| !path.ends_with("README.md"))
    {
        if !reached.contains(&path.canonicalize().unwrap()) {
            broken.push(format!("{}: nothing links to it", path.display()));
        }
    }
    assert_eq!(broken, [""; 0]);
}
