// The budget, and the sections below the treemap.

function budgetCard(label, used, limit) {
  const bar = element("div");
  bar.style.width = `${Math.min(100, (100 * used) / limit)}%`;
  const state = used > limit ? "over" : used > 0.9 * limit ? "near" : "";
  const verdict = used > limit ? `${formatNumber(used - limit)} over` : `${formatShare(used, limit)} of`;
  return element("div", `card ${state}`,
    element("div", "figure", element("b", "", formatNumber(used)), element("span", "faint", label)),
    element("div", "meter", bar),
    element("div", "verdict", `${verdict} the limit of ${formatNumber(limit)}`));
}

function drawBudget(parent, { used, limit, total }) {
  parent.append(
    budgetCard("methods", used.methods, limit),
    budgetCard("fields", used.fields, limit),
    budgetCard("types", used.types, limit),
    element("div", "card",
      element("div", "figure", element("b", "", formatSize(total.bytes)), element("span", "faint", "unzipped")),
      element("div", "verdict", formatCount(total.entries, "entry", "entries")),
      element("div", "verdict", formatCount(used.classes, "class", "classes") + " in dex")));
}

function makeRow(row) {
  const what = element("div", "", element("div", "", row.name));
  if (row.detail) what.append(element("div", "detail faint", row.detail));
  return element("div", "row", what, element("div", "faint", row.where ?? ""), element("div", "", row.bytes ? formatSize(row.bytes) : ""));
}

// A table's rows are made when it is first opened.
function makeTable(table, rows, open) {
  const bytes = rows.reduce((sum, row) => sum + (row.bytes ?? 0), 0);
  const summary = element("summary", "", element("b", "", table.title));
  if (table.badge) summary.append(element("span", `badge ${table.badge}`, table.badge));
  summary.append(element("span", "faint", formatNumber(rows.length) + (bytes ? ` · ${formatSize(bytes)}` : "")));
  const details = element("details", "", summary);
  const fill = () => {
    if (!details.open || details.children.length > 1) return;
    const body = element("div", "rows");
    if (table.note) body.append(element("p", "faint", table.note));
    appendRows(body, rows, makeRow);
    details.append(body);
  };
  details.addEventListener("toggle", fill);
  details.open = open;
  fill();
  return details;
}

function matchingRows(table, terms) {
  if (terms.length === 0) return table.rows;
  table.text ??= table.rows.map((row) => searchable([table.title, row.name, row.detail, row.where].join(" ")));
  return table.rows.filter((_, i) => hasTerms(table.text[i], terms));
}

function drawSections(parent, sections, terms) {
  const few = 20;
  parent.replaceChildren(...sections.map((section) => {
    const tables = section.tables.map((table) => ({ table, rows: matchingRows(table, terms) })).filter(({ rows }) => rows.length > 0);
    const total = tables.reduce((sum, { rows }) => sum + rows.length, 0);
    const card = element("div", "card");
    appendRows(card, tables, ({ table, rows }) => makeTable(table, rows, total <= few || table.badge === "error"));
    if (total === 0) card.append(element("p", "none faint", terms.length > 0 ? "Nothing matches." : "None."));
    const el = element("section", "", element("h2", "", `${section.title} `, element("span", "faint", formatNumber(total))), card);
    el.id = section.title.toLowerCase();
    return el;
  }));
}

