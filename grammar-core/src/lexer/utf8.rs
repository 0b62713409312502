//! Spells out the edges on characters outside ASCII as tries over their UTF-8 bytes.
//!
//! Equal subtries are one state. Bytes that valid UTF-8 cannot have in a place go wherever their
//! neighbours do, which keeps both the states and the classes of bytes few. Where the input is
//! bytes, each is a character of its own, and no trie is needed.
//!
//! Say that a state goes to `T` on `é`, which is `C3 A9`, and is dead on every other such character:
//!
//! ```text
//! its lead row     from 80: dead   from C3: inner   from C4: dead
//! the inner row    from 80: dead   from A9: T       from AA: dead
//! ```

use super::Encoding;
use super::alphabet::Alphabet;
use super::chars::CharDfa;
use super::conditions::Condition;
use super::limits::MAX_STATES;
use crate::interner::Interner;

/// The edges of every state on the bytes from 0x80 up.
///
/// A row is a list of runs, `first byte, target, first byte, target, …`, that starts at 0x80.
pub(super) struct Tries {
    /// The distinct rows of the states between characters.
    pub(super) lead_rows: Vec<Vec<u32>>,
    /// Which of them each of those states has.
    pub(super) lead_row_of: Vec<u32>,
    /// The rows of the states inside a character, which are numbered after the others.
    pub(super) inner_rows: Interner<u32>,
}

/// One length of UTF-8 sequence.
struct Width {
    /// The lead byte with no payload.
    lead: u32,
    continuation_bytes: u32,
    first: u32,
    last: u32,
}

const WIDTHS: [Width; 3] = [
    Width { lead: 0xC0, continuation_bytes: 1, first: 0x80, last: 0x7FF },
    Width { lead: 0xE0, continuation_bytes: 2, first: 0x800, last: 0xFFFF },
    Width { lead: 0xF0, continuation_bytes: 3, first: 0x1_0000, last: 0x10_FFFF },
];

impl Tries {
    /// Gives `None` if that takes too many states.
    pub(super) fn new(dfa: &CharDfa, alphabet: &Alphabet, encoding: Encoding) -> Option<Self> {
        let mut is_wide = vec![false; alphabet.class_count()];
        for &class in &alphabet.interval_classes[0x80..] {
            is_wide[class as usize] = true;
        }
        let wide_count = is_wide.iter().filter(|&&wide| wide).count();

        // All the states inside keywords treat these characters alike, so they share the work.
        let mut behaviours = Interner::new();
        let mut lead_row_of = Vec::with_capacity(dfa.states.len());
        let mut absorbs = Vec::with_capacity(dfa.states.len());
        let is_wide = is_wide.as_slice();
        for (id, state) in dfa.states.iter().enumerate() {
            let mut behaviour = Vec::new();
            let mut loops = 0;
            let mut rest = state.edges.as_slice();
            while let [edge, others @ ..] = rest {
                if is_wide[edge.class as usize] {
                    behaviour.extend_from_slice(&[edge.class, edge.target]);
                    loops += usize::from(edge.target as usize == id);
                }
                rest = others;
            }
            // A test must not be judged inside a character.
            let has_test = state.matches.iter().any(|found| found.condition != Condition::ALWAYS);
            absorbs.push(id == 0 || loops == wide_count && !has_test);
            lead_row_of.push(behaviours.intern(&behaviour).number);
        }

        let mut builder = Builder { absorbs, inner_rows: Interner::new(), runs: Vec::new() };
        let mut lead_rows = Vec::with_capacity(behaviours.len());
        for behaviour in 0..behaviours.len() {
            builder.set_runs(behaviours.get(behaviour as u32), alphabet);
            lead_rows.push(match encoding {
                Encoding::Utf8 => builder.lead_row(),
                Encoding::Bytes => {
                    builder.runs.iter().flat_map(|run| [run.first, run.target]).collect()
                }
            });
            if dfa.states.len() + builder.inner_rows.len() > MAX_STATES {
                return None;
            }
        }
        Some(Self { lead_rows, lead_row_of, inner_rows: builder.inner_rows })
    }
}

