// Usage: node judge.js NPM_DIR (files MOST_BYTES | mutants COUNT | sources SOURCE...)
// Prints acorn's verdicts. Each is five fields that end with U+001E: a label, the goal, the
// source, acorn's error if any, and the spans of its statements and expressions.
const fs = require("fs");
const path = require("path");
const [npm, task, ...rest] = process.argv.slice(2);
const acorn = require(path.resolve(npm, "acorn"));

// Nodes that our tree has too, with the same span.
const COMPARED = /^(?!Block|Function|Member)\w+(Statement|Expression)$/;

function judge(source, goal) {
  const tokens = [];
  try {
    const options = { ecmaVersion: 2017, sourceType: goal, allowHashBang: true, onToken: tokens };
    return { tree: acorn.parse(source, options), tokens, error: "" };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return { error: error.message };
  }
}

// Acorn counts UTF-16 units, so only in ASCII are its offsets ours.
function spans(tree, source) {
  const found = [];
  const pending = /^[\0-\x7f]*$/.test(source) ? [tree] : [];
  for (const node of pending) {
    if (!node || typeof node !== "object") continue;
    if (COMPARED.test(node.type)) found.push(`${node.start}..${node.end}`);
    for (const key in node) pending.push(node[key]);
  }
  return found.join(" ");
}

function print(label, goal, source, { tree, error } = judge(source, goal)) {
  process.stdout.write([label, goal, source, error, spans(tree, source), ""].join("\x1e"));
}

function* scripts(folder) {
  for (const name of fs.readdirSync(folder).sort()) {
    const file = path.join(folder, name);
    if (fs.statSync(file).isDirectory()) yield* scripts(file);
    else if (/\.[cm]?js$/.test(name)) yield file;
  }
}

// A package does not always say by a file's name that it is a module.
function read(file) {
  const source = fs.readFileSync(file, "utf8");
  const goal = /\.(mjs|module\.js)$/.test(file) || judge(source, "script").error ? "module" : "script";
  return { file, source, goal };
}

const suite = path.join(npm, "test262-parser-tests");
const packageFiles = [...scripts(npm)].filter(file => !file.startsWith(suite));
const filesUpTo = bytes => packageFiles.filter(file => fs.statSync(file).size <= bytes);

if (task === "sources") {
  for (const source of rest) print(source, "script", source);
} else if (task === "files") {
  for (const { file, source, goal } of filesUpTo(Number(rest[0])).map(read)) print(file, goal, source);
} else {
  let state = 1;
  const below = bound => (state = (state * 48271) % 0x7fffffff) % bound;
  const pick = items => items[below(items.length)];
  // Half come from the suite, which has the rare constructs.
  const pools = [filesUpTo(20000), [...scripts(path.join(suite, "pass"))]];
  for (let left = Number(rest[0]); left > 0; ) {
    const { file, source, goal } = read(pick(pick(pools)));
    const tokens = judge(source, goal).tokens?.slice(0, -1);
    if (!tokens?.length) continue;
    const { start, end } = pick(tokens);
    const donor = pick(tokens);
    const other = source.slice(donor.start, donor.end);
    // A deletion, a replacement, an insertion, or a line break.
    const [text, stop] = pick([["", end], [other, end], [other, start], ["\n", start]]);
    const mutant = `${source.slice(0, start)} ${text} ${source.slice(stop)}`;
    const label = JSON.stringify(mutant.slice(Math.max(0, start - 60), start + 60));
    print(`${path.relative(npm, file)} ${label}`, goal, mutant);
    left--;
  }
}
