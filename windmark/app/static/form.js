// Builds the form from the server's description of the site file. It knows kinds of field, and
// keeps what is typed as text: the server reads the numbers. A control's id holds its key.

import { byId, element, icon, language, word } from "./common.js";

const USUAL_STOREY_M = "3";
const ADDED_STOREYS = "extension.storey_heights_m";

const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const isGiven = (value) => value !== undefined && value !== "";
const holdsTables = (field) => field.kind === "table" || field.kind === "rows";

function typed(value) {
  if (typeof value === "number") return String(value).replace(".", language === "nl" ? "," : ".");
  if (!Array.isArray(value)) return String(value ?? "");
  const runs = [];
  for (const item of value) {
    if (runs.at(-1)?.item === item) runs.at(-1).count++;
    else runs.push({ item, count: 1 });
  }
  return runs.map(({ item, count }) => (count > 1 ? `${count} × ` : "") + typed(item)).join("; ");
}

/** The heights in a text such as "4; 2 × 3,5", each as it was typed. */
function heightsIn(text) {
  const runs = text.replace(/ ?[x×*] ?/gi, "×").split(/,?[\s;]+/).filter(Boolean);
  return runs.flatMap((run) => {
    const [, count = 1, height = run] = run.match(/^(\d{1,3})×(.+)/) ?? [];
    return Array(Number(count)).fill(height);
  });
}

/** That text for so many storeys. New ones are as high as the last. */
function withCount(text, count) {
  const heights = heightsIn(text);
  return typed(Array.from({ length: count }, (_, n) => heights[n] ?? heights.at(-1) ?? USUAL_STOREY_M));
}

/** What a folded row shows of its values. */
function digest(field, row) {
  const shown = field.fields.filter((each) => !each.folded && isGiven(row[each.key]) && each.key !== "name");
  const inWords = (each, value) => {
    if (isTable(value)) return digest(each, value).replaceAll(" · ", " + ");
    const choice = each.choices.find(([key]) => String(key) === String(value));
    const text = choice?.[1].replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()) ?? typed(value);
    return each.unit ? `${text} ${each.unit}` : `${each.label} ${text}`;
  };
  return shown.map((each) => inWords(each, row[each.key])).join(" · ");
}

function unfoldTo(part) {
  for (let fold = part; (fold = fold?.parentElement.closest("details")); ) fold.open = true;
}

export class SiteForm {
  /** `changed(removed)` follows every edit; `removed` names a table that it took away. */
  constructor(root, fields, changed) {
    Object.assign(this, { root, fields, changed, entries: {}, origins: {}, unfolded: new Map() });
    this.openRows = new WeakSet();
    root.addEventListener("submit", (event) => event.preventDefault());
    root.removeAttribute("aria-busy");
  }

  /** `origins` says by key where a value came from, which shows until that value is edited. */
  fill(entries, origins = {}) {
    Object.assign(this, { entries, origins });
    for (const { key, fixed } of this.fields) if (fixed) entries[key] ??= {};
    this.draw();
  }

  get isEmpty() {
    return this.fields.every(({ key, fixed }) => (fixed ? !Object.keys(this.entries[key]).length : !this.isPresent(key)));
  }

  addStoreys(count) {
    const input = byId(`field-${ADDED_STOREYS}`);
    input.value = withCount(input.value, count);
    input.dispatchEvent(new Event("input"));
  }

  draw(focusKey) {
    const entries = this.entries;
    const absent = this.fields.filter((field) => !this.isPresent(field.key));
    const sections = this.fields
      .filter((field) => !absent.includes(field))
      .map((field) => this.group(field, entries, field.key, "h2"));
    const offers = absent.map((field) => this.addButton(field, entries, field.key));
    const more = element("section", { class: "offers" }, element("h2", {}, word("more-tables")), element("div", {}, offers));
    // The title block, which is no part of the calculation, stays last.
    if (offers.length) sections.splice(-1, 0, more);
    this.root.replaceChildren(...sections);
    if (focusKey) this.focus(focusKey);
  }

  isPresent(key, table = this.entries) {
    return isTable(table[key]) || table[key]?.length > 0;
  }

  /** A table, or a list of tables, under its own heading. */
  group(field, table, key, heading) {
    const value = table[field.key];
    const remove = () => delete table[field.key];
    const isFixed = field.kind === "rows" || field.required || field.fixed;
    const body =
      field.kind === "table"
        ? [...this.guestsOf(key), ...this.table(field, value, key)]
        : [...value.map((_, index) => this.row(field, value, index, key)), this.addButton(field, table, key)];
    const title = [element(heading, {}, field.label), !isFixed && this.removeButton(field.label, key, remove)];
    const frame = this.frame("section", key, title, field.hint, body);
    frame.classList.toggle("pair", field.kind === "table" && heading === "h3" && field.fields.length === 2);
    frame.classList.toggle("list", field.kind === "rows");
    return frame;
  }

