//! Tests of the readers and writers: layouts that real files use, round trips of awkward text, and mutated
//! files.

use proptest::prelude::*;

use super::entry_text::EntryText;
use super::format::Format;
use super::omissions::{Omission, left_out};
use super::read::read_pack;
use super::write::write_pack;
use crate::anytime::Run;
use crate::input::{InputError, Source};
use crate::sokoban::model::level::{Level, Snapshot};
use crate::sokoban::model::pack::Pack;
use crate::sokoban::rules::solution::Solution;
use crate::sokoban::solver::Request;
use crate::sokoban::testing::{board, seeded_cases};

const BOARD: &str = "#####\n#@$.#\n#####";
const FORMATS: [Format; 4] = [Format::Xsb, Format::Sok, Format::Slc, Format::Json];

/// Reads `text`, in which each `%` stands for a small board.
fn try_read(text: &str) -> Result<Pack, InputError> {
    read_pack(&Source::embedded("in.txt", &text.replace('%', BOARD)))
}

fn pack(text: &str) -> Pack {
    try_read(text).unwrap()
}

fn titles(text: &str) -> Vec<String> {
    let pack = pack(text);
    assert_eq!(pack.errors().count(), 0, "{text}");
    pack.levels().map(|level| level.title.clone()).collect()
}

fn errors(text: &str) -> Vec<String> {
    pack(text).errors().map(ToString::to_string).collect()
}

fn rows(text: &str) -> String {
    pack(text).entries.remove(0).unwrap().board.rows().join("|")
}

#[test]
fn a_board_inside_a_closed_comment_is_a_note() {
    let read =
        pack("One\n%\nComment:\nOld:\n%\nComment-End:\nAuthor: Ann\n\nTwo\n%\nComment: brief\n\nThree\n%");
    let texts: Vec<String> = read.levels().map(|it| format!("{}/{}", it.title, it.author)).collect();
    assert_eq!(texts, ["One/Ann", "Two/", "Three/"]);
    assert_eq!(read.levels().next().unwrap().notes, format!("Old:\n{BOARD}"));
}

#[test]
fn a_files_own_value_for_one_of_our_fields_is_kept_under_another_name() {
    let read = pack(
        r######"{"levels": [{"board": ["#####", "#@$.#", "#####"], "moves": "R", "status": "mine", "pushes": 1}]}"######,
    );
    let kept = serde_json::Value::Object(read.levels().next().unwrap().other_fields.clone());
    assert_eq!(kept, serde_json::json!({"original_moves": "R", "original_status": "mine"}));
}

#[test]
fn a_style_is_ours_only_if_it_is_spelled_as_we_write_it_and_any_value_survives() {
    use serde_json::{Value, json};

    let ours = ["compact", "symmetric", "warehouse", "wild"].map(Value::from);
    let others =
        [json!("Compact"), json!("mixed"), json!("retro"), json!(3), json!({"skin": 1}), json!(null)];
    for style in ours.iter().chain(&others) {
        let levels = [["#####", "#@$.#", "#####"], ["#####", "# $.#", "#####"]];
        let read = pack(&json!(levels.map(|rows| json!({"board": rows, "style": style}))).to_string());
        assert_eq!(read.levels().next().unwrap().style.is_some(), ours.contains(style), "{style}");
        let text = write_pack(&read, Format::Json);
        assert_eq!(text.matches("\"style\"").count(), 2, "{text}");
        let written: Value = serde_json::from_str(&text).unwrap();
        assert_eq!([&written["levels"][0]["style"], &written["invalid_levels"][0]["style"]], [style; 2]);
    }
}

#[test]
fn an_idea_is_ours_only_if_it_is_one_of_our_keys_and_any_value_survives() {
    use serde_json::{Value, json};

    use crate::sokoban::model::idea::Idea;

    assert_eq!(json!(Idea::KeepOpen), "keep-open");
    let ours = Idea::ALL.map(|idea| (json!(idea), Some(idea)));
    let others = [json!("Park"), json!("my own"), json!(3), json!(["park"]), json!(null)];
    for (value, idea) in ours.into_iter().chain(others.map(|value| (value, None))) {
        let read = pack(&json!([{"board": ["#####", "#@$.#", "#####"], "idea": value}]).to_string());
        assert_eq!(read.levels().next().unwrap().idea, idea, "{value}");
        let text = write_pack(&read, Format::Json);
        assert_eq!(text.matches("\"idea\"").count(), 1, "{text}");
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap()["levels"][0]["idea"], value);
    }
}

