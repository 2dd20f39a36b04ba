// Helpers for building the document. Strings always become text nodes.

const byId = (id) => document.getElementById(id);

function element(tag, className, ...children) {
  const el = document.createElement(tag);
  if (className) el.className = className;
  el.append(...children);
  return el;
}

function button(className, onClick, ...children) {
  const el = element("button", className, ...children);
  el.type = "button";
  el.addEventListener("click", onClick);
  return el;
}

const numberFormat = new Intl.NumberFormat("en-US");
const formatNumber = (n) => numberFormat.format(n);
const formatCount = (n, one, many = one + "s") => `${formatNumber(n)} ${n === 1 ? one : many}`;

function formatSize(bytes) {
  let unit = 0;
  for (; bytes >= 1024 && unit < 3; unit++) bytes /= 1024;
  return unit === 0 ? `${bytes} B` : `${bytes.toFixed(1)} ${" KMG"[unit]}iB`;
}

function formatShare(part, whole) {
  const percent = whole > 0 ? (100 * part) / whole : 0;
  return percent > 0 && percent < 1 ? "<1%" : `${Math.round(percent)}%`;
}

// Appends the first rows of a list to parent, and a button for the next ones.
function appendRows(parent, list, render, from = 0) {
  const to = Math.min(list.length, from + Math.max(100, from));
  const rows = list.slice(from, to).map((item, i) => render(item, from + i));
  for (const row of rows) parent.append(row);
  if (to < list.length) {
    const more = button("more", () => {
      more.remove();
      const first = appendRows(parent, list, render, to);
      if (first.tabIndex < 0) first.tabIndex = -1;
      first.focus();
    }, `Show more (${formatNumber(list.length - to)} left)`);
    parent.append(more);
  }
  return rows[0];
}

// Text is searched in a form in which com/acme/Sdk and com.acme.sdk are the same.
const searchable = (text) => text.toLowerCase().replaceAll("/", ".");
const searchTerms = (query) => searchable(query).split(/\s+/).filter(Boolean);
const hasTerms = (text, terms) => terms.every((term) => text.includes(term));

