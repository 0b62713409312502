//! Generated parsers on any text: recovery, rendering, trees and the parser objects end without a
//! panic, and agree with one another.
#![no_main]

use grammar::{Error, ErrorKind, Recovered, Repair, Status, Tree, grammar};
use std::ops::Range;

type Span = Range<usize>;

fn nested_comment(rest: &str) -> Option<usize> {
    let mut depth = 0;
    let last = rest.bytes().skip(1).position(|byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    });
    Some(last? + 2)
}

grammar! {
    #![max_depth(80)]
    #![tree(Kind)]
    struct Text;

    skip r"\s+";
    #[node(COMMENT)] skip r"(?s)/\*.*?\*/";
    #[scan(nested_comment)] skip r"#\[";
    #[missing("?")] token ID = r"\p{Alphabetic}+";
    token NUM: u16 = r"[0-9]+(\.\.\.[0-9]+!)?" => |text| text.parse()?;
    #[soft] token "get" ">>";
    #[push(text)] token OPEN = "\"";
    #[push(main)] token "{";
    #[pop] token "}";
    mode text {
        token CHARS = r#"[^"$]+"#;
        #[push(main)] token "${";
        #[pop] token CLOSE = "\"";
    }

    nonassoc "=";
    left ">>" "+";
    right "^";

    pub(self) plain: Vec<Span> { stmt* }
    pub(self) guarded: Vec<Span> { (stmt | bad)* }

    bad: Span { error ";" @span }

    stmt: Span {
        _:expr? ";" @span,
        "get" name:typed { assert!(!name.is_empty()) } "=" _:expr ";" span:@span => span,
        "{" _:stmt* "}" @span,
    }

    #[inline]
    #[node(typed)]
    typed: String { name:ID ":" ty => name.to_owned() }

    ty { ID, ID "<" sep1<ty, ","> ">" }

    expr: Span {
        _:ID @span,
        _:NUM @span,
        OPEN _:part* CLOSE @span,
        "(" _:expr ")" @span,
        "[" _:sep_end<expr, ","> "]" @span,
        "[" error "]" @span,
        _:expr "=" _:expr @span,
        _:expr ">>" _:expr @span,
        _:expr "+" _:expr @span,
        _:expr "^" _:expr @span,
    }

    part { CHARS, "${" expr "}" }
}

grammar! {
    #![max_depth(80)]
    struct Chars;
    type Token = char;
    token LETTER: char = letter @ 'a'..='z' => letter;
    token "(" = '(';
    token ")" = ')';
    token "{" = '{';
    token "}" = '}';
    token ";" = ';';

    pub(self) items: Vec<String> { item* }

    item: String {
        letter:LETTER ";" => letter.to_string(),
        "(" all:items ")" => all.concat(),
        "{" all:items "}" => all.concat(),
        "{" error "}" => String::new(),
    }
}

fn gist<E>(error: &Error<E>) -> (std::mem::Discriminant<ErrorKind<E>>, Span, Vec<&'static str>) {
    (std::mem::discriminant(error.kind()), error.span(), error.expected().collect())
}

/// Which of an action's error, a full stack and a syntax error comes first may differ.
fn is_syntax<E>(error: &Error<E>) -> bool {
    !matches!(error.kind(), ErrorKind::Action(_) | ErrorKind::TooDeep { .. })
}

fn agree<T: PartialEq + std::fmt::Debug>(parsed: &Result<T, Error>, recovered: &Recovered<T>) {
    assert!(recovered.errors.len() <= 100);
    match parsed {
        Ok(value) => {
            assert!(recovered.errors.is_empty() && recovered.value.as_ref() == Some(value))
        }
        Err(error) if is_syntax(error) => assert_eq!(gist(error), gist(&recovered.errors[0])),
        Err(_) => assert!(!recovered.errors.is_empty()),
    }
}

fn check_error(error: &Error, text: &str) {
    assert!(text.get(error.span()).is_some());
    for repair in error.repairs() {
        match repair {
            Repair::Insert { at, .. } => assert!(text.is_char_boundary(*at)),
            Repair::Delete { span, .. } | Repair::Skip { span, .. } => {
                assert!(text.get(span.clone()).is_some());
            }
            _ => {}
        }
    }
    assert!(!error.to_string().contains(char::is_control));
    let wrong_source = text.get(1..).unwrap_or("é");
    for source in [text, wrong_source] {
        let rendered = error.render(source).to_string();
        assert_eq!(rendered.matches(char::is_control).collect::<String>(), "\n\n\n\n");
    }
}

fn check_tree(tree: &Tree<Kind>, text: &str) {
    let root = tree.root();
    assert_eq!(root.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    for node in root.descendants().filter(|node| node.children().next().is_some()) {
        assert_eq!(node.children().map(|child| child.text()).collect::<String>(), node.text());
        let mut previous = None;
        for child in node.children() {
            assert!(child.parent() == Some(node) && child.previous_sibling() == previous);
            previous = Some(child);
        }
    }
    let mut skipped = root.leaves().filter(|leaf| leaf.kind() == Kind::Skipped);
    assert!(
        skipped
            .all(|leaf| leaf.text().contains("#[") || !leaf.text().contains(char::is_alphanumeric))
    );
}

fn check_text(text: &str, piece: usize) {
    check_tree(&Text.tree_plain(text), text);
    let parsed = Text.parse_plain(text);
    let recovered = Text.recover_plain(text);
    agree(&parsed, &recovered);
    recovered.errors.iter().for_each(|error| check_error(error, text));
    assert!(recovered.value.iter().flatten().all(|span| text.get(span.clone()).is_some()));

    let mut parser = Text.plain_parser();
    let mut was_wrong = false;
    for piece in text.chars().collect::<Vec<_>>().chunks(piece) {
        parser.feed(&piece.iter().collect::<String>());
        let wrong = matches!(parser.status(), Status::Wrong(_));
        assert!(wrong || !was_wrong, "more text has mended what was wrong");
        was_wrong = wrong;
    }
    match (parser.status(), &parsed) {
        (Status::Complete, Ok(_)) | (Status::Incomplete, Err(_)) => {}
        (Status::Wrong(wrong), Err(error)) if is_syntax(error) => {
            assert_eq!(wrong.span(), error.span())
        }
        (_, Err(error)) if !is_syntax(error) => {}
        other => panic!("{other:?}"),
    }
}

libfuzzer_sys::fuzz_target!(|input: (u8, &str)| {
    let (choice, text) = input;
    match choice % 3 {
        0 => check_text(text, 1 + usize::from(choice / 3)),
        1 => {
            check_tree(&Text.tree_guarded(text), text);
            let recovered = Text.recover_guarded(text);
            agree(&Text.parse_guarded(text), &recovered);
            recovered.errors.iter().for_each(|error| check_error(error, text));
        }
        _ => {
            let parsed = Chars.parse_items(text.chars());
            agree(&parsed, &Chars.recover_items(text.chars()));
            let mut parser = Chars.items_parser();
            let fed = text.chars().try_for_each(|token| parser.feed(token));
            assert_eq!(fed.and_then(|()| parser.finish()).ok(), parsed.ok());
        }
    }
});
