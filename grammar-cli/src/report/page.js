// Shows the cards that hold every word of the query, first those that have it as their title.
// A number alone is a state.
const field = document.querySelector("nav input");
const tally = document.querySelector("nav output");
let cards;

function search() {
  cards ??= Array.from(document.querySelectorAll("article"), (element) => ({
    element,
    title: element.firstChild.textContent.toLowerCase(),
    text: element.textContent.toLowerCase(),
  }));
  const query = field.value.trim().toLowerCase().replace(/^\d+$/, "state $&");
  const words = query.split(/\s+/);
  const isNumbered = /^(state|set) \d+$/.test(query);
  let found = 0;
  for (const { element, title, text } of cards) {
    const matches = isNumbered ? title === query : words.every((word) => text.includes(word));
    if (element.hidden === matches) element.hidden = !matches;
    element.style.order = title === query ? -1 : "";
    found += matches;
  }
  for (const section of document.querySelectorAll("section")) {
    section.hidden = query !== "" && !section.querySelector("article:not([hidden])");
  }
  document.body.classList.toggle("searching", query !== "");
  tally.value = query === "" ? "" : `${found} found`;
}

let timer;
field.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(() => {
    search();
    scrollTo(0, 0);
  }, 150);
});

// A link may lead to something that the search has hidden.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  const target = link && document.querySelector(link.getAttribute("href") ?? link.href.baseVal);
  if (target?.closest("[hidden]")) {
    field.value = "";
    search();
  }
});

document.addEventListener("keydown", (event) => {
  if (event.key === "/" && event.target !== field) {
    event.preventDefault();
    field.focus();
  }
});
