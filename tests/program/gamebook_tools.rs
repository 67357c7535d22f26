//! Twee and ink as extwee and inkjs read them. `tests/gamebooks/install` puts the checker in place.

use std::process::Command;

use serde_json::{Value, json};

use crate::common::User;

/// Each is markup, a statement or a comment in Twee, in one of Twine's story formats, or in ink.
const NAMES: [&str; 18] = [
    ":: [[a->b]] [[c<-d|e]]",
    "$x _x (go: 'y') <<set>>",
    "{a|b} } { # tag",
    "// c /* d */ http://e",
    "<> \\ \\\\ <- f -> END",
    "~ g \\",
    "* h **i** ''j''",
    "+ k ]",
    "- l -- m-",
    "=== n ===",
    "TODO: o",
    "VAR p = 1",
    "INCLUDE q",
    "\"r\" 's' `t` ^^u^^ @@v@@",
    "<b onclick=\"w\">&amp; &#91;</b>",
    "1. Zoë 李雷 🙂",
    "(x) [y]",
    "! z %",
];

/// Has the checker play `book.twee` and `book.ink` against `book.json`, and returns the number of ways.
fn checked_ways(user: &User) -> Value {
    let checker = concat!(env!("CARGO_MANIFEST_DIR"), "/target/node-tools/check.js");
    let mut node = Command::new("node");
    let output = node.args([checker, "book.json", "book.twee", "book.ink"]).current_dir(user.home()).output();
    let output = output.expect("Node is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let ways: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(ways["twee"], ways["ink"]);
    ways["ink"].clone()
}

fn checked_book(user: &User, line: &str) -> Value {
    let book = user.ok(&format!("story generate {line} --out book.twee --force --json"));
    user.write("book.json", &book.out);
    user.ok(&format!("story generate {line} --out book.ink --force"));
    assert_eq!(checked_ways(user), book.json()["ways"]);
    book.json()
}

#[test]
#[ignore = "needs tests/gamebooks/install"]
fn names_stay_text_in_prose_links_verdicts_and_titles() {
    let user = User::with_domains();
    let plain = user.read("ferry.toml");
    for names in NAMES.chunks(3) {
        let title = names.join(" ");
        let mut domain = plain.replace("\"The Ferry\"", &json!(title).to_string());
        for (stand_ins, name) in [["MILLER", "SALT"], ["SMITH", "TEA"], ["COOPER", "WOOL"]].iter().zip(names)
        {
            for stand_in in stand_ins {
                domain = domain.replace(&format!("\"{stand_in}\""), &json!(name).to_string());
            }
        }
        user.write("names.toml", domain);
        let book = checked_book(&user, "names.toml --seed 1 --branches 6");
        assert_eq!(book["title"].as_str().unwrap().to_lowercase(), title.to_lowercase());
        let passages = book["passages"].as_array().unwrap();
        for name in names {
            let has_name =
                |text: &Value| text.as_str().unwrap().to_lowercase().contains(&name.to_lowercase());
            let all = |field: &'static str| passages.iter().flat_map(move |it| it[field].as_array().unwrap());
            assert!(
                all("paragraphs").any(has_name) && all("links").any(|link| has_name(&link["label"])),
                "{name}"
            );
        }
    }
}

#[test]
#[ignore = "needs tests/gamebooks/install"]
fn a_built_in_domains_book_plays_the_same_in_both_tools() {
    for domain in ["crime", "detective"] {
        checked_book(&User::new(), &format!("{domain} --seed 2 --branches 6"));
    }
}

#[test]
#[ignore = "needs tests/gamebooks/install"]
fn a_saved_story_is_exported_as_one_way_through_its_scenes() {
    let user = User::new();
    let story = user.ok("story generate fairy-tale --seed 1 --json").json();
    let scenes = story["scenes"].as_array().unwrap();
    let passage = |(index, scene): (usize, &Value)| {
        let link = (index + 1 < scenes.len()).then(|| json!({"label": "Read on", "to": index + 1}));
        json!({"paragraphs": [scene["text"]], "links": Vec::from_iter(link), "verdict": null})
    };
    let passages: Vec<Value> = scenes.iter().enumerate().map(passage).collect();
    user.write("book.json", json!({"title": story["title"], "passages": passages}).to_string());
    for file in ["book.twee", "book.ink"] {
        user.ok(&format!("library export {} --out {file}", story["name"].as_str().unwrap()));
    }
    assert_eq!(checked_ways(&user), 1);
}
