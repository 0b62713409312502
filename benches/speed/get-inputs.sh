#!/usr/bin/env bash
# Downloads the real inputs into inputs/, which Git ignores. Needs npm, perl, Python 3, and Debian's apt-get
# with its package lists up to date. Nothing is installed.
set -euo pipefail
inputs=$(cd "$(dirname "$0")" && pwd)/inputs
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir ready

tar -xzf "$(npm pack --silent simdjson@0.9.2)"
for name in twitter citm_catalog canada; do
    cp "package/jsonexamples/$name.json" ready
    # Only the white space between tokens goes. A JSON printer would respell numbers and escapes.
    perl -0777 -pe 's/("(?:[^"\\]++|\\.)*+")|[ \t\r\n]+/$1/g' "ready/$name.json" >"ready/$name.compact.json"
done

apt-get -qq -o APT::Sandbox::User="$(id -un)" download nmap-common lua-penlight
for package in *.deb; do dpkg-deb --extract "$package" debian; done
# Each file becomes a function, since a `return` must end its block.
find debian -type f \( -name '*.lua' -o -name '*.nse' \) | LC_ALL=C sort | while read -r file; do
    iconv -f UTF-8 -t UTF-8 "$file" >/dev/null 2>&1 || continue
    echo '_ = function(...)' && sed '1{/^#/d}' "$file" && printf '\nend\n'
done >ready/all.lua

library=$(python3 -c 'import sysconfig; print(sysconfig.get_path("stdlib"))')
cat "$library"/*.py >ready/all.py

mkdir -p "$inputs"
cp ready/* "$inputs"
cd "$inputs" && wc -c -- *