struct Builder {
    /// Whether each state stays put on every character outside ASCII. It then does so on every
    /// such byte, and can be entered before a character is complete.
    absorbs: Vec<bool>,
    inner_rows: Interner<u32>,
    /// Where the state in hand goes, ascending from 0x80.
    runs: Vec<Run>,
}

/// Code points that have one target. They end where the next run starts.
struct Run {
    first: u32,
    target: u32,
}

impl Builder {
    /// `behaviour` lists a state's edges outside ASCII, as `class, target, class, target, …`.
    fn set_runs(&mut self, behaviour: &[u32], alphabet: &Alphabet) {
        let mut targets = vec![0; alphabet.class_count()];
        for edge in behaviour.chunks(2) {
            targets[edge[0] as usize] = edge[1];
        }
        let starts = &alphabet.interval_starts[..];
        let classes = &alphabet.interval_classes[..];
        let targets = targets.as_slice();
        self.runs.clear();
        let mut interval = 0x80;
        let mut last = u32::MAX;
        while interval < starts.len() {
            let target = targets[classes[interval] as usize];
            if target != last {
                self.runs.push(Run { first: starts[interval], target });
                last = target;
            }
            interval += 1;
        }
    }

    fn lead_row(&mut self) -> Vec<u32> {
        let mut row = Vec::new();
        let mut run = 0;
        for width in &WIDTHS {
            self.add_bytes(&mut row, width, width.lead, 0, width.continuation_bytes, &mut run);
        }
        row
    }

    /// Adds to `row` the edges on one byte of a sequence. That byte is `marker` plus its payload,
    /// the bytes before it have given the bits of `base`, and `remaining` bytes come after it.
    /// `run` only moves forwards, since the code points are visited in order.
    fn add_bytes(
        &mut self,
        row: &mut Vec<u32>,
        width: &Width,
        marker: u32,
        base: u32,
        remaining: u32,
        run: &mut usize,
    ) {
        let shift = 6 * remaining;
        let last = width.last.min(base + (64 << shift) - 1);
        let mut point = width.first.max(base);
        while point <= last {
            while self.run_end(*run) <= point {
                *run += 1;
            }
            let payload = (point - base) >> shift;
            let block = base + (payload << shift);
            let run_end = self.run_end(*run);
            let target = self.runs[*run].target;
            let target = if run_end >= (block + (1 << shift)).min(last + 1) {
                // The run covers this byte, and perhaps many after it.
                point = (run_end >> shift << shift).max(block + (1 << shift));
                self.skip_bytes(remaining, target)
            } else {
                point = block + (1 << shift);
                let mut inner = Vec::new();
                self.add_bytes(&mut inner, width, 0x80, block, remaining - 1, run);
                self.inner_state(&inner)
            };
            match row.last() {
                None => row.extend_from_slice(&[0x80, target]),
                Some(&previous) if previous == target => {}
                Some(_) => row.extend_from_slice(&[marker + payload, target]),
            }
        }
    }

    fn run_end(&self, run: usize) -> u32 {
        let runs = self.runs.as_slice();
        if run + 1 < runs.len() { runs[run + 1].first } else { char::MAX as u32 + 1 }
    }

    /// A state that reaches `target` after any `count` continuation bytes.
    fn skip_bytes(&mut self, count: u32, target: u32) -> u32 {
        if count == 0 || self.absorbs[target as usize] {
            return target;
        }
        (0..count).fold(target, |next, _| self.inner_state(&[0x80, next]))
    }

    fn inner_state(&mut self, row: &[u32]) -> u32 {
        self.absorbs.len() as u32 + self.inner_rows.intern(row).number
    }
}
