#!/usr/bin/env bash
# Throughput of the `lua` example beside `luac5.4 -p`, on the Lua files of two Debian packages.
# Needs the packages lua5.4, nmap-common, lua-penlight and hyperfine. Usage: [RUNS=20] benches/lua.sh
#
# luac 5.4.4 crashes when it is given several files, and a process for each would measure start-up,
# so the files are joined, each as a function. The example is timed on that, where it holds one tree
# for everything, and on the separate files. It builds a tree where luac builds bytecode.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cargo build --quiet --release --example lua
example=${CARGO_TARGET_DIR:-target}/release/examples/lua
files=()
for file in $(dpkg -L nmap-common lua-penlight | grep -E '\.(lua|nse)$'); do
    [[ ! -L $file ]] || continue
    files+=("$file")
    echo '_ = function(...)' && sed '1{/^#/d}' "$file" && printf '\nend\n'
done >"$work/all.lua"
bytes=$(wc -c <"$work/all.lua")

hyperfine --shell=none --style=none --warmup 3 --runs "${RUNS:-20}" --export-csv "$work/times" \
    --command-name 'luac -p (joined)' "luac5.4 -p $work/all.lua" \
    --command-name 'example (joined)' "$example $work/all.lua" \
    --command-name 'example (separate)' "$example ${files[*]}"

echo "${#files[@]} files, $bytes bytes"
awk -F, -v mb="$bytes"e-6 '
    NR == 1 { printf "%-20s%12s%13s%14s\n", "", "best MB/s", "median MB/s", "best / luac"; next }
    NR == 2 { luac = $7 }
    { printf "%-20s%12.1f%13.1f%13.2f×\n", $1, mb / $7, mb / $4, luac / $7 }' "$work/times"
