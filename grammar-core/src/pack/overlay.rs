//! Lays sparse rows over one another (Tarjan and Yao, "Storing a sparse table", 1979).
//!
//! A row keeps only the cells that differ from its default, and is slid to the right until they all
//! fall on vacant places. Each place records the column that owns it. With `.` for a default:
//!
//! ```text
//! row A, at offset 1         a  .  b
//! row B, at offset 2            c  .  d
//! place                   0  1  2  3  4
//! column                  -  0  0  2  2
//! value                   -  a  c  b  d
//! ```
//!
//! Column 1 of row A is place 2. That belongs to a column 0, so the answer is A's default.

/// The column of a place that no row owns.
const VACANT: u16 = 0xFFFF;

/// A row of a table.
pub(super) struct SparseRow {
    /// Columns, ascending, with the values that differ from `default`.
    pub(super) cells: Vec<(u16, u16)>,
    pub(super) default: u16,
    /// Any column below this may be looked up.
    pub(super) width: usize,
}

impl SparseRow {
    /// Makes the most frequent value that `may_default` allows the default, or else `otherwise`.
    /// `counts` is scratch space with a zero for each value.
    pub(super) fn new(
        mut cells: Vec<(u16, u16)>,
        width: usize,
        may_default: std::ops::Range<u16>,
        otherwise: u16,
        counts: &mut [u32],
    ) -> Self {
        let mut default = otherwise;
        let mut most = 0;
        for &(_, value) in &cells {
            if may_default.start <= value && value < may_default.end {
                counts[value as usize] += 1;
                if counts[value as usize] > most {
                    default = value;
                    most = counts[value as usize];
                }
            }
        }
        cells.retain(|&(_, value)| {
            counts[value as usize] = 0;
            value != default
        });
        Self { cells, default, width }
    }
}

/// The sections of the same names, which `grammar_format::Tables` describes.
pub(super) struct Overlay {
    pub(super) rows: Vec<u16>,
    pub(super) entries: Vec<u16>,
}

/// A place records its column but not its row, so only equal rows may share an offset. Offset 0 is
/// that of the rows with no cells.
pub(super) fn overlay(rows: &[SparseRow]) -> Overlay {
    // The fullest first, while there is room for them; equal rows become neighbours.
    let mut order: Vec<_> = rows.iter().map(|row| row.cells.as_slice()).zip(0..).collect();
    order.sort_by(|(a, _), (b, _)| b.len().cmp(&a.len()).then_with(|| a.cmp(b)));

    let mut offsets = vec![0; rows.len()];
    let mut entries = Vec::new();
    let mut space = Space::default();
    space.offsets.insert(0);
    let mut previous: &[(u16, u16)] = &[];
    let mut offset = 0;
    for (cells, row) in order.into_iter().take_while(|(cells, _)| !cells.is_empty()) {
        if cells != previous {
            previous = cells;
            offset = space.claim(cells);
            for &(column, value) in cells {
                let place = 2 * (offset + column as usize);
                if entries.len() < place + 2 {
                    entries.resize(place + 2, VACANT);
                }
                entries[place] = column;
                entries[place + 1] = value;
            }
        }
        offsets[row] = offset;
    }

    let mut headers = Vec::with_capacity(3 * rows.len());
    for (row, offset) in rows.iter().zip(offsets) {
        headers.extend([offset as u16, (offset >> 16) as u16, row.default]);
        entries.resize(entries.len().max(2 * (offset + row.width)), VACANT);
    }
    Overlay { rows: headers, entries }
}

/// The places and offsets that are taken.
#[derive(Default)]
struct Space {
    places: Bits,
    offsets: Bits,
    /// Every place below this is taken.
    first_vacant: usize,
}

impl Space {
    /// Takes the lowest offset at which all of `cells` fall on vacant places. Tries 64 at a time.
    fn claim(&mut self, cells: &[(u16, u16)]) -> usize {
        let mut from = self.first_vacant.saturating_sub(cells[0].0 as usize);
        let offset = loop {
            let mut blocked = self.offsets.window(from);
            let mut index = 0;
            while index < cells.len() && blocked != u64::MAX {
                blocked |= self.places.window(from + cells[index].0 as usize);
                index += 1;
            }
            if blocked != u64::MAX {
                break from + blocked.trailing_ones() as usize;
            }
            from += 64;
        };
        self.offsets.insert(offset);
        for &(column, _) in cells {
            self.places.insert(offset + column as usize);
        }
        while self.places.window(self.first_vacant) & 1 == 1 {
            self.first_vacant += 1;
        }
        offset
    }
}

/// A bit set with no upper bound.
#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn insert(&mut self, bit: usize) {
        // One spare word lets `window` read two.
        if self.0.len() < bit / 64 + 2 {
            self.0.resize(bit / 64 + 2, 0);
        }
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    /// The 64 bits from `bit` on.
    #[inline(always)]
    fn window(&self, bit: usize) -> u64 {
        let words = self.0.as_slice();
        let word = bit / 64;
        if word + 1 >= words.len() {
            return 0;
        }
        (((words[word + 1] as u128) << 64 | words[word] as u128) >> (bit % 64)) as u64
    }
}
