// The tabs, and the two that have little to do: screening and the workspace's reports.

import { startBuilding } from "./building.js";
import { acceptDrops, ask, byId, element, requireSmall } from "./common.js";

const tabs = [...document.querySelectorAll("[role=tab]")];
const panelOf = (tab) => tab.getAttribute("aria-controls");

function select(chosen) {
  for (const tab of tabs) {
    tab.setAttribute("aria-selected", tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(panelOf(tab)).hidden = tab !== chosen;
  }
  sessionStorage.setItem("windmark-tab", chosen.id);
  if (panelOf(chosen) === "reports") listReports();
}

async function listReports() {
  try {
    byId("shelves").innerHTML = await (await ask("reports")).text();
  } catch (error) {
    byId("shelves").replaceChildren(element("p", { class: "banner wrong", role: "alert" }, error.message));
  }
}

async function screen(event) {
  event.preventDefault();
  const [button, progress, problem] = [event.submitter, byId("screen-progress"), byId("screen-error")];
  const [file, label, bar] = [byId("sheet").files[0], ...progress.children];
  if (button.hasAttribute("aria-busy")) return;
  button.setAttribute("aria-busy", "true");
  bar.removeAttribute("value");
  label.textContent = bar.ariaLabel;
  [progress.hidden, problem.hidden] = [false, true];
  byId("screen-result").replaceChildren();
  const watching = setInterval(async () => {
    const { stage, share } = await ask("progress").then((response) => response.json(), () => ({}));
    if (stage) label.textContent = `${stage}…`;
    if (share) bar.value = share;
    else bar.removeAttribute("value");
  }, 500);
  try {
    requireSmall(file, byId("sheet"));
    const query = { name: file.name, added: byId("added").valueAsNumber };
    byId("screen-result").innerHTML = await (await ask("screen", { file, query })).text();
    progress.hidden = true;
    byId("screen-result").focus({ preventScroll: true });
    byId("screen-result").scrollIntoView();
  } catch (error) {
    Object.assign(problem, { hidden: false, textContent: error.message });
  }
  clearInterval(watching);
  progress.hidden = true;
  button.removeAttribute("aria-busy");
}

const invitation = byId("sheet-name").textContent;
const nameSheet = () => (byId("sheet-name").textContent = byId("sheet").files[0]?.name ?? invitation);

tabs.forEach((tab, index) => {
  tab.addEventListener("click", () => select(tab));
  tab.addEventListener("keydown", (event) => {
    const to = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    select(tabs.at(to));
    tabs.at(to).focus();
  });
});
byId("screen").addEventListener("submit", screen);
byId("sheet").addEventListener("change", nameSheet);
acceptDrops(byId("drop"), (files) => ((byId("sheet").files = files), nameSheet()));
select(byId(sessionStorage.getItem("windmark-tab")) ?? tabs[0]);
startBuilding();
