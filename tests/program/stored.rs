//! `fixtures/home-1` is what a user of format version 1 has on disk. Every release must open all of it,
//! so its files are never changed: a new version gets a folder of its own.

use std::path::Path;

use crate::common::User;

fn copy_folder(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &target);
        } else {
            std::fs::copy(entry.path(), target).unwrap();
        }
    }
}

pub fn user_of_version_1() -> User {
    let user = User::new();
    copy_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/home-1"), user.home());
    user
}

const SAVED: [(&str, &str); 4] =
    [("sokoban", "pair"), ("story", "tale"), ("patrol", "rounds"), ("allocation", "shift")];

/// Asserts that `shown` has all that `stored` has. It may have more fields, at any depth.
fn assert_holds(shown: &serde_json::Value, stored: &serde_json::Value, path: &str) {
    match (stored.as_object(), stored.as_array().zip(shown.as_array())) {
        (Some(fields), _) => fields.iter().for_each(|(field, value)| {
            assert_holds(
                shown.get(field).unwrap_or_else(|| panic!("{path}.{field}")),
                value,
                &format!("{path}.{field}"),
            )
        }),
        (_, Some((stored, shown))) if stored.len() == shown.len() => {
            shown.iter().zip(stored).for_each(|(shown, stored)| assert_holds(shown, stored, path))
        }
        _ => assert_eq!(shown, stored, "{path}"),
    }
}

#[test]
fn everything_in_the_library_opens_whole() {
    let user = user_of_version_1();
    for (shelf, name) in SAVED {
        let stored: serde_json::Value =
            serde_json::from_str(&user.read(&format!("library/{shelf}/{name}.json"))).unwrap();
        let shown = user.ok(&format!("library show {name} --json")).json();
        assert_holds(&shown, &stored, name);
    }
    user.ok("story regenerate tale");
    user.ok("story generate my-crime");
    assert_eq!(user.ok("sokoban study --report --json").json()["answers"], 2);
    assert!(user.ok("config").out.contains("count = 7"));
}

#[test]
fn on_every_shelf_a_damaged_file_is_set_aside_and_a_newer_one_left_alone() {
    for (shelf, name) in SAVED {
        let (user, file) = (user_of_version_1(), format!("library/{shelf}/{name}.json"));
        let whole = user.read(&file);
        let newer = whole.replacen("\"version\": 1", "\"version\": 99", 1);
        user.write(&file, &newer);
        user.run(&format!("library show {name}")).complains(2, "upgrade");
        assert_eq!(user.read(&file), newer);
        user.write(&file, &whole[..40]);
        user.run(&format!("library show {name}")).complains(2, "damaged");
        assert_eq!(user.read(&file.replace(".json", ".damaged-1")), whole[..40]);
    }
}
