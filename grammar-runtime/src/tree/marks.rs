//! What a node has besides its kind and its place.
//!
//! A node may have several labels: `callee:located<name>` adds one to those inside the template. Few
//! combinations occur, so each is kept once, as a linked list, and a node has only its number.

use super::recipe::FieldId;
use alloc::vec::Vec;

/// Two flags, and a list of [`Mark`]s. List 0 is empty, and list `1 + field` has just that label.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Marks(u16);

impl Marks {
    /// A token, or skipped text.
    pub(super) const LEAF: Self = Self(0);
    /// A node that is not a leaf, though it may have no children.
    pub(super) const BRANCH: Self = Self(1 << 15);
    const NO_MORE_LABELS: u16 = 1 << 14;
    const LIST: u16 = Self::NO_MORE_LABELS - 1;

    pub(super) fn is_leaf(self) -> bool {
        self.0 & Self::BRANCH.0 == 0
    }

    /// For separators, skipped text and dropped text, which the label of a list does not name.
    #[inline(always)]
    pub(super) const fn closed(self) -> Self {
        Self(self.0 | Self::NO_MORE_LABELS)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    Label(FieldId),
    /// Repair has inserted the node, which errors call this.
    Missing(&'static str),
}

/// The lists that the nodes of one tree have.
#[derive(Clone)]
pub(super) struct Lists {
    pub(super) fields: &'static [&'static str],
    /// Those that are more than one label, in the order of their numbers.
    longer: Vec<Link>,
}

#[derive(Clone, Copy, PartialEq)]
struct Link {
    rest: u16,
    mark: Mark,
}

impl Lists {
    pub(super) fn new(fields: &'static [&'static str]) -> Self {
        Self { fields, longer: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn labelled(&mut self, marks: Marks, field: FieldId) -> Marks {
        if marks.0 & !Marks::BRANCH.0 == 0 {
            Marks(marks.0 | (1 + field))
        } else if marks.0 & Marks::NO_MORE_LABELS != 0 {
            marks
        } else {
            self.with(marks, Mark::Label(field))
        }
    }

    /// `marks` and one more, unless the numbers have run out.
    pub(super) fn with(&mut self, marks: Marks, mark: Mark) -> Marks {
        if self.iter(marks).any(|known| known == mark) {
            return marks;
        }
        let link = Link { rest: marks.0 & Marks::LIST, mark };
        let index = self.longer.iter().position(|&known| known == link);
        let list = 1 + self.fields.len() + index.unwrap_or(self.longer.len());
        if list > Marks::LIST.into() {
            return marks;
        } else if index.is_none() {
            self.longer.push(link);
        }
        Marks(marks.0 & !Marks::LIST | list as u16)
    }

    /// The last that was added comes first.
    pub(super) fn iter(&self, marks: Marks) -> impl Iterator<Item = Mark> {
        let mut list = marks.0 & Marks::LIST;
        core::iter::from_fn(move || {
            let field = list.checked_sub(1)?;
            let link = match usize::from(field).checked_sub(self.fields.len()) {
                Some(index) => self.longer[index],
                None => Link { rest: 0, mark: Mark::Label(field) },
            };
            list = link.rest;
            Some(link.mark)
        })
    }
}
