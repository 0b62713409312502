//! From Lex's rules to `token` and `skip` lines that pick the same matches.
//!
//! | In Lex | Here | So |
//! |---|---|---|
//! | The earlier rule wins a tie | A literal wins it | A text that an earlier rule can match is written as a pattern. |
//! | A rule may never win | That is an error | Such a rule is left out of that mode. |
//! | Trailing context counts towards the longest match | Lookahead does not | The line moves up to win its ties. Where that is not enough, the context is matched too, and a scan function gives it back. |
//! | `return yytext[0]` gives many tokens | A line gives one | There is a line for each character that the grammar has. |
//! | Text that no rule matches is skipped | It is an error | There is a last `skip`. |

use std::collections::HashMap;
use std::ops::Range;

use super::action::{Closer, Effects, ModeChange, Reader, Returned};
use super::automaton::{Automaton, Search};
use super::file::{LexFile, MAX_RULES, Rule};
use super::notation;
use super::regex::{Pattern, Regex};
use super::vocabulary::Vocabulary;
use crate::import::problem::{Problem, Span};
use crate::import::yacc::SymbolId;

/// The longest context that is written as lookahead. It is well within the lexer's own limit.
const MAX_LOOKAHEAD: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Token(SymbolId),
    Skip,
    /// A token that the grammar lacks, and so a syntax error.
    Other,
}

/// The part of a match that is the token, in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cut {
    Keep(usize),
    GiveBack(usize),
}

#[derive(Clone)]
pub(super) struct Line {
    /// Its context, if it still has one, is lookahead.
    pub(super) pattern: Pattern,
    /// Indices of start conditions, in ascending order. With none, it is left out.
    pub(super) modes: Vec<usize>,
    pub(super) outcome: Outcome,
    pub(super) change: Option<ModeChange>,
    pub(super) cut: Option<Cut>,
    /// Its text, if it can be written as a literal.
    pub(super) literal: Option<String>,
    /// The index of its rule. `None` for the default rule.
    pub(super) rule: Option<usize>,
    /// The tokens that C may choose in place of the outcome.
    pub(super) other_tokens: Vec<SymbolId>,
    /// Whether it comes first, to win the ties that its context won for it in Lex.
    pub(super) is_moved_up: bool,
    /// Whether it is only there to keep later lines from matching.
    is_filler: bool,
}

impl Line {
    fn new(pattern: Pattern, modes: Vec<usize>, outcome: Outcome) -> Self {
        Self {
            pattern,
            modes,
            outcome,
            change: None,
            cut: None,
            literal: None,
            rule: None,
            other_tokens: Vec::new(),
            is_moved_up: false,
            is_filler: false,
        }
    }

    fn shares_mode_with(&self, other: &Self) -> bool {
        self.modes.iter().any(|mode| other.modes.binary_search(mode).is_ok())
    }
}

/// The lines, and the warnings about the file.
pub(super) fn lines(
    file: &LexFile<'_>,
    vocabulary: &Vocabulary<'_>,
) -> Result<(Vec<Line>, Vec<Problem>), Problem> {
    let mut builder = Builder {
        file,
        vocabulary,
        lines: Vec::new(),
        search: Search::new(),
        warnings: file.warnings.clone(),
    };
    let reader = Reader::new(file);
    for (index, rule) in file.rules.iter().enumerate() {
        let effects =
            reader.effects(&file.text[rule.action.clone()], &|word| vocabulary.token(word));
        builder.rule(index, rule, &effects);
        if builder.lines.len() > MAX_RULES {
            let message = format!(
                "more than {MAX_RULES} rules, with one for each character that `yytext[0]` gives"
            );
            return Err(Problem::new(rule.span.clone(), message));
        }
    }
    if !file.has_no_default_rule {
        let any = Pattern { is_anchored: false, head: Regex::any_byte(), context: None };
        builder.lines.push(Line::new(any, (0..file.conditions.len()).collect(), Outcome::Skip));
    }
    builder.drop_losers();
    if builder.hand_over() {
        builder.drop_losers();
    }
    builder.settle();
    builder.lines.sort_by_key(|line| !line.is_moved_up);
    builder.warnings.sort_by_key(|warning| warning.span.start);
    builder.warnings.dedup();
    Ok((builder.lines, builder.warnings))
}

