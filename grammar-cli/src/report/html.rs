//! The report as one page that needs nothing else. Only its search needs the script.

use std::fmt;
use std::io::{self, Write};

use super::document::{Anchor, Block, Document, Line, Style};
use super::railroad;
use crate::subject::Subject;
use crate::terminal::text::printable;
use crate::terminal::tree::Tree;

/// Text that stays text between tags. Nothing of the user's is ever put in an attribute.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        printable(self.0).chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            _ => fmt::Write::write_char(f, c),
        })
    }
}

impl fmt::Display for Anchor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Conflict(number) => write!(f, "conflict-{number}"),
            Self::Fork(number) => write!(f, "choice-{number}"),
            Self::Rule(rule) => write!(f, "rule-{}", rule.0),
            Self::Predict(rule) => write!(f, "predict-{}", rule.0),
            Self::Precedence(production) => write!(f, "precedence-{}", production.0),
            Self::State(state) => write!(f, "state-{}", state.0),
            Self::Set(number) => write!(f, "set-{number}"),
        }
    }
}

struct Markup<'a>(&'a Line);

impl fmt::Display for Markup<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // One-letter tags, because a large report has hundreds of thousands of them.
        self.0.0.iter().try_for_each(|(text, style)| match (Escaped(text), style) {
            (text, Style::Plain) => write!(f, "{text}"),
            (text, Style::Token) => write!(f, "<b>{text}</b>"),
            (text, Style::Quiet) => write!(f, "<i>{text}</i>"),
            (text, Style::Alert) => write!(f, "<em>{text}</em>"),
            (text, Style::Link(anchor)) => write!(f, "<a href=\"#{anchor}\">{text}</a>"),
        })
    }
}

pub(super) fn write(document: &Document, subject: &Subject, out: &mut dyn Write) -> io::Result<()> {
    let title = Escaped(&document.title);
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>{title}: grammar report</title>")?;
    writeln!(out, "<style>\n{}</style>\n</head>\n<body>", include_str!("page.css"))?;
    writeln!(out, "<nav>\n<strong>{title}</strong>")?;
    for (number, section) in document.sections.iter().enumerate() {
        writeln!(out, "<a href=\"#section-{number}\">{}</a>", section.title)?;
    }
    let hint = "Rule, token or state (press /)";
    writeln!(out, "<input type=\"search\" placeholder=\"{hint}\" aria-label=\"Search\">")?;
    writeln!(out, "<output></output>\n</nav>\n<main>\n<h1>{title}</h1>")?;
    writeln!(out, "<p>{}</p>", Escaped(&document.summary))?;
    for (number, section) in document.sections.iter().enumerate() {
        writeln!(out, "<section id=\"section-{number}\">\n<h2>{}</h2>\n<header>", section.title)?;
        section.intro.iter().try_for_each(|block| write_block(block, subject, out))?;
        writeln!(out, "</header>")?;
        for card in &section.cards {
            writeln!(out, "<article id=\"{}\"><h3>{}</h3>", card.anchor, Escaped(&card.title))?;
            card.blocks.iter().try_for_each(|block| write_block(block, subject, out))?;
            writeln!(out, "</article>")?;
        }
        writeln!(out, "</section>")?;
    }
    writeln!(out, "</main>\n<script>\n{}</script>\n</body>\n</html>", include_str!("page.js"))
}

fn write_block(block: &Block, subject: &Subject, out: &mut dyn Write) -> io::Result<()> {
    match block {
        Block::Words(line) => writeln!(out, "<p>{}</p>", Markup(line)),
        Block::Preformatted(text) => {
            write!(out, "<pre>")?;
            text.lines().try_for_each(|line| writeln!(out, "{}", Escaped(line)))?;
            writeln!(out, "</pre>")
        }
        Block::Rows(rows) => write_table("<table>", rows, out),
        Block::Grid(rows) => {
            write!(out, "<div class=\"wide\">")?;
            write_table("<table class=\"grid\">", rows, out)?;
            writeln!(out, "</div>")
        }
        Block::Trees(trees) => {
            write!(out, "<div class=\"wide trees\">")?;
            for (caption, tree) in trees {
                write!(out, "<figure><figcaption>{}</figcaption>", Markup(caption))?;
                write_tree(tree, out)?;
                writeln!(out, "</figure>")?;
            }
            writeln!(out, "</div>")
        }
        Block::Diagram(rule) => {
            writeln!(out, "<div class=\"wide\">{}</div>", railroad::diagram(subject, *rule))
        }
    }
}

fn write_table(tag: &str, rows: &[Vec<Line>], out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{tag}")?;
    for row in rows {
        write!(out, "<tr>")?;
        // The spaces keep words of neighbouring cells apart in the text that search reads.
        row.iter().try_for_each(|cell| write!(out, "<td>{} ", Markup(cell)))?;
        writeln!(out)?;
    }
    writeln!(out, "</table>")
}

/// Nested lists, which the style sheet draws from the top down.
fn write_tree(tree: &Tree, out: &mut dyn Write) -> io::Result<()> {
    let mut open = 0;
    for node in &tree.nodes {
        if node.depth < open {
            write!(out, "{}", "</ul>".repeat(open - node.depth - 1))?;
        } else {
            write!(out, "<ul>")?;
        }
        open = node.depth + 1;
        let tag = if node.label == "•" { "em" } else { "span" };
        write!(out, "<li><{tag}>{}</{tag}> ", Escaped(&node.label))?;
    }
    write!(out, "{}", "</ul>".repeat(open))
}
