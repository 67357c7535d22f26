//! Reads XSB and .sok files. The two differ only in their conventions, so one reader takes both.
//!
//! The boards are found first. The text between two boards is called a gap. It belongs to the upper board,
//! except for a heading at its end, which belongs to the lower. Files disagree about where titles and notes
//! go, so most of this module is rules for finding that heading.

use super::credit::credited_name;
use super::lines::{FieldLabel, Line, find_boards, mark_comment_blocks};
use super::notes::Notes;
use super::pack_builder::{Annotations, NumberedRow, PackBuilder};
use crate::input::{InputError, Source, printable, single_line};
use crate::sokoban::model::pack::{Pack, PackEntry};
use crate::sokoban::rules::board::MAX_SIDE;
use crate::sokoban::rules::run_length::{self, RunLengthError};

const MAX_LINES: usize = 4_000_000;
/// A whole board may stand on one line, with `|` between its rows.
const MAX_EXPANDED_LINE: usize = (MAX_SIDE + 1) * (MAX_SIDE + 1);
/// A longer line without a `Title:` label is a note, not a title.
const LONGEST_UNLABELLED_TITLE: usize = 100;
/// Where there is other text beside it, a longer line is taken for prose.
const LONGEST_SHORT_TITLE: usize = 40;

pub fn read(source: &Source) -> Result<Pack, InputError> {
    if source.text.bytes().filter(|&byte| byte == b'\n').count() > MAX_LINES {
        return Err(source.error(format!("it has more than the limit of {MAX_LINES} lines")));
    }
    let mut lines: Vec<Line<'_>> =
        source.text.lines().zip(1..).map(|(text, number)| Line::new(number, text)).collect();
    mark_comment_blocks(&mut lines);
    let boards = find_boards(&lines);
    // Gap i lies above board i; the last one ends the file.
    let starts = [0].into_iter().chain(boards.iter().map(|board| board.end));
    let ends = boards.iter().map(|board| board.start).chain([lines.len()]);
    let gaps: Vec<&[Line<'_>]> = starts.zip(ends).map(|(start, end)| &lines[start..end]).collect();
    let split = split_gaps(&gaps);

    let mut builder = PackBuilder::new(source);
    read_header(split[0].0, &mut builder.pack);
    for (index, board) in boards.iter().enumerate() {
        read_level(&mut builder, split[index].1, &lines[board.clone()], split[index + 1].0)?;
    }
    Ok(builder.pack)
}

fn has_title_field(lines: &[Line<'_>]) -> bool {
    lines.iter().any(|line| line.has_label(FieldLabel::Title))
}

/// Cuts each gap into the text of the board above and the heading of the board below.
fn split_gaps<'a, 'b>(gaps: &[&'b [Line<'a>]]) -> Vec<(&'b [Line<'a>], &'b [Line<'a>])> {
    let last = gaps.len() - 1;
    // `Title:` lines are taken to stand above their boards only if there is none below the last board.
    let fields_above =
        !has_title_field(gaps[last]) && (last == 1 || gaps[1..].iter().any(|gap| has_title_field(gap)));
    // If there is a title above the first board and nothing below the last, prose also stands above its
    // board.
    let prose_above = last > 1 && gaps[last].iter().all(Line::is_blank) && gaps[0].iter().any(is_short_title);
    let first_has_prose = heading_with_prose(gaps[0], true).is_some();
    let mut split = vec![(gaps[last], &gaps[last][..0])];
    for (index, gap) in gaps[..last].iter().enumerate().rev() {
        let titled_below = split.last().is_some_and(|(below, _)| has_title_field(below));
        // The file's own header looks much like a level's heading. So the first gap is given a kind of
        // heading only if a later level has that kind too.
        let later_levels_agree = |has: fn(&[Line<'_>]) -> bool| {
            index > 0 || last == 1 || split.iter().any(|(_, heading)| has(heading))
        };
        let is_named_below = split.last().is_some_and(|(below, _)| comment_title(below).is_some());
        // A lone line such as `Help!` above a board is its title, unless the first level shows that prose
        // goes there.
        let expects_prose = prose_above && !titled_below && (first_has_prose || !ends_in_lone_title(gap));
        let start = heading_with_byline(gap, index == 0)
            .filter(|&start| !titled_below || gap[start].is_comment() && is_quoted(&gap[start + 1]))
            .or_else(|| expects_prose.then(|| heading_with_prose(gap, index == 0)).flatten())
            .filter(|_| {
                later_levels_agree(|heading| heading.iter().filter(|line| !line.is_blank()).count() > 1)
            })
            .or_else(|| heading_start(gap, index == 0, fields_above, titled_below))
            .filter(|_| !is_named_below || later_levels_agree(|heading| !heading.is_empty()));
        split.push(gap.split_at(start.unwrap_or(gap.len())));
    }
    split.reverse();
    split
}

fn is_quoted(line: &Line<'_>) -> bool {
    ['\'', '"'].iter().any(|&quote| {
        line.content().len() > 1 && line.content().starts_with(quote) && line.content().ends_with(quote)
    })
}

fn names_author(line: &Line<'_>) -> bool {
    line.has_label(FieldLabel::Author) || credited_name(line.content()).is_some()
}

/// The start of the gap's last paragraph, if that is a title followed by its author or a name in quotes, and
/// perhaps by properties such as `Date:`.
fn heading_with_byline(gap: &[Line<'_>], is_header: bool) -> Option<usize> {
    let last = gap.iter().rposition(|line| !line.is_blank())?;
    let first =
        gap[..last].iter().rposition(Line::is_blank).map(|blank| blank + 1).or(is_header.then_some(0))?;
    let is_byline = |line: &Line<'_>| is_quoted(line) || names_author(line);
    let is_other_property = |line: &Line<'_>| line.is_property() && line.field().is_none();
    let rest = &gap[first + 1..=last];
    let is_heading =
        rest.iter().any(is_byline) && rest.iter().all(|line| is_byline(line) || is_other_property(line));
    (is_heading && reads_as_title(&gap[first])).then_some(first)
}

/// The start of a heading that is a short title followed by prose. Between two boards, it must be all of the
/// text, with a blank line between it and the upper board.
fn heading_with_prose(gap: &[Line<'_>], is_header: bool) -> Option<usize> {
    let last = gap.iter().rposition(|line| !line.is_blank())?;
    let opens_paragraph = |index: usize| gap[..index].last().map_or(is_header, Line::is_blank);
    let start = (0..=last).rfind(|&index| opens_paragraph(index) && is_short_title(&gap[index]))?;
    // A short comment, or a short line that touches the board, is itself the title.
    let ends_in_title = is_short_title(&gap[last]) && (gap[last].is_comment() || last + 1 == gap.len());
    let is_heading = start < last
        && !ends_in_title
        && (is_header || gap[..start].iter().all(Line::is_blank))
        && !gap[start + 1..].iter().any(|line| line.starts_moves() || line.has_label(FieldLabel::Solution))
        && !has_title_field(&gap[start..]);
    is_heading.then_some(start)
}

fn ends_in_lone_title(gap: &[Line<'_>]) -> bool {
    let last_paragraph = gap.rsplit(Line::is_blank).find(|paragraph| !paragraph.is_empty());
    matches!(last_paragraph, Some([line]) if reads_as_title(line))
}

fn is_short(line: &Line<'_>) -> bool {
    line.content().len() <= LONGEST_SHORT_TITLE && !line.is_property()
}

fn is_short_title(line: &Line<'_>) -> bool {
    let is_sentence = line.content().ends_with(['.', '!', '?', ',']);
    !line.content().is_empty() && is_short(line) && !is_sentence && reads_as_title(line)
}

/// A `; title` directly below a board, and the lines after it.
fn comment_title<'a, 'b>(below: &'b [Line<'a>]) -> Option<(&'b Line<'a>, &'b [Line<'a>])> {
    below.split_first().filter(|(line, _)| line.is_comment() && reads_as_title(line))
}

/// The start of a plain heading: a paragraph with a `Title:` line, or the gap's last line by itself.
/// `fields_above` says that this file puts `Title:` above its boards, and `titled_below` that the lower board
/// has one below it.
fn heading_start(gap: &[Line<'_>], is_header: bool, fields_above: bool, titled_below: bool) -> Option<usize> {
    let last = gap.iter().rposition(|line| !line.is_blank() && !line.content().is_empty())?;
    let paragraph = gap[..last].iter().rposition(Line::is_blank).map_or(0, |blank| blank + 1);
    let touches_upper_board = paragraph == 0 && !is_header;
    let touches_lower_board = last + 1 == gap.len();
    if fields_above && !touches_upper_board && !titled_below && has_title_field(&gap[paragraph..]) {
        return Some(paragraph);
    }
    let line = gap[last];
    let stands_alone = paragraph == last || touches_lower_board || line.is_comment();
    let is_title = stands_alone && (!touches_upper_board || touches_lower_board) && reads_as_title(&line);
    // If the board has a `Title:` too, a line of plain words is more likely the end of the upper board's
    // notes.
    let is_label = line.is_comment() || touches_lower_board || paragraph == last && is_short(&line);
    (is_title && (!titled_below || is_label)).then_some(last)
}

/// Whether a line on its own above a board is that board's title.
pub(super) fn reads_as_title(line: &Line<'_>) -> bool {
    let text = line.content();
    let is_word = text.len() > 2
        && text.starts_with(char::is_uppercase)
        && text.chars().skip(1).all(char::is_lowercase);
    let is_moves = !line.is_comment() && line.starts_moves() && !(is_word && text.len() < 8);
    let is_rule = !text.contains(char::is_alphanumeric) && text.len() > 3;
    // `By the Sea` and `Made by Hand` have the form of credits, but are titles.
    let is_credit = credited_name(text).is_some()
        && (line.is_property() || !text.starts_with(char::is_uppercase) || text.starts_with("Copyright"));
    !line.is_blank()
        && !line.in_comment_block
        && !is_credit
        && line.field().is_none()
        && !is_moves
        && !is_rule
        && text.chars().count() <= LONGEST_UNLABELLED_TITLE
}

/// Reads the pack's title, author and notes from the text above the first level.
fn read_header(lines: &[Line<'_>], pack: &mut Pack) {
    let (remarks, text): (Vec<Line<'_>>, _) = lines.iter().partition(|line| line.is_remark());
    let mut notes = Notes(text);
    let title = notes.take(FieldLabel::Title).or_else(|| notes.take(FieldLabel::Collection)).or_else(|| {
        let first = notes.0.iter().position(|line| !line.is_blank())?;
        let stands_alone =
            notes.0.get(first + 1).is_none_or(|next| next.content().is_empty() || names_author(next));
        (stands_alone && reads_as_title(&notes.0[first])).then(|| notes.0.remove(first).content())
    });
    [pack.title, pack.email, pack.url] = [title, notes.take(FieldLabel::Email), notes.take(FieldLabel::Url)]
        .map(|text| single_line(text.unwrap_or_default()));
    pack.author = notes.take_author();
    pack.notes = notes.text();
    pack.remarks = Notes(remarks).text();
}

fn read_level<'a>(
    builder: &mut PackBuilder<'_>,
    heading: &[Line<'a>],
    board: &[Line<'_>],
    mut below: &[Line<'a>],
) -> Result<(), InputError> {
    let mut notes = Notes::default();
    let mut snapshots = Vec::new();
    let mut unlabelled_title = String::new();
    if has_title_field(heading) {
        snapshots = notes.add_with_snapshots(heading);
    } else if let Some((line, rest)) = heading.split_first() {
        let (names, byline): (Vec<Line<'_>>, Vec<Line<'_>>) = rest.iter().partition(|line| is_quoted(line));
        unlabelled_title = [line].into_iter().chain(&names).map(Line::content).collect::<Vec<_>>().join(" ");
        notes.0 = byline;
    } else if let Some((line, rest)) = comment_title(below) {
        (unlabelled_title, below) = (line.content().to_owned(), rest);
    }
    snapshots.extend(notes.add_with_snapshots(below));

    let title = notes.take(FieldLabel::Title).unwrap_or(&unlabelled_title);
    let mut annotations =
        Annotations { author: notes.take_author(), notes: notes.text(), snapshots, ..Annotations::default() };
    // A heading that `Title:` overrides stays as a note, unless it only counts the levels.
    if ![title, "", &(builder.pack.entries.len() + 1).to_string()].contains(&&*unlabelled_title) {
        annotations.notes = format!("{}\n{}", printable(&unlabelled_title), annotations.notes);
    }
    let entry = read_board(builder, title, board)?;
    builder.add(board[0].number, entry, annotations)
}

fn read_board(
    builder: &mut PackBuilder<'_>,
    title: &str,
    lines: &[Line<'_>],
) -> Result<PackEntry, InputError> {
    let first_line = lines[0].number;
    let mut rows: Vec<NumberedRow> = Vec::new();
    for line in lines {
        // A mistyped row is left as it is, so that the error names the stray symbol.
        let encoded = line.is_row() || !line.text.contains('#');
        let text =
            if encoded { run_length::expand(line.text, MAX_EXPANDED_LINE) } else { Ok(line.text.to_owned()) };
        let fault = match text {
            Ok(text) if rows.len() <= MAX_SIDE => {
                let text = text.trim_end().trim_end_matches('|');
                builder.count_expanded(line.number, text.len().saturating_sub(line.text.len()))?;
                rows.extend(text.split('|').map(|row| (line.number, row.to_owned())));
                continue;
            }
            Ok(_) => format!("the board has more than the limit of {MAX_SIDE} rows"),
            Err(RunLengthError::TooLong(limit)) => {
                builder.count_expanded(line.number, limit)?;
                format!("this row expands past the limit of {MAX_SIDE}x{MAX_SIDE} squares")
            }
            Err(error) => format!("this row cannot be read: {error}"),
        };
        let texts: Vec<&str> = lines.iter().map(|line| line.text).collect();
        return Ok(Err(builder.invalid(line.number, title, &texts, &fault)));
    }
    if !rows.iter().any(|(_, text)| text.contains('\t')) {
        return builder.entry(first_line, title, &rows);
    }
    // A file does not say how wide its tabs are. A wrong width leaves the wall open.
    let mut with_tabs = |width| {
        let spaced: Vec<NumberedRow> =
            rows.iter().map(|(line, text)| (*line, expand_tabs(text, width))).collect();
        builder.entry(first_line, title, &spaced)
    };
    Ok(match with_tabs(8)? {
        Ok(level) => Ok(level),
        Err(mut invalid) => {
            invalid.error.cause.push_str(" (its tabs were tried as 8 and as 4 columns)");
            with_tabs(4)?.or(Err(invalid))
        }
    })
}

fn expand_tabs(text: &str, width: usize) -> String {
    let mut spaced = String::new();
    let mut column = 0;
    for letter in text.chars() {
        let (letter, times) = if letter == '\t' { (' ', width - column % width) } else { (letter, 1) };
        spaced.extend(std::iter::repeat_n(letter, times));
        column += times;
    }
    spaced
}
