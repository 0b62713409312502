//! The most heap that each contender holds beyond its result. Usage: `memory [WORKLOAD...]`.
//!
//! This is a program of its own because counting allocations would slow the timed one.

use peak_alloc::PeakAlloc;
use runner::{Contender, Src, Workload};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() {
    let names: Vec<String> = std::env::args().skip(1).collect();
    for Workload { name, src, large, tiny, field, .. } in runner::workloads(&names) {
        println!("{name}: peak heap beyond the result, in bytes");
        println!("{:<22}{:>12}{:>12}{:>12}", "", "tiny input", "input", "10× input");
        for contender in &field {
            let [tiny, src, large] = [tiny, src, large].map(|src| overhead(contender, src));
            println!("{:<22}{tiny:>12}{src:>12}{large:>12}", contender.name);
        }
        println!();
    }
}

fn overhead(contender: &Contender, src: Src) -> usize {
    let mut bytes = 0;
    HEAP.reset_peak_usage();
    contender.run(src, 1, || bytes = HEAP.peak_usage() - HEAP.current_usage());
    bytes
}
