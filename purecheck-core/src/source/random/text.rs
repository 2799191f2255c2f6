//! Random text, biased towards what breaks programs.

use super::Sampler;
use crate::rng::OFTEN;
use crate::tape::{LAST_SCALAR, scalar, scalar_index};

#[derive(Clone, Copy)]
pub(super) enum TextStyle {
    /// Any of these bytes.
    Ascii(&'static [u8]),
    Printable,
    /// From one block of Unicode, the same for the whole case.
    UnicodeScript,
    /// Special to case mapping, normalisation, segmentation or an encoding.
    Awkward,
    Any,
    /// One of the first few characters of the case.
    Repeated,
    /// One of a few characters that give text a structure, the same few for the whole case.
    Syntax,
    /// The next of a palindrome, or of a permutation of letters.
    Arranged,
    /// An earlier character, often in its other case.
    Same,
    /// The start of a word that means something to a parser.
    Word,
    /// The start of a string in the law.
    Literal,
}

use TextStyle::{
    Any, Arranged, Ascii, Awkward, Literal, Printable, Repeated, Same, Syntax, UnicodeScript, Word,
};

const FEW: TextStyle = Ascii(b"aabbAB");
const LOWER: TextStyle = Ascii(b"abcdefghijklmnopqrstuvwxyz");
const NAME: TextStyle = Ascii(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-");
const NUMBER: TextStyle = Ascii(b"0000111234567899..-+e");
const BLANK: TextStyle = Ascii(b"     \n\n\n\t\r");
const MARK: TextStyle = Ascii(b"!\"\"#$%&''()*+,,-..//::;<==>?@[\\\\]^_`{|}~");
const CONTROL: TextStyle = Ascii(b"\0\0\x01\x07\x08\x0b\x0c\x1a\x1b\x1f\x7f\r");

/// The styles of a case, of which each character takes one.
#[rustfmt::skip]
pub(super) static MIXES: [[TextStyle; 8]; 20] = [
    [FEW; 8], [Syntax; 8], [Syntax; 8],
    [Syntax, Syntax, Syntax, Syntax, Syntax, Syntax, LOWER, Awkward], [Arranged; 8],
    [LOWER, LOWER, LOWER, LOWER, LOWER, NAME, NAME, BLANK], [Printable; 8], [NUMBER; 8],
    [FEW, FEW, FEW, FEW, BLANK, BLANK, BLANK, BLANK],
    [FEW, FEW, NUMBER, BLANK, MARK, MARK, MARK, Same],
    [Word, Word, Word, Word, Word, FEW, NUMBER, Same],
    [Word, Word, LOWER, NUMBER, BLANK, MARK, CONTROL, Same], [UnicodeScript; 8],
    [UnicodeScript, UnicodeScript, UnicodeScript, UnicodeScript, LOWER, BLANK, Same, Same], [Awkward; 8],
    [Awkward, Awkward, Awkward, FEW, LOWER, BLANK, Same, Same], [Repeated; 8], [Repeated; 8],
    [Any, Any, UnicodeScript, UnicodeScript, Awkward, Printable, Printable, Same],
    [Any, UnicodeScript, Awkward, Printable, CONTROL, BLANK, Word, Same],
];
/// The mix for most long texts. Its characters vary in width, so that some straddle the end of a buffer
/// or chunk.
pub(super) static UNEVEN: [TextStyle; 8] = [
    UnicodeScript,
    UnicodeScript,
    LOWER,
    UnicodeScript,
    UnicodeScript,
    UnicodeScript,
    BLANK,
    UnicodeScript,
];
pub(super) static LITERAL_MIXES: [[TextStyle; 8]; 2] = [
    [Literal, Literal, Literal, Literal, Literal, Literal, FEW, Same],
    [Literal, Literal, Literal, Word, LOWER, NUMBER, BLANK, Awkward],
];

/// After this many characters the styles rotate in order, which helps branch prediction.
const IN_TURN: usize = 24;

const SYNTAX: &[u8; 32] = b"aaa001  \n\"\"'\\\\,,..:;=-+*/%&#_<>$";
const BRACKETS: [&[u8; 2]; 8] = [b"\"\"", b"\"\"", b"''", b"()", b"[]", b"{}", b"<>", b"  "];

/// The first code point of a block and how many follow.
static SCRIPTS: [(u32, usize); 16] = [
    (0x00A0, 0x60),    // Latin-1
    (0x0100, 0x150),   // Latin Extended
    (0x0300, 0x70),    // combining marks
    (0x0386, 0x49),    // Greek
    (0x0400, 0x60),    // Cyrillic
    (0x05D0, 0x1B),    // Hebrew
    (0x0621, 0x49),    // Arabic
    (0x0900, 0x70),    // Devanagari
    (0x0E01, 0x5B),    // Thai
    (0x2000, 0x70),    // spaces, joiners and direction marks
    (0x3041, 0xBF),    // kana
    (0x4E00, 0x5200),  // Han
    (0xAC00, 0x2BA4),  // Hangul
    (0xFF01, 0x9F),    // full and half width
    (0x1_0400, 0x50),  // Deseret, which has case
    (0x1_F300, 0x350), // emoji
];

#[rustfmt::skip]
static AWKWARD: [char; 64] = [
    // Case mappings that change the length, depend on context or do not round-trip.
    'ß', 'ẞ', 'İ', 'ı', 'ſ', 'ς', 'σ', 'Σ', 'ǅ', 'ŉ', 'ΐ', 'ﬁ', 'ﬃ', 'Ⱥ', 'ⱥ', 'µ', 'ÿ', '\u{212A}',
    '\u{212B}', '\u{2126}',
    // Composed letters, marks, joiners and modifiers.
    'é', 'É', 'å', '\u{301}', '\u{308}', '\u{345}', '\u{200D}', '\u{FE0F}', '\u{1F3FD}',
    '\u{1F1E9}', '\u{1100}', '\u{1161}', '\u{FDFA}',
    // White space, line ends, and the invisible.
    '\u{85}', '\u{A0}', '\u{AD}', '\u{1680}', '\u{2003}', '\u{200B}', '\u{2028}', '\u{2029}',
    '\u{202E}', '\u{3000}', '\u{FEFF}',
    // Numeric, but not ASCII digits; and wide.
    '²', '½', '٣', 'Ⅷ', '１', '中', '😀', '€',
    // The ends of each length in UTF-8 and UTF-16.
    '\0', '\u{7F}', '\u{80}', '\u{100}', '\u{7FF}', '\u{800}', '\u{D7FF}', '\u{E000}', '\u{FFFD}',
    '\u{FFFF}', '\u{10000}', '\u{10FFFF}',
];

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "true", "false", "null", "None", "NaN", "inf", "-0", "+1", "00", "0x", "1e9", "1e999", ".5",
    "255", "256", "65536", "2147483648", "4294967296", "-9223372036854775808",
    "18446744073709551616", "1.0.0", "127.0.0.1", "::", "2000-02-29", "23:59:60", "\r\n", "\n\n",
    "  ", ", ", ": ", "\"", "\"\"", "'", "\\", "\\\\", "\\\"", "\\n", "\\u", "\\x", "%", "%20",
    "%25", "%s", "&", "&amp;", "&lt;", "&#", "<a>", "</", "<!--", "-->", "]]>", "(", ")", "()", "[",
    "]", "[]", "{", "}", "{}", "{{", "}}", "${", "/", "//", "/*", "*/", "**", ".", "..", "./",
    "../", "C:\\", "://", "http://", "?", "=", "#", "@", "--", "---", "\x1b[0m", "e\u{301}", "ss",
    "\u{1F1E9}\u{1F1EA}", "\u{1F468}\u{200D}\u{1F469}",
];

#[inline(always)]
fn among(random: u64, count: usize) -> usize {
    ((random >> 32).wrapping_mul(count as u64) >> 32) as usize
}

impl Sampler {
    pub(in crate::source) fn character(&mut self, lo: i128, hi: i128) -> i128 {
        let random = self.rng.next();
        self.turn = self.turn.wrapping_add(1);
        let slot = if self.turn > IN_TURN { self.turn } else { random as usize };
        let mut index = match self.letters[slot & 7] {
            _ if !matches!(self.word, []) => self.spell(),
            _ if self.turn == self.closing.1 => self.closing.0 as i128,
            Syntax => SYNTAX[self.profile.syntax() >> (3 * among(random, 6)) & 31] as i128,
            Ascii(bytes) => bytes[among(random, bytes.len())] as i128,
            Printable => 0x20 + among(random, 95) as i128,
            UnicodeScript => self.of_script(random),
            Awkward => scalar_index(AWKWARD[random as usize >> 8 & 63]),
            Repeated if self.characters.count > self.profile.repeats() => {
                self.characters.values[among(random, 1 + self.profile.repeats())]
            }
            style => self.unusual(style, random),
        };
        if index < lo || index > hi {
            index = self.rng.between(lo, hi);
        }
        self.characters.keep(index, random)
    }