  guestsOf(host) {
    return this.fields.flatMap(({ key, fields }) =>
      fields.filter((each) => each.host === host).map((each) => this.field(each, this.entries[key], `${key}.${each.key}`)),
    );
  }

  /** One of a list. It is folded to a line, unless it is new or was opened. */
  row(field, rows, index, listKey) {
    const [row, key, numbered] = [rows[index], `${listKey}[${index + 1}]`, `${field.one} ${index + 1}`];
    const [name, values] = [element("strong", { id: `label-${key}` }), element("span")];
    const oninput = () => {
      name.textContent = row.name || numbered;
      values.textContent = digest(field, row);
    };
    const ontoggle = ({ target }) => this.openRows[target.open ? "add" : "delete"](row);
    oninput();
    return element(
      "div",
      { class: "group row", id: `group-${key}`, role: "group", "aria-labelledby": name.id, oninput, onchange: oninput },
      element(
        "details",
        { open: this.openRows.has(row), ontoggle },
        element("summary", {}, name, values),
        element("p", { class: "fault", id: `fault-${key}`, hidden: true }),
        this.table(field, row, key),
      ),
      this.removeButton(numbered, listKey, () => rows.splice(index, 1)),
    );
  }

  frame(tag, key, title, hint, body) {
    title[0].id = `label-${key}`;
    return element(
      tag,
      { class: "group", id: `group-${key}`, role: "group", "aria-labelledby": `label-${key}` },
      element("header", {}, title),
      hint && element("p", { class: "hint" }, hint),
      element("p", { class: "fault", id: `fault-${key}`, hidden: true }),
      body,
    );
  }

  table(field, values, key) {
    const draw = (each) => this.field(each, values, `${key}.${each.key}`);
    const folded = field.fields.filter((each) => each.folded);
    const shown = field.fields.filter((each) => !each.folded && !each.host).map(draw);
    if (!folded.length) return shown;
    const given = folded.filter((each) => isGiven(values[each.key])).map((each) => each.label);
    const summary = element("summary", {}, word("more-fields"), element("span", {}, given.join(", ")));
    const ontoggle = (event) => this.unfolded.set(key, event.target.open);
    const open = this.unfolded.get(key) ?? false;
    return [...shown, element("details", { open, ontoggle }, summary, folded.map(draw))];
  }

  field(field, table, key) {
    if (field.kind === "table" && field.required) table[field.key] ??= {};
    if (field.kind === "rows" && field.required && !table[field.key]?.length) table[field.key] = [this.nextRow(field, [])];
    if (holdsTables(field)) {
      const isPresent = this.isPresent(field.key, table);
      return isPresent ? this.group(field, table, key, "h3") : this.addButton(field, table, key);
    }
    if (field.fields.length) return this.wordOrTable(field, table, key);
    return this.line(field, key, this.control(field, table, key));
  }

  line(field, key, control, extra) {
    return element(
      "div",
      { class: `field ${field.kind}` },
      element(
        "div",
        { class: "name" },
        element("label", { for: `field-${key}`, id: `label-${key}`, title: field.key }, field.label),
        this.origins[key] && element("span", { class: "hint origin", id: `origin-${key}` }, this.origins[key]),
        field.hint && element("span", { class: "hint", id: `hint-${key}` }, field.hint),
        extra,
      ),
      control,
      element("p", { class: "fault", id: `fault-${key}`, hidden: true }),
    );
  }

  /** One word for all, or a table with a word for each. */
  wordOrTable(field, table, key) {
    const value = table[field.key];
    const onclick = () => {
      const each = table[field.key] || field.default;
      for (const part of field.fields) delete this.origins[`${key}.${part.key}`];
      table[field.key] = isTable(value) ? "" : Object.fromEntries(field.fields.map((f) => [f.key, each]));
      this.draw(key);
      this.changed();
    };
    const label = word(isTable(value) ? "one-word" : "by-sector");
    const toggle = element("button", { type: "button", class: "link", onclick }, label);
    if (!isTable(value)) return this.line(field, key, this.control(field, table, key), toggle);
    const title = [element("h3", {}, field.label), toggle];
    const frame = this.frame("div", key, title, this.origins[key], this.table(field, value, key));
    frame.classList.add("compact");
    return frame;
  }

