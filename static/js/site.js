// Behaviour that any page asks for with a data attribute.
import { drawCharts } from "./charts.js";
import { pickPart } from "./part-picker.js";
import { editTable } from "./table-editor.js";

const darkSystem = matchMedia("(prefers-color-scheme: dark)");

function enhance(root) {
  drawCharts(root);
  root.querySelectorAll("[data-table-editor]").forEach(editTable);
  root.querySelectorAll("[data-part-picker]").forEach(pickPart);
  root.querySelectorAll("[data-shown-for]").forEach(showWhenChosen);
}

function showFirstError() {
  document.querySelector(".field .error")?.scrollIntoView({ block: "center" });
}

// A field that is shown only while the named select holds the field's own name.
function showWhenChosen(field) {
  const select = field.form.elements[field.dataset.shownFor];
  const update = () => { field.hidden = select.value !== field.name; };
  select.addEventListener("change", update);
  update();
}

function switchTheme() {
  const page = document.documentElement;
  const dark = page.dataset.theme ? page.dataset.theme === "dark" : darkSystem.matches;
  page.dataset.theme = dark ? "light" : "dark";
  localStorage.setItem("theme", page.dataset.theme);
  drawCharts(document);
}

function showRequestError(text) {
  const notice = document.getElementById("request-error");
  notice.textContent = text;
  notice.hidden = !text;
  if (text) notice.scrollIntoView({ block: "nearest" });
}

// A file dropped anywhere on the page goes to its drop zone; the browser would otherwise open it.
function acceptDrops(zone) {
  const input = zone.querySelector("input[type=file]");
  const carriesFiles = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    zone.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    zone.classList.remove("over");
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
}

document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-submit-on-change]")) target.form.requestSubmit();
  if (target.dataset.replaces && target.value) {
    for (const name of target.dataset.replaces.split(" ")) if (target.form.elements[name]) target.form.elements[name].value = "";
  }
  if (target.matches("[data-check-all]")) {
    for (const box of document.getElementsByName(target.dataset.checkAll)) box.checked = target.checked;
  }
});
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});
// Sections that the user opened stay open when their form is replaced.
let openSections = [];
document.addEventListener("htmx:beforeSwap", () => { openSections = [...document.querySelectorAll("details[id][open]")]; });
document.addEventListener("htmx:afterSwap", () => openSections.forEach(({ id }) => document.getElementById(id)?.setAttribute("open", "")));
// A form may stand far below its answer. One that sends itself at each change stays in view.
document.addEventListener("htmx:afterSettle", ({ detail }) => {
  if (detail.requestConfig?.triggeringEvent?.type !== "submit") return;
  if (detail.xhr.status === 400) showFirstError();
  else if (detail.target.id === "analysis") document.getElementById("main").scrollIntoView();
});
document.addEventListener("htmx:load", ({ target }) => target !== document.body && enhance(target));
document.addEventListener("htmx:beforeRequest", () => showRequestError(""));
document.addEventListener("htmx:sendError", () => showRequestError("The server does not answer. Is it still running?"));
document.addEventListener("htmx:responseError", ({ detail }) =>
  showRequestError(`The server refused that (${detail.xhr.status} ${detail.xhr.statusText}). What you typed is still here.`));

for (const query of [darkSystem, matchMedia("(max-width: 640px)")]) query.addEventListener("change", () => drawCharts(document));
document.querySelector("[data-theme-switch]").addEventListener("click", switchTheme);
document.querySelectorAll(".drop").forEach(acceptDrops);
for (const link of document.querySelectorAll("header.site nav a")) {
  if ([link.pathname, link.dataset.also].some((start) => start && location.pathname.startsWith(start))) link.setAttribute("aria-current", "page");
}
[...document.querySelectorAll(".tabs a:not([href*='?'])")].findLast((tab) => location.pathname.startsWith(tab.pathname))?.setAttribute("aria-current", "page");
enhance(document);
showFirstError();
