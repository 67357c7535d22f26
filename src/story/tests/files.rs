//! A domain in several files, and the text that is made of them.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use super::fixtures::{PICNIC, built_in, read};
use crate::input::InputError;
use crate::story::formats::domain::built_in::{BUILT_IN_DOMAINS, PARTS};
use crate::story::model::domain::Domain;

/// Writes the files to a new folder, and reads the first. Errors name the files without the folder.
fn read_files(files: &[(&str, &str)]) -> Result<Domain, Vec<String>> {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let prefix = format!("{}/", folder.path().display());
    let lines = |error: InputError| error.separated().map(|it| it.to_string().replace(&prefix, "")).collect();
    Domain::read(folder.path().join(files[0].0)).map_err(lines)
}

/// `PICNIC` as its world, its first two actions, its other actions and its goals.
fn picnic_parts() -> [&'static str; 4] {
    let [a, b, c] = ["[actions.go]", "[actions.share]", "[goals]"].map(|text| PICNIC.find(text).unwrap());
    [&PICNIC[..a], &PICNIC[a..b], &PICNIC[b..c], &PICNIC[c..]]
}

fn meaning(domain: &Domain) -> String {
    format!("{:?}", domain.lifted)
}

#[test]
fn a_domain_in_parts_means_what_it_does_in_one_file() {
    let [world, first, others, goals] = picnic_parts();
    let domain = read_files(&[
        ("main.toml", &format!("include = ['world.toml', 'acts/others.toml']\n{goals}")),
        ("world.toml", &world.replace("[facts]", "# What can be true\n[facts] # \"three\"")),
        ("acts/others.toml", &format!("include = ['first.toml', '../world.toml']\n{others}")),
        ("acts/first.toml", first),
    ])
    .unwrap();
    let whole = meaning(&read(PICNIC).unwrap());
    assert_eq!(meaning(&domain), whole);
    for text in [&domain.source.text, &*domain.story_text] {
        assert_eq!(meaning(&Domain::parse(text).unwrap()), whole);
    }
    assert!(domain.source.text.contains("# What can be true\n[facts]  # \"three\"\n"));
    assert!(!domain.story_text.contains('#'));
}

#[test]
fn the_merged_text_keeps_odd_keys_and_texts() {
    let odd = r#"title = "A \"b\" 'c' \\ # d"
[actors]
"Zoë B" = { at = "home", intro = '''said "so" \n
  # twice''' }
[actions.nap]
believability = 1e-7"#;
    let domain =
        read_files(&[("a.toml", &format!("include = 'b.toml'\n{odd}")), ("b.toml", PICNIC)]).unwrap();
    assert_eq!(domain.title(), r#"A "b" 'c' \ # d"#);
    for text in [&domain.source.text, &*domain.story_text] {
        assert_eq!(meaning(&Domain::parse(text).unwrap()), meaning(&domain));
    }
}

#[test]
fn a_part_that_cannot_be_used_is_named_with_its_line() {
    let error = |files: &[(&str, &str)]| read_files(files).unwrap_err().join("\n");
    let main = ("a.toml", "\ninclude = ['b.toml', 'c.toml']");
    let with = |part| error(&[main, ("b.toml", PICNIC), ("c.toml", part)]);
    assert_eq!(
        error(&[main, ("b.toml", PICNIC)]),
        "a.toml: line 2: `c.toml` cannot be included: there is no such file"
    );
    assert!(with("include = './a.toml'").starts_with("c.toml: line 1: `./a.toml` cannot be included: it is"));
    assert_eq!(
        with("[facts]\nCrumbs = 'place'"),
        "c.toml: line 2: `facts.Crumbs` is also given in b.toml, on line 7"
    );
    assert!(with("default-goals = 'fed'").contains("`default-goals` is also given in b.toml, on line 1"));
    assert!(with("\n[goals.x]\nwhen = 'crumb(home)'").starts_with("c.toml: line 3: there is no fact"));
    assert!(with("extends = 'crime'").starts_with("c.toml: line 1: `extends` belongs in the main file"));
    assert!(with("[facts").starts_with("c.toml: line 1: "));
    assert!(with("include = '.'").contains("it is a folder"));
    let long = "#".repeat(2 << 20);
    assert!(with(&long).starts_with("c.toml: the domain is larger than the limit of 2 MB"));

    let chain: Vec<_> =
        (0..101).map(|n| (format!("{n}.toml"), format!("include = '{}.toml'", n + 1))).collect();
    let chain: Vec<_> = chain.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    assert_eq!(
        error(&chain),
        "99.toml: line 1: `100.toml` cannot be included: a domain may have 100 files at most"
    );
}

#[test]
fn the_guessed_encoding_of_a_part_is_warned_of() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a.toml"), "include = 'b.toml'").unwrap();
    let text = format!("title = 'Главный склад у вокзала'\n{PICNIC}");
    fs::write(folder.path().join("b.toml"), encoding_rs::WINDOWS_1251.encode(&text).0).unwrap();
    let warnings = Domain::read(folder.path().join("a.toml")).unwrap().warnings();
    assert!(warnings.len() == 1 && warnings[0].cause.contains("b.toml"), "{warnings:?}");
}

#[test]
fn a_text_cannot_include_a_file() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("stories/detective.toml");
    let error = Domain::parse(&format!("include = '{}'", path.display())).unwrap_err();
    assert!(error.line == Some(1) && error.cause.ends_with("read from a file can include others"), "{error}");
}

#[test]
fn the_built_in_domains_are_the_files_in_their_folders() {
    let stories = Path::new(env!("CARGO_MANIFEST_DIR")).join("stories");
    let mut on_disk = Vec::new();
    for (name, _) in BUILT_IN_DOMAINS {
        let mut folders = vec![name.to_owned()];
        while let Some(folder) = folders.pop() {
            for entry in fs::read_dir(stories.join(&folder)).into_iter().flatten().map(Result::unwrap) {
                let path = format!("{folder}/{}", entry.file_name().display());
                if entry.path().is_dir() { &mut folders } else { &mut on_disk }.push(path);
            }
        }
        let domain = built_in(name);
        assert_eq!(meaning(&Domain::read(stories.join(format!("{name}.toml"))).unwrap()), meaning(&domain));
        assert_eq!(meaning(&read(&domain.story_text).unwrap()), meaning(&domain));
    }
    let mut listed: Vec<&str> = PARTS.iter().map(|part| part.0).collect();
    on_disk.sort();
    listed.sort_unstable();
    assert_eq!(on_disk, listed);
}