    fn of_script(&self, random: u64) -> i128 {
        let (first, count) = SCRIPTS[self.profile.script()];
        let code = first as i128 + among(random, count) as i128;
        if code < 0xD800 { code } else { code - 0x800 }
    }

    fn unusual(&mut self, style: TextStyle, random: u64) -> i128 {
        match style {
            Any => self.rng.between(0, LAST_SCALAR >> (random >> 3 & 7)),
            Same if self.characters.count > 0 => {
                let index = self.characters.recall(random);
                if random & 0x18 == 0 { other_case(index) } else { index }
            }
            Arranged if self.last_length > 0 => 0x61 + (self.arranged() % 26) as i128,
            Word | Literal => {
                self.word = self.pick_word(matches!(style, Literal)).as_bytes();
                self.spell()
            }
            _ => match random >> 3 & 3 {
                0 => self.of_script(random),
                1 => scalar_index(self.rng.pick(&AWKWARD)),
                _ => self.rng.between(0x20, 0x7E),
            },
        }
    }

    fn pick_word(&mut self, literal: bool) -> &'static str {
        let texts = &self.literals.texts;
        self.rng.pick(if literal && !texts.is_empty() { texts } else { WORDS })
    }

    /// The next character of the current word.
    fn spell(&mut self) -> i128 {
        let width = self.word.first().map_or(0, |lead| lead.leading_ones().max(1) as usize);
        let (bytes, rest) = self.word.split_at(width.min(self.word.len()));
        self.word = rest;
        let character = std::str::from_utf8(bytes).ok().and_then(|text| text.chars().next());
        scalar_index(character.unwrap_or('a'))
    }

