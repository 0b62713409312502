//! The fewest edits after which the LR table accepts.
//!
//! Aho and Peterson ("A minimum distance error-correcting parser for context-free languages",
//! 1972) search the grammar. That would accept `1 < 2 < 3`, which `nonassoc` forbids, so this
//! searches the runs of the table instead, cheapest first, as Dijkstra's algorithm does.
//!
//! There are too many stacks to list. But what the parser does from when it pushes a state until it
//! pops it does not depend on what lies below. So that is worked out once, as three kinds of record:
//!
//! - A [`Frame`] is a state, pushed at some point of the input.
//! - A [`Push`] is a way for one frame to get another on top of it, by a shift or a goto.
//! - A [`Reduction`] is a way for a frame to be on top again when a reduction has popped some of its
//!   symbols. If more are left to pop, it is an *exit* of the frame.
//!
//! A push and an exit of the upper frame *join* to give a reduction of the lower frame, with one pop
//! less. A reduction with none left gives a push, by its goto. For `e → "(" e ")" | "x"` on `( x`:
//!
//! ```text
//! frame                  record                                  edits since the frame
//! A  start, at 0         push B, by keeping `(`                  0
//! B  "(" • e ")", at 1   push C, by keeping `x`                  0
//! C  "x" •, at 2         exit: e, 1 pop, before a new token      1
//! B                      joined: e, no pop; so push D            1
//! D  "(" e • ")", at 2   push E, by inserting `)`                0, as C has paid for it
//! E  "(" e ")" •, at 2   exit: e, 3 pops, before the end         0
//! D, B, A                joined: 2 pops, 1 pop, none; accept     0, 1, 1
//! ```
//!
//! A record's *level* is its edits plus the fewest that reach its frame. Levels are done in order, so
//! the first way to a record is the cheapest, and nothing dearer than the answer is ever built.

use grammar_core::{IdVec, RuleId, StateId, TokenId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lookahead::{Choice, Lookahead, LookaheadId, Lookaheads};
use crate::subject::{Made, Subject};

/// The most edits of a correction.
pub(crate) const MAX_EDITS: u32 = 1_000;
/// The most moves and joins, which bounds the time.
pub(crate) const MAX_STEPS: usize = 200_000_000;
/// The most frames, pushes and reductions, which bounds the memory.
pub(crate) const MAX_RECORDS: usize = 12_000_000;

/// A token of the corrected input. The input's tokens that no pick accounts for are deleted.
#[derive(Clone, Copy)]
pub(super) struct Pick {
    pub(super) token: TokenId,
    pub(super) origin: Origin,
    /// The token of the input that it is, replaces, or goes before.
    pub(super) position: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Kept,
    Replacement,
    Insertion,
}

/// Why the search found nothing.
pub(crate) enum Exhausted {
    /// No correction has [`MAX_EDITS`] edits or fewer.
    Edits,
    /// It passed [`MAX_STEPS`] or [`MAX_RECORDS`], having ruled out fewer edits than this.
    Work { at_least: u32 },
}

grammar_core::ids! {
    FrameId;
    PushId;
    ReductionId;
}

/// How far the input has been read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    position: u32,
    /// Chosen, and paid for, before the first move that depends on it. `None` just after a shift.
    lookahead: Option<LookaheadId>,
}

struct Frame {
    state: StateId,
    point: Point,
    /// The fewest edits from the start of the input to here.
    level: u32,
    /// The last push on that way. `None` for the start.
    entered_by: Option<PushId>,
    /// Cheapest first.
    exits: Vec<ReductionId>,
    /// The pushes of this frame that have been joined with all of `exits`.
    waiting: Vec<PushId>,
}

#[derive(Clone, Copy)]
struct Push {
    lower: FrameId,
    upper: FrameId,
    /// Since `lower` was pushed.
    edits: u32,
    cause: Cause,
    /// How many exits of `upper` it has been joined with.
    joined: u32,
}

