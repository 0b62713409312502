//! Gives each comment to the item that it is about, so that it moves and is copied with that.

use std::collections::BTreeMap;

use super::rust;
use super::tree::{Commented, Rule, Tree};
use crate::import::comment::Comments;
use crate::import::problem::Span;

pub(super) fn attach(text: &str, tree: &mut Tree<'_>) {
    let found = rust::lexemes(text).filter(|lexeme| lexeme.kind == rust::Kind::Comment);
    let mut comments = Comments::new(text, &found.map(|it| it.span).collect::<Vec<_>>());
    // Code is copied whole, with its comments.
    let alternatives = tree.rules.iter().flat_map(|rule| &rule.alternatives);
    let actions = alternatives.filter_map(|it| Some(&it.action.as_ref()?.span));
    for code in actions.chain(tree.preamble.iter().map(|line| &line.span)) {
        comments.starting_in(code.clone());
    }

    // Each item takes the comments back to the end of the item before it.
    let mut ends = BTreeMap::from([(0, 0)]);
    let spans = (tree.preamble.iter().map(|it| &it.span).chain([&tree.header.span]))
        .chain(tree.conversions.iter().map(|it| &it.span))
        .chain(tree.matches.iter().map(|it| &it.span))
        .chain(tree.rules.iter().map(|it| &it.span));
    ends.extend(spans.map(|span| (span.start + 1, span.end)));
    let previous_end = |span: &Span| ends.range(..=span.start).next_back().map_or(0, |it| *it.1);

    let mut attacher = Attacher { comments, previous_end: &previous_end };
    attacher.lines(&mut tree.preamble, Attacher::beside);
    attacher.beside(&mut tree.header);
    attacher.lines(&mut tree.conversions, Attacher::beside);
    attacher.lines(&mut tree.matches, Attacher::beside);
    tree.rules.iter_mut().for_each(|rule| attacher.rule(rule));
    attacher.lines(&mut tree.preamble, Attacher::above);
    attacher.above(&mut tree.header);
    attacher.lines(&mut tree.conversions, Attacher::above);
    attacher.lines(&mut tree.matches, Attacher::above);
    attacher.lines(&mut tree.rules, Attacher::above);
    tree.last_comments = attacher.comments.spaced(0..text.len());
}

struct Attacher<'a> {
    comments: Comments<'a>,
    previous_end: &'a dyn Fn(&Span) -> usize,
}

impl Attacher<'_> {
    fn lines<T>(&mut self, items: &mut [Commented<T>], attach: fn(&mut Self, &mut Commented<T>)) {
        items.iter_mut().for_each(|item| attach(self, item));
    }

    fn beside<T>(&mut self, item: &mut Commented<T>) {
        item.beside = self.comments.beside(item.span.end);
    }

    /// With those inside it.
    fn above<T>(&mut self, item: &mut Commented<T>) {
        item.above = self.comments.spaced((self.previous_end)(&item.span)..item.span.end);
    }

    fn rule(&mut self, rule: &mut Commented<Rule<'_>>) {
        let span = rule.span.clone();
        for alternative in &mut rule.alternatives {
            alternative.above = self.comments.spaced(span.start..alternative.span.end);
            self.beside(alternative);
        }
        rule.last_comments = self.comments.spaced(span);
        self.beside(rule);
    }
}
