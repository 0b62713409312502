//! `Actions::lex`: the coded states of the lexer, as `grammar_core::pack::coded` has planned them.

use super::names::{code, number};
use super::tables::byte_string;
use grammar_core::pack::coded::{ByteRange, Edge, Exit, Mode, Plan, Run, Words};
use proc_macro2::{Ident, Literal, Span, TokenStream};

/// The method. It reads the match from `__start` to `__end`.
pub(super) fn method(plan: &Plan) -> TokenStream {
    let statics = plan.words.iter().enumerate().map(|(index, words)| {
        let [slots, records] = static_names(index);
        [byte_string(&slots, &words.slots), byte_string(&records, &words.records)]
    });
    let statics: TokenStream = statics.flatten().collect();
    let modes = plan.modes.iter().enumerate().map(|(index, mode)| {
        let index = number(index);
        let body = self::mode(plan, mode);
        code!(#index => #body,)
    });
    let only_mode = (plan.mode_count == 1).then(|| code!(let __mode = __grammar::ModeId(0);));
    code! {
        #[inline(always)]
        fn lex(
            __mode: __grammar::ModeId, __bytes: &[::core::primitive::u8], mut __start: ::core::primitive::usize,
        ) -> __grammar::Coded {
            #statics
            #only_mode
            match __mode.0 { #(#modes)* _ => __grammar::Coded::nothing(__start) }
        }
    }
}

fn static_names(words: usize) -> [Ident; 2] {
    ["SLOTS", "KEYWORDS"].map(|name| Ident::new(&format!("__{name}_{words}"), Span::mixed_site()))
}

fn mode(plan: &Plan, mode: &Mode) -> TokenStream {
    let first_bytes = Literal::byte_string(&mode.first_bytes.map(u16::to_le_bytes).concat());
    let look_up = code!(__grammar::first_byte(__FIRST_BYTES, __bytes, __start));
    let space = Literal::u16_unsuffixed(Mode::SPACE);
    let space = mode
        .passes_space
        .then(|| code!(if __kind & #space != 0 { __start += 1; __kind = #look_up; }));
    let anchored = (!mode.anchored.is_empty()).then(|| {
        let bytes = pattern(&mode.anchored);
        code! {
            if let __grammar::Some(#bytes) = __bytes.get(__start) {
                if __grammar::starts_line(__bytes, __start) { break __grammar::Coded::nothing(__start); }
            }
        }
    });
    let common = mode.common.iter().enumerate().map(|(index, common)| {
        let bit = Literal::u16_unsuffixed(Mode::FIRST_COMMON << index);
        let then = edge(plan, common, plan.nodes[mode.root].to_tables);
        code!(if __kind & #bit != 0 { #then } else)
    });
    let rare = node(plan, mode.root);
    code! {
        '__skips: loop {
            const __FIRST_BYTES: &[::core::primitive::u8; 512] = #first_bytes;
            let mut __kind = #look_up;
            #space
            #anchored
            let mut __end = __start;
            let __verdict = if __kind & 0xFF != 0 { __end += 1; __kind as ::core::primitive::u32 } else #(#common)* { #rare };
            break __grammar::Coded { verdict: __verdict, start: __start, end: __end };
        }
    }
}

/// An expression for the verdict.
fn node(plan: &Plan, index: usize) -> TokenStream {
    let this = &plan.nodes[index];
    let arms = this.edges.iter().map(|(bytes, then)| {
        let bytes = pattern(bytes);
        let then = edge(plan, then, this.to_tables);
        code!(__grammar::Some(#bytes) => #then,)
    });
    let exit = match this.exit {
        Exit::Skip => code!({
            __start = __end;
            continue '__skips;
        }),
        Exit::Verdict(verdict) => {
            let verdict = Literal::u32_unsuffixed(verdict);
            code!(#verdict)
        }
    };
    let run = this.run.as_ref().map(|run| cross(run, code!(__end)));
    let verdict = if this.edges.is_empty() {
        exit
    } else {
        code!(match __bytes.get(__end) { #(#arms)* _ => #exit })
    };
    if this.is_loop {
        let label = label(index);
        code!(#label: loop { #run break #label #verdict })
    } else if run.is_some() {
        code!({ #run #verdict })
    } else {
        verdict
    }
}

/// An expression for the verdict, once the byte at `__end` is known to lead along this edge.
fn edge(plan: &Plan, edge: &Edge, to_tables: u32) -> TokenStream {
    let to_tables = Literal::u32_unsuffixed(to_tables);
    match edge {
        Edge::Down(further, inner) if further.is_empty() => {
            let inner = node(plan, *inner);
            code!({ __end += 1; #inner })
        }
        Edge::Down(further, inner) => {
            let length = number(1 + further.len());
            let further = Literal::byte_string(further);
            let inner = node(plan, *inner);
            code!(if __bytes[__end + 1..].starts_with(#further) { __end += #length; #inner } else { #to_tables })
        }
        Edge::Back(enclosing) => {
            let label = label(*enclosing);
            code!({ __end += 1; continue #label })
        }
        Edge::Word(words) => word(&plan.words[*words], *words),
        Edge::Tables => code!(#to_tables),
    }
}

fn word(words: &Words, index: usize) -> TokenStream {
    let Words { otherwise, multiplier, folds_case, .. } = words;
    let [slots, records] = static_names(index);
    let run = cross(&words.run, code!(__end + 1));
    let beyond_ascii = words.goes_beyond_ascii.then(|| {
        code!(if let __grammar::Some(0x80..) = __bytes.get(__end) { __grammar::Coded::NOT_BEGUN } else)
    });
    let long = words.has_long_keyword.then(|| {
        code!(if __end - __start > __grammar::Keywords::LONGEST { __grammar::Coded::NOT_BEGUN } else)
    });
    code!({
        #run
        #beyond_ascii #long {
            __grammar::Keywords { multiplier: #multiplier, slots: &#slots, records: &#records, folds_case: #folds_case }
                .verdict(__bytes, __start, __end, #otherwise)
        }
    })
}

/// Moves `__end` past a run that starts at `from`.
fn cross(Run { ranges, negated }: &Run, from: TokenStream) -> TokenStream {
    let ranges = ranges.iter().map(|range| {
        let [first, last] = range.map(Literal::u8_unsuffixed);
        code!([#first, #last])
    });
    code!(__end = __grammar::run_end(__bytes, #from, &[#(#ranges),*], #negated);)
}

fn pattern(ranges: &[ByteRange]) -> TokenStream {
    let each = ranges.iter().map(|range| match range.map(Literal::u8_unsuffixed) {
        [only, _] if range[0] == range[1] => code!(#only),
        [first, last] => code!(#first..=#last),
    });
    code!(#(#each)|*)
}

fn label(node: usize) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'__{node}"), Span::mixed_site())
}
