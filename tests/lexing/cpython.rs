//! Layout against CPython's `tokenize`, on its standard library and on changes to the indentation.

use grammar::{ErrorKind, grammar};
use grammar_testkit::cases;
use std::process::Command;

struct Python {
    /// Where each line of the source starts.
    line_starts: Vec<usize>,
}

impl Python {
    fn new(source: &str) -> Self {
        let after_breaks = source.match_indices('\n').map(|(at, _)| at + 1);
        Self { line_starts: [0].into_iter().chain(after_breaks).collect() }
    }

    fn row(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }
}

grammar! {
    impl Python;

    pattern ESCAPE = r"\\(\r\n|(?s:.))";
    skip r"[ \t\f\r\n]+|#[^\r\n]*";
    #[joins] skip r"\\\r?\n";
    token TEXT: () = r#"[^ \t\f\r\n#\\'"()\[\]{}]+"#;
    #[continued] token TEXT = r#""([^"\\\n]|{ESCAPE})*"|'([^'\\\n]|{ESCAPE})*'"#;
    #[continued] token TEXT = r#""""([^\\]|{ESCAPE})*?"""|'''([^\\]|{ESCAPE})*?'''"#;
    layout NEWLINE INDENT DEDENT;
    brackets "(" ")", "[" "]", "{" "}";

    /// In the notation of `cpython.py`.
    pub(self) layout: String { parts:part* => parts.join(" ") }
    part: String {
        (TEXT | "(" | ")" | "[" | "]" | "{" | "}")+ NEWLINE span:@span => self.row(span.start).to_string(),
        INDENT inner:layout DEDENT => format!("( {inner} )"),
    }
}

#[test]
#[ignore = "needs python3"]
fn layout_is_what_cpython_finds() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/lexing/cpython.py");
    let output =
        Command::new("python3").arg(script).arg(cases(1).end.to_string()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut records = str::from_utf8(&output.stdout).unwrap();
    let (mut sources, mut bytes, mut errors) = (0, 0, 0);
    while let [header, expected, rest] = records.splitn(3, '\n').collect::<Vec<_>>()[..] {
        let (length, name) = header.split_once(' ').unwrap();
        let source;
        (source, records) = rest.split_at(length.parse().unwrap());
        let mut python = Python::new(source);
        let found = python.parse_layout(source).unwrap_or_else(|error| {
            assert!(matches!(error.kind(), ErrorKind::Indentation { .. }), "{name}: {error:?}");
            errors += 1;
            format!("!{}", python.row(error.span().end))
        });
        assert_eq!(found, expected, "{name}");
        sources += 1;
        bytes += source.len();
    }
    println!("{sources} sources, {bytes} bytes, {errors} with an error");
    assert!(sources > 600 && errors > 50, "the script misses its cases");
}
