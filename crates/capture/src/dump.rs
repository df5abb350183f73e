//! Hex as people paste it: plain, as source code, or as a dump with offsets and a column of text.

use ss7lab_wire::hex::{self, HexError};

/// Why a text is not hex. Lines count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("Line {line}: {cause}.")]
    Hex { line: usize, cause: HexError },
    #[error("Line {line}: its offset is {says:#x}, but the lines before it end at {expected:#x}.")]
    Offset { line: usize, says: usize, expected: usize },
}

/// Lines that stand together, each as its octets. A whole dump counts as one line.
pub type Block = Vec<Vec<u8>>;

/// A file's text, if it is text: UTF-8, UTF-16 or an old code page.
pub fn text_of(file: &[u8]) -> Option<String> {
    let wide = |read: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&file.chunks_exact(2).map(|pair| read([pair[0], pair[1]])).collect::<Vec<_>>())
    };
    let text = match file {
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => wide(u16::from_be_bytes),
        _ => str::from_utf8(file).map_or_else(|_| file.iter().copied().map(char::from).collect(), str::to_owned),
    };
    // Old editors end a file with Ctrl+Z, and some tools pad it with zeros.
    let text = text.trim_end_matches(['\u{1a}', '\0']).replace(['\u{feff}', '\u{200b}'], "");
    let is_binary = |c: char| c.is_ascii_control() && !c.is_ascii_whitespace() || c == char::REPLACEMENT_CHARACTER;
    (!text.contains(is_binary)).then_some(text)
}

/// The whole text is read as dumps if any line begins with an offset, and otherwise as plain hex.
///
/// ```
/// let blocks = ss7lab_capture::dump::parse("0000  85 02 40 00 00   ..@..").unwrap();
/// assert_eq!(blocks, [[[0x85, 0x02, 0x40, 0x00, 0x00]]]);
/// ```
pub fn parse(text: &str) -> Result<Vec<Block>, Error> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " ");
    let lines: Vec<_> = (1..).zip(text.lines().map(str::trim)).collect();
    if lines.iter().any(|(_, line)| begins_dump(line)) { dumps(&lines) } else { plain(&lines) }
}

/// The offset, its digits with any colon, and what follows.
fn split_offset(line: &str) -> Option<(usize, &str, &str)> {
    let (word, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
    let word = word.strip_prefix("0x").unwrap_or(word);
    let digits = word.strip_suffix(':').unwrap_or(word);
    let offset = usize::from_str_radix(digits, 16).ok().filter(|_| (4..=8).contains(&digits.len()))?;
    Some((offset, word, rest))
}

/// An offset is told from octets by its colon, or by being a round number before single octets.
fn begins_dump(line: &str) -> bool {
    split_offset(line).is_some_and(|(offset, word, rest)| {
        let mut groups = rest.split_whitespace();
        let is_octet = |group: Option<&str>| group.is_some_and(|it| it.len() == 2 && hex::parse(it).is_ok());
        let is_set_apart = offset == 0 || rest.starts_with("  ");
        offset % 16 == 0 && (word.ends_with(':') || is_set_apart && is_octet(groups.next()) && is_octet(groups.next()))
    })
}

/// Lines with no offset, such as tshark's headings, are passed over.
fn dumps(lines: &[(usize, &str)]) -> Result<Vec<Block>, Error> {
    let rows: Vec<_> = lines.iter().filter_map(|&(line, text)| Some((line, split_offset(text)?))).collect();
    let (mut dumps, mut expected, mut width) = (Vec::<Vec<u8>>::new(), 0, usize::MAX);
    for (index, &(line, (offset, _, rest))) in rows.iter().enumerate() {
        if offset == 0 || dumps.is_empty() {
            dumps.push(Vec::new());
            width = usize::MAX;
        } else if offset != expected {
            return Err(Error::Offset { line, says: offset, expected });
        }
        let next = rows.get(index + 1).and_then(|(_, (next, ..))| next.checked_sub(offset));
        width = next.filter(|&step| step > 0).unwrap_or(width);
        let octets = row(rest, width).map_err(|cause| Error::Hex { line, cause })?;
        expected = offset.saturating_add(octets.len());
        dumps.last_mut().into_iter().for_each(|dump| dump.extend(&octets));
    }
    Ok(dumps.into_iter().filter(|dump| !dump.is_empty()).map(|dump| vec![dump]).collect())
}

/// The octets of one row, without the column of text, which may itself look like hex.
fn row(mut rest: &str, width: usize) -> Result<Vec<u8>, HexError> {
    let mut octets = Vec::new();
    while let Some(group) = rest.split_whitespace().next().filter(|_| octets.len() < width) {
        let (gap, tail) = (rest.len() - rest.trim_start().len(), rest.trim_start());
        // The text has a letter for each octet, and perhaps two bars or a space in its middle.
        let could_be_text = !octets.is_empty() && tail.chars().count() <= octets.len() + 2;
        let is_middle = gap == 2 && octets.len() == 8 && group.len() == 2;
        match hex::parse(&group.replace('-', " ")) {
            _ if could_be_text && gap > 1 && !is_middle => break,
            Ok(more) => octets.extend(more),
            Err(_) if could_be_text => break,
            Err(error) => return Err(error),
        }
        rest = &tail[group.len()..];
    }
    Ok(octets)
}

fn plain(lines: &[(usize, &str)]) -> Result<Vec<Block>, Error> {
    let mut blocks = vec![Block::new()];
    for &(line, text) in lines {
        let code = ["#", "//", "/*"].iter().fold(text, |text, mark| text.split(mark).next().unwrap_or_default());
        // What goes before a brace declares an array.
        let code = code.rsplit('{').next().unwrap_or_default().replace("\\x", " ");
        let code = code.replace(['}', '[', ']', ';', '"', '\'', '“', '”', '‘', '’', '\\', '-', '–', ','], " ");
        let groups = code.split_whitespace().map(|group| match group.strip_prefix("0x") {
            Some(digit) if digit.len() == 1 => hex::parse(&format!("0{digit}")),
            _ => hex::parse(group),
        });
        let octets = groups.collect::<Result<Vec<_>, _>>().map_err(|cause| Error::Hex { line, cause })?.concat();
        if !octets.is_empty() {
            blocks.last_mut().into_iter().for_each(|block| block.push(octets.clone()));
        }
        if text.is_empty() || text.contains('}') {
            blocks.push(Block::new());
        }
    }
    blocks.retain(|block| !block.is_empty());
    Ok(blocks)
}