  control(field, table, key) {
    const store = (value) => {
      if (value === "") delete table[field.key];
      else table[field.key] = value;
      delete this.origins[key];
      byId(`origin-${key}`)?.remove();
      this.changed();
    };
    const common = {
      id: `field-${key}`,
      "aria-describedby": `unit-${key} hint-${key} origin-${key} fault-${key}`,
      "aria-required": field.required && key !== ADDED_STOREYS && "true",
    };
    if (field.kind === "switch") {
      const checked = table[field.key] ?? field.default ?? false;
      const onchange = (event) => store(event.target.checked);
      return element("input", { ...common, type: "checkbox", checked, onchange });
    }
    if (field.kind === "choice") return this.select(field, table[field.key], common, store);
    const input = element("input", {
      ...common,
      type: field.kind === "date" ? "date" : "text",
      inputmode: field.kind === "number" && "decimal",
      spellcheck: "false",
      placeholder: field.required ? word("required") : typed(field.default),
      value: typed(table[field.key]),
      oninput: () => store(input.value),
    });
    const unit = field.unit && element("span", { class: "unit", id: `unit-${key}` }, field.unit);
    const box = element("div", { class: "box" }, input, unit);
    if (field.key !== "storey_heights_m") return box;
    const step = (name, sign, by) => {
      const onclick = () => store((input.value = withCount(input.value, heightsIn(input.value).length + by)));
      return element("button", { type: "button", "aria-label": word(name), title: word(name), onclick }, icon(sign));
    };
    return element("div", { class: "stepper" }, box, step("fewer", "minus", -1), step("more", "plus", 1));
  }

  select(field, value, common, store) {
    const usual = field.choices.find(([choice]) => choice === field.default);
    const unset = usual ? word("default", usual[1]) : word(field.required ? "choose" : "not-given");
    const options = [["", unset], ...field.choices].map(([choice, label]) =>
      element("option", { value: String(choice), selected: String(choice) === String(value ?? "") }, label),
    );
    return element("select", { ...common, onchange: (event) => store(event.target.value) }, options);
  }

  addButton(field, table, key) {
    const onclick = () => {
      if (field.kind === "table") table[field.key] = {};
      else (table[field.key] ??= []).push(this.nextRow(field, table[field.key]));
      this.draw(field.kind === "table" ? key : `${key}[${table[field.key].length}]`);
      this.changed();
    };
    const named = { id: `add-${key}`, "aria-label": word("add", field.one), title: field.hint };
    return element("button", { type: "button", class: "add", ...named, onclick }, icon("plus"), field.one);
  }

  /** Walls and supports are much alike, so a new one starts as the one before it. */
  nextRow(field, rows) {
    const row = structuredClone(rows.at(-1) ?? {});
    if (field.fields.some((each) => each.key === "name")) row.name = `${field.one} ${rows.length + 1}`;
    this.openRows.add(row);
    return row;
  }

  removeButton(name, listKey, remove) {
    const onclick = () => {
      const before = structuredClone(this.entries);
      remove();
      this.draw();
      byId(`add-${listKey}`)?.focus({ preventScroll: true });
      this.changed({ name, before });
    };
    const label = word("remove", name);
    return element("button", { type: "button", class: "quiet", "aria-label": label, title: label, onclick }, icon("cross"));
  }

  focus(key) {
    const control = byId(`field-${key}`) ?? byId(`group-${key}`)?.querySelector("input, select");
    unfoldTo(control);
    control?.focus({ preventScroll: true });
    control?.scrollIntoView({ block: "center" });
  }

  /** The key of the field or table that a fault stands beside; "" if the form has none. */
  placeOf(key) {
    while (key && !byId(`fault-${key}`)) key = key.replace(/(\[\d+\]|\.?[^.[\]]+|.)$/, "");
    return key;
  }

  /** Such as "Wall 2 · Share of the load". */
  nameOf(key) {
    const parent = this.placeOf(key.split(".").slice(0, -1).join("."));
    return [parent, key].map((each) => byId(`label-${each}`)?.textContent).filter(Boolean).join(" · ");
  }

  /** From the top of the form down. */
  inOrder(faults) {
    const ids = [...this.root.querySelectorAll(".fault")].map((note) => note.id);
    const rank = ({ key }) => ids.indexOf(`fault-${this.placeOf(key)}`);
    return faults.toSorted((one, other) => rank(one) - rank(other));
  }

  showFaults(faults) {
    for (const note of this.root.querySelectorAll(".fault")) Object.assign(note, { hidden: true, textContent: "" });
    for (const control of this.root.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
    for (const { key, text, unfinished, missing } of faults) {
      const place = this.placeOf(key);
      const note = byId(`fault-${place}`);
      if (!note?.hidden) continue;
      Object.assign(note, { hidden: false, textContent: text });
      note.classList.toggle("unfinished", unfinished);
      note.classList.toggle("missing", missing);
      if (!unfinished) byId(`field-${place}`)?.setAttribute("aria-invalid", "true");
      unfoldTo(note);
    }
  }
}
