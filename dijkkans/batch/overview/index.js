const table = document.getElementById("cases");
const rows = [...table.tBodies[0].rows];
const [search, method, standing] = ["search", "method", "standing"].map((id) => document.getElementById(id));
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });

function filter() {
  const words = search.value.toLowerCase().split(/\s+/);
  for (const row of rows) {
    const text = [...row.cells].slice(0, -1).map((cell) => cell.textContent).join(" ").toLowerCase();
    row.hidden = !(
      words.every((word) => text.includes(word)) &&
      ["", row.dataset.method].includes(method.value) &&
      ["", row.dataset.standing].includes(standing.value)
    );
  }
  document.getElementById("shown").value = `${rows.filter((row) => !row.hidden).length} / ${rows.length}`;
}

function sort(head) {
  const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of head.parentNode.cells) other.removeAttribute("aria-sort");
  head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const key = (row) => row.cells[head.cellIndex].dataset.sort ?? row.cells[head.cellIndex].textContent;
  const order = head.classList.contains("number") ? (a, b) => (+a > +b) - (+a < +b) : collator.compare;
  // An empty cell comes last in either direction.
  const compare = (a, b) => (a === "") - (b === "") || sign * order(a, b);
  table.tBodies[0].append(...[...rows].sort((a, b) => compare(key(a), key(b))));
}

for (const button of table.tHead.querySelectorAll("button")) {
  button.addEventListener("click", () => sort(button.parentNode));
}
document.getElementById("filters").hidden = false;
document.getElementById("filters").addEventListener("input", filter);
window.addEventListener("pageshow", filter);
