//! Grammars whose conflicts are all left to guards, against a plain model of when those are asked.

use crate::parsing::with_spans;
use crate::readings::SMALL;
use crate::subject::{Question, Subject, live_trees, load, runs_code, take_questions, tokens};
use grammar_core::{Algorithm, Grammar, Move, ProductionId, StateId, Table, TokenId};
use grammar_runtime::ErrorKind;
use grammar_testkit::{Decider, Rng, Shape, cases, random_forking_grammar, random_input, to_yacc};
use std::ops::Range;

/// Under hidden left recursion, the search for a way to take a token has no end.
const MAX_MOVES: usize = 2_000;

#[derive(Debug, PartialEq)]
enum Verdict {
    Accepted(Vec<(ProductionId, Range<usize>)>),
    Rejected { at: usize, expected: Vec<TokenId> },
    Refused(Range<usize>),
}

struct Model<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    questions: Vec<Question>,
}

impl Model<'_> {
    fn reduced(&self, states: &[StateId], id: ProductionId) -> Vec<StateId> {
        let production = &self.grammar.productions[id];
        let kept = &states[..states.len() - production.symbols.len()];
        let gotos = &self.table.rows[kept[kept.len() - 1]].gotos;
        [kept, &[gotos.iter().find(|goto| goto.0 == production.rule).unwrap().1]].concat()
    }

    /// The moves after which `token` can be taken, if later guards go either way.
    fn viable_moves(&self, states: &[StateId], token: TokenId) -> Option<Vec<Move>> {
        let moves_on = |states: &[StateId]| self.table.moves_on(states[states.len() - 1], token);
        let mut viable = Vec::new();
        for first in moves_on(states) {
            let mut pending = std::collections::VecDeque::from([(states.to_vec(), first)]);
            let mut moves = 0..MAX_MOVES;
            while let Some((states, next)) = pending.pop_front() {
                moves.next()?;
                match next {
                    Move::Reduce(id) => {
                        let states = self.reduced(&states, id);
                        pending
                            .extend(moves_on(&states).into_iter().map(|it| (states.clone(), it)));
                    }
                    Move::Error => {}
                    _ => {
                        viable.push(first);
                        break;
                    }
                }
            }
        }
        Some(viable)
    }

    fn parse(&mut self, input: &[TokenId]) -> Option<Verdict> {
        let mut states = vec![StateId(0)];
        // Where each symbol on the stack starts.
        let mut starts: Vec<usize> = Vec::new();
        let mut reductions = Vec::new();
        let mut at = 0;
        for _ in 0..MAX_MOVES {
            let moves =
                self.viable_moves(&states, input.get(at).copied().unwrap_or(TokenId::END))?;
            let span = |id: ProductionId| {
                let first = starts.len() - self.grammar.productions[id].symbols.len();
                starts.get(first).copied().unwrap_or(at)..at
            };
            let holds = |chosen: &Move| match *chosen {
                Move::Reduce(production) if self.grammar.productions[production].guarded => {
                    let actions = reductions.iter().filter(|&&id| runs_code(self.grammar, id));
                    let question = Question {
                        production,
                        span: span(production),
                        earlier_actions: actions.count(),
                    };
                    self.questions.push(question.clone());
                    question.answer()
                }
                _ => true,
            };
            match (moves.iter().copied().find(holds), moves.first()) {
                (Some(Move::Shift(state)), _) => {
                    states.push(state);
                    starts.push(at);
                    at += 1;
                }
                (Some(Move::Reduce(id)), _) => {
                    let start = span(id).start;
                    states = self.reduced(&states, id);
                    starts.truncate(states.len() - 2);
                    starts.push(start);
                    reductions.push(id);
                }
                (Some(_), _) => {
                    return Some(Verdict::Accepted(with_spans(self.grammar, &reductions)));
                }
                (None, Some(&Move::Reduce(id))) => return Some(Verdict::Refused(span(id))),
                (None, _) => {
                    let mut expected = Vec::new();
                    for token in self.grammar.tokens.ids() {
                        if !self.viable_moves(&states, token)?.is_empty() {
                            expected.push(token);
                        }
                    }
                    return Some(Verdict::Rejected { at, expected });
                }
            }
        }
        None
    }
}

#[test]
fn guards_are_asked_in_order_and_only_if_the_token_can_follow() {
    let mut counts = [0; 3];
    for seed in cases(300) {
        let rng = &mut Rng::new(seed);
        let algorithm = rng.pick(&Algorithm::ALL);
        let shape = Shape { precedence: rng.percent(30), ..SMALL };
        let (grammar, table) = &random_forking_grammar(rng, shape, algorithm, Decider::Guards);
        load(grammar, table, rng.percent(50), |_| false);
        for _ in 0..6 {
            let input = &random_input(rng, grammar, grammar.entries[0].rule);
            let case = || format!("seed {seed}, {algorithm:?}, {input:?}\n{}", to_yacc(grammar));
            let mut model = Model { grammar, table, questions: Vec::new() };
            let Some(verdict) = model.parse(input) else { continue };
            let mut questions = Vec::new();
            for (way, outcome) in Subject(grammar).parse(0, input).into_iter().enumerate() {
                let found = match outcome {
                    Ok(tree) => Verdict::Accepted(tree.reductions.clone()),
                    Err(error) if matches!(error.kind(), ErrorKind::Refused { .. }) => {
                        assert_eq!(error.expected().len(), 0);
                        Verdict::Refused(error.span())
                    }
                    Err(error) => Verdict::Rejected {
                        at: error.span().start,
                        expected: tokens(grammar, error.expected()),
                    },
                };
                assert_eq!(found, verdict, "way {way}, {}", case());
                questions.extend_from_slice(&model.questions);
            }
            assert_eq!(take_questions(), questions, "{}", case());
            assert_eq!(live_trees(), 0, "{}", case());
            counts[match verdict {
                Verdict::Accepted(_) => 0,
                Verdict::Rejected { .. } => 1,
                Verdict::Refused(_) => 2,
            }] += 1;
        }
    }
    println!("accepted, rejected and refused: {counts:?}");
    assert!(counts.iter().all(|&count| count > 100));
}
