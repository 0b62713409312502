//! A small language, a short way to write trees, and the laws that all trees obey.

use grammar::{Event, Node, Tree, grammar};
use std::fmt::Debug;

grammar! {
    #![tree(Kind)]
    #![max_depth(200)]
    pub struct Lang;

    skip r"\s+";
    #[node(COMMENT)] skip r"//[^\n]*";
    token NAME = r"\p{Alphabetic}+";
    token NUMBER: u8 = r"[0-9]+" => |text| text.parse()?;

    left "+";

    pub file { function* }
    function { public:"pub"? "fn" name:NAME body:block }
    block { "{" statements:statement* "}" }
    statement { binding, #[node(effect)] call ";", block }
    binding { "let" name:NAME "=" value:expr ";" }
    call { callee:NAME "(" args:sep<expr, ","> ")" }
    pub expr { NAME, _:NUMBER, call, #[node(sum)] left:expr "+" right:expr }
}

pub trait AnyKind: Copy + Debug + TryFrom<u16> {}

impl<K: Copy + Debug + TryFrom<u16>> AnyKind for K {}

/// Such as `call[f ( _ ‹)›]`, where `_` is plain skipped text and `‹›` is around what is missing. An
/// empty leaf is given by its kind.
pub fn brief<K: AnyKind>(tree: &Tree<K>) -> String {
    check(tree, tree.root().text());
    let word = |event| match event {
        Event::Enter(node) | Event::Leaf(node) if is_missing(node) => {
            format!("‹{}› ", node.missing().unwrap())
        }
        Event::Exit(node) if is_missing(node) => String::new(),
        Event::Enter(node) => format!("{}[", kind(node)),
        Event::Exit(_) => "] ".into(),
        Event::Leaf(node) if kind(node) == "Skipped" => "_ ".into(),
        Event::Leaf(node) if node.text().is_empty() => format!("{} ", kind(node)),
        Event::Leaf(node) => format!("{} ", node.text()),
    };
    tree.events().map(word).collect::<String>().replace(" ]", "]").trim_end().into()
}

fn is_missing<K>(node: Node<K>) -> bool {
    node.missing().is_some()
}

fn kind<K: AnyKind>(node: Node<K>) -> String {
    format!("{:?}", node.kind())
}

pub fn texts<'a, K: 'a>(nodes: impl Iterator<Item = Node<'a, K>>) -> Vec<&'a str> {
    nodes.map(Node::text).collect()
}

/// Checks that the leaves are `input`, and that all the ways to get about agree.
pub fn check<K: AnyKind>(tree: &Tree<K>, input: &str) {
    let root = tree.root();
    assert_eq!(root.span(), 0..input.len(), "{input:?}");
    assert_eq!(texts(root.leaves()).concat(), input);
    assert_eq!((root.parent(), root.next_sibling(), root.previous_sibling()), (None, None, None));
    assert_eq!(tree.leaf_at(input.len()), None);
    for leaf in root.leaves() {
        assert!(leaf.span().all(|offset| tree.leaf_at(offset) == Some(leaf)), "{input:?}");
    }
    for node in root.descendants() {
        assert!(node.missing().is_none() || node.span().is_empty(), "{input:?}");
        let children: Vec<_> = node.children().collect();
        let mut end = node.span().start;
        for (index, &child) in children.iter().enumerate() {
            assert_eq!(child.parent(), Some(node), "{input:?}");
            assert_eq!(child.previous_sibling(), children[..index].last().copied(), "{input:?}");
            assert_eq!(child.span().start, end, "{input:?}");
            end = child.span().end;
        }
        assert!(children.is_empty() || end == node.span().end, "{input:?}");
        let mut written = children.iter().filter(|child| !child.span().is_empty());
        for &edge in [written.next(), written.next_back()].iter().flatten() {
            let is_skipped = ["Skipped", "COMMENT"].contains(&&*kind(*edge));
            assert!(node == root || !is_skipped, "{input:?}\n{tree}");
        }
        assert!(kind(node) != "Error" || !tree.errors().is_empty(), "{input:?}");
    }
}
