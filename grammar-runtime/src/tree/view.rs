//! A finished tree, as users see it.

use super::marks::{Lists, Mark};
use super::records::{FAR_END, Records};
use crate::error::Error;
use crate::sink::{broken_invariant, text_of};
use crate::source::Input;
use alloc::vec::Vec;
use core::{convert::Infallible, hash, iter, marker::PhantomData, ops::Range, ptr};

/// What `tree_NAME` gives for any input: a syntax tree whose leaves are that input, to the byte.
///
/// `K` is the enum that `#![tree]` declares, and `I` is `[u8]` under `type Input = [u8];`. It displays
/// as an indented outline. Nothing that walks, prints, clones or drops it is recursive.
///
/// ```
/// grammar::grammar! {
///     #![tree(Kind)]
///     struct Calls;
///
///     skip " ";
///     token NAME = r"[a-z]+";
///
///     pub call { callee:NAME "(" args:sep<NAME, ","> ")" }
/// }
///
/// let tree = Calls.tree_call("f(a, b");
/// assert_eq!(tree.root().text(), "f(a, b");
/// assert_eq!(tree.leaf_at(5).unwrap().kind(), Kind::NAME);
/// assert_eq!(tree.errors().len(), 1);
/// ```
pub struct Tree<'input, K, I: Input + ?Sized = str> {
    input: &'input I,
    records: Records,
    lists: Lists,
    errors: Vec<Error<Infallible>>,
    kind: PhantomData<fn() -> K>,
}

/// A rule, a token or some skipped text in a [`Tree`]. Two are equal if they are the same place in the
/// same tree.
///
/// ```
/// grammar::grammar! {
///     #![tree(Kind)]
///     struct Calls;
///
///     skip " ";
///     token NAME = r"[a-z]+";
///
///     pub call { callee:NAME "(" args:sep<NAME, ","> ")" }
/// }
///
/// let tree = Calls.tree_call("f(a, b)");
/// let call = tree.root();
/// assert_eq!(call.field("callee").unwrap().span(), 0..1);
/// assert_eq!(call.fields("args").map(|arg| arg.text()).collect::<Vec<_>>(), ["a", "b"]);
/// ```
pub struct Node<'tree, K, I: Input + ?Sized = str> {
    tree: &'tree Tree<'tree, K, I>,
    index: usize,
}

/// One step of [`Tree::events`].
///
/// ```
/// use grammar::Event;
///
/// grammar::grammar! {
///     #![tree(Kind)]
///     struct Calls;
///
///     skip " ";
///     token NAME = r"[a-z]+";
///
///     pub call { callee:NAME "(" args:sep<NAME, ","> ")" }
/// }
///
/// let mut marked = String::new();
/// for event in Calls.tree_call("f(a)").events() {
///     match event {
///         Event::Enter(_) => marked.push('<'),
///         Event::Leaf(leaf) => marked.push_str(leaf.text()),
///         Event::Exit(_) => marked.push('>'),
///     }
/// }
/// assert_eq!(marked, "<f(a)>");
/// ```
pub enum Event<'tree, K, I: Input + ?Sized = str> {
    /// A node that is not a leaf starts. Its children come next, if it has any.
    Enter(Node<'tree, K, I>),
    /// A token, or skipped text.
    Leaf(Node<'tree, K, I>),
    /// The node that was entered last ends.
    Exit(Node<'tree, K, I>),
}

impl<'input, K, I: Input + ?Sized> Tree<'input, K, I> {
    pub(super) fn new(
        input: &'input I,
        (records, lists): (Records, Lists),
        errors: Vec<Error<Infallible>>,
    ) -> Self {
        Self { input, records, lists, errors, kind: PhantomData }
    }

    /// The node that spans the whole input.
    pub fn root(&self) -> Node<'_, K, I> {
        Node { tree: self, index: self.records.len() - 1 }
    }

    /// The syntax errors, in the order found. No action has run, so none has failed.
    pub fn errors(&self) -> &[Error<Infallible>] {
        &self.errors
    }

    /// The leaf that has the byte at `offset`, which is `None` from the end of the input on. It takes
    /// logarithmic time.
    pub fn leaf_at(&self, offset: usize) -> Option<Node<'_, K, I>> {
        let index = self.records.0.partition_point(|record| self.offset(record.end) <= offset);
        (index < self.records.len()).then_some(Node { tree: self, index })
    }

    /// A walk through the whole tree, in the order of the input.
    pub fn events(&self) -> impl Iterator<Item = Event<'_, K, I>> + Clone {
        self.root().events()
    }

    fn offset(&self, end: u32) -> usize {
        if end == FAR_END { self.input.as_text().len() } else { end as usize }
    }
}

