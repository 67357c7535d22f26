//! A level's ID: the board itself, packed into a short word. Decoding it needs no generator and no seed, so
//! any level has an ID and any release can read it.
//!
//! After the prefix `t1`, each character holds six bits. They give the width and height, one bit for each
//! square that says whether it is a wall, the number of boxes, and the places of the goals, the boxes and the
//! player among the other squares. Two check digits end it.

use sha2::{Digest, Sha256};

use crate::sokoban::rules::board::{Board, Square, rows_of};

const PREFIX: &str = "t1";
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const CHECK_DIGITS: usize = 2;
const MIN_LENGTH: usize = 10;
const MAX_LENGTH: usize = 400_000;

/// The number of bits that an index below `count` needs.
fn bits_for(count: usize) -> u32 {
    count.next_power_of_two().trailing_zeros()
}

fn check_digits(body: &str) -> String {
    Sha256::digest(body)[..CHECK_DIGITS]
        .iter()
        .map(|byte| char::from(DIGITS[usize::from(byte % 64)]))
        .collect()
}

/// Appends a number of any size, four bits at a time. Each group has a fifth bit that says whether more
/// follow.
fn put_count(bits: &mut Vec<bool>, count: usize) {
    put(bits, count % 16 + 16 * usize::from(count >= 16), 5);
    if count >= 16 {
        put_count(bits, count / 16);
    }
}

fn put(bits: &mut Vec<bool>, value: usize, width: u32) {
    bits.extend((0..width).rev().map(|bit| value >> bit & 1 == 1));
}

fn take(bits: &mut impl Iterator<Item = bool>, width: u32) -> Option<usize> {
    (0..width).try_fold(0, |value, _| Some(value * 2 + usize::from(bits.next()?)))
}

fn take_count(bits: &mut impl Iterator<Item = bool>) -> Option<usize> {
    let mut count = 0;
    for shift in [0, 4, 8, 12] {
        let group = take(bits, 5)?;
        count |= (group % 16) << shift;
        if group < 16 {
            return Some(count);
        }
    }
    None
}

pub fn encode(board: &Board) -> String {
    let mut bits = Vec::new();
    [board.width(), board.height()].into_iter().for_each(|side| put_count(&mut bits, side));
    bits.extend(board.squares().iter().map(|square| square.wall));
    put_count(&mut bits, board.box_count());
    let open: Vec<usize> = (0..board.squares().len()).filter(|&cell| !board.squares()[cell].wall).collect();
    let tests: [&dyn Fn(usize) -> bool; 3] =
        [&|cell| board.squares()[cell].goal, &|cell| board.squares()[cell].has_box, &|cell| {
            cell == board.player()
        }];
    for holds in tests {
        (0..open.len())
            .filter(|&place| holds(open[place]))
            .for_each(|place| put(&mut bits, place, bits_for(open.len())));
    }
    let digit = |group: &[bool]| {
        char::from(DIGITS[take(&mut group.iter().copied().chain([false; 6]), 6).unwrap_or(0)])
    };
    let body: String = bits.chunks(6).map(digit).collect();
    format!("{PREFIX}{body}{}", check_digits(&body))
}

/// Whether a word has the prefix, length and characters of an ID. It may still fail to decode.
pub fn has_id_form(word: &str) -> bool {
    word.starts_with(PREFIX)
        && (MIN_LENGTH..=MAX_LENGTH).contains(&word.len())
        && word.bytes().all(|digit| DIGITS.contains(&digit))
}

/// `None` if a character is wrong or missing.
pub fn decode(id: &str) -> Option<Board> {
    let (body, stated) = Some(id).filter(|id| has_id_form(id))?[PREFIX.len()..]
        .split_at(id.len() - PREFIX.len() - CHECK_DIGITS);
    let values = body.bytes().filter_map(|digit| DIGITS.iter().position(|&known| known == digit));
    let bits = &mut values.flat_map(|value| (0..6).rev().map(move |bit| value >> bit & 1 == 1));
    let (width, height) =
        (take_count(bits).filter(|&width| width > 0 && stated == check_digits(body))?, take_count(bits)?);
    let mut squares: Vec<Square> = (0..width * height)
        .map(|_| Some(Square { wall: bits.next()?, ..Square::default() }))
        .collect::<Option<_>>()?;
    let open: Vec<usize> = (0..squares.len()).filter(|&cell| !squares[cell].wall).collect();
    let boxes = take_count(bits)?;
    let mut cell = || open.get(take(bits, bits_for(open.len()))?).copied();
    for index in 0..2 * boxes {
        let square = &mut squares[cell()?];
        *(if index < boxes { &mut square.goal } else { &mut square.has_box }) = true;
    }
    Board::from_rows(&rows_of(&squares, width, cell())).ok()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::seeded;
    use crate::sokoban::testing::random_board;

    #[test]
    fn an_id_gives_its_board_back_and_a_typo_in_it_is_noticed() {
        for seed in 0..50 {
            let board = random_board(&mut seeded(seed, 4), 4 + seed as usize, 5, 1 + seed as usize % 4);
            let id = encode(&board);
            assert_eq!((decode(&id), decode(&id[..id.len() - 1])), (Some(board), None));
        }
    }

    #[test]
    fn a_mutated_id_with_a_good_check_is_refused_or_is_a_board() {
        let mutated = |seed| {
            let rng = &mut seeded(seed, 0);
            let id = encode(&random_board(rng, 6, 5, 2));
            let mut body = id.as_bytes()[PREFIX.len()..id.len() - CHECK_DIGITS].to_vec();
            let at = rng.random_range(0..body.len());
            body[at] = DIGITS[rng.random_range(0..64)];
            let body = String::from_utf8(body).unwrap();
            decode(&format!("{PREFIX}{body}{}", check_digits(&body)))
        };
        let boards: Vec<Board> = (0..1000 * crate::input::fuzz_factor()).filter_map(mutated).collect();
        assert!(
            boards.len() > 50 && boards.iter().all(|board| decode(&encode(board)).as_ref() == Some(board))
        );
    }
}