#[test]
fn a_heading_of_several_lines_stays_with_the_board_below_it() {
    for gap in ["", "\n"] {
        let read =
            pack(&format!("One\nAuthor: Ann\nDate: 2001\n{gap}%\n\nTwo\nAuthor: Bo\nDate: 2002\n{gap}%"));
        let texts: Vec<String> =
            read.levels().map(|it| format!("{}/{}/{}", it.title, it.author, it.notes)).collect();
        assert_eq!(texts, ["One/Ann/Date: 2001", "Two/Bo/Date: 2002"]);
    }
    let read = pack("; 1\n%\n\n; 2\n'Two'\n%\nTitle: Real");
    assert_eq!(read.levels().map(|level| &*level.notes).collect::<Vec<_>>(), ["", "2 'Two'"]);
}

#[test]
fn prose_under_a_title_stays_with_the_board_below_it() {
    let texts = |text: &str| -> Vec<String> {
        pack(text).levels().map(|it| format!("{}/{}", it.title, it.notes)).collect()
    };
    for (mark, inside, after) in [("", "", ""), ("", "", "\n"), ("", "\n", "\n"), ("; ", "", "\n")] {
        let level = |title: &str, prose: &str| format!("{mark}{title}\n{inside}{mark}{prose}\n{after}%\n\n");
        let text =
            format!("{mark}Set\n\n{}{mark}Two\n%\n\n{}", level("One", "Easy."), level("Three", "Why?"));
        assert_eq!(texts(&text), ["One/Easy.", "Two/", "Three/Why?"], "{text}");
        assert_eq!(pack(&text).title, "Set");
    }
    assert_eq!(texts("One\nan easy one\n\n%\n\nTwo\nharder\n\n%"), ["One/an easy one", "Two/harder"]);
    assert_eq!(texts("Set\n\nOne\n\n%\n\nNice one\n\nHelp!\n\n%"), ["One/Nice one", "Help!/"]);
    // Text below the last board, or no title above the first, shows that notes follow their board.
    assert_eq!(texts("One\n%\n\nHint\nGo on.\n\n%\n\nHint\nStop."), ["One/Hint\nGo on.", "2/Hint\nStop."]);
    assert_eq!(texts("%\n\nHint\nGo on.\n\n%"), ["1/Hint\nGo on.", "2/"]);
}

#[test]
fn a_solution_element_of_an_slc_level_is_replayed() {
    let read = pack(
        "<SokobanLevels><Level><L>######</L><L>#@$ .#</L><L>######</L><Solution>R\n R</Solution>\
        <Solution>Push it east</Solution></Level></SokobanLevels>",
    );
    let level = read.levels().next().unwrap();
    assert_eq!(level.solution.as_ref().map(Solution::to_string).as_deref(), Some("RR"));
    assert_eq!(level.notes, "Solution: Push it east");
    assert_eq!(left_out(&read, Format::Slc, ""), [Omission::Snapshots(1), Omission::LevelNotes(1)]);
}

#[test]
fn titles_are_found_wherever_files_put_them() {
    for text in [
        "; Set\n\n; About it.\n;\n; One\n\n%\n\n; Two\n\n%\n",
        "One\n%\n\nTwo\n%\n",
        "One\n%\nTwo\n%",
        ":: a remark\nNotes on the\nwhole set\n\nOne\n\n%\nA note.\n\nTwo\n\n%",
        "Title: Set\n\n%\nTitle: One\n\n%\nTITLE: Two\n",
        "%\n\nTitle: One\n\n%\n\nTitle: Two\n",
        "Title: One\nAuthor: A\n\n%\n\nTitle: Two\nAuthor: B\n\n%\n",
        "; 1\n%\nTitle: One\n\n; 2\n%\nTitle: Two\n",
        "%\n; One\n\n%\n; Two\n",
        "; Set\n\n%\n; One\n\n%\n; Two\n",
        "One\nAuthor: A\n\n%\n\nTwo\nAuthor: B\n\n%",
        "; One\n; Author: A\n%\n\n##########\n# Part 2 #\n##########\n\n; Two\n; Author: B\n%",
        "########\n\n; One\n%\n\n----------\n; Two\n%",
    ] {
        assert_eq!(titles(text), ["One", "Two"], "{text}");
    }
    assert_eq!(titles("; 1\n'One'\n\n%\n\nLevel 2\n'Two'\n%"), ["1 'One'", "Level 2 'Two'"]);
    assert_eq!(titles("500+\n%\n\n#2\n%\n\nDull\n\n%\n\n%"), ["500+", "#2", "Dull", "4"]);
}