struct Builder<'a> {
    file: &'a LexFile<'a>,
    vocabulary: &'a Vocabulary<'a>,
    lines: Vec<Line>,
    search: Search,
    warnings: Vec<Problem>,
}

impl Builder<'_> {
    fn warn(&mut self, span: &Span, message: impl Into<String>) {
        self.warnings.push(Problem::new(span.clone(), message));
    }

    fn warn_of_line(&mut self, index: usize, message: &str) {
        if let Some(rule) = self.lines[index].rule {
            self.warn(&self.file.rules[rule].span, message);
        }
    }

    fn rule(&mut self, index: usize, rule: &Rule, effects: &Effects<SymbolId>) {
        let Some(pattern) = &rule.pattern else {
            let message = "a rule for the end of the input is left out; the grammar can use `@end`";
            return self.warn(&rule.span, message);
        };
        let Some(mut head) = pattern.head.never_empty() else {
            return self.warn(&rule.span, "this rule is left out: a token cannot be empty");
        };
        if pattern.context.is_some() && pattern.head.min_length() == 0 {
            self.warn(&rule.span, "this rule no longer matches where its token would be empty");
        }
        let closer = effects
            .reads_to
            .filter(|_| effects.returns.is_empty() && self.opens_comment(rule, pattern));
        if let Some(closer) = closer {
            let (rest, end) = match closer {
                Closer::StarSlash => (r"[^*]*\*+([^*/][^*]*\*+)*\/", "`*/`"),
                Closer::LineFeed => (r".*\n?", "the end of the line"),
            };
            let (rest, _) = notation::pattern(rest, 0, &HashMap::new()).expect("a valid pattern");
            head = Regex::Sequence(vec![head, rest.head]);
            let message = format!(
                "this rule's action reads on with `input()`, and is taken to skip to {end}"
            );
            self.warn(&rule.span, message);
        }
        for what in effects.lost.iter().filter(|_| closer.is_none()) {
            self.warn(&rule.span, format!("this rule's action is not all carried over: {what}"));
        }
        let mut pattern = Pattern { head, ..pattern.clone() };
        let can_cut = effects.keeps.is_some() || cut_of(&pattern).is_some();
        if pattern.context.take_if(|context| !can_cut && !suits_lookahead(context)).is_some() {
            let message = "the trailing context is left out: it has no bound or may be empty, and the \
                           token has no fixed length; a guard can test `at.after()`";
            self.warn(&rule.span, message);
        }
        let mut line = Line::new(pattern, rule.conditions.clone(), Outcome::Skip);
        line.rule = Some(index);
        line.change = effects.change;
        line.cut = effects.keeps.map(Cut::Keep);
        let Some((last, earlier)) = effects.returns.split_last() else {
            return self.lines.push(line);
        };
        let tokens = earlier.iter().filter(|it| *it != last);
        line.other_tokens.extend(
            tokens.filter_map(|it| if let Returned::Token(id) = it { Some(*id) } else { None }),
        );
        if effects.may_skip || earlier.iter().any(|it| it != last) {
            let message = "C decides what this rule gives. The module always gives the last token in the \
                           action; a token's guard can choose another";
            self.warn(&rule.span, message);
        }
        match last {
            Returned::Token(token) => {
                self.lines.push(Line { outcome: Outcome::Token(*token), ..line })
            }
            Returned::FirstByte => self.first_bytes(line, &rule.span),
            Returned::Unknown => {
                let message = "this returns no token of the grammar, so its text is a syntax error";
                self.warn(&rule.span, message);
                self.lines.push(Line { outcome: Outcome::Other, ..line });
            }
        }
    }

    /// Whether a longer pattern could take nothing from other rules, since none starts like this.
    fn opens_comment(&mut self, rule: &Rule, pattern: &Pattern) -> bool {
        let more = Regex::Repeat { inner: Regex::any_byte().into(), min: 1, max: None };
        let longer = Automaton::new(
            &Regex::Sequence(vec![pattern.head.clone(), more]),
            self.file.ignores_case,
        );
        let rivals = self
            .file
            .rules
            .iter()
            .filter(|it| it.conditions.iter().any(|it| rule.conditions.contains(it)));
        let rivals: Vec<_> =
            rivals.flat_map(|it| &it.pattern).map(|it| self.automaton(&it.whole())).collect();
        pattern.context.is_none()
            && !self.search.overlaps(&longer, &rivals.iter().collect::<Vec<_>>())
    }

    /// For `return yytext[0]`.
    fn first_bytes(&mut self, line: Line, span: &Span) {
        let bytes: Vec<_> = self.automaton(&line.pattern.head).first_bytes().bytes().collect();
        let outcome = |byte| self.vocabulary.character(byte).map_or(Outcome::Other, Outcome::Token);
        if let [only] = bytes[..] {
            return self.lines.push(Line { outcome: outcome(only), ..line });
        }
        if line.pattern.head.fixed_length() != Some(1) {
            let message = "this gives its first character as the token, so it needs a rule for each; \
                           as it is, its text is a syntax error";
            self.lines.push(Line { outcome: Outcome::Other, ..line });
            return self.warn(span, message);
        }
        for byte in bytes.into_iter().filter(|&byte| outcome(byte) != Outcome::Other) {
            let pattern = Pattern { head: Regex::Byte(byte), ..line.pattern.clone() };
            self.lines.push(Line { pattern, outcome: outcome(byte), ..line.clone() });
        }
        self.lines.push(Line { outcome: Outcome::Other, is_filler: true, ..line });
    }

    fn automaton(&self, regex: &Regex) -> Automaton {
        Automaton::new(regex, self.file.ignores_case)
    }

    fn automata(&self) -> Vec<Automaton> {
        self.lines.iter().map(|line| self.automaton(&line.pattern.whole())).collect()
    }

    /// Takes each line out of the modes where earlier ones match all that it does.
    fn drop_losers(&mut self) {
        let automata = self.automata();
        for index in 0..self.lines.len() {
            let (earlier, rest) = self.lines.split_at_mut(index);
            let line = &mut rest[0];
            line.modes.retain(|mode| {
                if self.search.is_spent() {
                    return true;
                }
                let is_rival = |it: &Line| {
                    it.modes.binary_search(mode).is_ok()
                        && (line.pattern.is_anchored || !it.pattern.is_anchored)
                };
                let rivals = (0..index).filter(|&other| is_rival(&earlier[other]));
                let rivals: Vec<_> = rivals.map(|other| &automata[other]).collect();
                self.search.exceeds(&automata[index], &rivals)
            });
        }
    }

    /// A line that gives back all its text, and switches, leaves that text to the other mode's
    /// lines. Those take its place. Says whether there was one.
    fn hand_over(&mut self) -> bool {
        let mut has_changed = false;
        for index in (0..self.lines.len()).rev() {
            let line = &mut self.lines[index];
            if line.cut != Some(Cut::Keep(0)) || line.modes.is_empty() {
                continue;
            }
            line.cut = None;
            let (Some(ModeChange::Switch(target)), Outcome::Skip) = (line.change, line.outcome)
            else {
                self.warn_of_line(
                    index,
                    "this rule gives its text back, which no token can do here",
                );
                continue;
            };
            let modes = std::mem::take(&mut line.modes);
            line.is_filler = true;
            has_changed = true;
            for heir in self.lines.iter_mut().filter(|it| it.modes.contains(&target)) {
                // Within `target`, switching to it changes nothing.
                if heir.modes.iter().all(|it| *it == target || modes.contains(it)) {
                    heir.change.get_or_insert(ModeChange::Switch(target));
                }
                heir.modes.extend(&modes);
                heir.modes.sort_unstable();
                heir.modes.dedup();
            }
            let name = self.file.conditions[target].name;
            let message = format!(
                "this rule gives its text back, which no token can do here\n\
                 In its place, the rules of `{name}` compete with the others of its start condition."
            );
            self.warn_of_line(index, &message);
        }
        has_changed
    }

    /// Chooses how each line is written.
    fn settle(&mut self) {
        let automata = self.automata();
        let heads: Vec<_> =
            self.lines.iter().map(|line| self.automaton(&line.pattern.head)).collect();
        for index in 0..self.lines.len() {
            let line = &self.lines[index];
            let shares_mode = |&other: &usize| self.lines[other].shares_mode_with(line);
            let rivals = |range: Range<usize>| -> Vec<_> {
                let with_context =
                    range.clone().filter(|&it| self.lines[it].pattern.context.is_some());
                let wholes = range.filter(shares_mode).map(|other| &automata[other]);
                wholes.chain(with_context.filter(shares_mode).map(|other| &heads[other])).collect()
            };
            let earlier = rivals(0..index);
            let later = rivals(index + 1..self.lines.len());
            let has_context = |other: &usize| self.lines[*other].pattern.context.is_some();
            let looking_ahead =
                (index + 1..self.lines.len()).filter(has_context).filter(shares_mode);
            let looking_ahead: Vec<_> = looking_ahead.map(|other| &heads[other]).collect();
            let is_rule_left =
                |it: &Line| it.rule == line.rule && (!it.modes.is_empty() || it.is_filler);
            if line.modes.is_empty() {
                if !self.lines.iter().any(is_rule_left) {
                    self.warn_of_line(
                        index,
                        "this rule is left out: earlier rules take all that it matches",
                    );
                }
            } else if line.is_filler {
                self.settle_filler(index, &automata);
            } else if let Some(context) = &line.pattern.context {
                let reach =
                    Automaton::reaching_into(&line.pattern.head, context, self.file.ignores_case);
                let is_tied = self.search.overlaps(&heads[index], &earlier);
                let is_contested = self.search.overlaps(&reach, &[earlier, later].concat());
                self.settle_context(index, is_contested);
                self.lines[index].is_moved_up =
                    is_tied && self.lines[index].pattern.context.is_some();
            } else if let Some(text) =
                line.pattern.head.literal().and_then(|it| String::from_utf8(it).ok())
                && !line.pattern.is_anchored
                && !self.search.overlaps(&automata[index], &[earlier, looking_ahead].concat())
                && self.lines.iter().all(|other| other.literal.as_ref() != Some(&text))
            {
                self.lines[index].literal = Some(text);
            }
        }
    }

    /// Text that nothing matches is an error already, so a filler stays only if a later line that
    /// is still in its mode could take its text.
    fn settle_filler(&mut self, index: usize, automata: &[Automaton]) {
        let line = &self.lines[index];
        let later = index + 1..self.lines.len();
        let is_rival = |&other: &usize| self.lines[other].shares_mode_with(line);
        let rivals: Vec<_> = later.filter(is_rival).map(|other| &automata[other]).collect();
        if !self.search.overlaps(&automata[index], &rivals) {
            self.lines[index].modes.clear();
        }
    }

    fn settle_context(&mut self, index: usize, is_contested: bool) {
        let line = &mut self.lines[index];
        if !is_contested && line.pattern.context.as_ref().is_some_and(suits_lookahead) {
            return;
        }
        line.cut = line.cut.or(cut_of(&line.pattern));
        if line.cut.is_some() {
            line.pattern = Pattern { head: line.pattern.whole(), context: None, ..line.pattern };
        } else {
            let message = "the trailing context no longer counts towards the longest match, so \
                           another rule may win";
            self.warn_of_line(index, message);
        }
    }
}

fn suits_lookahead(context: &Regex) -> bool {
    context.min_length() > 0 && context.max_length().is_some_and(|most| most <= MAX_LOOKAHEAD)
}

/// How to tell the token from its context once both are matched.
fn cut_of(pattern: &Pattern) -> Option<Cut> {
    let by_context = pattern.context.as_ref()?.fixed_length().map(Cut::GiveBack);
    by_context.or(pattern.head.fixed_length().map(Cut::Keep))
}
