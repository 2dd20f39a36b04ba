// The page's state, and what changes it.

const data = JSON.parse(byId("data").textContent);
const [map, list, trail, search] = ["map", "list", "trail", "search"].map(byId);
const choice = (name) => document.querySelector(`input[name=${name}]:checked`).value;
const choose = (name, value) => (document.querySelector(`input[name=${name}][value=${value}]`).checked = true);

// The node that fills the treemap.
let current;
// The timer of a search that waits for the typing to pause.
let waiting;

function describe(node) {
  const { items } = data;
  const figures = [formatCount(node.methods, "method"), formatCount(node.fields, "field"), formatCount(node.types, "type")];
  const parts = node.methods + node.fields + node.types > 0 ? figures : [];
  parts.push(formatSize(node.bytes));
  if (node.item >= 0) parts.unshift(`${fullName(items, node.item)} in ${items.words[items.input[node.item]]}`);
  else parts.unshift(pathOf(node) || node.name, formatCount(node.entries, "entry", "entries"));
  byId("readout").textContent = parts.join("  ·  ");
}

function makeEntry(node, index) {
  const measure = choice("measure");
  const entry = button("entry", () => zoom(node, true),
    element("i"), element("span", "clip", labelOf(node)), element("span", "", formatMeasure(node[measure], measure)),
    element("span", "faint", formatShare(node[measure], current[measure])));
  entry.style.setProperty("--hue", hueAt(index));
  entry.node = node;
  entry.title = node.name;
  if (node.item >= 0) entry.setAttribute("aria-disabled", "true");
  return entry;
}

function drawMap() {
  const measure = choice("measure");
  if (current[measure] > 0) return drawTreemap(map, current, measure);
  const reason = current.entries > 0 ? `There are no ${measure} here. Choose Bytes to see the files.` : "No class or file matches.";
  map.replaceChildren(element("p", "faint", reason));
}

function show(node) {
  current = node;
  trail.replaceChildren(...lineage(node).flatMap((step) => [element("span", "faint", " › "), button("", () => zoom(step, true), labelOf(step))]).slice(1));
  trail.lastChild.setAttribute("aria-current", "location");
  list.replaceChildren();
  list.scrollTop = 0;
  appendRows(list, largestFirst(node, choice("measure")), makeEntry);
  drawMap();
  describe(node);
}

// Zooms to a node. With focus, the keyboard goes on from the entry that was left, or else from the first.
function zoom(node, focus) {
  if (node.item >= 0) return;
  const left = lineage(current);
  show(left.includes(node) ? node : firstFork(node, choice("measure")));
  if (focus) ([...list.children].find((entry) => left.includes(entry.node)) ?? list.firstChild)?.focus();
}

function rebuild() {
  waiting = clearTimeout(waiting);
  const terms = searchTerms(search.value);
  const root = buildTree(data.items, matchingItems(data.items, terms), choice("grouping") === "input");
  if (terms.length > 0) root.name = formatCount(root.entries, "match", "matches");
  show(firstFork(root, root[choice("measure")] > 0 ? choice("measure") : "bytes"));
  drawSections(byId("sections"), data.sections, terms);
}

function onKey(event) {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (target === search) {
    if (key !== "Enter" && key !== "ArrowDown") return;
    if (waiting) rebuild();
    list.firstChild?.focus();
  } else if (key === "/") {
    search.focus();
    search.select();
  } else if (key === "Escape" || key === "Backspace" || (key === "ArrowLeft" && list.contains(target))) {
    if (current.parent) zoom(current.parent, list.contains(target) || trail.contains(target));
  } else if (list.contains(target) && key === "ArrowRight") {
    target.click();
  } else if (list.contains(target) && (key === "ArrowDown" || key === "ArrowUp")) {
    (key === "ArrowDown" ? target.nextSibling : target.previousSibling)?.focus();
  } else {
    return;
  }
  event.preventDefault();
}

function listen() {
  const nodeAt = (event) => event.target.closest(".tile, .entry")?.node;
  for (const area of [map, list]) {
    for (const type of ["pointerover", "focusin"]) area.addEventListener(type, (event) => describe(nodeAt(event) ?? current));
    area.addEventListener("pointerleave", () => describe(current));
  }
  map.addEventListener("click", (event) => {
    const node = nodeAt(event);
    if (!node) return;
    zoom(node.item < 0 ? node : node.parent, false);
    describe(node);
  });
  document.addEventListener("keydown", onKey);
  document.addEventListener("change", ({ target }) => {
    if (target.name === "measure") show(current);
    if (target.name === "grouping") rebuild();
  });
  search.addEventListener("input", () => {
    clearTimeout(waiting);
    waiting = setTimeout(rebuild, 100);
  });
  new ResizeObserver(drawMap).observe(map);

  const dark = matchMedia("(prefers-color-scheme: dark)");
  const follow = () => document.documentElement.classList.toggle("dark", dark.matches);
  follow();
  dark.addEventListener("change", follow);
  byId("theme").addEventListener("click", () => document.documentElement.classList.toggle("dark"));
}

document.title = `${data.title} · aarmerge`;
byId("title").textContent = data.title;
byId("status").textContent = `${data.status} · references: ${data.source}`;
if (data.total.methods === 0) choose("measure", "bytes");
drawBudget(byId("budget"), data);
listen();
rebuild();