#[test]
fn a_file_keeps_its_title_author_and_notes() {
    let read = pack(
        "; Set\n\n; Author: Ann\n; Free with credit.\n; 1\n%\nAuthor: Bo\nComment:\nTitle: no\nComment-End:\n",
    );
    assert_eq!([read.title.as_str(), &read.author, &read.notes], ["Set", "Ann", "Free with credit."]);
    let level = read.levels().next().unwrap();
    assert_eq!([level.title.as_str(), &level.author, &level.notes], ["1", "Bo", "Title: no"]);
    assert_eq!(pack("%").title, "in");
}

#[test]
fn every_spelling_of_a_board_reads_the_same() {
    for text in [
        "    ####\n#####  #\n#@$  . #\n########",
        "    #### ; the top\n#####  #\n#@$  . #\n########",
        "----####\n#####__#\n#pb--.-#\n########",
        "4-4#|5#2-#|#@$2-.-#|2(2(2#))|",
        ">     ####\n> #####  #\n> #@$  . #\n> ########",
        "\t    ####\n\t#####  #  \n\t#@$  . #\n\t########\t",
        "\t####\n#####  #\n#@$  . #\n########",
    ] {
        assert_eq!(rows(text), "    ####|#####  #|#@$  . #|########", "{text}");
    }
    assert_eq!(rows(" * *\n%\n-\n###"), " * *|#####|#@$.#|#####||###");
}

#[test]
fn the_best_stored_solution_is_kept_and_a_false_one_reported() {
    let text =
        "######\n#@$ .#\n######\n\nSnapshot\nR\n\nSolution 4/2\nrl\n2r\n\nSolution: RR\n\n%\nSolution\nL\n";
    let read = pack(text);
    let solutions: Vec<_> =
        read.levels().map(|level| level.solution.as_ref().map(Solution::to_string)).collect();
    assert_eq!(solutions, [Some("RR".to_owned()), None]);
    let warnings: Vec<_> = read.warnings.iter().map(ToString::to_string).collect();
    assert_eq!(warnings, ["in.txt: line 18: level 2: its stored solution does not work: move 1 is blocked"]);
    assert_eq!(snapshots(&read, 0), ["Snapshot|R|", "Solution 4/2|rl2r|", "Solution|RR|"]);
    assert_eq!(snapshots(&read, 1), ["Solution|L|"]);
}

fn snapshots(pack: &Pack, index: usize) -> Vec<String> {
    let all = EntryText::of(&pack.entries[index]).snapshots;
    all.iter().map(|it| format!("{}|{}|{}", it.title, it.moves, it.notes)).collect()
}

#[test]
fn snapshots_keep_their_titles_moves_and_notes_however_they_are_laid_out() {
    let text = ":: kept for readers\nCollection: Shed\n\nFirst\n\n%\nAuthor: Ida\nDate: 2004\nSolution/Pushes (Solver 2.1)\nR\n\
        Author: Max\n2019\n\nTry #2: the long way\n\n*l r\n1\n2(lr)\n\nNo good.\nNor this.\n\n[]L[rr]\n\n\
        The Solution\n\n%\nComment:\nLeft,\n\ndull\nComment-End:\nSolution:\nr\n\nSolver: me\n\n%\nSolution: R\nTitle: Third\n";
    let read = pack(text);
    assert_eq!(titles(text), ["First", "The Solution", "Third"]);
    assert_eq!([read.title.as_str(), &read.remarks, &read.notes], ["Shed", ":: kept for readers", ""]);
    let credits: Vec<_> = read.levels().map(|level| [level.author.as_str(), &level.notes]).collect();
    assert_eq!(credits, [["Ida", "Date: 2004"], ["", "Left,\n\ndull"], ["", ""]]);
    assert_eq!(
        snapshots(&read, 0),
        [
            "Solution/Pushes (Solver 2.1)|R|Author: Max\n2019",
            "Try #2: the long way|*lr12(lr)|No good.\nNor this.",
            "Snapshot|[]L[rr]|"
        ]
    );
    assert_eq!([snapshots(&read, 1), snapshots(&read, 2)], [["Solution:|r|Solver: me"], ["Solution|R|"]]);
    let written = write_pack(&read, Format::Sok);
    assert!(written.starts_with(":: kept for readers\nCollection: Shed\n"), "{written}");
    assert!(written.contains("\n\nTry #2: the long way\n*lr12(lr)\n\nNo good.\nNor this.\n"), "{written}");
    assert_eq!(pack(&written), read);
}

