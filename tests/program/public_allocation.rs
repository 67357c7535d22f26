//! Published instances and their best solutions. See "Public data" in `docs/development.md`.

use crate::common::{User, public_data};

fn bring(user: &User, folder: &str) -> Vec<String> {
    let copy = |entry: std::io::Result<std::fs::DirEntry>| {
        let (path, name) =
            entry.map(|entry| (entry.path(), entry.file_name().into_string().unwrap())).unwrap();
        user.write(&name, std::fs::read(path).unwrap());
        name
    };
    std::fs::read_dir(public_data(&format!("allocation/{folder}"))).unwrap().map(copy).collect()
}

#[test]
#[ignore = "needs TREEWRIGHT_DATA"]
fn every_published_solution_is_valid_at_its_stated_cost() {
    let mut checked = 0;
    for (folder, extension) in [("solomon", "txt"), ("homberger", "txt"), ("vrplib", "vrp")] {
        let user = User::new();
        for stem in bring(&user, folder).iter().filter_map(|name| name.strip_suffix(".sol")) {
            let verdict = user.ok(&format!("allocation check {stem}.{extension} {stem}.sol --json")).json();
            assert_eq!(verdict["distance"], verdict["stated_cost"], "{stem}");
            checked += 1;
        }
    }
    assert_eq!(checked, 65);
}

#[test]
#[ignore = "needs TREEWRIGHT_DATA"]
fn plans_come_close_to_the_best_known() {
    let user = User::new();
    for folder in ["solomon", "vrplib"] {
        bring(&user, folder);
    }
    let best = [
        ("C101.txt", 827.3),
        ("R101.txt", 1637.7),
        ("RC208.vrp", 776.1),
        ("E-n13-k4.vrp", 247.0),
        ("OkSmall.vrp", 9155.0),
        ("X-n101-k25.vrp", 27591.0),
    ];
    for (file, best) in best {
        let plan = user.ok(&format!("allocation solve {file} --seed 1 --iterations 30000 --json")).json();
        assert!(
            (1.0..1.03).contains(&(plan["distance"].as_f64().unwrap() / best)),
            "{file}: {}",
            plan["distance"]
        );
    }
}
