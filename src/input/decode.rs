//! Bytes to text. In order of trust: a byte-order mark, UTF-16's zero bytes, valid UTF-8, an XML
//! declaration, and last a guess among the legacy code pages.

use std::str::Utf8Chunk;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file is looked at to choose an encoding.
const SAMPLE: usize = 1 << 20;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum DecodeError {
    #[error("it is in UTF-32; save it as UTF-8")]
    Utf32,
    #[error("it is a binary file, not text")]
    Binary,
}

/// The text, and a warning if its letters rest on a guess that may well be wrong.
pub(super) fn decode(bytes: &[u8]) -> Result<(String, Option<String>), DecodeError> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(DecodeError::Utf32);
    }
    let known = known_encoding(bytes);
    let encoding = match known.unwrap_or_else(|| guess(bytes)) {
        // Windows-1252 text is seldom valid UTF-8 by chance. A file with some of each was edited in both
        // encodings, and `with_stray_bytes` reads that.
        guessed if guessed == WINDOWS_1252 && known.is_none() && utf8_letters_per_error(bytes) >= 0.25 => {
            UTF_8
        }
        encoding => encoding,
    };
    let text =
        if encoding == UTF_8 { with_stray_bytes(bytes) } else { encoding.decode(bytes).0.into_owned() };
    // The Western code page is by far the commonest, and is seldom guessed wrongly.
    let warning = (known.is_none() && ![WINDOWS_1252, UTF_8].contains(&encoding)).then(|| {
        format!("its encoding is guessed to be {}; if names look wrong, save it as UTF-8", encoding.name())
    });
    // Old editors end a file with Ctrl-Z, and some tools pad it with zeros.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        return Err(DecodeError::Binary);
    }
    // Files that were concatenated hold a byte-order mark at the start of each part.
    let text = text.replace('\u{feff}', "");
    Ok((text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"), warning))
}

/// Decodes UTF-8. A byte that is not valid was most likely typed or pasted in the Western code page.
fn with_stray_bytes(bytes: &[u8]) -> String {
    let pieces = |chunk: Utf8Chunk<'_>| {
        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0.into_owned()]
    };
    bytes.utf8_chunks().flat_map(pieces).collect()
}

fn known_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_bom(bytes)
        .map(|(encoding, _)| encoding)
        .or_else(|| unmarked_utf16(bytes))
        // A file with plenty of valid accented letters is UTF-8, despite a few invalid bytes.
        .or_else(|| (utf8_letters_per_error(bytes) >= 3.0).then_some(UTF_8))
        .or_else(|| declared_in_xml(bytes))
}

/// Mostly Latin text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(SAMPLE)].chunks_exact(2);
    let mostly_zero =
        |at: usize| pairs.clone().filter(|pair| pair[at] == 0 && pair[1 - at] != 0).count() * 2 > pairs.len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(at, _)| mostly_zero(*at)).map(|found| found.1)
}

/// How many accented letters are valid UTF-8 for each byte sequence that is not.
fn utf8_letters_per_error(bytes: &[u8]) -> f64 {
    let (mut accented, mut errors) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        accented += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        errors += usize::from(!chunk.invalid().is_empty());
    }
    if errors == 0 { f64::INFINITY } else { accented as f64 / errors as f64 }
}

fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (declaration, _) = head.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // The bytes are known not to be Unicode, whatever the declaration says.
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|found| found.output_encoding() != UTF_8)
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let first_high = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
    let sample = &bytes[first_high.saturating_sub(100)..bytes.len().min(first_high + SAMPLE)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, bytes.len() <= first_high + SAMPLE);
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use super::{DecodeError, decode};

    const CLEAN: &str = "Title: Café de la Forêt\n#@$.#\n";

    #[test]
    fn every_ordinary_encoding_and_line_end_gives_the_clean_text() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let marked = format!("\u{feff}{CLEAN}");
        let variants: [Vec<u8>; 8] = [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(CLEAN, u16::to_le_bytes),
            utf16(CLEAN, u16::to_be_bytes),
            encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(),
            (CLEAN.replace('\n', "\r\n") + "\u{1a}").into_bytes(),
            CLEAN.replace('\n', "\r").into_bytes(),
        ];
        for bytes in variants {
            assert_eq!(decode(&bytes), Ok((CLEAN.to_owned(), None)));
        }
    }

    #[test]
    fn an_xml_declaration_settles_the_code_page() {
        let text = decode(b"<?xml version='1.0' encoding='ISO-8859-2'?><a>\xb3</a>").unwrap().0;
        assert!(text.ends_with("<a>ł</a>"));
    }

    #[test]
    fn a_stray_byte_is_read_as_a_western_letter() {
        assert_eq!(decode(&["éêè".as_bytes(), b"\xeb"].concat()).unwrap().0, "éêèë");
        let mixed = decode(&["José and M".as_bytes(), b"\xfcller"].concat());
        assert_eq!(mixed, Ok(("José and Müller".to_owned(), None)));
    }

    #[test]
    fn a_guess_at_another_code_page_is_reported() {
        let (text, warning) = decode(&encoding_rs::WINDOWS_1251.encode("Главный склад у вокзала").0).unwrap();
        assert_eq!(text, "Главный склад у вокзала");
        assert!(warning.unwrap().contains("guessed to be windows-1251"));
    }

    #[test]
    fn binary_is_refused() {
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), Err(DecodeError::Binary));
    }
}
