// Everything shown is in the page already: the table of levels is also the data for the network.
"use strict";

const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const words = (text) => text.split(" ").filter(Boolean);
const byComponent = (selector) => new Map(all(selector).map((each) => [each.dataset.component, each]));

const network = one("#drawing");
const canvas = one("#canvas");
const details = one("#details");
const hint = details.firstChild;
const nodes = byComponent(".node");
const rows = byComponent("#levels tbody tr");
const edges = all(".edge");
const nameOf = (component) => rows.get(component).cells[0].textContent;
const size = network.viewBox.baseVal;

let column = 1;
let chosen = null;
let scale = 1;

function showScenario(number) {
  column = number + 1;
  const panels = all(".about");
  panels.forEach((panel, index) => (panel.hidden = index !== number));
  const clashing = new Set(words(panels[number].dataset.rules));
  for (const [component, node] of nodes) {
    const cell = rows.get(component).cells[column];
    node.dataset.shade = cell.dataset.shade;
    node.querySelector(".level").textContent = cell.querySelector("b").textContent;
    node.classList.toggle("held", "held" in cell.dataset);
    node.classList.toggle("clash", "clash" in cell.dataset);
    node.setAttribute("aria-label", `${nameOf(component)}: ${cell.textContent}`);
  }
  for (const edge of edges) {
    edge.classList.toggle("clash", words(edge.dataset.rules).some((rule) => clashing.has(rule)));
  }
  for (const row of all("#rules tr[id]")) row.classList.toggle("clash", clashing.has(row.id.slice(5)));
  for (const cell of all("#levels .current")) cell.classList.remove("current");
  if (panels.length > 1) for (const row of one("#levels").rows) row.cells[column].classList.add("current");
  for (const entry of all("[data-key]")) {
    const key = entry.dataset.key;
    entry.hidden = !network.querySelector(`.edge.${key}, .node.${key}, .node[data-shade="${key}"]:not(.clash)`);
  }
  if (chosen !== null) choose(chosen);
}

// Fades all but some edges and their ends; with no test, nothing.
function spotlight(wanted) {
  const lit = new Set([chosen]);
  for (const edge of edges) {
    const { source, target } = edge.dataset;
    const on = !wanted || wanted(source, target);
    edge.classList.toggle("dim", !on);
    if (on) lit.add(source).add(target);
  }
  for (const [component, node] of nodes) {
    node.classList.toggle("dim", Boolean(wanted) && !lit.has(component));
    node.classList.toggle("chosen", component === chosen);
  }
}

function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

// Links to the far ends of the chosen component's edges, which may lie out of sight.
function neighbours(heading, near, far) {
  const links = edges.filter((edge) => edge.dataset[near] === chosen).map((edge) => {
    const link = element("button", nameOf(edge.dataset[far]));
    link.className = "link";
    link.dataset.component = edge.dataset[far];
    return link;
  });
  return links.length ? element("p", `${heading}:`, ...links) : "";
}

function choose(component) {
  chosen = component;
  details.classList.toggle("open", component !== null);
  spotlight(component === null ? null : (source, target) => source === component || target === component);
  if (component === null) return details.replaceChildren(hint);
  const row = rows.get(component);
  const rules = element("table");
  const incoming = edges.filter((edge) => edge.dataset.target === component);
  const governingFirst = [...incoming, row].flatMap((each) => words(each.dataset.rules));
  for (const number of new Set(governingFirst)) {
    const copy = document.getElementById(`rule-${number}`)?.cloneNode(true);
    copy?.removeAttribute("id");
    if (copy) rules.append(copy);
  }
  details.replaceChildren(
    element("h3", `${nameOf(component)}: ${row.cells[column].textContent}`),
    neighbours("Acted on by", "target", "source"),
    neighbours("Acts on", "source", "target"),
    row.dataset.rules ? rules : element("p", "No rule names it."),
  );
}

function reveal(component) {
  zoom(Math.max(scale, 0.8));
  (nodes.get(component) ?? details).scrollIntoView({ block: "center", inline: "center" });
}

function showLoop(members) {
  choose(null);
  const next = new Map(members.map((member, index) => [member, members[(index + 1) % members.length]]));
  spotlight((source, target) => next.get(source) === target);
  reveal(members[0]);
}

function zoom(wanted) {
  const across = (canvas.scrollLeft + canvas.clientWidth / 2) / canvas.scrollWidth;
  const down = canvas.scrollTop / canvas.scrollHeight;
  scale = Math.min(Math.max(wanted, 0.02), 3);
  network.setAttribute("width", Math.floor(size.width * scale));
  network.setAttribute("height", Math.floor(size.height * scale));
  canvas.scrollTo(across * canvas.scrollWidth - canvas.clientWidth / 2, down * canvas.scrollHeight);
}

// Marks the components whose names hold the text, and returns the best match.
function search(text) {
  const wanted = text.trim().toLowerCase();
  const matches = [];
  for (const [component, row] of rows) {
    const name = nameOf(component).toLowerCase();
    row.hidden = !name.includes(wanted);
    nodes.get(component)?.classList.toggle("match", wanted !== "" && !row.hidden);
    if (name === wanted) matches.unshift(component);
    else if (wanted && !row.hidden) matches.push(component);
  }
  one("#found").textContent = wanted && `${matches.length} found${matches.length ? "; Enter shows the first" : ""}`;
  return matches[0];
}

const toggle = (node) => choose(node && node.dataset.component !== chosen ? node.dataset.component : null);
const fitWidth = () => Math.min((canvas.clientWidth - 20) / size.width, 1.15);

one("fieldset").addEventListener("change", (event) => showScenario(Number(event.target.value)));
canvas.addEventListener("click", (event) => toggle(event.target.closest(".node")));
network.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" && event.key !== " ") return;
  event.preventDefault();
  toggle(event.target.closest(".node"));
});
document.addEventListener("keydown", (event) => event.key === "Escape" && choose(null));
document.addEventListener("click", (event) => {
  const link = event.target.closest("button.link");
  if (link?.dataset.loop) showLoop(words(link.dataset.loop));
  else if (link) {
    choose(link.closest("[data-component]").dataset.component);
    reveal(chosen);
    nodes.get(chosen)?.focus({ preventScroll: true });
  }
});
one("#search").addEventListener("input", (event) => search(event.target.value));
one("#search").addEventListener("keydown", (event) => {
  const best = event.key === "Enter" ? search(event.target.value) : undefined;
  if (best === undefined) return;
  choose(best);
  reveal(best);
});
one("#zoom-in").addEventListener("click", () => zoom(scale * 1.3));
one("#zoom-out").addEventListener("click", () => zoom(scale / 1.3));
one("#zoom-fit").addEventListener("click", () => zoom(Math.min(fitWidth(), (0.84 * innerHeight) / size.height)));

showScenario(Number(one("fieldset :checked").value));
zoom(fitWidth());
