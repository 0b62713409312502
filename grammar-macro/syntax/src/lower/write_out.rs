//! Writes inlined rules and shorthands out in place, which multiplies an arm into several.
//!
//! A copy is a flat list of marks, which keeps the nesting that its values are built by. The arm
//! `a b?` starts as `Leaf(a) Leaf(b?)`. To write `b?` out makes two copies of that:
//!
//! ```text
//! Leaf(a)  Open          Close(b?, arm 0)      the production `a`
//! Leaf(a)  Open Leaf(b)  Close(b?, arm 1)      the production `a b`
//! ```
//!
//! A shorthand that is still a leaf in the end becomes a helper rule.

use super::phrases::{Atom, Build, Part, PhraseId, PhraseKind, Phrases};
use crate::checked::Checked;
use crate::limits::{MAX_INLINING, MAX_WRITTEN_OUT, MAX_WRITTEN_SYMBOLS};
use crate::{Diagnostic, Diagnostics};
use grammar_core::IdVec;

/// An arm with no more copies than this has all its shorthands written out from the start. That
/// saves the parser a reduction for each, and us a trial.
const FEW_COPIES: usize = 4;

/// One item of a written-out arm, in postfix order.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    /// A part that is not written out.
    Leaf(Part),
    /// The start of one that is.
    Open,
    /// Its end: the part, its phrase, and which arm of that was chosen.
    Close(Part, PhraseId, usize),
}

/// The copies of one arm of a rule. Each becomes a production.
pub(super) struct Copies {
    pub(super) phrase: PhraseId,
    pub(super) arm: usize,
    pub(super) each: Vec<Vec<Mark>>,
}

/// What is known of a phrase once all in it is written out.
#[derive(Clone, Copy, Default)]
struct Profile {
    /// Saturates.
    copies: usize,
    /// Whether it holds an action, a block or an attribute, which a helper rule would move.
    is_active: bool,
    has_token: bool,
    height: usize,
}

pub(super) struct Writer<'a> {
    pub(super) phrases: &'a Phrases,
    pub(super) checked: &'a Checked,
    profiles: IdVec<PhraseId, Option<Profile>>,
    marks_left: usize,
    is_too_deep: bool,
}

/// A limit has been passed.
pub(super) struct TooMany;

impl<'a> Writer<'a> {
    /// `None` if some `#[inline]` can never be written out.
    pub(super) fn new(
        phrases: &'a Phrases,
        checked: &'a Checked,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let profiles = vec![None; phrases.all.len()].into();
        let mut writer = Self {
            phrases,
            checked,
            profiles,
            marks_left: MAX_WRITTEN_SYMBOLS,
            is_too_deep: false,
        };
        let mut is_sound = true;
        for id in phrases.all.ids() {
            let mut path = Vec::new();
            if diagnostics.keep(writer.profile(Atom::Phrase(id), &mut path)).is_none() {
                // Every link of a chain that is too long would have the same error.
                if writer.is_too_deep {
                    return None;
                }
                is_sound = false;
                path.into_iter().for_each(|id| writer.profiles[id] = Some(Profile::default()));
            }
        }
        is_sound.then_some(writer)
    }

    fn profile(&mut self, atom: Atom, path: &mut Vec<PhraseId>) -> Result<Profile, Diagnostic> {
        let Some(id) = self.expandable(atom) else {
            let has_token = matches!(atom, Atom::Token(_) | Atom::Text(_));
            return Ok(Profile {
                copies: 1,
                is_active: matches!(atom, Atom::Block(_)) || self.phrases.inherits(atom),
                has_token,
                height: 0,
            });
        };
        if let Some(known) = self.profiles[id] {
            return Ok(known);
        }
        if let Some(start) = path.iter().position(|&outer| outer == id) {
            return Err(self.recursive_inline(&path[start..]));
        }
        path.push(id);
        let mut whole = Profile::default();
        for arm in &self.phrases.all[id].arms {
            whole.is_active |= matches!(arm.build, Build::Call(_))
                || !arm.cover.by.is_empty()
                || arm.is_tried
                || arm.is_mistake;
            let mut copies = 1_usize;
            for part in if path.len() <= MAX_INLINING { &arm.parts[..] } else { &[] } {
                let inner = self.profile(part.atom, path)?;
                copies = copies.saturating_mul(inner.copies);
                whole.is_active |= inner.is_active;
                whole.has_token |= inner.has_token;
                whole.height = whole.height.max(inner.height + 1);
            }
            whole.copies = whole.copies.saturating_add(copies);
        }
        if whole.height.max(path.len()) > MAX_INLINING {
            self.is_too_deep = true;
            let message =
                format!("inlined rules and groups nest more than {MAX_INLINING} deep here");
            let error = Diagnostic::error(self.phrases.all[path[0]].location, message);
            return Err(error.help("take `#[inline]` off one of them"));
        }
        path.pop();
        self.profiles[id] = Some(whole);
        Ok(whole)
    }

