//! Railroad diagrams of the rules as written.

use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

use crate::subject::{Subject, Term, WrittenId};
use crate::terminal::text::printable;

/// An alternative wider than this many pixels goes on in another row.
const MAX_WIDTH: i64 = 900;

/// The diagram as an `<svg>` element, whose rules link to `#rule-N`.
pub(super) fn diagram(subject: &Subject, rule: WrittenId) -> String {
    let alternatives = subject.ebnf.rules[rule].alternatives.iter();
    let choice = Choice::new(alternatives.map(|term| node(subject, term)).collect());
    let parts: Vec<Box<dyn Node>> =
        vec![Box::new(SimpleStart), Box::new(choice), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(parts));
    let width = diagram.width().to_string();
    diagram.attr("width".to_owned()).or_insert(width);
    diagram.to_string()
}

fn node(subject: &Subject, term: &Term) -> Box<dyn Node> {
    let nodes = |terms: &[Term]| terms.iter().map(|it| node(subject, it)).collect::<Vec<_>>();
    match term {
        Term::Token(token) => {
            Box::new(Terminal::new(printable(&subject.grammar.tokens[*token].name)))
        }
        Term::Rule(rule) => {
            let name = NonTerminal::new(printable(&subject.ebnf.rules[*rule].name));
            Box::new(Link::new(name, format!("#rule-{}", rule.0)))
        }
        Term::Sequence(parts) if parts.is_empty() => Box::new(Empty),
        Term::Sequence(parts) => in_rows(nodes(parts)),
        Term::Choice(choices) => Box::new(Choice::new(nodes(choices))),
        Term::Optional(inner) => Box::new(Optional::new(node(subject, inner))),
        Term::Repeat { item, separator, trailing } => {
            let back = || separator.as_ref().map_or(Box::new(Empty) as _, |it| node(subject, it));
            let repeat = Box::new(Repeat::new(node(subject, item), back()));
            if *trailing { in_rows(vec![repeat, Box::new(Optional::new(back()))]) } else { repeat }
        }
    }
}

fn in_rows(parts: Vec<Box<dyn Node>>) -> Box<dyn Node> {
    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut width = 0;
    for part in parts {
        if width > 0 && width + part.width() > MAX_WIDTH {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            width = 0;
        }
        width += part.width();
        row.push(part);
    }
    if rows.is_empty() {
        return Box::new(Sequence::new(row));
    }
    rows.push(Sequence::new(row));
    Box::new(Stack::new(rows))
}
