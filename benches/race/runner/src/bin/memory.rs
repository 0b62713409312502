//! The heap that each contender uses beyond its result. Usage: `memory [WORKLOAD...]`.
//!
//! This is a program of its own because counting allocations would slow the timed one.

use allocation_counter::AllocationInfo;
use runner::{Contender, Src, Workload};

fn main() {
    let names: Vec<String> = std::env::args().skip(1).collect();
    for Workload { name, src, large, tiny, field, .. } in runner::workloads(&names) {
        println!("{name:<22}{:>18}{:>36}", "allocations", "peak bytes beyond the result");
        println!("{:>40}{:>12}{:>12}{:>12}", "tiny input", "tiny input", "input", "10× input");
        for contender in &field {
            let uses = [tiny, src, large].map(|src| heap_use(contender, src));
            let allocations = uses[0].count_total;
            let [tiny, src, large] = uses.map(|heap| heap.bytes_max as i64 - heap.bytes_current);
            println!("{:<22}{allocations:>18}{tiny:>12}{src:>12}{large:>12}", contender.name);
        }
        println!();
    }
}

fn heap_use(contender: &Contender, src: Src) -> AllocationInfo {
    let mut heap = AllocationInfo::default();
    contender.run(src, 1, |work| heap = allocation_counter::measure(work));
    heap
}
