// Lists the buses that fit what is typed, by the ARIA pattern of a combobox. The server searches, since a
// network may have 200,000. The input itself is sent with the form, and may hold a bus's label, name or id.

const PAUSE_MS = 150; // in typing, after which the search starts

class BusSearch {
  constructor(box) {
    this.box = box;
    this.input = box.querySelector("input");
    this.list = box.querySelector("[role=listbox]");
    this.note = box.querySelector("[role=status]");
    this.proposals = this.list.innerHTML;
    this.marked = -1;
    this.searches = 0;
    this.input.setAttribute("role", "combobox");
    this.input.setAttribute("aria-autocomplete", "list");
    this.input.setAttribute("aria-controls", this.list.id);
    this.close();
    this.listen();
  }

  listen() {
    const { input, list } = this;
    input.addEventListener("focus", () => input.select());
    input.addEventListener("click", () => list.hidden && this.open(this.proposals));
    input.addEventListener("input", () => this.search());
    input.addEventListener("keydown", (event) => this.pressed(event));
    input.addEventListener("blur", () => this.close());
    list.addEventListener("mousedown", (event) => event.preventDefault()); // the input keeps the focus
    list.addEventListener("click", ({ target }) => this.choose(target.closest("[data-label]")));
  }

  get rows() {
    return [...this.list.querySelectorAll("[data-label]")];
  }

  async search() {
    this.mark(-1);
    const number = ++this.searches;
    const isOvertaken = () => number !== this.searches;
    await new Promise((resume) => setTimeout(resume, PAUSE_MS));
    if (isOvertaken()) return;
    const query = new URLSearchParams({ q: this.input.value });
    // A redirect leads to the sign-in page, which is no list.
    const response = await fetch(`${this.box.dataset.buses}?${query}`, { redirect: "manual" }).catch(() => null);
    const rows = response?.ok ? await response.text() : null;
    if (isOvertaken()) return;
    if (rows === null) this.close();
    else this.open(rows);
    this.note.textContent = rows === null ? this.box.dataset.failed : "";
  }

  // A row that was marked while the search was on its way stays marked, or Enter would send the form.
  open(rows) {
    const markedLabel = this.rows[this.marked]?.dataset.label;
    this.list.innerHTML = rows;
    this.rows.forEach((row, index) => (row.id = `${this.list.id}-${index}`));
    this.list.hidden = false;
    this.list.scrollTop = 0;
    this.list.scrollIntoView({ block: "nearest" });
    this.input.setAttribute("aria-expanded", "true");
    this.mark(this.rows.findIndex((row) => row.dataset.label === markedLabel));
  }

  close() {
    this.searches++; // an answer that is still on its way must not open the list again
    this.list.hidden = true;
    this.input.setAttribute("aria-expanded", "false");
    this.mark(-1);
  }

  mark(index) {
    this.marked = index;
    this.rows.forEach((row, each) => row.setAttribute("aria-selected", each === index));
    const row = this.rows[index];
    if (!row) return this.input.removeAttribute("aria-activedescendant");
    this.input.setAttribute("aria-activedescendant", row.id);
    row.scrollIntoView({ block: "nearest" });
  }

  pressed(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      if (this.list.hidden) this.open(this.proposals);
      this.mark(Math.min(Math.max(this.marked + step, 0), this.rows.length - 1));
    } else if (event.key === "Enter" && this.marked >= 0) {
      event.preventDefault();
      this.choose(this.rows[this.marked]);
    } else if (event.key === "Escape") {
      this.close();
    }
  }

  choose(row) {
    if (!row) return;
    this.input.value = row.dataset.label;
    this.close();
  }
}

function addSearches() {
  for (const box of document.querySelectorAll("[data-buses]:not(:has([role=combobox]))")) new BusSearch(box);
}

document.addEventListener("htmx:load", addSearches);
addSearches();
