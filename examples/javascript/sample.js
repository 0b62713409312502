const scale = (x, { by = 2 } = {}) => x / by

function* words(text) {
  for (const word of text.split(/[\s/]+/)) yield `<${word}>`
}

async function main() {
  let [first, ...others] = words(await read())
  return { first, rest: scale(others.length) }
}
