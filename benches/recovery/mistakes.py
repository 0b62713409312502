#!/usr/bin/env python3
"""Seeds mistakes in real programs, and scores what the examples say, beside CPython and luac.

    mistakes.py python|lua EXAMPLE DIRECTORY [--seed N] [--count N] [--show N]

EXAMPLE is the built example, and DIRECTORY has the programs. `--show` prints that many messages of
each kind, and `--misses` only those that failed.
"""

import argparse, ast, keyword, pathlib, random, re, shutil, subprocess, tempfile, warnings

MOST_BYTES = 12_000
WORD = r"[A-Za-z_]\w*"
REST = WORD + r"|\d[\w.]*|\.\.\.?|[-+*/%&|^<>=~!:]=|::|\*\*|//|<<|>>|->|\S"
CLOSERS = {")": "(", "]": "[", "}": "{"}


class Python:
    suffix, peer, keywords = ".py", "CPython", set(keyword.kwlist)
    lexer = re.compile(
        r"(#.*|\\\n)|(?i:[rbuf]{0,2})(?s:'''(?:\\.|[^\\])*?'''|\"\"\"(?:\\.|[^\\])*?\"\"\""
        r"|'(?:\\.|[^'\\])*'|\"(?:\\.|[^\"\\])*\")|" + REST
    )

    def complaint(text):
        """The peer's message and the lines that it points to, or None if the text is valid."""
        try:
            ast.parse(text)
        except SyntaxError as error:
            return error.msg, [error.lineno, *map(int, re.findall(r"line (\d+)", error.msg))]


class Lua:
    suffix, peer = ".lua", "luac"
    keywords = set(
        "and break do else elseif end false for function goto if in local nil not or repeat "
        "return then true until while".split()
    )
    lexer = re.compile(
        r"(--\[(=*)\[(?s:.*?)\]\2\]|--.*|\A#.*)|\[(=*)\[(?s:.*?)\]\3\]"
        r"|(?s:'(?:\\.|[^'\\])*'|\"(?:\\.|[^\"\\])*\")|" + REST
    )

    def complaint(text):
        luac = shutil.which("luac5.4") or "luac"
        run = subprocess.run([luac, "-p", "-"], input=text.encode(), capture_output=True)
        if run.returncode:
            message = run.stderr.decode(errors="replace")
            lines = [int(line) for line in re.findall(r"(?:stdin:|line )(\d+)", message)]
            return message.split(" near ")[0], lines


def spliced(text, token, new):
    return text[: token.start()] + new + text[token.end() :]


# Each kind of mistake gives the broken text, and a test of a message and of the lines that it shows.


def missing_closer(language, text, tokens, rng):
    opened, pairs = [], []
    for token in tokens:
        if token[0] in CLOSERS.values():
            opened.append(token)
        elif token[0] in CLOSERS and opened:
            pairs.append((opened.pop(), token))
    opener, closer = rng.choice(pairs)
    line = text.count("\n", 0, opener.start()) + 1
    quotes = [f"`{opener[0]}`", f"'{opener[0]}'"]
    shows = lambda said, lines: line in lines and any(quote in said for quote in quotes)
    return spliced(text, closer, " "), shows


def names(word):
    return lambda said, _: f"`{word}`" in said or f"'{word}'" in said


def missing_mark(language, text, tokens, rng):
    mark = rng.choice([token for token in tokens if token[0] in (":", ",")])
    named = lambda said, _: names(mark[0])(said, _) or mark[0] == "," and "comma" in said
    return spliced(text, mark, " "), named


def misspelt_keyword(language, text, tokens, rng):
    token = rng.choice([token for token in tokens if token[0] in language.keywords])
    word = token[0]
    at = rng.randrange(len(word) - 1)
    swapped = word[:at] + word[at + 1] + word[at] + word[at + 2 :]
    slips = [swapped, word[:at] + word[at] + word[at:], word[: at + 1] + word[at + 2 :]]
    return spliced(text, token, rng.choice([slip for slip in slips if len(slip) > 1])), names(word)


