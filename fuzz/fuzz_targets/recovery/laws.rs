//! What must hold of every parser, on every input.

use std::fmt::Debug;

use grammar::{Error, ErrorKind, Input, Recovered, Repair, Status, Step, TextParser, Tree};

use crate::grammars::Span;

/// `str` or `[u8]`.
pub trait Text: Input + AsRef<[u8]> {
    /// `None` if the span is out of bounds, or cuts a character.
    fn slice(&self, span: Span) -> Option<&Self>;
}

impl Text for str {
    fn slice(&self, span: Span) -> Option<&Self> {
        self.get(span)
    }
}

impl Text for [u8] {
    fn slice(&self, span: Span) -> Option<&Self> {
        self.get(span)
    }
}

/// Which of a syntax error and any other comes first may differ between the ways to parse.
fn is_syntax<E>(error: &Error<E>) -> bool {
    !matches!(
        error.kind(),
        ErrorKind::Action(_)
            | ErrorKind::TooDeep { .. }
            | ErrorKind::TooAmbiguous { .. }
            | ErrorKind::Refused { .. }
            | ErrorKind::Mistake { .. }
    )
}

/// `parse_NAME` gives the value or the first error of `recover_NAME`.
pub fn check_agreement<T: PartialEq + Debug>(parsed: &Result<T, Error>, recovered: &Recovered<T>) {
    let gist = |error: &Error| {
        (std::mem::discriminant(error.kind()), error.span(), Vec::from_iter(error.expected()))
    };
    assert!(recovered.errors.len() <= 100);
    match parsed {
        Ok(value) => {
            assert!(recovered.errors.is_empty(), "{recovered:?}");
            assert_eq!(recovered.value.as_ref(), Some(value));
        }
        Err(error) if is_syntax(error) => assert_eq!(gist(error), gist(&recovered.errors[0])),
        Err(_) => assert!(!recovered.errors.is_empty()),
    }
}

pub fn check_recovered<I: Text + ?Sized>(recovered: &Recovered<Vec<Span>>, text: &I) {
    assert!(recovered.value.iter().flatten().all(|span| text.slice(span.clone()).is_some()));
    recovered.errors.iter().for_each(|error| check_error(error, text));
}

/// Every span is in the text, and no message can drive a terminal.
fn check_error<I: Text + ?Sized, E: std::fmt::Display>(error: &Error<E>, text: &I) {
    let repairs = error.repairs().iter().map(|repair| match repair {
        Repair::Insert { at, .. } => *at..*at,
        Repair::Delete { span, .. } | Repair::Skip { span, .. } => span.clone(),
        _ => 0..0,
    });
    let notes = error.notes().iter().map(|note| note.span());
    for span in repairs.chain(notes).chain([error.span()]) {
        assert!(text.slice(span.clone()).is_some(), "{span:?} of {error}");
    }
    assert!(!error.to_string().contains(char::is_control));
    let source = text.as_ref();
    let wrong_source = source.get(1..).unwrap_or("é".as_bytes());
    for source in [source, wrong_source] {
        let rendered = error.render_bytes(source).to_string();
        assert!(!rendered.contains(|it: char| it.is_control() && it != '\n'), "{rendered:?}");
    }
}

/// The leaves spell the text, each node is made of its children, and only valid text has no errors.
pub fn check_tree<K, I: Text + ?Sized, T>(tree: &Tree<K, I>, text: &I, parsed: &Result<T, Error>) {
    let root = tree.root();
    let leaves: Vec<&[u8]> = root.leaves().map(|leaf| leaf.text().as_ref()).collect();
    assert_eq!(leaves.concat(), text.as_ref());
    for leaf in root.leaves().filter(|leaf| !leaf.span().is_empty()) {
        assert!(tree.leaf_at(leaf.span().start) == Some(leaf));
    }
    for node in root.descendants() {
        assert!(node.missing().is_none() || node.span().is_empty());
        let mut end = node.span().start;
        let mut previous = None;
        for child in node.children() {
            assert!(child.parent() == Some(node) && child.previous_sibling() == previous);
            assert_eq!(child.span().start, end);
            end = child.span().end;
            previous = Some(child);
        }
        assert!(previous.is_none() || end == node.span().end);
    }
    tree.errors().iter().for_each(|error| check_error(error, text));
    match parsed {
        Ok(_) => assert!(tree.errors().is_empty(), "{:?}", tree.errors()),
        Err(error) if is_syntax(error) => assert_eq!(tree.errors()[0].span(), error.span()),
        Err(_) => {}
    }
}

/// Feeds the text in pieces of about `size` bytes. In the end, the parser says what one does that
/// was fed all at once, and that fits what `parse_NAME` gave.
pub fn check_feeding<I: Text + ?Sized, T: Debug>(
    parser: &mut TextParser<fn(Step), I>,
    text: &I,
    size: usize,
    parsed: &Result<T, Error>,
) {
    let mut at_once = parser.clone();
    at_once.feed(text);
    let length = text.as_ref().len();
    let mut start = 0;
    for end in (size..length).step_by(size).chain([length]) {
        if let Some(piece) = text.slice(start..end) {
            parser.feed(piece);
            _ = parser.status();
            start = end;
        }
    }
    assert_eq!(parser.status(), at_once.status());
    assert_eq!(Vec::from_iter(parser.expected()), Vec::from_iter(at_once.expected()));
    match (parser.status(), parsed) {
        (Status::Complete, Ok(_)) | (Status::Incomplete, Err(_)) => {}
        (_, Err(error)) if !is_syntax(error) => {}
        (Status::Wrong(wrong), Err(error)) => assert_eq!(wrong.span(), error.span()),
        disagreement => panic!("{disagreement:?}"),
    }
}
