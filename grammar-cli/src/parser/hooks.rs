//! What the lexer calls in place of the user's functions.
//!
//! The runtime takes them as plain function pointers, so what they know and learn is thread-local.

use std::cell::RefCell;
use std::ops::Range;

use grammar_format::{GuardFn, ScanFn, Site};
use regex_lite::Regex;

/// The first places where only the user's Rust knows the answer.
#[derive(Default)]
pub(crate) struct Guesses {
    /// A token's guard was taken to hold.
    pub(crate) guard: Option<Range<usize>>,
    /// A `#[scan]` token was taken to end where its pattern does.
    pub(crate) scan: Option<Range<usize>>,
}

thread_local! {
    static GUESSES: RefCell<Guesses> = RefCell::default();
    static SCANS: RefCell<Vec<Regex>> = RefCell::default();
}

/// From now on, a `#[scan]` token is what the first of these to match at its start matches. Each
/// must be anchored at the start.
pub(crate) fn end_scans_by(patterns: &[Regex]) {
    SCANS.set(patterns.to_vec());
}

/// What `lex` gives, and the guesses that it rests on.
pub(super) fn record<T>(lex: impl FnOnce() -> T) -> (T, Guesses) {
    GUESSES.take();
    (lex(), GUESSES.take())
}

pub(super) const GUARD: GuardFn = |site| {
    GUESSES.with_borrow_mut(|guesses| _ = guesses.guard.get_or_insert(site.start..site.end));
    true
};

pub(super) const SCAN: ScanFn = |site| {
    scanned_length(site).or_else(|| {
        GUESSES.with_borrow_mut(|guesses| _ = guesses.scan.get_or_insert(site.start..site.end));
        Some(site.end - site.start)
    })
};

fn scanned_length(Site { text, start, .. }: Site<'_>) -> Option<usize> {
    SCANS.with_borrow(|patterns| {
        patterns.iter().find_map(|pattern| match text.is_str() {
            true => Some(pattern.find(&text.string[start..])?.len()),
            false => {
                let rest: String = text.bytes[start..].iter().copied().map(char::from).collect();
                Some(pattern.find(&rest)?.as_str().chars().count())
            }
        })
    })
}
