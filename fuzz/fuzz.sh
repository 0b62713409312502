#!/usr/bin/env bash
# Builds and runs the fuzz targets with stable Rust. It needs a C++ compiler for libFuzzer, and Python.
#
#   fuzz/fuzz.sh build
#   fuzz/fuzz.sh run TARGET SECONDS [LIBFUZZER_FLAG...]
#   fuzz/fuzz.sh replay TARGET FILE
set -euo pipefail
here=$(dirname "$(realpath "$0")")
out=${CARGO_TARGET_DIR:-$here/target}
host=$(rustc --print host-tuple)
programs=$out/$host/release

case ${1:-} in
build)
    # There is no `unsafe`, so coverage is enough and no sanitizer is needed. With `--target`, the
    # flags do not reach the macro.
    coverage=(-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-{level=4,inline-8bit-counters,pc-table,trace-compares})
    RUSTFLAGS="${coverage[*]}" cargo build --release --locked --manifest-path "$here/Cargo.toml" \
        --target "$host" --target-dir "$out" "${@:2}"
    ;;
run)
    corpus=$out/corpus/$2
    python3 "$here/seed.py" "$2" "$corpus"
    mkdir -p "$out/artifacts"
    # Each error in a long input costs a search, and short inputs reach the same code.
    [[ $2 == recovery ]] && length=128 || length=2048
    "$programs/$2" "$corpus" -max_total_time="$3" -dict="$here/$2.dict" -max_len=$length -timeout=60 \
        -rss_limit_mb=4096 -artifact_prefix="$out/artifacts/$2-" -print_final_stats=1 "${@:4}"
    ;;
replay)
    "$programs/$2" "$3"
    ;;
*)
    sed -n '4,6s/^# */usage: /p' "$0" >&2
    exit 2
    ;;
esac