#[derive(Clone, Copy)]
enum Cause {
    Shift(Pick),
    Goto(ReductionId),
}

/// A reduction in progress.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Popping {
    rule: RuleId,
    pops_left: u32,
    point: Point,
}

#[derive(Clone, Copy)]
struct Reduction {
    popping: Popping,
    /// Since its frame was pushed.
    edits: u32,
    /// `None` if it begins in its own frame.
    joins: Option<(PushId, ReductionId)>,
}

#[derive(Clone, Copy)]
enum Task {
    /// Makes a frame's moves on the input's token at this position, with those before it deleted.
    Keep(FrameId, u32),
    /// Makes a frame's moves on any new token.
    Invent(FrameId),
    /// Makes a frame's moves on the lookahead that it came with, or on the empty tokens.
    Continue(FrameId, LookaheadId),
    /// Joins a push with the exits that it has not met.
    Join(PushId),
}

struct Search<'a> {
    subject: &'a Subject,
    lookaheads: Lookaheads<'a>,
    /// For each token of the input, and then its end, what it can be read as.
    input: Vec<Vec<LookaheadId>>,
    any_token: LookaheadId,
    /// The empty tokens, which cost nothing.
    empty: Option<LookaheadId>,
    /// `@end`, which costs nothing after the input's last token.
    at_end: Option<LookaheadId>,
    frames: IdVec<FrameId, Frame>,
    pushes: IdVec<PushId, Push>,
    reductions: IdVec<ReductionId, Reduction>,
    frame_ids: FxHashMap<(StateId, Point), FrameId>,
    /// The reductions of each frame. Small tables of their own stay in the processor's cache.
    known: IdVec<FrameId, FxHashSet<Popping>>,
    /// The tasks of each level, to be done last first.
    agenda: Vec<Vec<Task>>,
    level: u32,
    steps: usize,
}

/// `input` has, for each token, the tokens that its text can be, as the lexer prefers them: none
/// for text that is no token. Only `inventable` tokens are inserted or put in another's place.
pub(super) fn nearest(
    subject: &Subject,
    entry: usize,
    input: &[Vec<TokenId>],
    inventable: Vec<TokenId>,
) -> Result<Vec<Pick>, Exhausted> {
    let mut lookaheads = Lookaheads::new(subject);
    let [empty, at_end] = [Made::Empty, Made::End].map(|kind| {
        let tokens = subject.tokens_made_as(kind);
        (!tokens.is_empty()).then(|| lookaheads.id(Lookahead::Invented(tokens)))
    });
    // Where the parser can take a `#[try]` token, it still follows the rival.
    let patterns = subject.lexer.iter().flat_map(|lexer| lexer.patterns.iter());
    let tried: Vec<_> = patterns.filter(|it| it.is_tried).filter_map(|it| it.token).collect();
    let candidates = |tokens: &Vec<TokenId>| {
        let kept = |(rank, &token)| {
            let better: &[TokenId] = &tokens[..rank];
            let passed_over = better.iter().copied().filter(|it| !tried.contains(it)).collect();
            Lookahead::Kept { token, passed_over }
        };
        tokens.iter().enumerate().map(|it| lookaheads.id(kept(it))).collect()
    };
    let mut search = Search {
        subject,
        input: input.iter().chain([&vec![TokenId::END]]).map(candidates).collect(),
        any_token: lookaheads.id(Lookahead::Invented(inventable)),
        empty,
        at_end,
        lookaheads,
        frames: IdVec::default(),
        pushes: IdVec::default(),
        reductions: IdVec::default(),
        frame_ids: FxHashMap::default(),
        known: IdVec::default(),
        agenda: vec![Vec::new(); MAX_EDITS as usize + 1],
        level: 0,
        steps: 0,
    };
    search.frame(StateId(entry as u32), Point { position: 0, lookahead: None }, None);
    let accepting = search.run()?;
    Ok(search.picks(accepting))
}

