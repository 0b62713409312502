#!/usr/bin/env bash
# Usage: benches/yacc.sh DIR
# Times the command and the macro beside Bison. DIR holds postgresql.y and awk.y.
# Times are processor seconds (user and system), the least of RUNS runs.
# Needs Bison, Python 3 and binutils.
set -euo pipefail
(($# == 1)) || { echo "usage: $0 DIR" >&2; exit 2; }
grammars=$(realpath "$1")
root=$(realpath "$(dirname "$0")/..")
target=${CARGO_TARGET_DIR:-$root/target}
work=$target/yacc-bench
mkdir -p "$work/src"

# Prints the least seconds and the most megabytes. Exit status 1 is a grammar with conflicts.
measure() {
    python3 - "${RUNS:-3}" "$@" <<'PYTHON'
import os, subprocess, sys
seconds, megabytes = [], []
for _ in range(int(sys.argv[1])):
    child = subprocess.Popen(sys.argv[2:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"failed: {sys.argv[2:]}")
    seconds.append(usage.ru_utime + usage.ru_stime)
    megabytes.append(usage.ru_maxrss / 1000)
print(min(seconds), max(megabytes))
PYTHON
}

# Usage: row LABEL FIGURES [BISON'S FIGURES]
row() {
    awk -v label="$1" '{
        printf "%-48s %6.2f s %5.0f MB", label, $1, $2
        if (NF > 2) printf "  %5.2f x Bison", $1 / $3
        print ""
    }' <<<"$2 ${3:-}"
}

cargo build --quiet --release --manifest-path "$root/Cargo.toml" -p grammar-cli
command=$target/release/cargo-grammar
cd "$work"

bison -Wnone -o postgresql.c "$grammars/postgresql.y"
bison=$(measure bison -Wnone -o postgresql.c "$grammars/postgresql.y")
row "PostgreSQL: bison" "$bison"
figures=$(measure "$command" check --json "$grammars/postgresql.y")
row "PostgreSQL: check --json" "$figures" "$bison"

cat >Cargo.toml <<TOML
[package]
name = "imported"
edition = "2024"
[workspace]
[dependencies]
grammar.path = "$root"
TOML
cp "$root/Cargo.lock" .
"$command" import "$grammars/postgresql.y" >src/lib.rs
cargo build --quiet --target-dir target
# Without the incremental cache, which would hide most of rustc's work.
figures=$(measure bash -c 'rm -rf target/debug/incremental; touch src/lib.rs
    cargo build --target-dir target || exit 2')
row "PostgreSQL: debug build of the imported module" "$figures" "$bison"
size -A target/debug/libimported.rlib 2>/dev/null |
    awk '$1 ~ /^\.(rodata|data)/ { bytes += $2 }
        END { printf "%-48s %6d kB\n", "PostgreSQL: its tables", bytes / 1000 }' || true

figures=$(measure "$command" check "$grammars/awk.y")
row "awk: check, with every conflict explained" "$figures"