#[test]
fn a_title_or_name_that_another_overrides_stays_as_a_note() {
    let read = pack(
        "Title: Set\nCollection: Series\n\n; Draft\n%\nTitle: One\nCollection: Old\n\n; 2\n%\nTitle: Two\n",
    );
    let notes: Vec<_> = read.levels().map(|level| level.notes.as_str()).collect();
    assert_eq!((read.notes.as_str(), notes), ("Collection: Series", vec!["Draft\nCollection: Old", ""]));
    assert_eq!(pack(&write_pack(&read, Format::Sok)), read);
}

#[test]
fn credits_name_the_author_and_are_written_back_as_they_were() {
    for text in [
        "; Set\n\n; Copyright: Ida Roe\n;\n; Free.\n\n%\n; One\n; Copyright: Max Poe\n\n%\n; Two\n; Copyright: Lee\n",
        "; Set\n; (c) 2004 Ida Roe\n\n; One\n; by Max Poe\n%\n\n; Two\n; by Lee\n%\n",
        "Set\n\nAll levels by Ida Roe\n\nOne\n%\n\nCopyright: Max Poe\n\nTwo\n%\nCreated by: Lee\n",
    ] {
        let read = pack(text);
        let authors: Vec<_> = read.levels().map(|level| level.author.as_str()).collect();
        assert_eq!(
            (&*read.title, &*read.author, authors),
            ("Set", "Ida Roe", vec!["Max Poe", "Lee"]),
            "{text}"
        );
        assert_eq!(titles(text), ["One", "Two"]);
        let written = write_pack(&read, Format::Xsb);
        assert_eq!(written.matches("Copyright:").count(), text.matches("Copyright:").count());
        assert_eq!(pack(&written), read);
    }
}

#[test]
fn an_encoded_row_needs_no_wall() {
    for (text, expected) in [
        ("3-#|\n-|\n5#|\n#@$.#|\n5#|", "   #||#####|#@$.#|#####"),
        ("5#\n#@$.#\n5#\n2(-*)\n5-|\n2#", "#####|#@$.#|#####| * *||##"),
        ("2-*|\n5#|#@$.#|5#|\n3*|", "  *|#####|#@$.#|#####|***"),
        ("%\n5*", "#####|#@$.#|#####"),
    ] {
        assert_eq!((titles(&format!("Gap\n\n{text}")).len(), rows(text)), (1, expected.to_owned()), "{text}");
    }
}

#[test]
fn slc_keeps_its_contacts_and_reads_what_it_does_not_define_as_notes() {
    let rows = "<L>#####</L><L>#@$.#</L><L>#####</L>";
    let read = pack(&format!(
        "<SokobanLevels><Title>Set</Title><Description>One<br/>two <b>three</b></Description><Email>i@example.org</Email>\
        <Url>http://example.org/?a&amp;b</Url><!-- draft --><LevelCollection Copyright='Ida & Max' MaxWidth='5'>\
        <Level Id='A' Width='5' Stars='3'>{rows}<Hint>Push</Hint></Level></LevelCollection>\
        <LevelCollection Copyright='Lee'><Level Id='B'>{rows}</Level></LevelCollection></SokobanLevels>"
    ));
    assert_eq!([&*read.author, &read.notes], ["Ida & Max", "One\ntwo three\ndraft"]);
    let credits: Vec<_> = read.levels().map(|level| [level.author.as_str(), &level.notes]).collect();
    assert_eq!(credits, [["", "Stars: 3\nHint: Push"], ["Lee", ""]]);
    let written = write_pack(&pack(&write_pack(&read, Format::Sok)), Format::Slc);
    assert!(
        written.contains(
            "draft</Description>\n  <Email>i@example.org</Email>\n  <Url>http://example.org/?a&amp;b</Url>"
        ),
        "{written}"
    );
    assert_eq!(left_out(&read, Format::Slc, ""), [Omission::LevelNotes(1)]);
}

