//! Trees as text.

use super::{Event, Node, Tree};
use crate::source::Input;
use core::fmt::{self, Debug, Display};

/// Deeper lines give their depth as a number, or a long sum would print a quadratic amount of space.
const DEEPEST_INDENTED: usize = 64;

/// One line, such as `NAME 0..1 "f"`.
impl<K: TryFrom<u16> + Debug, I: Input + ?Sized> Debug for Node<'_, K, I> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?} {:?}", self.kind(), self.span())?;
        let text = self.text().as_text();
        match self.missing() {
            Some(name) => write!(f, " missing {name:?}"),
            None if !self.is_leaf() => Ok(()),
            None if text.is_str() => write!(f, " {:?}", text.string),
            None => write!(f, " \"{}\"", text.bytes.escape_ascii()),
        }
    }
}

/// An outline, with a line for each node.
impl<K: TryFrom<u16> + Debug, I: Input + ?Sized> Display for Node<'_, K, I> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut depth = 0;
        for event in self.events() {
            let (Event::Enter(node) | Event::Leaf(node)) = event else {
                depth -= 1;
                continue;
            };
            write!(f, "{:1$}", "", 2 * depth.min(DEEPEST_INDENTED))?;
            if depth > DEEPEST_INDENTED {
                write!(f, "[{depth}] ")?;
            }
            for label in node.labels() {
                write!(f, "{label}: ")?;
            }
            writeln!(f, "{node:?}")?;
            depth += usize::from(matches!(event, Event::Enter(_)));
        }
        Ok(())
    }
}

impl<K: TryFrom<u16> + Debug, I: Input + ?Sized> Display for Tree<'_, K, I> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Display::fmt(&self.root(), f)
    }
}

impl<K: TryFrom<u16> + Debug, I: Input + ?Sized> Debug for Tree<'_, K, I> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Tree").field("root", &self.root()).field("errors", &self.errors()).finish()
    }
}

impl<K: TryFrom<u16> + Debug, I: Input + ?Sized> Debug for Event<'_, K, I> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (name, node) = match self {
            Self::Enter(node) => ("Enter", node),
            Self::Leaf(node) => ("Leaf", node),
            Self::Exit(node) => ("Exit", node),
        };
        f.debug_tuple(name).field(node).finish()
    }
}
