"""Prints Python sources, each with the layout that CPython's `tokenize` finds in it.

They are the standard library's files, and seeded changes to the indentation of the short ones.
Usage: cpython.py SCALE. A record is `LENGTH NAME`, the layout, and LENGTH bytes of source.
"""

import io
import pathlib
import random
import sys
import sysconfig
import tokenize

LAYOUT = {tokenize.INDENT: "(", tokenize.DEDENT: ")"}


def layout(source, tab_width):
    """The row that each logical line starts in, `(` and `)` for levels, and `!row` for an error."""
    tokenize.tabsize = tab_width
    found, is_in_line = [], False
    try:
        for token in tokenize.generate_tokens(io.StringIO(source).readline):
            if token.type in LAYOUT:
                found.append((LAYOUT[token.type], token.start[0]))
            elif token.type == tokenize.NEWLINE:
                is_in_line = False
            elif token.type not in (tokenize.NL, tokenize.COMMENT, tokenize.ENDMARKER):
                if not is_in_line:
                    found.append((str(token.start[0]), token.start[0]))
                is_in_line = True
    except IndentationError as error:
        found.append(("!", error.lineno))
    return found


def verdict(source):
    found = layout(source, 8)
    # Before 3.12 the module leaves it to the compiler to see that the width of a tab matters.
    narrow = layout(source, 1) if "\t" in source else found
    for ours, theirs in zip(found, narrow):
        if ours != theirs or ours[0] == "!":
            return f"!{ours[1]}"
    return " ".join(word for word, _ in found)


def mutate(source, rng):
    lines = source.split("\n")
    for _ in range(rng.randint(1, 3)):
        row = rng.randrange(len(lines))
        text = lines[row].lstrip(" ")
        width = len(lines[row]) - len(text)
        margins = [" " * max(0, width + change) for change in (-8, -4, -2, -1, 1, 4)]
        margins += ["\t" * (width // 8) + " " * (width % 8), "\t" * (width // 4), "  \f" + " " * width]
        lines[row] = rng.choice(margins) + text
    return rng.choice(["\n", "\n", "\r\n"]).join(lines).rstrip(rng.choice(["", "\r\n"]))


def emit(name, source):
    data = source.encode()
    sys.stdout.buffer.write(f"{len(data)} {name}\n{verdict(source)}\n".encode() + data)


scale = int(sys.argv[1])
library = pathlib.Path(sysconfig.get_path("stdlib"))
paths = sorted(library.glob("*.py" if scale == 1 else "**/*.py"))
short = []
for path in paths:
    if not {"test", "tests", "site-packages", "dist-packages"} & set(path.parts):
        source = path.read_text(encoding="utf-8")
        emit(path.name, source)
        if 500 < len(source) < 6000:
            short.append((path.name, source))
for seed in range(500 * scale):
    rng = random.Random(seed)
    name, source = rng.choice(short)
    emit(f"{name} with seed {seed}", mutate(source, rng))
