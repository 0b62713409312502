#!/usr/bin/env bash
# Build cost of each parser, in CPU seconds: cold, and after an edit to how it builds one node.
# Usage: [PROFILE=dev] [WARM=3] ./build-cost.sh [ours] [ruff]
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(($#)) || set -- ours ruff
unset CARGO_TARGET_DIR RUSTC_WRAPPER

# The edits go to a copy, in which Ruff's parser is a path dependency too.
(cd "$root" && git ls-files -z | xargs -0 cp --parents -t "$work")
cd "$work/benches/python"
manifest=$(cargo metadata --format-version 1 | grep -o '[^"]*/ruff_python_parser-[^"/]*/Cargo.toml')
cp -r "$(dirname "$manifest")" "$work/benches/ruff-parser"
printf '%s\n' '[patch.crates-io]' 'ruff_python_parser.path = "../ruff-parser"' >>Cargo.toml

cpu() {
    local TIMEFORMAT='%U %S'
    { time cargo build --offline --profile "${PROFILE:-dev}" -p "$peer" >build.log 2>&1; } 2>&1 |
        awk '{ printf " %.2f", $1 + $2 }' || { cat build.log >&2; exit 1; }
}

for peer; do
    case $peer in
    ours) file=$work/examples/python/syntax.rs one='Bool(true)' other='Bool(false)' ;;
    ruff) file=../ruff-parser/src/parser/expression.rs one='value: true' other='value: false' ;;
    esac
    rm -rf target
    echo "$peer"
    echo "  dependencies: $(cargo tree --offline -p "$peer" -e normal,build --prefix none | cut -d' ' -f1,2 | tail -n +2 | sort -u | wc -l)"
    printf '  cold:'
    cpu
    printf '\n  after an edit:'
    for _ in $(seq "${WARM:-3}"); do
        grep -q "$one" "$file"
        sed -i "s/$one/@swap/; s/$other/$one/; s/@swap/$other/" "$file"
        cpu
    done
    echo
done
