// Builds the form from the server's description of the site file. It knows kinds of field, and
// keeps what is typed as text: the server reads the numbers. A control's id holds its key.

import { byId, element, icon, language, word } from "./common.js";

const ALWAYS_SHOWN = ["site", "building", "extension"];
const USUAL_STOREY_M = "3";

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

/** "2 × 3; 3,5" with one more or one fewer of its last height. */
function stepped(text, step) {
  const runs = text.replace(/ ?[x×*] ?/gi, "×").split(/,?[\s;]+/).filter(Boolean);
  const last = runs.pop() ?? `0×${USUAL_STOREY_M}`;
  const [count, height] = last.includes("×") ? last.split("×") : [1, last];
  const left = Number(count) + step;
  if (left > 0) runs.push(left > 1 ? `${left}×${height}` : height);
  return runs.join("; ").replaceAll("×", " × ");
}

export class SiteForm {
  /** `changed(removed)` follows every edit; `removed` names a table that it took away. */
  constructor(root, fields, changed) {
    Object.assign(this, { root, fields, changed, entries: {}, unfolded: new Map() });
    root.addEventListener("submit", (event) => event.preventDefault());
    root.removeAttribute("aria-busy");
  }

  fill(entries) {
    this.entries = entries;
    for (const key of ALWAYS_SHOWN) entries[key] ??= {};
    this.draw();
  }

  draw(focusKey) {
    const entries = this.entries;
    const absent = this.fields.filter((field) => !this.isPresent(field, entries));
    const sections = this.fields
      .filter((field) => !absent.includes(field))
      .map((field) => this.group(field, entries, field.key, "h2"));
    const offers = absent.map((field) => this.addButton(field, entries, field.key));
    const more = element("section", { class: "offers" }, element("h2", {}, word("more-tables")), offers);
    this.root.replaceChildren(...sections, ...(offers.length ? [more] : []));
    if (focusKey) this.focus(focusKey);
  }

  isPresent(field, table) {
    return field.kind === "rows" ? table[field.key]?.length > 0 : isTable(table[field.key]);
  }

  /** A table, or a list of tables, under its own heading. */
  group(field, table, key, heading) {
    const value = table[field.key];
    const remove = () => delete table[field.key];
    const isFixed = field.kind === "rows" || field.required || ALWAYS_SHOWN.includes(key);
    const body =
      field.kind === "table"
        ? this.table(field, value, key)
        : [...value.map((_, index) => this.row(field, value, index, key)), this.addButton(field, table, key)];
    const title = [element(heading, {}, field.label), !isFixed && this.removeButton(field.label, key, remove)];
    const frame = this.frame("section", key, title, field.hint, body);
    frame.classList.toggle("pair", field.kind === "table" && heading === "h3" && field.fields.length === 2);
    frame.classList.toggle("list", field.kind === "rows");
    return frame;
  }

  row(field, rows, index, listKey) {
    const key = `${listKey}[${index + 1}]`;
    const name = `${field.one} ${index + 1}`;
    const remove = this.removeButton(name, listKey, () => rows.splice(index, 1));
    return this.frame("div", key, [element("h3", {}, name), remove], "", this.table(field, rows[index], key));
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
    const shown = field.fields.filter((each) => !each.folded).map(draw);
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
      const isPresent = this.isPresent(field, table);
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
      const each = value || field.default;
      table[field.key] = isTable(value) ? "" : Object.fromEntries(field.fields.map((f) => [f.key, each]));
      this.draw(key);
      this.changed();
    };
    const label = word(isTable(value) ? "one-word" : "by-sector");
    const toggle = element("button", { type: "button", class: "link", onclick }, label);
    if (!isTable(value)) return this.line(field, key, this.control(field, table, key), toggle);
    const title = [element("h3", {}, field.label), toggle];
    const frame = this.frame("div", key, title, "", this.table(field, value, key));
    frame.classList.add("compact");
    return frame;
  }

  control(field, table, key) {
    const store = (value) => {
      if (value === "") delete table[field.key];
      else table[field.key] = value;
      this.changed();
    };
    const common = {
      id: `field-${key}`,
      "aria-describedby": `unit-${key} hint-${key} fault-${key}`,
      "aria-required": field.required && "true",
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
      placeholder: typed(field.default),
      value: typed(table[field.key]),
      oninput: () => store(input.value),
    });
    const unit = field.unit && element("span", { class: "unit", id: `unit-${key}` }, field.unit);
    const box = element("div", { class: "box" }, input, unit);
    if (field.key !== "storey_heights_m") return box;
    const step = (name, sign, by) => {
      const onclick = () => store((input.value = stepped(input.value, by)));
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

  showFaults(faults) {
    for (const note of this.root.querySelectorAll(".fault")) Object.assign(note, { hidden: true, textContent: "" });
    for (const control of this.root.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
    for (const { key, text, unfinished } of faults) {
      const place = this.placeOf(key);
      const note = byId(`fault-${place}`);
      if (!note?.hidden) continue;
      Object.assign(note, { hidden: false, textContent: text });
      note.classList.toggle("unfinished", unfinished);
      if (!unfinished) byId(`field-${place}`)?.setAttribute("aria-invalid", "true");
      for (let fold = note; (fold = fold.parentElement.closest("details")); ) fold.open = true;
    }
  }
}
