//! Python as lines and blocks: what `layout` costs, against the same tokens written out.

use crate::timing::{Contender, agreeing};
use common::hash::push;
use std::sync::OnceLock;

/// The input with a character for each token of layout.
static WRITTEN_OUT: OnceLock<String> = OnceLock::new();

pub fn contenders(input: &str) -> Vec<Contender<'_>> {
    WRITTEN_OUT.get_or_init(|| written_out(input));
    agreeing(
        &[
            ("parse", |_| Marks(None).parse_marked(WRITTEN_OUT.get()?).ok()),
            ("context", |input| Marks(None).parse_indented(input).ok()),
        ],
        input,
    )
}

fn written_out(input: &str) -> String {
    let mut marks = Marks(Some(Vec::new()));
    marks.parse_indented(input).expect("the input is Python");
    let mut text = String::new();
    let mut copied = 0;
    for (position, mark) in marks.0.unwrap_or_default() {
        let position = position.unwrap_or(copied);
        text += &input[copied..position];
        text.push(mark);
        copied = position;
    }
    text + &input[copied..]
}

/// If it is `Some`, it gets each mark with its place. One with no place follows the one before.
struct Marks(Option<Vec<(Option<usize>, char)>>);

impl Marks {
    fn add(&mut self, position: Option<usize>, mark: char) {
        if let Some(marks) = &mut self.0 {
            marks.push((position, mark));
        }
    }
}

macro_rules! lines_grammar {
    ($entry:ident; $($layout:tt)*) => {
        grammar::grammar! {
            impl Marks;
            $($layout)*

            skip r"[ \t\r\n\f]+";
            skip r"#[^\r\n]*";
            token WORD = r"[a-zA-Z0-9_\x{80}-\x{10FFFF}]+";
            token SHORT = r#"(?s)"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#;
            token LONG = r#"(?s)"""("?"?([^"\\]|\\.))*"""|\x27{3}('?'?([^'\\]|\\.))*\x27{3}"#;
            token MARK = r"[-+*/%&|^~<>=!.,:;@]";

            pub $entry: u64 { lines }
            lines: u64 { () => 0, lines line => |lines, line| push(lines, line) }
            line: u64 {
                head,
                head:head opening body:lines DEDENT => { self.add(None, '\x03'); push(head, body) },
            }
            head: u64 { atoms:spanned<atoms> NEWLINE => { self.add(Some(atoms.1.end), '\x01'); atoms.0 } }
            opening { INDENT => self.add(None, '\x02') }
            atoms: u64 { atom, atoms atom => |atoms, atom| push(atoms, atom) }
            atom: u64 {
                text:(WORD | SHORT | LONG | MARK) => text.len() as u64,
                ("(" | "[" | "{") inner:atoms? (")" | "]" | "}") => inner.unwrap_or(0),
            }
        }
    };
}

lines_grammar! {
    indented;
    layout NEWLINE INDENT DEDENT;
    brackets "(" ")", "[" "]", "{" "}";
    #[joins] skip r"\\\r?\n";
}

lines_grammar! {
    marked;
    token NEWLINE: () = r"\x01";
    token INDENT: () = r"\x02";
    token DEDENT: () = r"\x03";
    skip r"\\\r?\n";
}
