use std::fs;

use tempfile::TempDir;

use super::*;
use crate::input::InputError;
use crate::sokoban::Pack;
use crate::sokoban::generator::Style;
use crate::sokoban::generator::model::similarity::room_key;
use crate::sokoban::testing::board;
use crate::sokoban::{Board, Game};

fn fresh() -> (TempDir, Store) {
    let home = TempDir::new().unwrap();
    let store = Store::at(home.path());
    (home, store)
}

fn settings_from(text: &str) -> Result<Settings, InputError> {
    let (_home, store) = fresh();
    fs::write(store.settings_file(), text).unwrap();
    store.settings()
}

#[test]
fn the_users_file_changes_only_what_it_names() {
    let mut expected = fresh().1.settings().unwrap();
    expected.sokoban.generate.boxes = "4".parse().unwrap();
    expected.sokoban.tuning.weights.blocks = 2.0;
    expected.display.theme = ThemeName::Light;
    let text = "\u{feff}[Display]\r\nTheme = 'LIGHT'\r\n[sokoban]\r\ngenerate.boxes = 4\r\ntuning.weights.blocks = 2\r\n";
    assert_eq!(settings_from(text).unwrap(), expected);
}

#[test]
fn each_bad_setting_gets_its_line_and_cause() {
    for (text, cause) in [
        ("[sokoban.generate]\ncuont = 3", "there is no setting `cuont` here; did you mean `count`?"),
        ("\n[dispaly]", "did you mean `display`?"),
        ("[sokoban.generate]\ncount = 0", "sokoban.generate.count: it must be from 1 to 10000"),
        ("[sokoban.generate]\nsize = '99x99'", "sokoban.generate.size: expected WIDTHxHEIGHT"),
        ("[sokoban.solver]\ntime = 'soon'", "expected a time"),
        ("[display]\nascii = 'yes'", "expected true or false"),
        ("[display]\ntheme = 'pink'", "there is no choice `pink`; expected one of"),
        ("[sokoban.tuning]\nexploration = nan", "it must be from 0 to 1000"),
        ("\ndisplay = 3", "display: expected a group of named fields, but found `3`"),
        ("\nversion = 2", "upgrade"),
        ("\nthreads = = 2", "extra `=`"),
    ] {
        let error = settings_from(text).unwrap_err();
        assert!(error.line == Some(2) && error.cause.contains(cause), "{error}");
    }
}

#[test]
fn saved_packs_get_safe_names_and_never_overwrite() {
    let (_home, store) = fresh();
    let mut pack = store.open_pack(&PackId::Library("seedlings".into())).unwrap();
    assert_eq!(store.save_pack(&pack).unwrap(), "seedlings-2");
    pack.title = "../My Pack!".to_owned();
    assert_eq!([store.save_pack(&pack).unwrap(), store.save_pack(&pack).unwrap()], ["my-pack", "my-pack-2"]);
    assert_eq!(store.open_pack(&store.find_pack(Path::new("My-Pack")).unwrap()).unwrap(), pack);

    store.remove("my-pack").unwrap();
    assert!(store.remove("my-pack").unwrap_err().to_string().contains("did you mean my-pack-2?"));
    assert!(store.remove("seedlings").unwrap_err().to_string().contains("is built in"));
    assert!(store.remove("../sokoban/my-pack-2").unwrap_err().to_string().contains("no such name"));
    assert_eq!(store.listings(ContentKind::Packs).iter().filter(|listing| !listing.built_in).count(), 2);
}

#[test]
fn a_saved_pack_whose_name_has_since_been_built_in_still_opens() {
    let (_home, store) = fresh();
    let pack = Pack { title: "Mine".to_owned(), entries: vec![Ok(room().into())], ..Pack::default() };
    let file = |name: &str| store.library_folder(ContentKind::Packs).join(name);
    store.save_pack(&pack).unwrap();
    fs::rename(file("mine.json"), file("thicket.json")).unwrap();
    let title = |name: &str| store.open_pack(&store.find_pack(Path::new(name)).unwrap()).unwrap().title;
    assert_eq!([title("thicket"), title("thicket_saved")], ["Thicket", "Mine"]);
    store.remove("thicket_saved").unwrap();
    assert!(!file("thicket.json").exists());
}

fn room() -> Board {
    board("#######|#@$ . #|#     #|#######")
}

fn played(lurd: &str) -> Game {
    Game::resume(room(), lurd, lurd.len()).unwrap()
}

