// The first tab: a site's values on one side, and their answer on the other.

import { acceptDrops, ask, byId, element, newestOnly, requireSmall, toast, word } from "./common.js";
import { SiteForm } from "./form.js";
import { drawMap } from "./map.js";

// Half a number is often a wrong one, so a fault waits until the typing pauses.
const FAULT_DELAY_MS = 500;
const MOST_LISTED = 8;
const KEPT = "windmark-site";
const OF_THE_OLD_PLACE = ["latitude", "longitude", "municipality", "province", "wind_area", "bag_id", "distance_to_coast_m", "tgb1955_area"];

const nextAnswer = newestOnly();
const nextSite = newestOnly();
let form, faultTimer, position, pinWelcome, pinDialog;

export async function startBuilding() {
  // The form's description can take a moment, and a quick user is ahead of it.
  const ready = ask("form").then(async (response) => {
    form = new SiteForm(byId("form"), await response.json(), changed);
    form.fill(JSON.parse(sessionStorage.getItem(KEPT)) ?? {});
    refresh();
  });
  const on = (target, type, act) =>
    target.addEventListener(type, (event) => (event.preventDefault(), ready.then(() => act(event))));
  on(byId("search"), "submit", () => search(byId("address").value));
  on(byId("example"), "click", () => load(() => ask("example"), word("replaced")));
  on(byId("clear"), "click", () => (replace({}, word("replaced")), byId("search").reset(), byId("address").focus()));
  on(byId("pick"), "click", pickOnMap);
  on(byId("site-file"), "change", (event) => open(event.target.files[0]));
  byId("open").addEventListener("click", () => byId("site-file").click());
  acceptDrops(byId("building"), (files) => ready.then(() => open(files[0])));
  for (const button of document.querySelectorAll("[data-download]")) on(button, "click", () => download(button));
  byId("answer").addEventListener("change", (event) => (byId("answer").dataset.face = event.target.value));
  byId("answer").addEventListener("click", ({ target }) => {
    const trial = target.closest("[data-storeys]");
    if (trial) form.addStoreys(Number(trial.dataset.storeys));
    if (!target.dataset.add) return;
    byId(`add-${target.dataset.add}`)?.click();
    form.focus(target.dataset.add);
  });
  new IntersectionObserver(([seen]) => byId("glance").classList.toggle("away", seen.isIntersecting), {
    rootMargin: "0px 0px -40% 0px",
  }).observe(byId("result"));
  await ready.catch((error) => showProblems(error));
}

function changed(removed) {
  if (removed) toast(word("removed", removed.name), () => restore(removed.before));
  refresh();
}

function restore(entries, origins) {
  form.fill(entries, origins);
  refresh();
}

/** Put other values in the form, with a way back. */
function replace(entries, message, origins) {
  const [before, wasEmpty] = [form.entries, form.isEmpty];
  nextSite();
  byId("search-note").replaceChildren();
  byId("answer").replaceChildren();
  byId("welcome").hidden = true;
  restore(entries, origins);
  if (wasEmpty) scrollTo(0, 0);
  else toast(message, () => restore(before));
}

async function refresh() {
  const signal = nextAnswer();
  clearTimeout(faultTimer);
  sessionStorage.setItem(KEPT, JSON.stringify(form.entries));
  if (form.isEmpty) return showWelcome();
  byId("result").setAttribute("aria-busy", "true");
  try {
    const answer = await (await ask("answer", { json: form.entries, signal })).json();
    if (!signal.aborted) showAnswer(answer);
  } catch (error) {
    if (signal.aborted) return;
    byId("answer").classList.add("stale");
    const isTyping = document.activeElement.matches("#form input");
    faultTimer = setTimeout(() => showProblems(error), isTyping ? FAULT_DELAY_MS : 0);
  }
  if (!signal.aborted) byId("result").removeAttribute("aria-busy");
}

async function showWelcome() {
  showAnswer({ title: "", subtitle: "", html: "", glance: "" });
  byId("result").removeAttribute("aria-busy");
  byId("welcome").hidden = false;
  pinWelcome ??= await drawMap(byId("welcome-map"), place);
}

function showAnswer(answer) {
  const box = byId("answer");
  const focused = box.contains(document.activeElement) && document.activeElement.id;
  // The server has escaped every word of the user's in this.
  box.innerHTML = answer.html;
  box.classList.remove("stale");
  box.querySelector(`input[value="${box.dataset.face}"]`)?.click();
  linkKeys(box.querySelector(".warnings"));
  if (focused) byId(focused)?.focus({ preventScroll: true });
  byId("title").textContent = answer.title;
  byId("subtitle").textContent = answer.subtitle;
  document.title = [answer.title, "windmark"].filter(Boolean).join(" · ");
  byId("welcome").hidden = byId("problems").hidden = true;
  byId("result-bar").hidden = !answer.html;
  form.showFaults([]);
  position = answer.position;
  glance(answer.glance, answer.tone);
}

