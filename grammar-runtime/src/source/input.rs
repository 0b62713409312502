//! The two types that the built-in lexer reads.

use crate::format::Text;
use alloc::{string::String, vec::Vec};
use core::ops::Range;

/// What a grammar with the built-in lexer reads: `str`, or `[u8]` under `type Input = [u8];`.
///
/// It cannot be implemented outside this crate.
///
/// ```
/// grammar::grammar! {
///     struct Frames;
///     type Input = [u8];
///
///     token BODY = br"[^\xff]+";
///
///     pub frames: Vec<&[u8]> { (BODY b"\xff")* }
/// }
///
/// assert_eq!(Frames.parse_frames(b"a\x80\xff").unwrap(), [b"a\x80"]);
/// ```
pub trait Input: Sealed {}

impl Input for str {}
impl Input for [u8] {}

/// It is not exported, so that [`Input`] can change.
pub trait Sealed: core::fmt::Debug + 'static {
    /// Holds an input that grows.
    type Buffer: Clone + Default + core::borrow::Borrow<Self> + Send + Sync;

    fn append_to(&self, buffer: &mut Self::Buffer);

    fn as_text(&self) -> Text<'_>;

    /// The inverse of [`Self::as_text`].
    fn from_text(text: Text<'_>) -> &Self;

    /// The text of a literal.
    fn from_literal(bytes: &[u8]) -> &Self;

    fn part(&self, span: Range<usize>) -> Option<&Self>;
}

impl Sealed for str {
    type Buffer = String;

    fn append_to(&self, buffer: &mut String) {
        buffer.push_str(self);
    }

    #[inline(always)]
    fn as_text(&self) -> Text<'_> {
        Text::of_str(self)
    }

    #[inline(always)]
    fn from_text(text: Text<'_>) -> &Self {
        text.string
    }

    fn from_literal(bytes: &[u8]) -> &Self {
        str::from_utf8(bytes).unwrap_or_default()
    }

    #[inline(always)]
    fn part(&self, span: Range<usize>) -> Option<&Self> {
        self.get(span)
    }
}

impl Sealed for [u8] {
    type Buffer = Vec<u8>;

    fn append_to(&self, buffer: &mut Vec<u8>) {
        buffer.extend_from_slice(self);
    }

    #[inline(always)]
    fn as_text(&self) -> Text<'_> {
        Text::of_bytes(self)
    }

    #[inline(always)]
    fn from_text(text: Text<'_>) -> &Self {
        text.bytes
    }

    fn from_literal(bytes: &[u8]) -> &Self {
        bytes
    }

    #[inline(always)]
    fn part(&self, span: Range<usize>) -> Option<&Self> {
        self.get(span)
    }
}
