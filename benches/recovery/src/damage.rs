//! Programs with one token deleted, inserted or replaced.

use common::lang_lexer::Tok;
use logos::Logos;

/// One of each token.
const TOKENS: &str = r#"fn let if else while return ( ) { } [ ] , ; = ! || && | & == != < <= > >=
    + - * / % name 42 "text""#;

pub struct Case {
    pub broken: String,
    /// The value of the program before it was broken.
    pub original: u64,
}

/// Endless broken programs of about `bytes` each. Edits that leave a program valid are passed over.
pub fn cases(
    seed: u64,
    bytes: usize,
    parse: fn(&str) -> Option<u64>,
) -> impl Iterator<Item = Case> {
    let spare: Vec<&str> = TOKENS.split_whitespace().collect();
    (seed << 32..).filter_map(move |seed| {
        let mut rng = Rng(seed);
        let mut text = common::input::lang(seed, bytes);
        let original = parse(&text).expect("the generator writes valid programs");
        let spans: Vec<_> = Tok::lexer(&text).spanned().map(|(_, span)| span).collect();
        let span = spans[rng.below(spans.len())].clone();
        let token = format!(" {} ", spare[rng.below(spare.len())]);
        match rng.below(3) {
            0 => text.replace_range(span, " "),
            1 => text.insert_str(span.start, &token),
            _ => text.replace_range(span, &token),
        }
        parse(&text).is_none().then_some(Case { broken: text, original })
    })
}

/// The SplitMix64 generator.
struct Rng(u64);

impl Rng {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }
}
