// Puts a search box in the place of each <select data-searchable>. The list itself stays in the form, hidden,
// and holds the choice. The box follows the ARIA pattern of a combobox.

const MOST_SHOWN = 50;

// Case and accents do not count, so that "sagewerk" finds "Sägewerk".
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function element(tag, attributes, text = "") {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

class Search {
  constructor(select) {
    this.select = select;
    this.list = element("ul", { id: `${select.id}-found`, role: "listbox", hidden: "" });
    this.note = element("p", { role: "status" });
    this.input = element("input", {
      id: `${select.id}-search`,
      type: "text",
      role: "combobox",
      autocomplete: "off",
      spellcheck: "false",
      placeholder: select.dataset.searchable,
      "aria-autocomplete": "list",
      "aria-expanded": "false",
      "aria-controls": this.list.id,
    });
    for (const name of ["aria-invalid", "aria-describedby", "aria-label", "disabled"]) {
      if (select.hasAttribute(name)) this.input.setAttribute(name, select.getAttribute(name));
    }
    this.found = [];
    this.marked = -1;
    this.takeThePlaceOfTheList();
    this.listen();
  }

  takeThePlaceOfTheList() {
    const { select, input, list, note } = this;
    const hadFocus = document.activeElement === select;
    const label = select.labels[0];
    if (label) label.htmlFor = input.id;
    const box = element("div", { class: "searchable" });
    box.append(input, list, note);
    select.after(box);
    select.hidden = true;
    this.showChoice();
    if (hadFocus) input.focus();
  }

  listen() {
    const { select, input, list } = this;
    select.addEventListener("change", () => this.showChoice());
    input.addEventListener("click", () => this.open(this.isChoiceShown ? "" : input.value));
    input.addEventListener("focus", () => input.select());
    input.addEventListener("keydown", (event) => this.pressed(event));
    input.addEventListener("blur", () => this.settle());
    // The search is no value of the form, so the form does not hear of it.
    input.addEventListener("change", (event) => event.stopPropagation());
    input.addEventListener("input", (event) => {
      event.stopPropagation();
      this.open(input.value);
    });
    list.addEventListener("mousedown", (event) => event.preventDefault()); // the box keeps the focus
    list.addEventListener("click", ({ target }) => {
      const row = target.closest("[role=option]");
      if (row) this.choose(this.found[row.dataset.index]);
    });
  }

  get chosenText() {
    return this.select.value ? this.select.selectedOptions[0].text : "";
  }

  get isChoiceShown() {
    return this.input.value === this.chosenText;
  }

  showChoice() {
    this.input.value = this.chosenText;
  }

  // The options that hold every word of the text, in their name or in that of their group. Those whose own
  // name holds the whole text come first, then those whose name holds every word.
  matching(text) {
    const words = plain(text).trim().split(/\s+/);
    const holdsAll = (name) => words.every((word) => name.includes(word));
    const ranks = [[], [], []];
    for (const option of this.select.options) {
      if (!option.value || option.disabled) continue;
      const name = plain(option.text);
      const group = plain(option.closest("optgroup")?.label ?? "");
      if (name.includes(words.join(" "))) ranks[0].push(option);
      else if (holdsAll(name)) ranks[1].push(option);
      else if (holdsAll(`${name} ${group}`)) ranks[2].push(option);
    }
    return ranks.flat();
  }

  open(text) {
    const matching = this.matching(text);
    this.found = matching.slice(0, MOST_SHOWN);
    this.list.replaceChildren(...this.found.map((option, index) => this.row(option, index)));
    this.list.setAttribute("aria-label", this.select.dataset.searchable);
    this.list.hidden = !matching.length;
    this.input.setAttribute("aria-expanded", !this.list.hidden);
    this.mark(-1);
    const { nothingFound, moreFound } = this.select.dataset;
    if (!matching.length) this.note.textContent = nothingFound;
    else this.note.textContent = matching.length > MOST_SHOWN ? moreFound : "";
  }

  row(option, index) {
    const row = element("li", { id: `${this.list.id}-${index}`, role: "option", "data-index": index }, option.text);
    const group = option.closest("optgroup");
    if (group) row.append(" ", element("small", {}, group.label));
    return row;
  }

  close() {
    this.list.hidden = true;
    this.note.textContent = "";
    this.input.setAttribute("aria-expanded", "false");
    this.mark(-1);
  }

  mark(index) {
    this.marked = index;
    const rows = [...this.list.children];
    rows.forEach((row, each) => row.setAttribute("aria-selected", each === index));
    if (index < 0) return this.input.removeAttribute("aria-activedescendant");
    this.input.setAttribute("aria-activedescendant", rows[index].id);
    rows[index].scrollIntoView({ block: "nearest" });
  }

  pressed(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      if (this.list.hidden) this.open(this.isChoiceShown ? "" : this.input.value);
      if (this.found.length) this.mark(Math.min(Math.max(this.marked + step, 0), this.found.length - 1));
    } else if (event.key === "Enter" && (!this.list.hidden || !this.isChoiceShown)) {
      event.preventDefault();
      if (this.marked >= 0) this.choose(this.found[this.marked]);
      else this.settle();
    } else if (event.key === "Escape") {
      this.showChoice();
      this.close();
    }
  }

  choose(option) {
    this.select.value = option.value;
    for (const name of ["input", "change"]) this.select.dispatchEvent(new Event(name, { bubbles: true }));
    this.close();
  }

  // Takes what the text clearly names. Any other text chooses nothing, so that no earlier choice is sent unseen.
  settle() {
    const text = this.input.value.trim();
    if (this.isChoiceShown) return this.close();
    const matching = text ? this.matching(text) : [];
    const exact = matching.filter((option) => plain(option.text) === plain(text));
    const meant = exact.length ? exact : matching;
    if (meant.length === 1) return this.choose(meant[0]);
    const blank = [...this.select.options].find((option) => !option.value);
    this.choose(blank ?? this.select.selectedOptions[0]);
    if (!blank || !text) return;
    this.input.value = text;
    this.note.textContent = this.select.dataset[matching.length ? "notChosen" : "nothingFound"];
  }
}

function addSearches() {
  for (const select of document.querySelectorAll("select[data-searchable]")) {
    if (!select.nextElementSibling?.matches(".searchable")) new Search(select);
  }
}

document.addEventListener("htmx:load", addSearches);
addSearches();
