"""Says what `ast.parse` makes of Python files, or of mutants of them, for `cpython.rs` to compare.

    judge.py files EVERY [FOLDER]      every EVERY-th file under FOLDER, or of the standard library
    judge.py mutants COUNT [FOLDER]    COUNT statements from there, each with one token changed

For each text it prints its name, the text and the outline, each after a line with its length in
bytes. The outline is `invalid`, or has a line for each node: depth, kind, start, end and leaves.
"""

import ast, io, itertools, keyword, pathlib, random, re, struct, sys, sysconfig, token, tokenize, warnings

assert sys.version_info[:2] == (3, 11), "the example parses Python 3.11"
warnings.simplefilter("ignore")
sys.setrecursionlimit(20_000)

KINDS = {"AsyncFor": "For", "AsyncWith": "With", "AsyncFunctionDef": "FunctionDef"}
OPERATORS = (ast.operator, ast.unaryop, ast.cmpop, ast.boolop)
SPARE_TOKENS = [*keyword.kwlist, *keyword.softkwlist, *token.EXACT_TOKEN_TYPES]
SPARE_TOKENS += ["x", "1", "2j", "'s'", "b'b'", "f'{x}'", "\n", "\n  ", "\\\n", "!", "'"]


def text_leaf(text):
    return "'" + re.sub("[\ud800-\udfff]", "\ufffd", text).encode().hex()


def constant_leaves(value):
    match value:
        case None | bool(): return [str(value).lower()]
        case int(): return [str(value) if value < 2**64 else "big"]
        case float(): return [struct.pack(">d", value).hex()]
        case complex(): return constant_leaves(value.imag)
        case str(): return [text_leaf(value)]
        case bytes(): return map(str, value)
    return []


def outline(source):
    try:
        module = ast.parse(source)
    except (SyntaxError, ValueError):
        return "invalid"
    starts = [0, *itertools.accumulate(map(len, source.encode().splitlines(keepends=True)))]
    rows = []

    def visit(value, depth, leaves, is_piece=False):
        if isinstance(value, list):
            for item in value:
                visit(item, depth, leaves, is_piece)
        elif isinstance(value, str):
            leaves += map(text_leaf, value.split("."))
        elif isinstance(value, OPERATORS):
            leaves.append(type(value).__name__)
        elif isinstance(value, ast.FormattedValue):
            visit(value.value, depth, leaves)
            visit(value.format_spec and value.format_spec.values, depth, leaves, is_piece=True)
        elif isinstance(value, ast.AST) and not is_piece:
            kind = type(value).__name__
            if hasattr(value, "lineno"):
                start = starts[value.lineno - 1] + value.col_offset
                end = starts[value.end_lineno - 1] + value.end_col_offset
                leaves = []
                rows.append((f"{depth} {KINDS.get(kind, kind[0].upper() + kind[1:])} {start} {end}", leaves))
                depth += 1
            if kind in ("Constant", "MatchSingleton"):
                leaves += constant_leaves(value.value)
            else:
                for _, field in ast.iter_fields(value):
                    visit(field, depth, leaves, is_piece=kind == "JoinedStr")

    visit(module, 0, [])
    return "".join(" ".join([head, *leaves]) + "\n" for head, leaves in rows)


def read(paths):
    for path in paths:
        try:
            yield str(path), path.read_bytes().decode("utf-8-sig")
        except UnicodeDecodeError:
            pass


def statements(source):
    """The short statements at any depth, each at its own indentation under an `if`."""
    try:
        nodes = ast.walk(ast.parse(source))
    except (SyntaxError, ValueError):
        return
    lines = io.StringIO(source, newline="").readlines()
    for node in nodes:
        if isinstance(node, ast.stmt) and node.end_lineno - node.lineno < 20:
            text = "".join(lines[node.lineno - 1 : node.end_lineno])
            yield type(node), "if x:\n" + text if text[0].isspace() else text


def mutate(rng, text):
    starts = [0, *itertools.accumulate(map(len, io.StringIO(text).readlines()))]
    try:
        tokens = [found for found in tokenize.generate_tokens(io.StringIO(text).readline) if found.string]
    except (SyntaxError, tokenize.TokenError):
        return None
    chosen = rng.choice(tokens)
    start, end = (starts[line - 1] + column for line, column in (chosen.start, chosen.end))
    if re.match("(?i)r?f", chosen.string) and chosen.type == token.STRING:
        start, end = rng.choice([*re.compile(r"\w+|\W").finditer(text, start, end)]).span()
    spare = rng.choice([rng.choice(SPARE_TOKENS), rng.choice(tokens).string])
    old = text[start:end]
    return text[:start] + rng.choice(["", f" {spare} ", f" {spare} {old}"]) + text[end:]


def mutants(paths, count):
    rng = random.Random(15)
    # Each kind of statement is as likely as any other, or `match` would hardly ever come up.
    by_kind = {}
    sample = rng.sample(paths, min(len(paths), count // 200))
    for name, source in read(sample + [pathlib.Path(__file__).parent.with_name("sample.py")]):
        for kind, text in statements(source):
            by_kind.setdefault(kind, []).append((name, text))
    kinds = list(by_kind.values())
    while count:
        name, text = rng.choice(rng.choice(kinds))
        if mutant := mutate(rng, text):
            count -= 1
            yield name, mutant


def main(job, number, folder=None):
    root = pathlib.Path(folder or sysconfig.get_path("stdlib"))
    paths = sorted(path for path in root.rglob("*.py") if "site-packages" not in path.relative_to(root).parts)
    for name, source in read(paths[:: int(number)]) if job == "files" else mutants(paths, int(number)):
        for part in name, source, outline(source):
            sys.stdout.buffer.write(b"%d\n%b" % (len(part.encode()), part.encode()))


main(*sys.argv[1:])