#[test]
fn json_keeps_fields_that_are_not_ours_and_moves_that_are_none() {
    let level =
        r######"{"id": 17, "board": ["#####", "#@$.#", "#####"], "played": [3], "solution": "east"}"######;
    let read = pack(&format!("{{\"licence\": \"CC0\",\n\"levels\": [{level}]}}"));
    let written: serde_json::Value = serde_json::from_str(&write_pack(&read, Format::Json)).unwrap();
    let level = &written["levels"][0];
    assert_eq!(
        serde_json::json!([written["licence"], level["played"], level["original_id"], level["notes"]]),
        serde_json::json!(["CC0", [3], 17, "Solution: east"])
    );
    assert_eq!(left_out(&read, Format::Sok, ""), [Omission::LevelJsonFields(1), Omission::PackJsonFields]);
}

#[test]
fn a_bad_level_gets_its_line_and_the_others_load() {
    let xsb = "%\n\n#####\n#@x.#\n#####\n\n%\n\n##?##\n#@$.#\n#####\n\n999999(99#)@\n";
    assert_eq!(pack(xsb).levels().count(), 2);
    assert_eq!(
        errors(xsb),
        [
            "in.txt: line 6: level 2: 'x' in column 3 is not a board symbol (# @ + $ * . or space)",
            "in.txt: line 13: level 4: '?' in column 3 is not a board symbol (# @ + $ * . or space)",
            "in.txt: line 17: level 5: this row expands past the limit of 255x255 squares",
        ]
    );

    let json = "{\"levels\": [\n{\"board\": 7},\n{\"board\": [\n\"#####\",\n\"#@$. \",\n\"#####\"]},\n{\"board\": [\"#####\", \"#@$.#\", \"#####\"]}]}";
    assert_eq!(pack(json).levels().count(), 1);
    assert!(errors(json)[0].starts_with("in.txt: line 2: level 1: the JSON is not as expected"));
    assert!(errors(json)[1].starts_with("in.txt: line 5: level 2: the outer wall is open"));

    let slc = "<SokobanLevels>\n<Level><L>#####</L><L>#@$.#</L><L>#####</L></Level>\n<Level>\n<L>###</L></Level>\n<Level><L>#";
    assert_eq!(pack(slc).levels().count(), 1);
    assert!(errors(slc)[0].starts_with("in.txt: line 4: level 2: there is no player"));
    assert!(errors(slc)[1].starts_with("in.txt: line 5: level 3: the file ends before"));
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    let bombs = "250(250#|)@\n\n".repeat(1000);
    let deep = format!("<SokobanLevels>{}", "<a>".repeat(99));
    for (text, cause) in [
        ("", "holds no Sokoban level"),
        ("Dear Ann,\n\nno levels today.", "holds no Sokoban level"),
        ("{\"version\": 2, \"levels\": 0}", "format version 2"),
        ("{\"levels\":\n[", "line 2: the JSON is not as expected"),
        ("<!DOCTYPE x [<!ENTITY a \"b\">]>\n<SokobanLevels>&a;</SokobanLevels>", "line 2: the entity &a;"),
        ("<SokobanLevels>\n<Title>A</Name>", "line 2: the XML is malformed: <Title> is closed by </Name>"),
        ("<SokobanLevels>\n<Level Id=one>", "line 2: an attribute is mistyped"),
        ("<SokobanLevels>\n<Level Id='one>", "line 2: the XML is malformed: a tag, comment or quotation"),
        (&bombs, "expands past the limit"),
        (&deep, "nested more than 32 deep"),
    ] {
        let error = try_read(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn slc_keeps_leading_spaces_and_skips_its_doctype() {
    let text = "<?xml version='1.0'?><!DOCTYPE a SYSTEM 'levels.dtd'><SokobanLevels><Title>A &amp; B</Title>\
        <LevelCollection><Level Id='It&apos;s'><L> ####</L><L>##  #</L><L>#@$.#</L><L>#####</L></Level></LevelCollection></SokobanLevels>";
    assert_eq!((pack(text).title, titles(text)), ("A & B".to_owned(), vec!["It's".to_owned()]));
    assert_eq!(rows(text), " ####|##  #|#@$.#|#####");
}

#[test]
fn json_lines_hold_a_level_each() {
    let line = "{\"board\": [\"#####\", \"#@$.#\", \"#####\"], \"played\": 3}\n";
    let text = format!("{line}oops\n{line}");
    assert_eq!(pack(&text).levels().count(), 2);
    assert!(errors(&text)[0].contains("line 2: level 2"));

    let respelt = line.replace("\"played\": 3", "\"difficulty\": \"n/a\", \"nodes\": 1.0, \"detour\": \"0\"");
    assert_eq!(titles(&format!("[\n{line},{respelt}]")), ["1", "2"]);
}

#[test]
fn the_solvers_json_reads_back_as_the_solved_level() {
    let level = Pack::parse("#####\r\n#@$.#\r\n#####").unwrap().entries.remove(0).unwrap();
    let outcome = Request::new(level).run().unwrap();
    assert!(outcome.to_json().contains(r#""status":"solved""#));
    let level = Pack::parse(&outcome.to_json()).unwrap().entries.remove(0).unwrap();
    assert_eq!((level.solution(), level.rating), (outcome.solution(), outcome.level().rating));
}

fn sample_pack(words: &[String]) -> Pack {
    let level = |title: &String, notes: &String| {
        let mut level = Level::new(title.clone(), board(" *|######|#+$$.#|#    #|#    #|######||###"));
        (level.author, level.notes) = (notes.clone(), format!("{notes}\n\n{title}"));
        level.snapshots = vec![
            Snapshot { title: title.clone(), moves: "[d]".repeat(40) + "*", notes: level.notes.clone() },
            Snapshot { title: notes.clone(), moves: "d*2(ud)".to_owned(), notes: title.clone() },
        ];
        level
    };
    let mut solved = Level::new(words[0].clone(), board("#####|#@$.#|#####"));
    solved.solution = Solution::from_lurd(&solved.board, "R").ok();
    solved.snapshots = solved.snapshots_and_solution();
    let entries = vec![
        Ok(level(&words[1], &words[2])),
        Ok(solved.clone()),
        Ok(level(&words[2], &words[0])),
        Ok(solved),
    ];
    Pack {
        title: words[1].clone(),
        author: words[0].clone(),
        email: words[2].clone(),
        notes: words.join("\n"),
        entries,
        ..Pack::default()
    }
}

fn awkward_words() -> impl Strategy<Value = String> {
    let known = [
        "#####",
        "#@$.#",
        "500+",
        "Title: x",
        "Solution",
        "Comment-End:",
        "; a",
        ":: b",
        "> c",
        "rrUU",
        "12",
        "***",
        "<a b=\"&\">",
        "Comment: d",
        "Comment:",
        "Author: e",
        "Copyright: F",
        "by G",
        "Collection: h",
        "Url: i",
        "Solution: rR",
        "Snapshot-Title: j",
        "-|",
    ];
    prop_oneof![proptest::sample::select(known.to_vec()).prop_map(str::to_owned), "[!-~é]([ -~é]{0,8}[!-~])?"]
}

proptest! {
    #![proptest_config(seeded_cases(600))]

    #[test]
    fn any_text_survives_each_format(words in proptest::collection::vec(awkward_words(), 3)) {
        for format in FORMATS {
            let mut expected = sample_pack(&words);
            let text = write_pack(&expected, format);
            if format == Format::Slc {
                expected.entries.iter_mut().flatten().for_each(|level| {
                    (level.solution, level.notes, level.snapshots) = (None, String::new(), Vec::new());
                });
            }
            let read = Pack { warnings: Vec::new(), ..read_pack(&Source::embedded("in", &text)).unwrap() };
            prop_assert_eq!(read, expected, "{}", text);
        }
    }

    #[test]
    fn a_mutated_file_is_refused_or_gives_levels_that_can_be_written(
        format in proptest::sample::select(FORMATS.to_vec()),
        edits in proptest::collection::vec((any::<proptest::sample::Index>(), 0..3usize, "[#@$.*;|()<>&\"{}\n\t9é]{0,3}"), 1..6),
    ) {
        let mut text: Vec<char> = write_pack(&sample_pack(&["a", "b", "c"].map(String::from)), format).chars().collect();
        for (at, removed, inserted) in edits {
            let at = at.index(text.len());
            text.splice(at..(at + removed).min(text.len()), inserted.chars());
        }
        if let Ok(pack) = read_pack(&Source::embedded("in", &String::from_iter(text))) {
            prop_assert!(pack.errors().all(|error| error.line.is_some()));
            if pack.levels().count() > 0 {
                let again = read_pack(&Source::embedded("in", &write_pack(&pack, Format::Json))).unwrap();
                prop_assert!(again.levels().eq(pack.levels()));
            }
        }
    }
}
