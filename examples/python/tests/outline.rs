//! A tree as a list of nodes, so that ours can be compared with CPython's.

use crate::ast::Block;
use std::ops::Range;

#[derive(Debug, PartialEq)]
pub struct Node {
    depth: usize,
    kind: String,
    span: Range<usize>,
    /// Its own names, operators and values, spelled as in `judge.py`.
    leaves: Vec<String>,
}

const OPERATORS: &str = "Not Invert UAdd USub Add Sub Mult MatMult Div FloorDiv Mod Pow LShift RShift \
    BitOr BitXor BitAnd Eq NotEq Lt LtE Gt GtE Is IsNot In NotIn And Or";

grammar::grammar! {
    /// Splits what `#[derive(Debug)]` prints, which saves writing a visitor.
    struct Printed;

    skip r"[ ,:()\[\]]+";
    token SPAN: Range<usize> = r"[0-9]+\.\.[0-9]+" => |text| {
        let (start, end) = text.split_once("..").ok_or("no dots")?;
        start.parse()?..end.parse()?
    };
    token WORD = r"[a-zA-Z0-9_][a-zA-Z0-9_.-]*";
    token TEXT = r#""([^"\\]|\\.)*""#;
    token CHARACTER: () = r"'.'";

    pub items: Vec<Item<'input>> { lists:item* => lists.into_iter().flatten().collect() }
    item: Vec<Item<'input>> {
        "Located { span" span:SPAN "node" kind:WORD inner:items "}" => vec![Item::Node(span, kind, inner)],
        "{" items "}",
        word:WORD => vec![Item::Word(word)],
        text:TEXT => vec![Item::Text(&text[1..text.len() - 1])],
        (_:SPAN | CHARACTER) => Vec::new(),
    }
}

enum Item<'a> {
    Node(Range<usize>, &'a str, Vec<Item<'a>>),
    Word(&'a str),
    Text(&'a str),
}

fn text_leaf(printed: &str) -> String {
    let mut text = String::new();
    let mut characters = printed.chars();
    while let Some(character) = characters.next() {
        text.push(match (character == '\\').then(|| characters.next().unwrap()) {
            None => character,
            Some('0') => '\0',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('u') => {
                let code: String = characters.by_ref().skip(1).take_while(|&c| c != '}').collect();
                char::from_u32(u32::from_str_radix(&code, 16).unwrap()).unwrap()
            }
            Some(itself) => itself,
        });
    }
    text.bytes().fold("'".into(), |hex, byte| hex + &format!("{byte:02x}"))
}

fn leaves(kind: &str, items: &[Item]) -> Vec<String> {
    let leaf = |item: &Item| match *item {
        Item::Text(text) => Some(text_leaf(text)),
        Item::Word(word) if OPERATORS.split(' ').any(|op| op == word) => Some(word.into()),
        _ => None,
    };
    let word =
        |item: &Item| if let Item::Word(word) = item { word.to_lowercase() } else { panic!() };
    match items {
        _ if !matches!(kind, "Constant" | "MatchSingleton") => {
            items.iter().filter_map(leaf).collect()
        }
        [Item::Word("Str"), Item::Text(text)] => vec![text_leaf(text)],
        [Item::Word("BigInt"), _] => vec!["big".into()],
        [Item::Word("Float" | "Imaginary"), Item::Word(number)] => {
            vec![format!("{:016x}", number.parse::<f64>().unwrap().to_bits())]
        }
        [Item::Word("None")] => vec!["none".into()],
        _ => items[1..].iter().map(word).collect(),
    }
}

fn flatten(items: &[Item], depth: usize, nodes: &mut Vec<Node>) {
    for item in items {
        if let Item::Node(span, kind, inner) = item {
            let leaves = leaves(kind, inner);
            nodes.push(Node { depth, kind: kind.to_string(), span: span.clone(), leaves });
            flatten(inner, depth + 1, nodes);
        }
    }
}

pub fn ours(module: &Block, source: &str) -> Vec<Node> {
    let mut nodes = Vec::new();
    flatten(&Printed.parse_items(&format!("{module:?}")).unwrap(), 0, &mut nodes);
    comparable(nodes, source)
}

pub fn cpythons(outline: &str, source: &str) -> Vec<Node> {
    let node = |line: &str| {
        let words: Vec<_> = line.split(' ').collect();
        let number = |index: usize| words[index].parse().unwrap();
        let leaves = words[4..].iter().map(ToString::to_string).collect();
        Node { depth: number(0), kind: words[1].into(), span: number(2)..number(3), leaves }
    };
    comparable(outline.lines().map(node).collect(), source)
}

/// Erases what the two are known to differ in, and sorts the nodes, which come in preorder.
fn comparable(mut nodes: Vec<Node>, source: &str) -> Vec<Node> {
    // The outermost f-string around the node: its depth, and whether it has a line break inside quotes.
    let mut f_string: Option<(usize, bool)> = None;
    for node in &mut nodes {
        let text = source.get(node.span.clone()).unwrap_or_default();
        f_string = f_string.filter(|&(depth, _)| depth < node.depth);
        // CPython 3.11 parses a copy of each field, in parentheses, and then guesses where it was.
        let is_misplaced = f_string
            .is_some_and(|(_, is_long)| is_long || matches!(&*node.kind, "Tuple" | "GeneratorExp"));
        // CPython merges the text of an f-string, and has Unicode's tables.
        let needs_tables = match &*node.kind {
            "Constant" => text.contains(r"\N{"),
            _ => !text.lines().next().unwrap_or_default().is_ascii(),
        };
        if node.kind == "JoinedStr" {
            let is_long = ["'''", r#"""""#, "\\\n"].iter().any(|mark| text.contains(mark));
            f_string = f_string.or(Some((node.depth, is_long)));
        }
        if is_misplaced {
            node.span = 0..0;
        }
        if is_misplaced || needs_tables || node.kind == "JoinedStr" {
            node.leaves.clear();
        }
        if node.kind != "Constant" {
            node.leaves.sort();
        }
    }
    nodes.sort_by_cached_key(|node| (node.span.start, node.depth, node.kind.clone()));
    nodes
}
