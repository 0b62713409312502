//! The sections about rules: their sets, and what a predictive parser would make of them.

use grammar_core::{RuleId, TokenSet};

use super::builder::{Builder, MAX_GRID_COLUMNS, MAX_GRID_ROWS, number};
use super::document::{Anchor, Block, Card, Line, Section, Style};
use crate::subject::production_text;
use crate::terminal::text::count;

impl Builder<'_> {
    pub(super) fn rules(&mut self) -> Section {
        let sets = &self.top_down.sets;
        let mut cards = Vec::new();
        for (id, written) in self.subject.ebnf.rules.with_ids() {
            let rule = id.top_down();
            let nullable = if sets.nullable(rule) { "yes" } else { "no" };
            let facts = vec![
                vec![Line::quiet("nullable"), nullable.into()],
                vec![Line::quiet("FIRST"), self.tokens(sets.first(rule))],
                vec![Line::quiet("FOLLOW"), self.tokens(sets.follow(rule))],
            ];
            let blocks = vec![Block::Diagram(id), Block::Rows(facts)];
            cards.push(Card::new(Anchor::Rule(id), &written.name, blocks));
        }
        Section::new(
            "Rules",
            vec![Block::Words("In sets and tables, $ is the end of the input.".into())],
            cards,
        )
    }

    pub(super) fn ll1(&mut self) -> Section {
        let top_down = self.top_down;
        let cards: Vec<_> = top_down.rules().map(|rule| self.predictions(rule)).collect();
        let clashing = top_down.rules().filter(|&rule| !top_down.clashes(rule).is_empty()).count();
        let mut verdict = match clashing {
            0 => "The grammar is LL(1).".to_owned(),
            _ => format!(
                "The grammar is not LL(1): there are conflicts in {}.",
                count(clashing, "rule")
            ),
        };
        if top_down.rules().any(|rule| top_down.is_helper(rule)) {
            verdict +=
                " Each option, choice and loop has a rule here, named after the rule it is in.";
        }
        let intro = [Block::Words(verdict.into())].into_iter().chain(self.ll1_table()).collect();
        Section::new("LL(1)", intro, cards)
    }

    fn predictions(&mut self, rule: RuleId) -> Card {
        let top_down = self.top_down;
        let grammar = &top_down.grammar;
        let mut rows = Vec::new();
        for &id in &grammar.rules[rule].productions {
            let predict = Line::quiet("predict ") + self.tokens(&top_down.predict[id]);
            rows.push(vec![Line::quiet(number(id)), self.production(grammar, id), predict]);
        }
        let mut blocks = vec![Block::Rows(rows)];
        let clashes = top_down.clashes(rule);
        if let Some(chain) = clashes.first().and_then(|_| top_down.left_recursion(rule)) {
            let texts: Vec<_> = chain.iter().map(|&id| production_text(grammar, id)).collect();
            let label = Line::styled("left recursion: ", Style::Alert);
            blocks.push(Block::Words(label + texts.join(", then ")));
        }
        for clash in clashes {
            let numbers: Vec<_> = clash.productions.into_iter().map(number).collect();
            let between = format!(" between {} on ", numbers.join(", "));
            let line =
                Line::styled("conflict", Style::Alert) + between + self.tokens(&clash.tokens);
            blocks.push(Block::Words(line));
        }
        Card::new(Anchor::Predict(rule), &grammar.rules[rule].name, blocks)
    }

    fn ll1_table(&self) -> Option<Block> {
        let top_down = self.top_down;
        let mut tokens = TokenSet::new();
        for rule in top_down.rules() {
            for &production in &top_down.grammar.rules[rule].productions {
                tokens.union_with(&top_down.predict[production]);
            }
        }
        if top_down.rules().count() > MAX_GRID_ROWS || tokens.len() > MAX_GRID_COLUMNS {
            return None;
        }
        let heading = [Line::default()].into_iter().chain(tokens.iter().map(|it| self.token(it)));
        let rows = top_down.rules().map(|rule| {
            let cells = tokens.iter().map(|token| {
                let numbers: Vec<_> =
                    top_down.choices(rule, token).into_iter().map(number).collect();
                let style = if numbers.len() > 1 { Style::Alert } else { Style::Plain };
                Line::styled(numbers.join("/"), style)
            });
            let link = Style::Link(Anchor::Predict(rule));
            let name = Line::styled(&top_down.grammar.rules[rule].name, link);
            [name].into_iter().chain(cells).collect()
        });
        Some(Block::Grid([heading.collect()].into_iter().chain(rows).collect()))
    }
}
