// The country by wind area, to pick a place on. One unit is a metre of the RD grid.

import { ask, element } from "./common.js";

const CLOSEST_M = 4000;
const CLICK_PX = 4;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Draws into `holder`, and gives a function that puts the pin at [x, y]. */
export async function drawMap(holder, picked) {
  try {
    holder.innerHTML = await (await ask("map")).text();
  } catch (error) {
    holder.replaceChildren(element("p", { class: "banner wrong" }, error.message));
    return null;
  }
  const svg = holder.querySelector("svg");
  const [pin, cursor, readout] = [".pin", ".cursor", "output"].map((each) => holder.querySelector(each));
  const names = [...svg.querySelectorAll(".towns g"), ...svg.querySelectorAll(".names text")];
  const view = svg.viewBox.baseVal;
  const whole = { x: view.x, y: view.y, width: view.width, height: view.height };
  let pinned, grip;

  const middle = () => ({ x: view.x + view.width / 2, y: view.y + view.height / 2 });
  const metresPerPixel = () => 1 / (svg.getScreenCTM()?.a || 1);
  const under = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  const inRd = ({ x, y }) => [x, -y].map((metres) => Math.round(metres / 10) * 10);
  const read = (point) => (readout.textContent = `RD ${inRd(point).join(", ")}`);
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

  function redraw() {
    const scale = metresPerPixel();
    const place = (mark, { x, y }) => mark.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
    place(cursor, middle());
    if (pinned) place(pin, pinned);
    pin.setAttribute("visibility", pinned ? "visible" : "hidden");
    const shown = [];
    for (const name of names) {
      const label = { x: name.dataset.x / scale, y: name.dataset.y / scale, half: 3.3 * name.textContent.length };
      const clashes = (other) => Math.abs(other.y - label.y) < 16 && Math.abs(other.x - label.x) < other.half + label.half + 4;
      const hasRoom = !name.dataset.size || (view.width < whole.width / 1.5 && name.dataset.size / scale > 1.5 * label.half);
      const fits = hasRoom && !shown.some(clashes);
      name.setAttribute("display", fits ? "inline" : "none");
      if (!fits) continue;
      shown.push(label);
      // Browsers cap the font size, so the text is scaled instead.
      place(name, { x: name.dataset.x, y: name.dataset.y });
    }
  }

  function move(right, down) {
    view.x = clamp(view.x + right, whole.x - view.width / 2, whole.x + whole.width - view.width / 2);
    view.y = clamp(view.y + down, whole.y - view.height / 2, whole.y + whole.height - view.height / 2);
    redraw();
  }

  function zoom(factor, about = middle()) {
    const by = clamp(view.width * factor, CLOSEST_M, whole.width) / view.width;
    view.width *= by;
    view.height *= by;
    if (by >= 1 && view.width > whole.width - 1) Object.assign(view, whole);
    else Object.assign(view, { x: about.x - (about.x - view.x) * by, y: about.y - (about.y - view.y) * by });
    redraw();
  }

  svg.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    grip = { point: under(event), x: event.clientX, y: event.clientY, dragged: false };
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", (event) => {
    const point = under(event);
    read(point);
    if (!grip) return;
    grip.dragged ||= Math.hypot(event.clientX - grip.x, event.clientY - grip.y) > CLICK_PX;
    if (grip.dragged) move(grip.point.x - point.x, grip.point.y - point.y);
  });
  svg.addEventListener("pointerup", (event) => {
    if (grip && !grip.dragged) picked(inRd(under(event)));
    grip = null;
  });
  svg.addEventListener("pointercancel", () => (grip = null));
  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(clamp(event.deltaY, -200, 200) / 400), under(event));
  });
  svg.addEventListener("keydown", (event) => {
    const step = view.width / (event.shiftKey ? 100 : 20);
    if (event.ctrlKey || event.metaKey) return;
    if (event.key in ARROWS) move(...ARROWS[event.key].map((sign) => sign * step));
    else if (["+", "=", "-"].includes(event.key)) zoom(event.key === "-" ? 2 : 0.5);
    else if (event.key === "Enter") picked(inRd(middle()));
    else return;
    event.preventDefault();
    read(middle());
  });
  for (const button of holder.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", () => zoom(Number(button.dataset.zoom)));
  }
  svg.addEventListener("pointerleave", () => (readout.textContent = ""));
  new ResizeObserver(redraw).observe(holder);
  return (position) => {
    pinned = position && { x: position[0], y: -position[1] };
    redraw();
  };
}
