//! The methods of `Tree` and `Node`, and the enum.

use crate::support::{Kind, Lang, texts};
use grammar::{Event, Tree};

#[test]
fn a_tree_displays_as_an_outline() {
    let outline = r#"expr 0..7
  call 0..6
    callee: NAME 0..2 "é"
    Literal 2..3 "("
    Skipped 3..4 "\t"
    args: expr 4..5
      NUMBER 4..5 "1"
    Literal 5..6 ")"
  Skipped 6..7 "\n"
"#;
    assert_eq!(Lang.tree_expr("é(\t1)\n").to_string(), outline);
}

#[test]
fn descendants_start_with_the_node_and_stay_under_it() {
    let tree = Lang.tree_expr("f(1)+2");
    let call = tree.root().field("left").unwrap();
    assert_eq!(texts(call.descendants()), ["f(1)", "f", "(", "1", "1", ")"]);
    assert_eq!(texts(call.leaves().rev()), [")", "1", "(", "f"]);
    let leaf = tree.leaf_at(0).unwrap();
    assert_eq!(texts(leaf.descendants().chain(leaf.leaves()).chain(leaf.children())), ["f", "f"]);
}

#[test]
fn a_tree_can_be_cloned_and_shared_between_threads() {
    let tree = Lang.tree_expr("1 +");
    let copy = std::thread::scope(|scope| scope.spawn(|| tree.clone()).join().unwrap());
    assert_eq!((copy.to_string(), copy.errors()), (tree.to_string(), tree.errors()));
    assert_ne!(copy.root(), tree.root());
}

#[test]
fn kinds_are_numbers_too() {
    assert_eq!(Kind::try_from(u16::from(Kind::COMMENT)), Ok(Kind::COMMENT));
    assert_eq!(Kind::try_from(999), Err(999));
}

fn to_rowan(tree: &Tree<Kind>) -> rowan::GreenNode {
    let mut builder = rowan::GreenNodeBuilder::new();
    for event in tree.events() {
        match event {
            Event::Enter(node) => builder.start_node(rowan::SyntaxKind(node.kind().into())),
            Event::Leaf(leaf) => builder.token(rowan::SyntaxKind(leaf.kind().into()), leaf.text()),
            Event::Exit(_) => builder.finish_node(),
        }
    }
    builder.finish()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Numbered {}

impl rowan::Language for Numbered {
    type Kind = u16;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> u16 {
        raw.0
    }

    fn kind_to_raw(kind: u16) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind)
    }
}

#[test]
fn events_build_the_same_tree_in_rowan() {
    let source = "fn é { g(1, // one\n let x = 2 + $ }";
    let tree = Lang.tree_file(source);
    let root = rowan::SyntaxNode::<Numbered>::new_root(to_rowan(&tree));
    assert_eq!(root.to_string(), source);
    let theirs = root.descendants_with_tokens().map(|it| (it.kind(), it.text_range().into()));
    let ours = tree.root().descendants().map(|node| (node.kind().into(), node.span()));
    assert_eq!(theirs.collect::<Vec<_>>(), ours.collect::<Vec<(u16, _)>>());
}
