//! Comparisons with Lua's own compiler, on Debian's Lua files.

use super::{INVALID, NUMERALS, Number, STRINGS, VALID};
use crate::{lexical, syntax::parse};
use grammar_testkit::{Rng, cases};
use std::process::{Command, Stdio};
use std::{fs, io::Write, ops::Range, path::Path};

/// Parts of the messages for those of luac's checks that are not syntax.
const NOT_SYNTAX: [&str; 6] = [
    "no visible label",
    "already defined",
    "jumps into the scope",
    "break outside a loop",
    "outside a vararg function",
    "assign to const variable",
];

/// Pipes `source` to one of Lua's programs, and gives its message if it fails.
fn complaint(program: &str, args: &[&str], source: &str) -> Option<String> {
    let mut command = Command::new(program);
    command.args(args).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("the package lua5.4 is installed");
    // It stops reading at the first error.
    _ = child.stdin.take().unwrap().write_all(source.as_bytes());
    let output = child.wait_with_output().unwrap();
    (!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

fn luac(source: &str) -> Option<String> {
    complaint("luac5.4", &["-p", "-"], source)
}

/// Each file's path and text.
fn debian_files() -> Vec<(String, String)> {
    let listing =
        Command::new("dpkg").args(["-L", "nmap-common", "lua-penlight"]).output().unwrap();
    assert!(listing.status.success(), "nmap-common and lua-penlight are installed");
    (str::from_utf8(&listing.stdout).unwrap().lines())
        .filter(|path| path.ends_with(".lua") || path.ends_with(".nse"))
        .filter(|path| !Path::new(path).is_symlink())
        .map(|path| (path.to_owned(), String::from_utf8_lossy(&fs::read(path).unwrap()).into()))
        .collect()
}

grammar::grammar! {
    /// Finds the tokens of a valid program.
    struct Splitter;

    skip r"\s+";
    #[scan(comment_length)] skip "--";
    #[scan(lexical::long_bracket_length)] token LONG: () = r"\[=*\[";
    token QUOTED: () = r#"(?s)"([^"\\]|\\.)*"|'([^'\\]|\\.)*'"#;
    token OTHER: () = r"(?-u:\w)+|[0-9]+\.[0-9]+|\.\.\.?|[<>=~]=|<<|>>|//|::|\S";

    pub tokens: Vec<Range<usize>> { spanned<(LONG | QUOTED | OTHER)>* }
}

fn comment_length(rest: &str) -> Option<usize> {
    match rest.strip_prefix("--[") {
        Some(after) if after.trim_start_matches('=').starts_with('[') => {
            lexical::long_bracket_length(rest)
        }
        _ => rest.lines().next().map(str::len),
    }
}

#[test]
#[ignore = "needs the package lua5.4"]
fn lua_agrees_with_the_tables_of_cases() {
    for source in VALID {
        assert_eq!(luac(source), None, "{source:?}");
    }
    for source in INVALID {
        assert!(luac(source).is_some(), "{source:?}");
    }
    let numerals = NUMERALS.iter().map(|(text, value)| match value {
        Number::Integer(value) => format!("assert(tostring({text}) == '{value}')\n"),
        Number::Float(value) => {
            format!("assert(math.type({text}) == 'float' and {text} == {value:e})\n")
        }
    });
    let strings = STRINGS.iter().map(|(text, bytes)| {
        let codes: Vec<_> = bytes.iter().map(u8::to_string).collect();
        format!("assert({text} == string.char({}))\n", codes.join(","))
    });
    assert_eq!(complaint("lua5.4", &["-"], &numerals.chain(strings).collect::<String>()), None);
}

#[test]
#[ignore = "needs the packages nmap-common and lua-penlight"]
fn all_debian_files_are_accepted() {
    let files = debian_files();
    println!("{} files", files.len());
    assert!(files.len() > 700);
    for (path, source) in files {
        if let Err(errors) = parse(&source) {
            panic!("{}", errors[0].render(&source).file_name(&path));
        }
    }
}

#[test]
#[ignore = "needs the packages lua5.4, nmap-common and lua-penlight"]
fn luac_agrees_on_files_with_one_token_deleted() {
    let files = debian_files();
    let tokens: Vec<_> =
        files.iter().map(|(_, text)| Splitter.parse_tokens(text).unwrap()).collect();
    let (mut accepted, mut rejected) = (0, 0);
    for seed in cases(2_100) {
        let rng = &mut Rng::new(seed);
        let file = rng.below(files.len());
        let ((path, original), tokens) = (&files[file], &tokens[file]);
        let deleted = tokens[rng.below(tokens.len())].clone();
        let source = format!("{} {}", &original[..deleted.start], &original[deleted.end..]);
        match (luac(&source), parse(&source)) {
            (None, Ok(_)) => accepted += 1,
            (Some(message), _) if NOT_SYNTAX.iter().any(|part| message.contains(part)) => {}
            (Some(message), Err(errors)) => {
                // Both stop at the first token that no program could have there.
                let line = 1 + source[..errors[0].span().end].matches('\n').count();
                let place = format!("stdin:{line}:");
                assert!(message.contains(&place), "{path} less {deleted:?}: {place} but {message}");
                rejected += 1;
            }
            (theirs, ours) => panic!("{path} less {deleted:?}: {theirs:?} but {:?}", ours.err()),
        }
    }
    println!("both accept {accepted} copies, and reject {rejected} on the same line");
    assert!(accepted + rejected >= cases(2_000).end && accepted > 0 && rejected > 0);
}
