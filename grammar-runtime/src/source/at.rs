//! What a token's guard sees.

use super::Input;
use crate::format::Site;
use core::{fmt, marker::PhantomData};

/// A match of a pattern, and the input around it. A token's guard gets one, and so does the function
/// of `#[scan_at]`.
///
/// `I` is `[u8]` in a grammar with `type Input = [u8];`.
///
/// ```text
/// let x = 1   // one⏎  y
///         ┬───────────┬─┬
///  previous()  gap()  │ after()
///                   text()
/// ```
///
/// ```
/// grammar::grammar! {
///     struct Words;
///
///     skip " ";
///     token LABEL = r"[a-z]+" if |at| at.after().starts_with(':');
///     token WORD = r"[a-z]+";
///
///     pub labels: Vec<&str> { (LABEL ":" _:WORD*)* }
/// }
///
/// assert_eq!(Words.parse_labels("to: you me from: us").unwrap(), ["to", "from"]);
/// ```
pub struct At<'input, I: ?Sized = str> {
    site: Site<'input>,
    input: PhantomData<&'input I>,
}

impl<'input, I: Input + ?Sized> At<'input, I> {
    #[doc(hidden)]
    #[inline(always)]
    pub fn new(site: Site<'input>) -> Self {
        Self { site, input: PhantomData }
    }

    /// What the pattern matched.
    #[inline]
    pub fn text(self) -> &'input I {
        self.part(self.site.start, self.site.end)
    }

    /// All the input before [`text`](Self::text).
    #[inline]
    pub fn before(self) -> &'input I {
        self.part(0, self.site.start)
    }

    /// All the input after [`text`](Self::text).
    #[inline]
    pub fn after(self) -> &'input I {
        self.part(self.site.end, self.site.text.len())
    }

    /// The last token that has text, or nothing at the start. It ignores the tokens that repair
    /// deleted, and gives the text of a literal that repair inserted.
    #[inline]
    pub fn previous(self) -> &'input I {
        match self.site.inserted {
            Some(literal) => I::from_literal(literal),
            None => self.part(self.site.previous_start, self.site.previous_end),
        }
    }

    /// What was skipped between [`previous`](Self::previous) and [`text`](Self::text).
    #[inline]
    pub fn gap(self) -> &'input I {
        self.part(self.site.previous_end, self.site.start)
    }

    /// All the input from the match on, which is what `#[scan]` gets.
    #[doc(hidden)]
    #[inline]
    pub fn rest(self) -> &'input I {
        self.part(self.site.start, self.site.text.len())
    }

    #[inline(always)]
    fn part(self, start: usize, end: usize) -> &'input I {
        I::from_text(self.site.text).part(start..end).unwrap_or(I::from_literal(&[]))
    }
}

impl<I: ?Sized> Clone for At<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for At<'_, I> {}

impl<I: Input + ?Sized> fmt::Debug for At<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = f.debug_struct("At");
        fields.field("previous", &self.previous()).field("gap", &self.gap());
        fields.field("text", &self.text()).finish_non_exhaustive()
    }
}