def any_mistake(language, text, tokens, rng):
    token, other = rng.choice(tokens), rng.choice(tokens)[0]
    return spliced(text, token, rng.choice(["", f"{other} {token[0]}", other + " "])), None


def two_mistakes(language, text, tokens, rng):
    """One in the first third and one in the last, each of which is an error alone."""
    third = len(tokens) // 3
    first, _ = any_mistake(language, text, tokens[:third], rng)
    second, _ = any_mistake(language, text, tokens[2 * third :], rng)
    if not (language.complaint(first) and language.complaint(second)):
        raise IndexError
    middle = tokens[len(tokens) // 2].start()
    return first[: middle + len(first) - len(text)] + second[middle:], None


def errors_of(example, path):
    """Each error: what it says but for the repair and the text found, its notes' lines, and all of it."""
    report = subprocess.run([example, path], capture_output=True).stderr.decode(errors="replace")
    assert "panicked" not in report, report
    errors = []
    for whole in re.split(r"^(?=error: )", report, flags=re.M)[1:]:
        said = re.split(r", found | \((?:inserted|deleted|replaced|resumed)", whole)[0].split("\n")[0]
        said += " ".join(re.findall(r"^ +(?:\| +-+|= hint:) (.*)", whole, flags=re.M))
        lines = re.findall(r"^ *(\d+) \|.*\n +\| +-", whole, flags=re.M)
        errors.append((said, [int(line) for line in lines], whole))
    return errors


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language", choices=["python", "lua"])
    parser.add_argument("example")
    parser.add_argument("directory", type=pathlib.Path)
    for name, default in [("--seed", 1), ("--count", 300), ("--show", 0)]:
        parser.add_argument(name, type=int, default=default)
    parser.add_argument("--misses", action="store_true")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    language = {"python": Python, "lua": Lua}[options.language]
    paths = sorted(options.directory.rglob("*" + language.suffix))
    paths = [path for path in paths if path.is_file() and 500 < path.stat().st_size <= MOST_BYTES]
    assert paths, "the directory has no program"

    print(f"| {options.language}, {len(paths)} files, seed {options.seed} | grammar | {language.peer} |")
    print("|---|---|---|")
    kinds = [
        ("A closing bracket is missing: the first error shows the opener", missing_closer, None),
        ("A `:` or `,` is missing: it is named", missing_mark, None),
        ("A keyword is misspelt: it is named", misspelt_keyword, None),
        ("Any one mistake: exactly one error", any_mistake, lambda count: count == 1),
        ("Two mistakes: at least two errors", two_mistakes, lambda count: count >= 2),
    ]
    for title, damage, is_right_count in kinds:
        rng = random.Random(f"{options.seed} {damage.__name__}")
        done = ours = theirs = shown = 0
        while done < options.count:
            text = rng.choice(paths).read_text(errors="replace")
            tokens = [token for token in language.lexer.finditer(text) if not token[1]]
            try:
                broken, is_told = damage(language, text, tokens, rng)
            except IndexError:
                continue
            complaint = language.complaint(broken)
            if not complaint or language.complaint(text):
                continue
            with tempfile.NamedTemporaryFile("w", suffix=language.suffix) as file:
                file.write(broken)
                file.flush()
                errors = errors_of(options.example, file.name)
            if not errors:
                # The peer checks more than syntax, such as that `break` is in a loop.
                continue
            is_hit = is_told(*errors[0][:2]) if is_told else is_right_count(len(errors))
            done, ours, theirs = done + 1, ours + is_hit, theirs + bool(is_told and is_told(*complaint))
            if shown < options.show and not (options.misses and is_hit):
                shown += 1
                changed = [pair for pair in zip(text.split("\n"), broken.split("\n")) if pair[0] != pair[1]]
                print("was:", changed[0][0] if changed else "", "".join(error[2] for error in errors[:2]), sep="\n")
        peer = f"{100 * theirs // done}%" if is_told else "it stops"
        print(f"| {title} | {100 * ours // done}% | {peer} |", flush=True)


main()
