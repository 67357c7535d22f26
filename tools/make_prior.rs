//! Remakes `stories/learning/prior.tsv.gz` from WordNet 3.0. See the README beside that file.
//!
//! Each noun's senses vote for person, item, place or other, by how often each sense was tagged.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Write as _;
use std::io::Write as _;
use std::path::Path;

use anyhow::{Context, Result};

const PERSON: [f64; 4] = [1.0, 0.0, 0.0, 0.0];
const ITEM: [f64; 4] = [0.0, 1.0, 0.0, 0.0];
const PLACE: [f64; 4] = [0.0, 0.0, 1.0, 0.0];
const OTHER: [f64; 4] = [0.0, 0.0, 0.0, 1.0];

const SETTINGS: &str = "building#1 room#1 housing#1 road#1 path#2 geological_formation#1 body_of_water#1 \
    geographical_area#1 district#1 forest#1 land#4 terminal#1 station#1 workplace#1 establishment#4 area#5 \
    fortification#1 defensive_structure#1 bridge#1 tower#1 plot#2 passageway#1 heaven#2 wetland#1 real_property#1";
const VALUABLES: &str =
    "jewelry#1 medium_of_exchange#1 precious_metal#1 treasure#1 gem#2 crown#4 purse#1 wealth#3";
const DOCUMENTS: &str =
    "letter#1 document#1 document#2 book#1 book#2 telegram#1 newspaper#1 photograph#1 map#1";

/// Each rule is some WordNet senses and a vote. A sense casts the vote of the first rule that has one of its
/// hypernyms. `word#n` is that word's nth noun sense.
const CATEGORIES: [(&str, [f64; 4]); 11] = [
    ("person#1 people#1 imaginary_being#1 spiritual_being#1 force#4 kin#2 family#1", PERSON),
    (
        "barrier#1 framework#3 partition#1 supporting_structure#1 support#10 protective_covering#1",
        [0.0, 0.5, 0.2, 0.3],
    ),
    (SETTINGS, PLACE),
    ("location#1 structure#1 way#6 facility#1 excavation#3 celestial_body#1", PLACE),
    // Organisations that are also somewhere to go, and then groups of people that are not.
    ("state#4 educational_institution#1 government_department#1", [0.0, 0.0, 0.7, 0.3]),
    ("gathering#1 military_unit#1", [0.5, 0.0, 0.0, 0.5]),
    (VALUABLES, ITEM),
    (DOCUMENTS, ITEM),
    ("artifact#1 food#1 food#2 rock#1 fruit#1 flower#1 poison#1", ITEM),
    ("animal#1", [0.2, 0.05, 0.0, 0.75]),
    ("material#1 plant#2 plant_part#1", [0.0, 0.45, 0.05, 0.5]),
];

/// For each lexical feature: its letter in the table, a category, and some senses. A word has the feature if
/// its main sense in that category is a hyponym of one of them.
const TRAITS: [(char, usize, &str); 11] = [
    ('w', 1, "weapon#1 edge_tool#1 poison#1 club#3 hammer#2 fire_iron#1"),
    ('b', 1, "knife#1 knife#2 sword#1 spear#1"),
    ('g', 1, "gun#1"),
    ('t', 1, "poison#1"),
    ('v', 1, VALUABLES),
    ('d', 1, DOCUMENTS),
    (
        'p',
        1,
        "weapon#1 implement#1 device#1 container#1 clothing#1 footwear#2 plaything#1 fruit#1 baked_goods#1 line#18 piece_of_cloth#1 poison#1",
    ),
    ('x', 1, "vehicle#1 furniture#1 machine#1 mechanism#5 support#10 projectile#1"),
    ('s', 2, SETTINGS),
    ('h', 2, "body_of_water#1"),
    ('k', 0, "relative#1 juvenile#1 animal#1 spiritual_being#1 priest#1 religious#1"),
];
const FEMALE: [&str; 8] = ["woman", "female", "wife", "girl", "mother", "daughter", "sister", "noblewoman"];
const MALE: [&str; 8] = ["man", "male", "husband", "boy", "father", "son", "brother", "nobleman"];

struct Synset {
    words: Vec<String>,
    parents: Vec<u32>,
    gloss: String,
}

struct Sense {
    synset: u32,
    number: u32,
    weight: f64,
}

#[derive(Default)]
struct Word {
    nouns: Vec<Sense>,
    /// How often it is used as a noun, a verb, an adjective and an adverb.
    weights: [f64; 4],
}

struct WordNet {
    synsets: HashMap<u32, Synset>,
    words: BTreeMap<String, Word>,
}

/// Parses a line of `data.noun` into its offset and its synset.
fn synset(line: &str) -> Option<(u32, Synset)> {
    let (head, gloss) = line.split_once('|')?;
    let fields: Vec<&str> = head.split_whitespace().collect();
    let count = usize::from_str_radix(fields.get(3)?, 16).ok()?;
    let words = fields[4..4 + 2 * count].iter().step_by(2).map(|&word| word.to_owned()).collect();
    let pointers = fields[5 + 2 * count..].chunks(4).filter(|pointer| pointer[0].starts_with('@'));
    let parents = pointers.filter_map(|pointer| pointer[1].parse().ok()).collect();
    Some((fields[0].parse().ok()?, Synset { words, parents, gloss: gloss.to_owned() }))
}

