//! Modes, soft tokens, shorthands and `nonassoc`: all that makes text hard to generate.

use grammar::grammar;
use std::collections::BTreeSet;

/// Records the alternatives whose actions have run.
#[derive(Default)]
pub struct Script(pub BTreeSet<u32>);

pub const ALTERNATIVES: u32 = 14;

impl Script {
    fn saw(&mut self, alternative: u32) {
        self.0.insert(alternative);
    }
}

grammar! {
    impl Script;

    skip r"\s+";
    skip r"//[^\n]*";
    token ID = r"\p{Alphabetic}\w*";
    token BYTE: u8 = r"[0-9]+" => |text| text.parse()?;
    token GREEK = r"#[α-ω]+";
    #[soft] token "print";
    #[push(text)] token OPEN = "\"";
    #[push(main)] token "{";
    #[pop] token "}";
    mode text {
        token CHARS = r#"[^"$]+"#;
        #[push(main)] token "${";
        #[pop] token CLOSE = "\"";
    }

    nonassoc "<";
    left "-" "/";

    pub program { statement* }

    statement {
        "let" _:ID (":" _:ID)? "=" expr ";" => self.saw(0),
        "print" expr ";" => self.saw(1),
        #[shift("else")] "if" parens<expr> statement => self.saw(2),
        "if" parens<expr> statement "else" statement => self.saw(3),
        "{" _:statement* "}" => self.saw(4),
        error ";",
    }

    parens<X> { "(" X ")" }

    pub expr {
        expr "<" expr => self.saw(5),
        expr "-" expr => self.saw(6),
        expr "/" expr => self.saw(7),
        _:ID => self.saw(8),
        _:BYTE => self.saw(9),
        "[" _:sep_end<_:GREEK, ","> "]" => self.saw(10),
        OPEN _:piece* CLOSE => self.saw(11),
    }

    piece {
        _:CHARS => self.saw(12),
        "${" expr "}" => self.saw(13),
    }
}
