"use strict";
// Text only ever enters a page through textContent and Option, never as markup.

const byId = id => document.getElementById(id);
const dataOf = id => JSON.parse(byId(id).textContent);

// make appends an element to parent, and returns it.
function make(parent, tag, className, text) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  if (text !== undefined) node.textContent = text;
  return parent.appendChild(node);
}

// draw is make for SVG.
function draw(parent, tag, attributes, text) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== undefined) node.textContent = text;
  return parent.appendChild(node);
}

function makeButton(parent, className, text, action) {
  const button = make(parent, "button", className, text);
  button.type = "button";
  button.onclick = action;
  return button;
}

const grouping = new Intl.NumberFormat("en");
const count = n => grouping.format(n);
const plural = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;
const fixed = x => x === null ? "–" : x.toFixed(2).replace("-", "−");
const change = n => (n > 0 ? "+" : n < 0 ? "−" : "") + count(Math.abs(n));
const rate = (errors, words) => 100 * errors / Math.max(words, 1);

const collator = new Intl.Collator("en", { numeric: true });
const ascending = (a, b) => typeof a === "string" ? collator.compare(a, b) : a - b;

// sortBy orders rows by a key. Those without one stay at the end.
function sortBy(rows, key, descending) {
  const keyed = rows.map(row => [key(row), row]);
  keyed.sort(([a], [b]) => a === null || b === null ? (a === null) - (b === null) : descending ? ascending(b, a) : ascending(a, b));
  return keyed.map(pair => pair[1]);
}

// sortOnClick makes a column's head a button. Text first sorts upwards, and numbers downwards.
function sortOnClick(head, sort) {
  const title = head.textContent;
  head.textContent = "";
  const button = makeButton(head, "sort", title, () => {
    const now = head.getAttribute("aria-sort");
    const descending = now ? now === "ascending" : !head.classList.contains("text");
    for (const other of head.parentNode.children) other.removeAttribute("aria-sort");
    head.setAttribute("aria-sort", descending ? "descending" : "ascending");
    sort(descending);
  });
  button.title = head.title || title;
}

// makeSortable serves a table that is in the HTML. A cell's data-key is its number.
function makeSortable(table) {
  const body = table.tBodies[0];
  for (const head of table.tHead.querySelectorAll("th")) {
    const key = row => {
      const cell = row.cells[head.cellIndex];
      return cell.dataset.key === undefined ? cell.textContent : cell.dataset.key === "" ? null : Number(cell.dataset.key);
    };
    sortOnClick(head, descending => body.append(...sortBy([...body.rows], key, descending)));
  }
}

// showTable fills box with a table of any length: rows are added as the reader
// scrolls. A column has a title, a key(row) to sort by, and fill(cell, row). The
// first one names the rows.
function showTable(box, columns, rows) {
  const batch = columns.length > 2 && rows.length <= 100 ? 100 : 30;
  box.classList.add("rows");
  box.replaceChildren();
  const table = make(box, "table"), heads = make(make(table, "thead"), "tr"), body = make(table, "tbody");
  let sorted = rows;
  const extend = () => {
    for (const row of sorted.slice(body.rows.length, body.rows.length + batch)) {
      const line = make(body, "tr");
      columns.forEach((column, i) => column.fill(make(line, i ? "td" : "th", column.className), row));
    }
  };
  columns.forEach((column, i) => sortOnClick(make(heads, "th", i ? column.className : "text", column.title), descending => {
    sorted = sortBy(rows, column.key, descending);
    body.replaceChildren();
    box.scrollTop = 0;
    extend();
  }));
  extend();
  box.onscroll = () => box.scrollTop + 2 * box.clientHeight > box.scrollHeight && extend();
}

// nameColumn keeps each name on one line, and shows all of a long one on hover.
// With an action, the names are buttons.
function nameColumn(title, name, action) {
  return { title, key: name, fill(cell, row) {
    const node = action ? makeButton(cell, "link", name(row), () => action(row)) : make(cell, "span", "", name(row));
    node.title = name(row);
    node.dir = "auto";
    // Long ids mostly differ at their end, so they are cut in the middle.
    if (!action && /^[ -~]{24,}$/.test(node.title)) {
      node.className = "long";
      node.textContent = "";
      make(node, "span", "", node.title.slice(0, -9));
      make(node, "span", "", node.title.slice(-9));
    }
  } };
}

function numberColumn(title, key, format, className) {
  return { title, key, className, fill(cell, row) { cell.textContent = format(key(row)); } };
}