    /// In some cases, makes the text that starts here one word, and gives its length.
    pub(super) fn whole_word(&mut self) -> Option<usize> {
        let style = self.letters[0];
        if !matches!(style, Word | Literal) || !self.rng.one_in(OFTEN) {
            return None;
        }
        let word = self.pick_word(matches!(style, Literal));
        self.word = word.as_bytes();
        Some(word.chars().count())
    }

    /// In some cases, puts the text that starts here between quotes or brackets.
    pub(super) fn enclose(&mut self, length: usize) {
        if self.profile.enclosed() == 0 && length >= 2 && self.word.is_empty() {
            let brackets = self.rng.pick(&BRACKETS);
            (self.word, self.closing) = (&brackets[..1], (brackets[1], self.turn + length));
        }
    }

    /// Whether the bytes of this case spell strings from the law.
    pub(super) fn spells_bytes(&self) -> bool {
        !self.literals.bytes.is_empty() && self.profile.script() & 1 == 0
    }

    /// The next byte of a text in UTF-8, or of a byte string in the law.
    pub(super) fn byte_of_text(&mut self) -> i128 {
        if self.word.is_empty() && self.spells_bytes() {
            self.word = self.rng.pick(&self.literals.bytes);
        } else if self.word.is_empty() && self.rng.coin() {
            self.word = self.rng.pick(WORDS).as_bytes();
        }
        match self.word.split_first() {
            Some((&byte, rest)) => {
                self.word = rest;
                byte.into()
            }
            None => self.character(0, 127),
        }
    }
}

/// The letter in its other case, where the simple alphabets have one.
///
/// The standard library is not asked, as its tables change between versions.
pub(crate) fn other_case(index: i128) -> i128 {
    match scalar(index) {
        'A'..='Z' | 'À'..='Þ' | 'Α'..='Ω' | 'А'..='Я' => index + 0x20,
        'a'..='z' | 'à'..='þ' | 'α'..='ω' | 'а'..='я' => index - 0x20,
        _ => index ^ 1,
    }
}
