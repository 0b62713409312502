#!/usr/bin/env bash
# Usage: benches/lalrpop/run.sh [test] [build] [speed]
# Switches three published crates from LALRPOP to `import --drop-in`. Then runs their own tests,
# times their debug builds in processor seconds, and races their parsers. The default is all three.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
target=${CARGO_TARGET_DIR:-$root/target}
work=$target/lalrpop-bench
steps=${*:-test build speed}
cargo build --quiet --manifest-path "$root/Cargo.toml" -p grammar-cli
export CARGO_TARGET_DIR=$work/target CARGO_INCREMENTAL=0 RUSTFLAGS=--cap-lints=allow
rm -rf "$work"/{old,new}
mkdir -p "$work"/{old,new}
cd "$work"

# Prints a manifest without the tables whose headers match.
without() { awk -v unwanted="$1" '/^\[/ { skips = $0 ~ unwanted } !skips' "$2"; }

crates=(polar-core lalrpop cynic-parser)
for release in polar-core-0.27.3 lalrpop-0.23.2 cynic-parser-0.11.2; do
    name=${release%-*}
    (cd / && cargo info --quiet "$name@${release##*-}" >/dev/null)
    archives=("${CARGO_HOME:-$HOME/.cargo}"/registry/cache/*/"$release.crate")
    tar -xzf "${archives[0]}" -C old --transform "s/^$release/$name/"
    # Their benchmarks' dependencies are not needed, and one test reads files that are not published.
    without 'bench]|criterion|divan|apollo|graphql-parser' "old/$name/Cargo.toml" >manifest
    { cat manifest; echo '[workspace]'; } >"old/$name/Cargo.toml"
    sed -i 's/^\[package\]/&\nautobenches = false/; /^autobenches/d' "old/$name/Cargo.toml"
    [[ $name != cynic-parser ]] || : >"old/$name/tests/actual_schemas.rs"
    [[ $name != lalrpop ]] || sed -i 's/^mod parser;/pub &/' "old/$name/src/lib.rs"

    cp -r "old/$name" new
    without 'build-dependencies' "old/$name/Cargo.toml" | sed '0,/^version = "[^"]*/s//&-new/' >"new/$name/Cargo.toml"
    printf '[dependencies.grammar]\npath = "%s"\n' "$root" >>"new/$name/Cargo.toml"
done
rm new/polar-core/build.rs
mkdir new/polar-core/src/parser
mv new/polar-core/src/{,parser/}polar.lalrpop
sed -i '/^lalrpop_mod!/,/^);/c mod polar;' new/polar-core/src/parser.rs
find new -name '*.lalrpop' -path '*/src/*' | while read -r file; do
    "$target/debug/cargo-grammar" import --drop-in "$file" >"${file%.lalrpop}.rs"
done

if [[ $steps == *test* ]]; then
    for name in "${crates[@]}"; do
        (cd "new/$name" && cargo test --quiet --all-features) >log 2>&1 || { cat log; exit 1; }
        awk -v name="$name" '/^test result/ { n += $4 } END { print name ": " n " tests pass" }' log
    done
fi

if [[ $steps == *build* ]]; then
    seconds() { { TIMEFORMAT='%U %S' && time cargo build --quiet --lib; } 2>&1 | awk '{ printf "%.1f", $1 + $2 }'; }
    for name in "${crates[@]}"; do
        for side in old new; do (
            cd "$side/$name"
            export CARGO_TARGET_DIR=$work/cold
            rm -rf "$CARGO_TARGET_DIR"
            cargo fetch --quiet
            cold=$(seconds)
            find src -name '*.rs' -exec touch {} + -o -name '*.lalrpop' -exec sed -i '$a\ ' {} +
            echo "$name, $side: cold $cold s, after a change to the grammar $(seconds) s"
        ) done
    done
fi

if [[ $steps == *speed* ]]; then
    {
        printf '[package]\nname = "race"\nedition = "2024"\n[workspace]\nexclude = ["old", "new"]\n'
        printf '[[bin]]\nname = "race"\npath = "%s"\n[dependencies]\n' "$root/benches/lalrpop/race.rs"
        for name in "${crates[@]}"; do
            for side in old new; do
                echo "${side}_${name%-*} = { package = \"$name\", path = \"$side/$name\" }"
            done
        done
    } >Cargo.toml
    cargo run --quiet --release
fi
