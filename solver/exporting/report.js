// Searches and sorts the lists of projects. Without it, the report still reads whole.
"use strict";
const tables = [...document.querySelectorAll("table.projects")];
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ł", "l");
const collator = new Intl.Collator(undefined, { numeric: true });
const projects = tables.flatMap((table) => [...table.tBodies[0].rows]);
const texts = projects.map((row) => folded([...row.cells].map((cell) => cell.textContent).join(" ")));

function search(typed) {
  const words = folded(typed).split(/\s+/).filter(Boolean);
  projects.forEach((row, at) => (row.hidden = !words.every((word) => texts[at].includes(word))));
  // A total under some of the rows would be taken for theirs.
  for (const table of tables) table.tFoot.hidden = words.length > 0;
  const found = projects.filter((row) => !row.hidden).length;
  document.querySelector("output").textContent = words.length ? `${found} of ${projects.length} projects` : "";
}

function sort(table, header) {
  const numeric = header.classList.contains("number");
  const before = header.getAttribute("aria-sort");
  const descending = before ? before === "ascending" : numeric;
  for (const other of table.tHead.rows[0].cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", descending ? "descending" : "ascending");
  const keyed = [...table.tBodies[0].rows].map((row) => {
    const cell = row.cells[header.cellIndex];
    return { row, key: (numeric ? cell.dataset.value : cell.textContent) ?? "" };
  });
  const compare = numeric ? (a, b) => a - b : collator.compare;
  const blanksLast = (a, b) => (a.key === "") - (b.key === "");
  keyed.sort((a, b) => blanksLast(a, b) || (descending ? -1 : 1) * compare(a.key, b.key));
  table.tBodies[0].replaceChildren(...keyed.map(({ row }) => row));
}

for (const table of tables) {
  for (const header of table.tHead.rows[0].cells) {
    const button = document.createElement("button");
    button.append(...header.childNodes);
    button.addEventListener("click", () => sort(table, header));
    header.append(button);
  }
}
if (projects.length) {
  document.querySelector("search").hidden = false;
  document.querySelector("input").addEventListener("input", (event) => search(event.target.value));
}
