#!/usr/bin/env bash
# Build cost of a stand-alone crate that holds only a peer's `lang` grammar (and its lexer),
# or, for the name `lua`, the whole of that example. `expanded` is `grammar` after `cargo grammar expand`.
# Usage: [COLD=3] [WARM=5] [PROFILES='dev release'] ./build-cost.sh [PEER...]   Prints every sample, in CPU seconds.
set -euo pipefail
root=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(($#)) || set -- hand grammar expanded lalrpop pomelo lrpar rusty-lr peg lua
ln -s "$root/../.." "$work/checkout"
unset CARGO_TARGET_DIR RUSTC_WRAPPER

cpu() {
    local TIMEFORMAT='%U %S'
    { time cargo build --offline --profile "$profile" >build.log 2>&1; } 2>&1 | awk '{ printf " %.2f", $1 + $2 }' ||
        { cat build.log >&2; exit 1; }
}

# Each of the next three functions fills the current folder with a crate. It sets `grammar` to the
# grammar's file, `module` to its module, and `one` and `other` to texts that two actions can swap.
copy_peer() {
    cp -r "$root/peers/$1/." .
    rm src/json.*
    [[ -f build.rs ]] && sed -i 's/"json", //' build.rs
    sed -i '/^common/d' Cargo.toml
    sed -i '/mod json/d' src/lib.rs
    echo 'extern crate self as common; pub mod hash;' >>src/lib.rs
    # Optimising would otherwise be left to whoever calls a `parse` that is small enough to inline.
    sed -i 's/^pub fn parse/#[inline(never)] &/' src/lang.rs
    cp "$root/common/src/hash.rs" src
    if grep -q '^logos.workspace' Cargo.toml; then
        echo 'pub mod lang_lexer;' >>src/lib.rs
        cp "$root/common/src/lang_lexer.rs" src
    fi
    grammar=src/lang.rs module=lang one=K::Let, other=K::Assign,
    for file in src/lang.lalrpop src/lang.y; do [[ ! -f $file ]] || grammar=$file; done
}

copy_expanded() {
    copy_peer grammar
    cargo run --quiet --manifest-path ../checkout/Cargo.toml -p grammar-cli -- expand src/lang.rs >expanded.rs
    mv expanded.rs src/lang.rs
    sed -i 's/race-grammar/race-expanded/; s|^grammar.workspace.*|grammar-runtime.path = "../checkout/grammar-runtime"|' Cargo.toml
}

copy_lua() {
    cp -r ../checkout/examples/lua src
    cp -r ../checkout/examples/common .
    printf '%s\n' '[package]' 'name = "race-lua"' 'edition.workspace = true' \
        '[dependencies]' 'grammar.workspace = true' >Cargo.toml
    grammar=src/syntax.rs module=syntax one=BinaryOp::Add other=BinaryOp::Subtract
}

edit_actions() {
    grep -q "$one" $grammar
    sed -i "s/$one/@swap/; s/$other/$one/; s/@swap/$other/" $grammar
}

for peer; do
    mkdir "$work/$peer" && cd "$work/$peer"
    case $peer in
    expanded | lua) "copy_$peer" ;;
    *) copy_peer "$peer" ;;
    esac
    sed '/^members/d; /^default-members/d; /^common/d; s|"\.\./\.\."|"../checkout"|' \
        "$root/Cargo.toml" >>Cargo.toml
    cp "$root/Cargo.lock" .
    cargo fetch --quiet

    echo "$peer"
    echo "  dependencies: $(cargo tree -e normal,build --prefix none | cut -d' ' -f1,2 | tail -n +2 | sort -u | wc -l)"
    for profile in ${PROFILES:-dev release}; do
        printf '  %s, cold:' "$profile"
        for _ in $(seq "${COLD:-3}"); do rm -rf target; cpu; done
        printf '\n  %s, touch:' "$profile"
        for _ in $(seq "${WARM:-5}"); do touch $grammar; cpu; done
        # A real change too: lalrpop skips generation when the grammar's checksum is the same.
        printf '\n  %s, edit an action:' "$profile"
        for _ in $(seq "${WARM:-5}"); do edit_actions; cpu; done
        echo
    done
    # All macros expanded and pretty-printed, for the grammar's module only.
    RUSTC_BOOTSTRAP=race_${peer//-/_} cargo rustc --offline --quiet --profile "$profile" -- -Zunpretty=expanded >expanded.rs 2>build.log
    printf '  expanded lines, bytes:'
    sed -En "/^(pub )?mod $module \{/,/^\}/p" expanded.rs | wc -lc
done
