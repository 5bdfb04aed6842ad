// Unfolds long lists and searches. Names only ever become text nodes.
"use strict";
const MOST_RESULTS = 200;
const [search, results, index, data] =
  ["search", "results", "index", "data"].map((id) => document.getElementById(id));
let folded, searchable;

function element(tag, textContent, href) {
  return Object.assign(document.createElement(tag), { textContent }, href && { href });
}

function unfold(details) {
  folded ??= JSON.parse(data.textContent);
  const numbers = folded.lists[details.dataset.list].split(",").map(Number);
  delete details.dataset.list;
  for (let at = 0; at < numbers.length; at += 2) {
    const [symbol, state] = [numbers[at], numbers[at + 1]];
    if (symbol >= 0) {
      const name = folded.names[symbol];
      details.append(symbol < folded.rules ? element("a", name, `#rule-${symbol}`) : name);
      details.append(state >= 0 ? "\u00a0→\u00a0" : "");
    }
    details.append(state >= 0 ? element("a", state, `#state-${state}`) : "", "\u00a0 ");
  }
}

// A rule is found by its name and the symbols in its diagram, and a state by its kernel items.
function describe(section) {
  const symbols = [...section.querySelectorAll("text")].map((it) => it.textContent);
  const items = section.querySelector("pre");
  const closure = items?.querySelector("i")?.textContent.length ?? 0;
  const lines = items ? items.textContent.slice(0, -closure || undefined).split("\n") : [symbols.join(" ")];
  const title = section.querySelector("span").textContent;
  return { id: section.id, title, lines, lowered: lines.map((it) => it.toLowerCase()) };
}

// Exact titles come first, then the names of rules, then the rest.
function find(query) {
  searchable ??= [...document.querySelectorAll("section")].map(describe);
  const ranks = [[], [], []];
  for (const { id, title, lines, lowered } of searchable) {
    const name = title.toLowerCase();
    const line = lowered.findIndex((it) => it.includes(query));
    const isExact = name === query || name === `state ${query}`;
    const rank = [isExact, id.startsWith("rule") && name.includes(query), line >= 0].indexOf(true);
    ranks[rank]?.push({ id, title, line: lines[Math.max(line, 0)] });
  }
  return ranks.flat();
}

search.addEventListener("input", () => {
  const query = search.value.trim().toLowerCase().replace(/\s+/g, " ").replace(/(^| )\.(?= |$)/, "$1•");
  const found = query ? find(query) : [];
  const shown = found.slice(0, MOST_RESULTS);
  const count = `${found.length} found${shown.length < found.length ? `, ${shown.length} shown` : ""}`;
  const rows = shown.flatMap((it) => [element("a", it.title, `#${it.id}`), element("small", it.line)]);
  results.replaceChildren(element("small", count), ...rows);
  results.hidden = !query;
  index.hidden = !!query;
});
search.addEventListener("keydown", (event) => {
  if (event.key === "Enter") results.querySelector("a")?.click();
});
document.addEventListener("keydown", (event) => {
  if (event.key === "/" && event.target !== search) {
    event.preventDefault();
    search.select();
  }
});
document.addEventListener("toggle", (event) => event.target.dataset.list && unfold(event.target), true);
