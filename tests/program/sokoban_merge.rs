//! `merge` with more levels than it holds at once, and with inputs or disks that fail.

use serde_json::Value;

use crate::common::{User, column};

const LANES: usize = 600;

/// A lane that is a different puzzle for each number below 625. It is mirrored if it is a `copy`.
fn lane(number: usize, copy: bool) -> String {
    let middle = format!("#{}@${}.#", " ".repeat(number / 25), " ".repeat(number % 25));
    let middle = if copy { middle.chars().rev().collect() } else { middle };
    let (wall, name) = ("#".repeat(middle.len()), if copy { "Copy" } else { "Lane" });
    format!("; {name} {number}\n{wall}\n{middle}\n{wall}\n\n")
}

/// The second file repeats the odd lanes of the first backward, with an invalid level and one more lane.
fn user_with_lanes() -> User {
    let user = User::new();
    user.write("a.xsb", (0..LANES).map(|number| lane(number, false)).collect::<String>());
    let copies: String = (0..LANES).rev().step_by(2).map(|number| lane(number, true)).collect();
    user.write("b.xsb", copies + "; Broken\n#####\n#@$ #\n#####\n\n" + &lane(LANES, false));
    user
}

#[test]
fn a_duplicate_far_from_its_first_copy_is_folded_into_it_in_every_format() {
    let user = user_with_lanes();
    let report = user.run("sokoban merge a.xsb b.xsb --out all.json --json").complains(1, "dropped: 300");
    let levels = report.levels();
    assert_eq!(levels.len(), LANES + 1);
    for (number, level) in levels.iter().enumerate() {
        assert_eq!(level["title"], format!("Lane {number}"));
        assert_eq!(
            level["notes"],
            Value::from((number % 2 == 1).then(|| format!("Also titled: Copy {number}")))
        );
    }
    let mut document = report.json();
    assert_eq!(document["invalid_levels"][0]["number"], LANES + 1);
    assert_eq!(document.as_object_mut().unwrap().remove("problems").unwrap().as_array().unwrap().len(), 1);
    assert_eq!(serde_json::from_str::<Value>(&user.read("all.json")).unwrap(), document);

    for format in ["xsb", "sok", "slc", "jsonl"] {
        user.run(&format!("sokoban merge a.xsb b.xsb --out all.{format}")).with_status(1);
        let again = user.run(&format!("sokoban convert all.{format} --json")).with_status(1).levels();
        assert_eq!(column(&again, "board"), column(&levels, "board"), "{format}");
    }
}

#[test]
fn a_bad_last_input_leaves_the_output_as_it_was() {
    let user = user_with_lanes();
    user.write("all.xsb", "precious");
    user.write("empty.xsb", "No level");
    user.run("sokoban merge a.xsb empty.xsb --out all.xsb --force").complains(2, "holds no Sokoban level");
    assert_eq!(user.read("all.xsb"), "precious");
    assert_eq!(user.run("sokoban merge a.xsb empty.xsb").with_status(2).out, "");
}

/// The long note makes the levels too large to stay in memory.
#[cfg(unix)]
#[test]
fn a_full_disk_under_the_temporary_file_leaves_the_output_as_it_was() {
    let user = User::new();
    user.write("all.xsb", "precious");
    let level = serde_json::json!({"board": ["#####", "#@$.#", "#####"], "notes": "n".repeat(3 << 20)});
    user.write("a.jsonl", format!("{level}\n").repeat(6));
    let merge = "sokoban merge a.jsonl --out all.xsb --force";
    user.run_after("ulimit -f 0", merge).complains(1, "cannot be kept in a temporary file");
    assert_eq!(user.read("all.xsb"), "precious");
    user.run(merge).complains(0, "dropped: 5");
}
