// Elements, words and requests. A user's text only ever enters the page as a text node.

export const language = document.documentElement.lang;
export const byId = (id) => document.getElementById(id);
const words = JSON.parse(byId("words").textContent);

export const word = (key, name = "") => words[key].replace("{name}", () => name);

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) made.setAttribute(name, value === true ? "" : value);
  }
  made.append(...children.flat().filter(Boolean));
  return made;
}

export function icon(name) {
  const [svg, use] = ["svg", "use"].map((tag) => document.createElementNS(SVG, tag));
  svg.setAttribute("class", "icon");
  svg.setAttribute("aria-hidden", "true");
  use.setAttribute("href", `#icon-${name}`);
  svg.append(use);
  return svg;
}
const SVG = document.querySelector("svg").namespaceURI;

/** Gives the response, or throws an Error whose message is for the user. */
export async function ask(route, { json, file, signal, query } = {}) {
  const options = { signal };
  if (json) options.headers = { "content-type": "application/json" };
  if (json || file) Object.assign(options, { method: "POST", body: file ?? JSON.stringify(json) });
  let response;
  try {
    response = await fetch(`/api/${route}?${new URLSearchParams({ language, ...query })}`, options);
  } catch {
    throw new Error(word("offline"));
  }
  if (response.ok) return response;
  const { error, ...details } = await response.json().catch(() => ({}));
  throw Object.assign(new Error(error ?? word("failed")), details);
}

/** Each call of the result drops the request before it, so a slow reply never follows a newer one. */
export function newestOnly() {
  let running;
  return () => {
    running?.abort();
    running = new AbortController();
    return running.signal;
  };
}

export function requireSmall(file, input) {
  if (file.size > input.dataset.most) throw new Error(word("too-large", file.name));
}

export function acceptDrops(zone, take) {
  zone.addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.add("dropping");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("dropping"));
  zone.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    zone.classList.remove("dropping");
    take(event.dataTransfer.files);
  });
}

let toastTimer;

export function toast(text, undo) {
  const box = byId("toast");
  const [message, button] = box.children;
  const hide = () => {
    box.classList.remove("shown");
    button.hidden = true;
  };
  message.textContent = text;
  button.hidden = !undo;
  button.onclick = () => (hide(), undo());
  box.classList.add("shown");
  clearTimeout(toastTimer);
  toastTimer = setTimeout(hide, undo ? 10000 : 4000);
}