impl WordNet {
    fn read(nouns: &str, senses: &str) -> Result<Self> {
        let mut words: BTreeMap<String, Word> = BTreeMap::new();
        for line in senses.lines() {
            let (lemma, rest) = line.split_once('%').context("a sense key has a %")?;
            let fields: Vec<u32> = rest.split(' ').skip(1).map(str::parse).collect::<Result<_, _>>()?;
            let part = [0, 1, 2, 3, 2][usize::from(rest.as_bytes()[0] - b'1')];
            let weight = f64::from(fields[2]) + 1.0 / f64::from(fields[1]);
            let word = words.entry(lemma.to_owned()).or_default();
            word.weights[part] += weight;
            word.nouns.extend((part == 0).then_some(Sense { synset: fields[0], number: fields[1], weight }));
        }
        Ok(Self { synsets: nouns.lines().filter_map(synset).collect(), words })
    }

    /// The synsets of a list of senses such as `gun#1`.
    fn roots(&self, names: &str) -> Result<HashSet<u32>> {
        let root = |name: &str| {
            let (lemma, number) = name.split_once('#')?;
            self.words
                .get(lemma)?
                .nouns
                .iter()
                .find(|sense| sense.number.to_string() == number)
                .map(|sense| sense.synset)
        };
        names
            .split_whitespace()
            .map(|name| root(name).with_context(|| format!("WordNet has no {name}")))
            .collect()
    }

    /// Whether the synset is one of `roots`, or a hyponym of one.
    fn descends(&self, synset: u32, roots: &HashSet<u32>) -> bool {
        roots.contains(&synset)
            || self.synsets[&synset].parents.iter().any(|&parent| self.descends(parent, roots))
    }

    /// `f` or `m`, if the gendered words in the opening of the gloss all agree.
    fn gender(&self, synset: u32) -> Option<char> {
        let words = self.synsets[&synset]
            .gloss
            .split(|letter: char| !letter.is_alphabetic())
            .filter(|word| !word.is_empty());
        let opening = words.take(6).take_while(|word| !["of", "who", "to"].contains(word));
        let genders: Vec<char> = opening
            .filter_map(|word| FEMALE.contains(&word).then_some('f').or(MALE.contains(&word).then_some('m')))
            .collect();
        genders.first().copied().filter(|first| genders.iter().all(|gender| gender == first))
    }
}

/// Shares as whole percentages, or `-` where there is nothing to share.
fn percentages(parts: [f64; 4]) -> String {
    let total: f64 = parts.iter().sum();
    if total == 0.0 {
        "-".to_owned()
    } else {
        parts.map(|part| (part / total * 100.0).round().to_string()).join(" ")
    }
}

/// A line for each word: its parts of speech, its categories as a common noun and as a name, and its
/// features.
fn table(net: &WordNet) -> Result<String> {
    let categories =
        CATEGORIES.iter().map(|(names, vote)| Ok((net.roots(names)?, *vote))).collect::<Result<Vec<_>>>()?;
    let traits = TRAITS
        .iter()
        .map(|(letter, category, names)| Ok((*letter, *category, net.roots(names)?)))
        .collect::<Result<Vec<_>>>()?;
    let vote = |sense: &Sense| {
        categories.iter().find(|rule| net.descends(sense.synset, &rule.0)).map_or(OTHER, |rule| rule.1)
    };
    let mut text = String::new();
    for (lemma, word) in net
        .words
        .iter()
        .filter(|(lemma, _)| lemma.bytes().all(|letter| letter.is_ascii_lowercase() || letter == b'-'))
    {
        let (common, proper): (Vec<&Sense>, Vec<&Sense>) =
            word.nouns.iter().partition(|sense| net.synsets[&sense.synset].words.contains(lemma));
        let votes = |senses: &[&Sense]| {
            percentages(
                [0, 1, 2, 3]
                    .map(|category| senses.iter().map(|sense| sense.weight * vote(sense)[category]).sum()),
            )
        };
        let chief = |category: usize| {
            let weight = |sense: &Sense| sense.weight * vote(sense)[category].powi(3);
            common
                .iter()
                .filter(|sense| weight(sense) > 0.0)
                .max_by(|a, b| weight(a).total_cmp(&weight(b)))
                .map(|sense| sense.synset)
        };
        let held = traits.iter().filter(|(_, category, roots)| {
            chief(*category).is_some_and(|synset| net.descends(synset, roots))
        });
        let letters: String =
            held.map(|rule| rule.0).chain(chief(0).and_then(|synset| net.gender(synset))).collect();
        writeln!(
            text,
            "{lemma}\t{}\t{}\t{}\t{letters}",
            percentages(word.weights),
            votes(&common),
            votes(&proper)
        )?;
    }
    Ok(text)
}

fn main() -> Result<()> {
    let [_, folder, out] = &std::env::args().collect::<Vec<_>>()[..] else {
        anyhow::bail!("usage: make_prior WORDNET_FOLDER OUT.tsv.gz")
    };
    let read = |name: &str| {
        std::fs::read_to_string(Path::new(folder).join(name)).with_context(|| format!("{folder}/{name}"))
    };
    let nouns = read("data.noun")?;
    // The licence asks that its notice go with every copy.
    let notice = nouns.lines().take_while(|line| line.starts_with(' '));
    let mut text: String = notice
        .map(|line| format!("# {}\n", line.trim_start().trim_start_matches(char::is_numeric).trim()))
        .collect();
    text += &table(&WordNet::read(&nouns, &read("index.sense")?)?)?;
    for part in ["noun", "verb"] {
        for line in read(&format!("{part}.exc"))?.lines().filter(|line| !line.contains('_')) {
            writeln!(text, "{}\t{part}", line.split(' ').take(2).collect::<Vec<_>>().join("\t"))?;
        }
    }
    let mut packed = flate2::write::GzEncoder::new(std::fs::File::create(out)?, flate2::Compression::best());
    packed.write_all(text.as_bytes())?;
    packed.finish()?;
    Ok(())
}
