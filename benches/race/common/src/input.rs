//! Seeded inputs. The same seed and size give the same bytes everywhere.

#[rustfmt::skip]
const NAMES: &[&str] = &[
    "i", "j", "n", "x", "id", "len", "buf", "name", "node", "count", "index", "total", "value",
    "result", "offset", "parent", "items", "letter", "iface", "fn_ptr", "returned", "elsewhere",
    "user_id", "max_depth", "created_at", "next_token", "bufferSize", "retry_limit", "_tmp0",
];
#[rustfmt::skip]
const WORDS: &[&str] = &[
    "the", "a", "of", "to", "and", "is", "not", "for", "with", "when", "order", "cache", "queue",
    "river", "update", "failed", "window", "request", "shipping", "available", "temperature",
];
const RARE_WORDS: &[&str] = &["café", "東京", "🙂", r"\n", r#"\"ok\""#, r"\u00e9", r"a\\b", "a//b"];
const FOREIGN_WORDS: &[&str] = &[
    "größer",
    "déjà",
    "очередь",
    "запрос",
    "θερμοκρασία",
    "更新に失敗しました",
    "窗口",
    "—",
    "🙂",
];
#[rustfmt::skip]
const OPS: &[&str] = &[
    "||", "&&", "&&", "|", "&", "==", "==", "!=", "<", "<", "<=", ">", ">=",
    "+", "+", "+", "+", "-", "-", "*", "*", "/", "%",
];

/// An array of records, half of them indented and half compact.
pub fn json(seed: u64, bytes: usize) -> String {
    let mut g = Gen { state: seed, out: "[".into() };
    loop {
        let pretty = g.chance(50);
        g.newline(2);
        g.object(1, pretty);
        if g.out.len() >= bytes {
            return g.out + "\n]\n";
        }
        g.put(",");
    }
}

/// A sequence of function definitions.
pub fn lang(seed: u64, bytes: usize) -> String {
    let mut g = Gen { state: seed, out: String::new() };
    while g.out.len() < bytes {
        if g.chance(50) {
            g.comment();
            g.put("\n");
        }
        g.put("fn ").pick(NAMES).put("_").pick(NAMES).put("(");
        g.list(0, 4, ", ", |g| _ = g.pick(NAMES));
        g.put(") ").block(0).put("\n\n");
    }
    g.out
}

/// A `lang` program that is mostly long strings, comments and indentation, some of it not ASCII.
pub fn prose(seed: u64, bytes: usize) -> String {
    let mut g = Gen { state: seed, out: String::new() };
    while g.out.len() < bytes {
        g.paragraph(0).put("fn ").pick(NAMES).put("() ").prose_block(0).put("\n\n");
    }
    g.out
}

struct Gen {
    state: u64,
    out: String,
}

impl Gen {
    /// A 64-bit linear congruential generator, read from its high bits.
    fn below(&mut self, n: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (((self.state >> 32) * n as u64) >> 32) as usize
    }

    fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    fn put(&mut self, text: &str) -> &mut Self {
        self.out.push_str(text);
        self
    }

    fn pick(&mut self, from: &[&str]) -> &mut Self {
        let i = self.below(from.len());
        self.put(from[i])
    }

    fn newline(&mut self, indent: usize) -> &mut Self {
        self.put("\n").put(&" ".repeat(indent))
    }

    fn list(&mut self, min: usize, max: usize, sep: &str, item: impl Fn(&mut Self)) -> &mut Self {
        for i in 0..min + self.below(max - min + 1) {
            item(self.put(if i == 0 { "" } else { sep }));
        }
        self
    }

    fn int(&mut self, max_digits: usize) -> &mut Self {
        let digits = 1 + self.below(max_digits);
        let n = self.below(10usize.pow(digits as u32));
        self.put(&n.to_string())
    }

    fn string(&mut self, max_words: usize) -> &mut Self {
        self.put("\"").list(1, max_words, " ", |g| {
            let words = if g.chance(4) { RARE_WORDS } else { WORDS };
            g.pick(words);
        });
        self.put("\"")
    }

    fn object(&mut self, depth: usize, pretty: bool) -> &mut Self {
        let (min, max) = if depth == 1 { (6, 14) } else { (0, 6) };
        self.put("{").list(min, max, ",", |g| {
            if pretty {
                g.newline(2 * depth + 2);
            }
            g.put("\"").pick(NAMES).put(if pretty { "\": " } else { "\":" });
            g.value(depth + 1, pretty);
        });
        if pretty {
            self.newline(2 * depth);
        }
        self.put("}")
    }

    fn value(&mut self, depth: usize, pretty: bool) -> &mut Self {
        let sep = if pretty { ", " } else { "," };
        match self.below(if depth < 6 { 100 } else { 78 }) {
            0..30 => self.string(3),
            30..36 => self.string(24),
            36..54 => self.int(8),
            54..63 => self.pick(&["", "", "-"]).int(3).put(".").int(6),
            63..64 => self.int(1).put(".").int(4).pick(&["e", "e-", "E+"]).int(2),
            64..78 => self.pick(&["true", "false", "null"]),
            78..88 => self.object(depth, pretty),
            88..92 => self.put("[").list(0, 12, sep, |g| _ = g.int(4)).put("]"),
            _ => self.put("[").list(0, 5, sep, |g| _ = g.value(depth + 1, pretty)).put("]"),
        }
    }

    fn comment(&mut self) -> &mut Self {
        self.put("// ").list(2, 9, " ", |g| _ = g.pick(WORDS))
    }

    /// One sentence in five has many words that are not ASCII.
    fn sentence(&mut self, min_words: usize, max_words: usize) -> &mut Self {
        let foreign = if self.chance(20) { 50 } else { 0 };
        self.list(min_words, max_words, " ", |g| {
            let usual = if g.chance(foreign) { FOREIGN_WORDS } else { WORDS };
            let words = if g.chance(2) { RARE_WORDS } else { usual };
            g.pick(words);
        })
    }

    fn paragraph(&mut self, indent: usize) -> &mut Self {
        self.list(1, 6, "", |g| _ = g.put("// ").sentence(6, 16).newline(indent))
    }

    fn prose_block(&mut self, depth: usize) -> &mut Self {
        self.put("{").list(1, 4, "", |g| _ = g.newline(4 * depth + 4).prose_stmt(depth + 1));
        self.newline(4 * depth).put("}")
    }

    fn prose_stmt(&mut self, depth: usize) -> &mut Self {
        if self.chance(40) {
            self.paragraph(4 * depth);
        }
        match self.below(if depth < 6 { 100 } else { 65 }) {
            0..35 => self.put("let ").pick(NAMES).put(" = \"").sentence(8, 60).put("\";"),
            35..65 => {
                self.pick(NAMES).put("(").list(1, 3, ",", |g| {
                    g.newline(4 * depth + 4).put("\"").sentence(6, 24).put("\"");
                });
                self.newline(4 * depth).put(");")
            }
            _ => self.put("if (").pick(NAMES).put(") ").prose_block(depth),
        }
    }

    fn block(&mut self, depth: usize) -> &mut Self {
        let (min, max) = if depth == 0 { (2, 10) } else { (1, 4) };
        self.put("{").list(min, max, "", |g| _ = g.newline(4 * depth + 4).stmt(depth + 1));
        self.newline(4 * depth).put("}")
    }

    fn stmt(&mut self, depth: usize) -> &mut Self {
        match self.below(if depth < 4 { 100 } else { 78 }) {
            0..28 => self.put("let ").pick(NAMES).put(" = ").expr(0).put(";"),
            28..42 => self.pick(NAMES).put(" = ").expr(0).put(";"),
            42..47 => self.index(0).put(" = ").expr(0).put(";"),
            47..62 => self.call(0).put(";"),
            62..69 => self.put("return ").expr(0).put(";"),
            69..70 => self.put("return;"),
            70..78 => self.comment(),
            78..85 => self.put("while (").expr(0).put(") ").block(depth),
            _ => self.if_else(depth),
        }
    }

    fn if_else(&mut self, depth: usize) -> &mut Self {
        self.put("if (").expr(0).put(") ").block(depth);
        match self.below(10) {
            0..3 => self.put(" else ").block(depth),
            3 => self.put(" else ").if_else(depth),
            _ => self,
        }
    }

    fn expr(&mut self, depth: usize) -> &mut Self {
        self.operand(depth);
        while self.chance(if depth == 0 { 52 } else { 25 }) {
            self.put(" ").pick(OPS).put(" ").operand(depth);
        }
        self
    }

    fn operand(&mut self, depth: usize) -> &mut Self {
        match self.below(if depth < 3 { 100 } else { 76 }) {
            0..48 => self.pick(NAMES),
            48..66 => self.int(4),
            66..71 => self.string(5),
            71..76 => self.pick(&["-", "!"]).operand(depth),
            76..87 => self.call(depth),
            87..94 => self.index(depth),
            _ => self.put("(").expr(depth + 1).put(" ").pick(OPS).put(" ").expr(depth + 1).put(")"),
        }
    }

    fn call(&mut self, depth: usize) -> &mut Self {
        self.pick(NAMES).put("(").list(0, 3, ", ", |g| _ = g.expr(depth + 1)).put(")")
    }

    fn index(&mut self, depth: usize) -> &mut Self {
        self.pick(NAMES).put("[").expr(depth + 1).put("]")
    }
}
