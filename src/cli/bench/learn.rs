//! `treewright bench learn`, which times learning from books and scores the classified words against labelled
//! lists.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};

use super::{BenchReport, memory};
use crate::anytime::Run;
use crate::cli::story::learn::cast_table;
use crate::cli::table::Table;
use crate::input::Source;
use crate::input::sheet::Sheet;
use crate::story::learn::classify::contexts::Evidence;
use crate::story::learn::request::{ClassifiedWord, DEFAULT_PASSES, LearnedCast, Request};
use crate::story::learn::text::book;

const CATEGORIES: [&str; 4] = ["person", "item", "place", "other"];

#[derive(clap::Args)]
pub struct Arguments {
    /// Books or folders, each learned from by itself [default: the folders of books/ in TREEWRIGHT_DATA]
    #[arg(value_name = "BOOK_OR_FOLDER")]
    books: Vec<PathBuf>,
    /// Files of word, category and count, to score the first against [default: see the docs]
    #[arg(long, value_name = "FILE")]
    labels: Vec<PathBuf>,
    /// Take the prior from this ConceptNet file
    #[arg(long, value_name = "FILE")]
    conceptnet: Option<PathBuf>,
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u64,
}

/// Each labelled word with its category. Where a word has several rows, the first counts.
fn labels(path: &Path) -> Result<Vec<(String, usize)>> {
    let source = Source::read(path)?;
    let sheet = Sheet::read(&source, |cell| ["word", "category"].contains(&cell), 1_000_000)?;
    let rows = sheet.ok_or_else(|| source.error("expected the columns word and category"))?.rows;
    let mut seen = std::collections::HashSet::new();
    let label = |row: &crate::input::sheet::Row| {
        let category = CATEGORIES.iter().position(|&name| row.cells.get(1).is_some_and(|cell| cell == name));
        category.map(|category| (row.cells[0].to_lowercase(), category))
    };
    Ok(rows.iter().filter_map(label).filter(|(word, _)| seen.insert(word.clone())).collect())
}

/// The percentages of one row: right, wrong and covered over all labels, and right for people, items and
/// places.
fn score(words: &[ClassifiedWord], labels: &[(String, usize)]) -> Vec<String> {
    let forms =
        words.iter().flat_map(|classified| classified.forms.iter().map(move |form| (form, classified)));
    let by_word: HashMap<&String, &ClassifiedWord> =
        forms.chain(words.iter().map(|classified| (&classified.word, classified))).collect();
    let verdict = |(word, category): &(String, usize)| {
        let classified = by_word.get(word)?;
        Some((
            *category,
            [classified.person, classified.item, classified.place, classified.other]
                .iter()
                .position(|&probability| probability > 0.5),
        ))
    };
    let verdicts: Vec<(usize, Option<usize>)> = labels.iter().filter_map(verdict).collect();
    let percent = |part: usize, all: usize| {
        if all == 0 { "-".to_owned() } else { format!("{:.1}", 100.0 * part as f64 / all as f64) }
    };
    let count = |holds: &dyn Fn(usize, Option<usize>) -> bool| {
        verdicts.iter().filter(|(label, verdict)| holds(*label, *verdict)).count()
    };
    let overall = [
        percent(count(&|label, verdict| verdict == Some(label)), verdicts.len()),
        percent(count(&|label, verdict| verdict.is_some_and(|verdict| verdict != label)), verdicts.len()),
        percent(verdicts.len(), labels.len()),
    ];
    let of_category = |category| {
        percent(
            count(&|label, verdict| label == category && verdict == Some(label)),
            count(&|label, _| label == category),
        )
    };
    overall.into_iter().chain((0..3).map(of_category)).collect()
}

/// The paths in a folder for which `keep` is true, sorted.
fn entries(folder: &Path, keep: impl Fn(&PathBuf) -> bool) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .filter(keep)
        .collect();
    paths.sort();
    paths
}

pub fn run(arguments: &Arguments, report: &mut BenchReport) -> Result<()> {
    let data = std::env::var_os("TREEWRIGHT_DATA").map(|data| PathBuf::from(data).join("books"));
    let sets = match &arguments.books[..] {
        [] => data.map(|books| entries(&books, |path| path.is_dir())).unwrap_or_default(),
        [only] if only.join("books").is_dir() => entries(&only.join("books"), |path| path.is_dir()),
        several => several.to_vec(),
    };
    ensure!(
        !sets.is_empty(),
        "name some books or folders, or set TREEWRIGHT_DATA to a folder with books/ in it"
    );
    let beside = || {
        entries(&sets[0].join("../../words"), |path| {
            path.extension().is_some_and(|extension| extension == "tsv")
        })
    };
    let label_files = Some(arguments.labels.clone()).filter(|given| !given.is_empty()).unwrap_or_else(beside);
    for (index, set) in sets.iter().enumerate() {
        let (started, paths) = (Instant::now(), std::slice::from_ref(set));
        let book::Corpus { books, mut errors, .. } = book::read_all(paths)?;
        errors.pop().map_or(Ok(()), Err)?;
        let title = book::title_of(paths, &books);
        let request =
            Request::new(books.into(), title).conceptnet(arguments.conceptnet.clone()).seed(arguments.seed);
        let learned = |evidence, passes| request.clone().evidence(evidence).passes(passes).run();
        let LearnedCast { cast, word_count, sentences, action_sentences, .. } =
            learned(Evidence::All, DEFAULT_PASSES)?;
        let title = format!(
            "Tables 5.2, 5.4 and 5.5: {} ({word_count} words; {action_sentences} of {sentences} sentences have an action; {:.2} s; peak memory so far: {} MB)",
            cast.title,
            started.elapsed().as_secs_f64(),
            memory()
        );
        report.add(title, cast_table(&cast))?;
        if index > 0 || label_files.is_empty() {
            continue;
        }
        let variants = [
            ("prior only", Evidence::Prior, 0..=0),
            ("templates only", Evidence::Templates, DEFAULT_PASSES..=DEFAULT_PASSES),
            ("all", Evidence::All, 1..=DEFAULT_PASSES),
        ];
        let runs = variants
            .into_iter()
            .flat_map(|(name, evidence, passes)| passes.map(move |passes| (name, evidence, passes)));
        let mut runs: Vec<_> = runs
            .map(|(name, evidence, passes)| Ok((name, passes, learned(evidence, passes)?.words)))
            .collect::<Result<_>>()?;
        let LearnedCast { words, unsure, .. } = learned(Evidence::All, DEFAULT_PASSES)?;
        runs.push(("all, unsure words too", DEFAULT_PASSES, [words, unsure].concat()));
        for file in &label_files {
            let mut table = Table::new(&[
                "Evidence",
                "Passes",
                "Right %",
                "Wrong %",
                "Coverage %",
                "People right",
                "Items right",
                "Places right",
            ]);
            let labels = labels(file)?;
            runs.iter().for_each(|(name, passes, words)| {
                table.add([vec![(*name).to_owned(), passes.to_string()], score(words, &labels)].concat())
            });
            report.add(
                format!(
                    "Figure 5.12: against the {} words of {}",
                    labels.len(),
                    file.file_name().unwrap_or_default().display()
                ),
                table,
            )?;
        }
    }
    Ok(())
}