impl<'tree, K, I: Input + ?Sized> Node<'tree, K, I> {
    /// What it is.
    pub fn kind(self) -> K
    where
        K: TryFrom<u16>,
    {
        K::try_from(self.records().0[self.index].kind).unwrap_or_else(|_| broken_invariant())
    }

    /// Where it is in the input, in bytes. Only the root starts or ends with skipped text.
    pub fn span(self) -> Range<usize> {
        let records = self.records();
        let start = records.end_before(records.first(self.index));
        self.tree.offset(start)..self.tree.offset(records.0[self.index].end)
    }

    /// Its part of the input.
    pub fn text(self) -> &'tree I {
        text_of(self.tree.input, self.span())
    }

    /// If repair has inserted it, the name of the token or rule that it stands for. It is then empty.
    pub fn missing(self) -> Option<&'static str> {
        self.marks().find_map(|mark| if let Mark::Missing(name) = mark { Some(name) } else { None })
    }

    /// `None` for the root. Like the siblings, it takes constant time.
    pub fn parent(self) -> Option<Self> {
        self.records().parent(self.index).map(|index| self.at(index))
    }

    /// The next child of its parent.
    pub fn next_sibling(self) -> Option<Self> {
        self.records().next_sibling(self.index).map(|index| self.at(index))
    }

    /// The previous child of its parent.
    pub fn previous_sibling(self) -> Option<Self> {
        self.records().previous_sibling(self.index).map(|index| self.at(index))
    }

    /// The nodes right under it, skipped text included.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        iter::successors(self.first_child(), |child| child.next_sibling())
    }

    /// Itself and all the nodes under it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.events().filter_map(|event| match event {
            Event::Enter(node) | Event::Leaf(node) => Some(node),
            Event::Exit(_) => None,
        })
    }

    /// The tokens and the skipped text that it is made of. Their texts, in order, are its text.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let subtree = self.records().first(self.index)..self.index + 1;
        subtree.map(move |index| self.at(index)).filter(|node| node.is_leaf())
    }

    /// The first child that has this label in the grammar.
    pub fn field(self, label: &str) -> Option<Self> {
        self.fields(label).next()
    }

    /// All the children that have this label in the grammar. That of a list names its items, and not
    /// its separators.
    pub fn fields(self, label: &str) -> impl Iterator<Item = Self> + Clone + use<'tree, K, I> {
        let field = self.tree.lists.fields.binary_search(&label).ok();
        let wanted = field.map(|field| Mark::Label(field as u16));
        self.children().filter(move |child| child.marks().any(|mark| Some(mark) == wanted))
    }

    /// The outermost comes first.
    pub(super) fn labels(self) -> impl Iterator<Item = &'static str> {
        self.marks().filter_map(move |mark| match mark {
            Mark::Label(field) => Some(self.tree.lists.fields[usize::from(field)]),
            Mark::Missing(_) => None,
        })
    }

    pub(super) fn events(self) -> impl Iterator<Item = Event<'tree, K, I>> + Clone {
        iter::successors(Some(self.arrival()), move |&event| match event {
            Event::Enter(node) => Some(node.first_child().map_or(Event::Exit(node), Self::arrival)),
            Event::Leaf(node) | Event::Exit(node) if node.index == self.index => None,
            // A last child is followed by its parent.
            Event::Leaf(node) | Event::Exit(node) => Some(
                node.next_sibling().map_or(Event::Exit(node.at(node.index + 1)), Self::arrival),
            ),
        })
    }

    fn arrival(self) -> Event<'tree, K, I> {
        if self.is_leaf() { Event::Leaf(self) } else { Event::Enter(self) }
    }

    pub(super) fn is_leaf(self) -> bool {
        self.records().0[self.index].marks.is_leaf()
    }

    fn first_child(self) -> Option<Self> {
        self.records().first_child(self.index).map(|index| self.at(index))
    }

    fn marks(self) -> impl Iterator<Item = Mark> {
        self.tree.lists.iter(self.records().0[self.index].marks)
    }

    fn records(self) -> &'tree Records {
        &self.tree.records
    }

    fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }
}

// To derive these would ask the same of `K` and `I`.

impl<K, I: Input + ?Sized> Clone for Tree<'_, K, I> {
    fn clone(&self) -> Self {
        Self::new(self.input, (self.records.clone(), self.lists.clone()), self.errors.clone())
    }
}

impl<K, I: Input + ?Sized> Copy for Node<'_, K, I> {}

impl<K, I: Input + ?Sized> Clone for Node<'_, K, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, I: Input + ?Sized> Copy for Event<'_, K, I> {}

impl<K, I: Input + ?Sized> Clone for Event<'_, K, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, I: Input + ?Sized> Eq for Node<'_, K, I> {}

impl<K, I: Input + ?Sized> PartialEq for Node<'_, K, I> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl<K, I: Input + ?Sized> hash::Hash for Node<'_, K, I> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}