/** A warning names keys of the site file, which here are fields. */
function linkKeys(warnings) {
  const link = (key) => element("button", { class: "link", onclick: () => form.focus(key) }, byId(`label-${key}`).textContent);
  for (const text of [...(warnings?.querySelectorAll("li") ?? [])].flatMap((item) => [...item.childNodes])) {
    if (text.nodeType !== Node.TEXT_NODE) continue;
    text.replaceWith(...text.data.split(/([a-z_]+\.\w+)/).map((part) => (byId(`field-${part}`) ? link(part) : part)));
  }
}

function showProblems({ message, faults = [] }) {
  const isShown = byId("answer").hasChildNodes();
  const isUnfinished = faults.length > 0 && faults.every((fault) => fault.unfinished);
  const heading = faults.length ? word(isUnfinished ? "unfinished" : "stale") : message;
  const items = (form?.inOrder(faults) ?? []).slice(0, MOST_LISTED).map(({ key, text, missing }) => {
    const place = form.placeOf(key);
    const link = element("button", { class: "link", onclick: () => form.focus(place) }, form.nameOf(place));
    return element("li", {}, place ? link : key, !(missing && isUnfinished) && [(place || key) && ": ", text]);
  });
  const box = byId("problems");
  box.replaceChildren(element("strong", {}, heading), element("ul", {}, items));
  box.classList.toggle("wrong", !isUnfinished);
  box.hidden = false;
  byId("result-bar").hidden = !isShown;
  byId("welcome").hidden = isShown || !form;
  form?.showFaults(faults);
  glance(heading, isUnfinished ? "" : "fails");
  if (!byId("welcome").hidden && !pinWelcome) drawMap(byId("welcome-map"), place).then((pin) => (pinWelcome = pin));
}

function glance(text, tone) {
  const bar = Object.assign(byId("glance"), { hidden: !text, textContent: text });
  bar.dataset.tone = tone ?? "";
}

function note(kind, ...content) {
  byId("search-note").replaceChildren(element("div", { class: kind }, content));
}

/** Take a whole site from the server. What goes wrong stands under the search box. */
async function load(request, message) {
  const signal = nextSite();
  try {
    const reply = await (await request(signal)).json();
    if (signal.aborted) return;
    if (reply.candidates) return offer(reply.candidates);
    replace(reply.values, message, reply.origins);
    if (reply.note) note("found", reply.note);
  } catch (error) {
    if (!signal.aborted) note("fault", error.message);
  }
}

function search(text) {
  if (!text.trim()) return byId("address").focus();
  byId("address").value = text;
  note("working", word("searching"));
  return load((signal) => ask("lookup", { json: { text }, signal }), word("replaced"));
}

function offer(candidates) {
  const choose = (label) => () => (byId("address").focus(), search(label));
  const items = candidates.map((label) => element("li", {}, element("button", { type: "button", onclick: choose(label) }, label)));
  note("candidates", word("candidates"), element("ul", {}, items));
}

async function open(file) {
  if (!file) return;
  const request = (signal) => {
    requireSmall(file, byId("site-file"));
    return ask("open", { file, signal, query: { name: file.name } });
  };
  await load(request, word("opened", file.name));
  byId("site-file").value = "";
}

async function pickOnMap() {
  byId("map-dialog").showModal();
  pinDialog ??= await drawMap(byId("dialog-map"), place);
  pinDialog?.(position);
  byId("dialog-map").querySelector("svg")?.focus();
}

function place([rd_x_m, rd_y_m]) {
  const entries = structuredClone(form.entries);
  // What a look-up found around another building says nothing of this place.
  if (entries.site.bag_id) {
    for (const key of ["name", "terrain"]) delete entries.site[key];
    delete entries.neighbours;
  }
  for (const key of OF_THE_OLD_PLACE) delete entries.site[key];
  entries.site = { name: word("new-site"), ...entries.site, rd_x_m, rd_y_m };
  byId("map-dialog").close();
  byId("address").value = "";
  replace(entries, word("moved"));
}

async function download(button) {
  if (button.hasAttribute("aria-busy")) return;
  button.setAttribute("aria-busy", "true");
  try {
    const response = await ask(`download/${button.dataset.download}`, { json: form.entries });
    const name = response.headers.get("content-disposition").split('"')[1];
    const href = URL.createObjectURL(await response.blob());
    element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
    toast(word("saved", name));
  } catch (error) {
    toast(error.faults ? word("fix-first") : error.message);
    if (error.faults) form.focus(form.placeOf(form.inOrder(error.faults)[0].key));
  }
  button.removeAttribute("aria-busy");
}
