"""Writes first inputs for a fuzz target into a folder, from the repository's own files."""

import hashlib
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MAX_BYTES = 2048

# rustfmt leaves the closing brace of a block under the start of its first line.
BLOCK = re.compile(rb"^( *)(?:grammar::)?grammar! \{\n(.*?)^\1\}", re.M | re.S)


def files(*patterns):
    return [path.read_bytes() for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def language():
    # The byte 8 asks for no header.
    for text in files("docs/*.md", "examples/**/*.rs", "tests/**/*.rs", "fuzz/fuzz_targets/**/*.rs"):
        for _, body in BLOCK.findall(text):
            yield b"\x08" + re.sub(rb"\n +", b"\n", body) + b"\0a = (1 + b);\n  c\n"
    for header in range(8):
        yield bytes([header]) + b'"x" s "y", ID\0x A y'


def recovery():
    samples = files("examples/*/sample.*")
    for grammar in range(8):
        yield from (bytes([grammar]) + sample[:200] for sample in samples)


def yacc():
    folder = "grammar-cli/tests/grammars"
    yield from files(*(f"{folder}/*.{kind}" for kind in ["y", "cup", "l", "lalrpop"]))
    yield b"\0".join(files(f"{folder}/notes.y", f"{folder}/notes.l"))
    # The small files that the importers' tests spell out.
    for text in files("grammar-cli/tests/command/*.rs"):
        for string in re.findall(rb'r#"(.*?)"#', text, re.S):
            if re.search(rb"%%|::=|grammar;", string):
                yield string


target, folder = sys.argv[1], Path(sys.argv[2])
folder.mkdir(parents=True, exist_ok=True)
for seed in {"language": language, "recovery": recovery, "yacc": yacc}[target]():
    if len(seed) <= MAX_BYTES:
        (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