impl Search<'_> {
    /// The frame that accepts.
    fn run(&mut self) -> Result<FrameId, Exhausted> {
        for level in 0..=MAX_EDITS {
            self.level = level;
            // Furthest first. The last level is by far the largest, and this cuts it short.
            let mut tasks = std::mem::take(&mut self.agenda[level as usize]);
            tasks.sort_by_cached_key(|&task| self.position_of(task));
            self.agenda[level as usize] = tasks;
            while let Some(task) = self.agenda[level as usize].pop() {
                let records = self.frames.len() + self.pushes.len() + self.reductions.len();
                if self.steps > MAX_STEPS || records > MAX_RECORDS {
                    return Err(Exhausted::Work { at_least: level });
                } else if let Some(accepting) = self.perform(task) {
                    return Ok(accepting);
                }
            }
            self.agenda[level as usize].shrink_to_fit();
        }
        Err(Exhausted::Edits)
    }

    fn position_of(&self, task: Task) -> u32 {
        match task {
            Task::Keep(_, position) => position,
            Task::Invent(frame) | Task::Continue(frame, _) => self.frames[frame].point.position,
            Task::Join(push) => {
                let Push { upper, joined, .. } = self.pushes[push];
                self.reductions[self.frames[upper].exits[joined as usize]].popping.point.position
            }
        }
    }

    fn schedule(&mut self, level: u32, task: Task) {
        if let Some(tasks) = self.agenda.get_mut(level as usize) {
            tasks.push(task);
        }
    }

    fn has_token_at(&self, position: u32) -> bool {
        position as usize + 1 < self.input.len()
    }

    /// Gives the task's frame if it accepts.
    fn perform(&mut self, task: Task) -> Option<FrameId> {
        self.steps += 1;
        let position = self.position_of(task);
        match task {
            Task::Keep(frame, _) => {
                if self.has_token_at(position) {
                    self.schedule(self.level + 1, Task::Keep(frame, position + 1));
                } else if let Some(at_end) = self.at_end {
                    self.make_moves(frame, position, at_end);
                }
                (0..self.input[position as usize].len()).find_map(|rank| {
                    self.make_moves(frame, position, self.input[position as usize][rank])
                })
            }
            Task::Invent(frame) => self.make_moves(frame, position, self.any_token),
            Task::Continue(frame, lookahead) => self.make_moves(frame, position, lookahead),
            Task::Join(push) => {
                self.join(push);
                None
            }
        }
    }

    /// Gives the frame if it accepts.
    fn make_moves(&mut self, frame: FrameId, position: u32, next: LookaheadId) -> Option<FrameId> {
        let choices = self.lookaheads.choices(self.frames[frame].state, next);
        self.steps += choices.len();
        // Tasks are done last first, so of equal corrections the one with the earlier token wins.
        for &choice in choices.iter().rev() {
            match choice {
                Choice::Accept => return Some(frame),
                Choice::ShiftKept(token, target) => {
                    self.shift(frame, target, Pick { token, origin: Origin::Kept, position });
                }
                Choice::ShiftInvented(token, target) => {
                    let pick = |origin| Pick { token, origin, position };
                    if self.has_token_at(position) && self.subject.made(token).is_none() {
                        self.shift(frame, target, pick(Origin::Replacement));
                    }
                    self.shift(frame, target, pick(Origin::Insertion));
                }
                Choice::Reduce(production, lookahead) => {
                    let production = &self.subject.grammar.productions[production];
                    let popping = Popping {
                        rule: production.rule,
                        pops_left: production.symbols.len() as u32,
                        point: Point { position, lookahead: Some(lookahead) },
                    };
                    self.reduce(frame, popping, None);
                }
            }
        }
        None
    }

    /// Finds the frame, or adds it at the current level.
    fn frame(&mut self, state: StateId, point: Point, entered_by: Option<PushId>) -> FrameId {
        let new = self.frames.next_id();
        let id = *self.frame_ids.entry((state, point)).or_insert(new);
        if id == new {
            let level = self.level;
            let frame = Frame { state, point, level, entered_by, exits: vec![], waiting: vec![] };
            self.frames.push(frame);
            self.known.push(FxHashSet::default());
            match point.lookahead {
                Some(lookahead) => self.schedule(level, Task::Continue(id, lookahead)),
                None => {
                    if let Some(empty) = self.empty {
                        self.schedule(level, Task::Continue(id, empty));
                    }
                    self.schedule(level, Task::Keep(id, point.position));
                    self.schedule(level + 1, Task::Invent(id));
                }
            }
        }
        id
    }

    fn shift(&mut self, lower: FrameId, target: StateId, pick: Pick) {
        let position = pick.position + u32::from(pick.origin != Origin::Insertion);
        self.push(lower, target, Point { position, lookahead: None }, Cause::Shift(pick));
    }

    fn push(&mut self, lower: FrameId, state: StateId, point: Point, cause: Cause) {
        let upper = self.frame(state, point, Some(self.pushes.next_id()));
        let edits = self.level - self.frames[lower].level;
        let id = self.pushes.push(Push { lower, upper, edits, cause, joined: 0 });
        self.await_exit(id);
    }

    fn reduce(&mut self, frame: FrameId, popping: Popping, joins: Option<(PushId, ReductionId)>) {
        if !self.known[frame].insert(popping) {
            return;
        }
        let edits = self.level - self.frames[frame].level;
        let id = self.reductions.push(Reduction { popping, edits, joins });
        if popping.pops_left == 0 {
            let row = &self.subject.table.rows[self.frames[frame].state];
            let target = row.goto(popping.rule).expect("a goto follows a reduction");
            self.push(frame, target, popping.point, Cause::Goto(id));
        } else {
            self.frames[frame].exits.push(id);
            while let Some(push) = self.frames[frame].waiting.pop() {
                self.await_exit(push);
            }
        }
    }

    /// The next exit for the push to join with, and the level of the result.
    fn next_exit(&self, push: PushId) -> Option<(ReductionId, u32)> {
        let Push { lower, upper, edits, joined, .. } = self.pushes[push];
        let exit = *self.frames[upper].exits.get(joined as usize)?;
        Some((exit, self.frames[lower].level + edits + self.reductions[exit].edits))
    }

    fn await_exit(&mut self, push: PushId) {
        match self.next_exit(push) {
            Some((_, level)) => self.schedule(level, Task::Join(push)),
            None => self.frames[self.pushes[push].upper].waiting.push(push),
        }
    }

    fn join(&mut self, push: PushId) {
        while let Some((exit, level)) = self.next_exit(push)
            && level == self.level
        {
            self.steps += 1;
            self.pushes[push].joined += 1;
            let mut popping = self.reductions[exit].popping;
            popping.pops_left -= 1;
            self.reduce(self.pushes[push].lower, popping, Some((push, exit)));
        }
        self.await_exit(push);
    }

    /// What was shifted on the cheapest way to the frame.
    fn picks(&self, frame: FrameId) -> Vec<Pick> {
        let entry = |frame: FrameId| self.frames[frame].entered_by.map(|id| self.pushes[id]);
        let stack = std::iter::successors(entry(frame), |push| entry(push.lower));
        // The leftmost is last.
        let mut pending: Vec<Cause> = stack.map(|push| push.cause).collect();
        let mut picks = Vec::new();
        while let Some(cause) = pending.pop() {
            match cause {
                Cause::Shift(pick) => picks.push(pick),
                Cause::Goto(reduction) => {
                    if let Some((first, rest)) = self.reductions[reduction].joins {
                        pending.extend([Cause::Goto(rest), self.pushes[first].cause]);
                    }
                }
            }
        }
        picks
    }
}
