//! Holds the modules of `src/` to the table in docs/architecture.md. The checker's independence rests on that table.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The rows of the table, in their order: a module, and those that it may use.
fn table() -> Vec<(String, Vec<String>)> {
    let page = std::fs::read_to_string("docs/architecture.md").unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| In `src/`")).skip(2);
    let row = |line: &str| {
        let cells: Vec<&str> = line.split('|').map(str::trim).collect();
        (cells[1].trim_matches('`').to_owned(), words(cells[3]).map(String::from).collect())
    };
    rows.take_while(|line| line.starts_with('|')).map(row).collect()
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_in_word(c)).filter(|word| !word.is_empty())
}

/// A file of `src/`, without its comments and its tests.
struct Source {
    file: PathBuf,
    /// Such as `["cli", "repl", "session"]`.
    module: Vec<String>,
    code: String,
}

/// Adds the file of `module`, and those of all modules in it that are not only for tests.
fn add_sources(module: Vec<String>, sources: &mut Vec<Source>) {
    let stem = Path::new("src").join(module.join("/"));
    let candidates = [stem.join("lib.rs"), stem.join("mod.rs"), stem.with_extension("rs")];
    let file = candidates.into_iter().find(|file| file.exists()).unwrap();
    let text = std::fs::read_to_string(&file).unwrap().replace('\r', "");
    let without_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines: Vec<&str> = without_tests.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    for (index, line) in lines.iter().enumerate() {
        let is_for_tests = index > 0 && lines[index - 1] == "#[cfg(test)]";
        if let [.., "mod", name] = words(line).collect::<Vec<_>>()[..]
            && line.ends_with(';')
            && !is_for_tests
        {
            add_sources([&module[..], &[name.to_owned()]].concat(), sources);
        }
    }
    sources.push(Source { file, module, code: lines.join("\n") });
}

/// All files but lib.rs.
fn sources() -> Vec<Source> {
    let mut sources = Vec::new();
    add_sources(Vec::new(), &mut sources);
    sources.pop();
    sources
}

/// The first name of each item in `name…` or `{name…, name…}`.
fn first_names(text: &str) -> Vec<&str> {
    let Some(list) = text.strip_prefix('{') else { return text.split(|c| !is_in_word(c)).take(1).collect() };
    let mut names: Vec<&str> = words(list).take(1).collect();
    let mut depth = 0;
    for (place, c) in list.char_indices() {
        match c {
            '{' => depth += 1,
            '}' if depth == 0 => break,
            '}' => depth -= 1,
            ',' if depth == 0 && !list[place + 1..].trim_start().starts_with('}') => {
                names.extend(words(&list[place..]).next())
            }
            _ => {}
        }
    }
    names
}

impl Source {
    /// What the code names through `crate::` or `super::`, each as a path from the root of the crate.
    fn imports(&self) -> Vec<Vec<String>> {
        let mut imports = Vec::new();
        for root in ["crate::", "super::"] {
            for (start, _) in self.code.match_indices(root) {
                if self.code[..start].ends_with(|c| is_in_word(c) || c == ':') {
                    continue;
                }
                let mut rest = &self.code[start..];
                let mut path = if root == "crate::" { Vec::new() } else { self.module.clone() };
                while let Some((name, after)) = rest.split_once("::").filter(|(name, _)| name.chars().all(is_in_word)) {
                    match name {
                        "crate" => {}
                        "super" => _ = path.pop(),
                        _ => path.push(name.into()),
                    }
                    rest = after;
                }
                imports.extend(first_names(rest).into_iter().map(|name| [&path[..], &[name.into()]].concat()));
            }
        }
        imports
    }
}

#[test]
fn paths_are_found_however_they_are_written() {
    let code = "use crate::{a::{x, y}, b};\nuse super::super::c::Z;\nfn f() { crate::d::g(super::h()) }".into();
    let source = Source { file: PathBuf::new(), module: vec!["top".into(), "file".into()], code };
    let imports: Vec<String> = source.imports().iter().map(|path| path.join("::")).collect();
    assert_eq!(imports, ["a", "b", "d::g", "c::Z", "top::h"]);
}

#[test]
fn the_table_lists_each_module_after_those_that_it_uses() {
    let mut listed = BTreeSet::new();
    for (module, uses) in table() {
        assert!(uses.iter().all(|used| listed.contains(used)), "`{module}` uses a module that is not listed before it");
        listed.insert(module);
    }
    assert_eq!(listed, sources().into_iter().map(|source| source.module[0].clone()).collect());
}

#[test]
fn a_module_uses_just_those_that_the_table_gives_it() {
    let mut allowed: BTreeMap<String, Vec<String>> = table().into_iter().collect();
    let mut in_use = BTreeSet::new();
    for source in sources() {
        let module = &source.module[0];
        for path in source.imports().into_iter().filter(|path| path[0] != *module) {
            assert!(
                allowed[module].contains(&path[0]),
                "{} uses crate::{}, which the table in docs/architecture.md does not allow",
                source.file.display(),
                path.join("::")
            );
            in_use.insert((module.clone(), path[0].clone()));
        }
    }
    for (module, uses) in &mut allowed {
        uses.retain(|used| !in_use.contains(&(module.clone(), used.clone())));
        assert!(uses.is_empty(), "`{module}` no longer uses {uses:?}: take that out of the table");
    }
}

/// A method needs no import, so the public ones are looked for by the usual names of their receivers.
#[test]
fn no_other_module_calls_the_public_methods() {
    let (api, others): (Vec<Source>, Vec<Source>) = sources().into_iter().partition(|source| source.module[0] == "api");
    let mut calls = Vec::new();
    for block in api.iter().flat_map(|source| source.code.split("\nimpl ").skip(1)) {
        let receiver = match words(block).next().unwrap() {
            "KnowledgeBase" => "knowledge".to_owned(),
            name => name.to_lowercase(),
        };
        let methods = block.split("pub fn ").skip(1).filter_map(|rest| words(rest).next());
        calls.extend(methods.map(|method| format!("{receiver}.{method}(")));
    }
    assert!(calls.contains(&"outcome.to_text(".into()) && calls.contains(&"knowledge.ask(".into()));
    for source in &others {
        for call in &calls {
            assert!(!source.code.contains(call), "{} calls `{call})`, which is in `api`", source.file.display());
        }
    }
}

#[test]
fn the_parts_of_the_command_line_use_each_other_in_no_circle() {
    let mut uses = BTreeMap::<String, BTreeSet<String>>::new();
    for source in sources().iter().filter(|source| source.module[0] == "cli" && source.module.len() > 1) {
        let part = &source.module[1];
        let others = source.imports().into_iter().filter(|path| path[0] == "cli" && path[1] != *part);
        uses.entry(part.clone()).or_default().extend(others.map(|path| path[1].clone()));
    }
    assert!(uses["ask"].contains("console"));
    // A part that uses none of those that are left is in no circle.
    while let Some(leaf) = uses.keys().find(|part| uses[*part].iter().all(|used| !uses.contains_key(used))).cloned() {
        uses.remove(&leaf);
    }
    assert!(uses.is_empty(), "there is a circle among {:?}", uses.keys());
}