#[test]
fn two_copies_keep_the_best_of_both() {
    let (home, first) = fresh();
    let second = Store::at(home.path());
    first.save_game(&played("RR")).unwrap();
    second.save_game(&played("duRR")).unwrap();
    second.save_game(&played("dr")).unwrap();
    let record = first.level_progress(&room()).unwrap();
    assert_eq!(record.fewest_moves.unwrap().to_string(), "RR");
    assert_eq!(record.unfinished, Some(played("dr")));
}

fn record_file(home: &TempDir) -> PathBuf {
    home.path().join(format!("progress/sokoban/{}.json", room().fingerprint()))
}

#[test]
fn a_damaged_record_is_set_aside_and_reported() {
    let (home, store) = fresh();
    store.save_game(&played("R")).unwrap();
    for (number, damage) in
        [(1, "{\"version\": 1, \"boa"), (2, "{\"version\":1,\"board\":[],\"fewest_pushes\":\"L\"}")]
    {
        fs::write(record_file(&home), damage).unwrap();
        assert!(store.save_game(&played("RR")).unwrap_err().to_string().contains("the damaged file is now"));
        assert_eq!(
            fs::read_to_string(record_file(&home).with_extension(format!("damaged-{number}"))).unwrap(),
            damage
        );
        assert!(store.level_progress(&room()).unwrap().is_solved());
    }
}

#[test]
fn a_newer_record_is_refused_untouched() {
    let (home, store) = fresh();
    store.save_game(&played("R")).unwrap();
    fs::write(record_file(&home), "{\"version\": 2}").unwrap();
    assert!(store.save_game(&played("RR")).unwrap_err().to_string().contains("format version 2"));
    assert_eq!(fs::read_to_string(record_file(&home)).unwrap(), "{\"version\": 2}");
}

#[test]
fn each_built_in_pack_is_proved_and_rises_and_no_room_is_in_two() {
    let (_home, store) = fresh();
    let packs = store
        .listings(ContentKind::Packs)
        .into_iter()
        .map(|listing| store.open_pack(&PackId::Library(listing.name)).unwrap());
    let mut rooms = std::collections::HashSet::new();
    for pack in packs {
        assert!(pack.errors().count() == 0 && pack.warnings.is_empty() && pack.origin.is_some());
        // The fewest pushes of a hard warehouse cannot be proved.
        assert!(pack.levels().all(|level| level.optimal || level.style == Some(Style::Warehouse)));
        assert!(pack.levels().all(|level| rooms.insert(room_key(&level.board))), "{}", pack.title);
        // The lessons are in the order of their ideas.
        assert!(pack.is_lessons() || pack.levels().map(|level| level.difficulty().unwrap()).is_sorted());
    }
}

#[test]
fn a_mutated_stored_file_is_refused_or_opens() {
    let fixtures = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/home-1");
    let pair = Store::at(&fixtures).open_pack(&PackId::Library("pair".into())).unwrap();
    let board = &pair.levels().last().unwrap().board;
    let record = format!("progress/sokoban/{}.json", board.fingerprint());
    let stop = crate::anytime::Stop::default();
    stop.request();
    type Opens<'a> = &'a dyn Fn(&Store) -> bool;
    let readers: [(&str, Opens<'_>); 8] = [
        ("config.toml", &|store| store.settings().is_ok()),
        ("library/sokoban/pair.json", &|store| store.open_pack(&PackId::Library("pair".into())).is_ok()),
        ("library/story/tale.json", &|store| {
            store.listed_story("tale").is_ok_and(|story| {
                !crate::story::formats::export::write(&story, crate::story::formats::export::Format::Text)
                    .is_empty()
            })
        }),
        (&record, &|store| store.level_progress(board).is_ok()),
        ("progress/sokoban/recent.json", &|store| store.recent().is_ok()),
        ("progress/sokoban/endless.json", &|store| {
            store.endless().is_ok_and(|game| game.player.after(1.0, None).target().is_finite())
        }),
        ("progress/sokoban/draft.json", &|store| {
            store.drafts().is_ok_and(|drafts| drafts.iter().any(|draft| draft.has_board(&draft.board)))
        }),
        ("progress/sokoban/study.json", &|store| {
            store.answers().is_ok_and(|answers| {
                !crate::sokoban::calibration::study::feature_correlations(&answers, &stop).is_empty()
            })
        }),
    ];
    for (file, opens) in readers {
        let opens = |text: &String| {
            let (home, store) = fresh();
            fs::create_dir_all(files::folder_of(&home.path().join(file))).unwrap();
            fs::write(home.path().join(file), text).unwrap();
            opens(&store)
        };
        let whole = fs::read_to_string(fixtures.join(file)).unwrap();
        let refused = crate::input::mutations(&whole, 100).filter(|text| !opens(text)).count();
        assert!(opens(&whole) && refused > 0, "{file}");
    }
}
