#!/usr/bin/env bash
# What `parse_` adds to a program, in Cargo's default release profile:
# examples/calculator.rs less examples/no_parser.rs. Needs `size`, from binutils.
set -euo pipefail
cd "$(dirname "$0")"
cargo build --quiet --release --examples
built=${CARGO_TARGET_DIR:-target}/release/examples

[[ $("$built/calculator" '2 * (3 + 4) - 5') == 'Some(9)' ]]
code() { size -A "$built/$1" | awk '$1 == ".text" { print $2 }'; }
everything() { size "$built/$1" | awk 'NR == 2 { print $1 + $2 }'; }
added() { echo $(($("$1" calculator) - $("$1" no_parser))); }
echo "code: $(added code) bytes"
echo "with constants, relocations and unwinding tables: $(added everything) bytes"