    fn recursive_inline(&self, cycle: &[PhraseId]) -> Diagnostic {
        let phrases = cycle.iter().map(|&id| &self.phrases.all[id]);
        let rules: Vec<_> = phrases.filter(|phrase| phrase.kind != PhraseKind::Shorthand).collect();
        let mut message =
            format!("`{}` cannot be `#[inline]`, since it uses itself", rules[0].name);
        if rules.len() > 1 {
            let through =
                crate::diagnostic::listed(rules[1..].iter().map(|rule| &rule.name), "and");
            message += &format!(" through {through}");
        }
        Diagnostic::error(rules[0].location, message).help("remove the attribute")
    }

    /// The atom's phrase, if that can be written out.
    fn expandable(&self, atom: Atom) -> Option<PhraseId> {
        let Atom::Phrase(id) = atom else { return None };
        matches!(self.phrases.all[id].kind, PhraseKind::Inline(_) | PhraseKind::Shorthand)
            .then_some(id)
    }

    fn known(&self, id: PhraseId) -> Profile {
        self.profiles[id].unwrap_or_default()
    }

    /// Whether writing the phrase out could give a production another last token.
    pub(super) fn has_token(&self, id: PhraseId) -> bool {
        self.known(id).has_token
    }

    pub(super) fn can_be_helper(&self, id: PhraseId) -> bool {
        let phrase = &self.phrases.all[id];
        phrase.kind == PhraseKind::Shorthand && phrase.arms.len() > 1 && !self.known(id).is_active
    }

    /// The first copies of a rule's arm.
    pub(super) fn start(&mut self, phrase: PhraseId, arm: usize) -> Result<Copies, TooMany> {
        let parts = &self.phrases.all[phrase].arms[arm].parts;
        let inner = parts.iter().filter_map(|part| self.expandable(part.atom));
        let copies = inner.fold(1_usize, |copies, id| copies.saturating_mul(self.known(id).copies));
        let marks: Vec<Mark> = parts.iter().copied().map(Mark::Leaf).collect();
        let each = self.multiply(&marks, &[], copies <= FEW_COPIES)?;
        Ok(Copies { phrase, arm, each })
    }

    /// Writes out the marks at the `chosen` indices, and all that must be or, if `eager`, can be.
    pub(super) fn multiply(
        &mut self,
        marks: &[Mark],
        chosen: &[usize],
        eager: bool,
    ) -> Result<Vec<Vec<Mark>>, TooMany> {
        let mut copies = vec![Vec::with_capacity(marks.len())];
        for (index, &mark) in marks.iter().enumerate() {
            let inner = match mark {
                Mark::Leaf(part) => self.expandable(part.atom).map(|id| (part, id)),
                _ => None,
            };
            let inner = inner
                .filter(|&(_, id)| eager || chosen.contains(&index) || !self.can_be_helper(id));
            let Some((part, id)) = inner else {
                self.spend(copies.len())?;
                copies.iter_mut().for_each(|copy| copy.push(mark));
                continue;
            };
            let endings = self.written_out(part, id, eager)?;
            if copies.len() * endings.len() > MAX_WRITTEN_OUT {
                return Err(TooMany);
            }
            let mut longer = Vec::new();
            for mut copy in copies {
                for (index, ending) in endings.iter().enumerate() {
                    let is_last = index + 1 == endings.len();
                    self.spend(ending.len() + if is_last { 0 } else { copy.len() })?;
                    let mut start = if is_last { std::mem::take(&mut copy) } else { copy.clone() };
                    start.extend_from_slice(ending);
                    longer.push(start);
                }
            }
            copies = longer;
        }
        Ok(copies)
    }

    fn written_out(
        &mut self,
        part: Part,
        id: PhraseId,
        eager: bool,
    ) -> Result<Vec<Vec<Mark>>, TooMany> {
        let mut all = Vec::new();
        for (index, arm) in self.phrases.all[id].arms.iter().enumerate() {
            let leaves = arm.parts.iter().copied().map(Mark::Leaf);
            let marks: Vec<Mark> = [Mark::Open]
                .into_iter()
                .chain(leaves)
                .chain([Mark::Close(part, id, index)])
                .collect();
            all.append(&mut self.multiply(&marks, &[], eager)?);
        }
        Ok(all)
    }

    fn spend(&mut self, marks: usize) -> Result<(), TooMany> {
        self.marks_left = self.marks_left.checked_sub(marks).ok_or(TooMany)?;
        Ok(())
    }

    /// The error for an arm that has passed a limit.
    pub(super) fn too_many(&self, phrase: PhraseId, arm: usize) -> Diagnostic {
        let alternative = self.phrases.all[phrase].arms[arm].alternative;
        let message = format!(
            "this alternative is too large to write out: the limit is {MAX_WRITTEN_OUT} copies of one \
             alternative, and {MAX_WRITTEN_SYMBOLS} symbols in all"
        );
        Diagnostic::error(self.checked.alternatives[alternative].location, message).help(
            "each `#[inline]` rule multiplies it, and so does each optional part or choice that takes part in a \
             conflict: move some of them into rules of their own",
        )
    }
}
