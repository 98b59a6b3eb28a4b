"use strict";
// Sorts and searches the table, zooms the map, and ties the two together.
// Users' words only ever go in as text nodes.
const data = JSON.parse(document.getElementById("ranking-data").textContent);
const map = document.querySelector(".ranking-map");
const table = data.rows.length ? document.querySelector("table") : null;
const rows = table ? [...table.tBodies[0].rows] : [];
const ROWS_AT_ONCE = 50;
let order = [...rows], shown = ROWS_AT_ONCE, chosen = null;

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

const search = element("input", { type: "search", placeholder: data.words.search, ariaLabel: data.words.search });
const more = element("button", { className: "more" }, data.words.more);
const details = element("tr", { className: "details" });

function drawRows() {
  const wanted = search.value.trim().toLowerCase();
  const found = order.filter(row => row.dataset.words.includes(wanted));
  const visible = found.filter((row, at) => at < shown || row === rows[chosen]);
  table.tBodies[0].replaceChildren(...visible);
  if (visible.includes(rows[chosen])) rows[chosen].after(details);
  more.hidden = found.length <= shown;
}

function choose(index) {
  for (const each of [rows[chosen], map?.querySelector(".chosen")]) each?.classList.remove("chosen");
  chosen = index === chosen ? null : index;
  if (chosen !== null) {
    const texts = data.rows[index].map(number => data.warnings[number]);
    const items = (texts.length ? texts : [data.words["no-warnings"]]).map(text => element("li", {}, text));
    details.replaceChildren(element("td", { colSpan: rows[index].cells.length }, element("ul", {}, ...items)));
    for (const each of [rows[index], map?.querySelector(`[data-row="${index}"]`)]) each?.classList.add("chosen");
  }
  drawRows();
}

function sortBy(heading) {
  const isNumber = heading.classList.contains("number");
  const first = isNumber && heading.cellIndex > 0 ? "descending" : "ascending";
  const way = { ascending: "descending", descending: "ascending" }[heading.ariaSort] ?? first;
  for (const other of heading.parentNode.cells) other.ariaSort = other === heading ? way : null;
  const keyed = rows.map(row => {
    const text = row.cells[heading.cellIndex].textContent;
    return [isNumber ? parseFloat(text.replace("−", "-").replace(",", ".").replace(/\u202f/g, "")) : text, row];
  });
  const compare = isNumber ? (a, b) => a - b : new Intl.Collator(undefined, { numeric: true }).compare;
  const sign = way === "ascending" ? 1 : -1;
  // A cell without a number comes last either way.
  keyed.sort(([a], [b]) => Number.isNaN(a) - Number.isNaN(b) || sign * compare(a, b) || 0);
  order = keyed.map(([, row]) => row);
  drawRows();
}

function prepareTable() {
  table.classList.add("ranking");
  table.parentNode.before(search);
  table.parentNode.after(more);
  for (const heading of table.tHead.rows[0].cells) {
    heading.append(element("button", { onclick: () => sortBy(heading) }, ...heading.childNodes));
  }
  table.tHead.rows[0].cells[0].ariaSort = "ascending";
  rows.forEach((row, index) => {
    row.dataset.words = [...row.cells].map(cell => cell.textContent).join(" ").toLowerCase();
    row.tabIndex = 0;
    row.onclick = () => { if (getSelection().isCollapsed) choose(index); };
    row.onkeydown = event => { if (event.key === "Enter") { choose(index); row.focus(); } };
  });
  search.oninput = drawRows;
  more.onclick = () => { shown *= 4; drawRows(); };
  drawRows();
}

function prepareMap() {
  const view = map.viewBox.baseVal, whole = { width: view.width, height: view.height };
  let dragged = false;

  function show(x, y, share) {
    Object.assign(view, { width: whole.width * share, height: whole.height * share });
    view.x = Math.min(Math.max(x - view.width / 2, 0), whole.width - view.width);
    view.y = Math.min(Math.max(y - view.height / 2, 0), whole.height - view.height);
    map.style.touchAction = share < 1 ? "none" : "auto";
  }
  function keepMarksInSize() {
    const pixel = 1 / map.getScreenCTM().a;
    map.setAttribute("font-size", 13 * pixel);
    for (const dot of map.querySelectorAll("circle")) dot.setAttribute("r", 6 * pixel);
  }
  function zoom(factor) {
    const share = Math.min(Math.max(view.width / whole.width / factor, 1 / 256), 1);
    const box = map.querySelector(".chosen")?.getBBox() ?? view;
    show(box.x + box.width / 2, box.y + box.height / 2, share);
    keepMarksInSize();
  }

  const swatches = data.legend.map(([colour, words]) =>
    element("span", {}, element("i", { style: `background: ${colour}` }), words));
  map.before(element("div", { className: "legend" }, ...swatches, element("div", {},
    element("button", { ariaLabel: data.words["zoom-in"], onclick: () => zoom(2) }, "+"),
    element("button", { ariaLabel: data.words["zoom-out"], onclick: () => zoom(0.5) }, "−"))));
  let from = null;
  map.onpointerdown = event => { from = event; dragged = false; };
  map.onpointermove = event => {
    if (!(event.buttons && from)) return;
    const east = event.clientX - from.clientX, south = event.clientY - from.clientY, pixel = 1 / map.getScreenCTM().a;
    if (!dragged && Math.hypot(east, south) < 4) return;
    [from, dragged] = [event, true];
    show(view.x + view.width / 2 - east * pixel, view.y + view.height / 2 - south * pixel, view.width / whole.width);
  };
  map.onclick = event => {
    const index = Number(event.target.dataset.row);
    if (dragged || !rows[index]) return;
    search.value = "";
    choose(index);
    if (chosen !== null) details.scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
  addEventListener("resize", keepMarksInSize);
  keepMarksInSize();
}

if (table) prepareTable();
if (map) prepareMap();
