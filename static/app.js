"use strict";

const ADDRESS_FIELDS = ["street", "postcode", "city"];

function numberElements() {
  const counts = new Map();
  for (const node of document.querySelectorAll(".node:not([data-letter=''])")) {
    const scope = node.closest("[data-type=abnormal_feed], .tree");
    const letter = (node.closest(".tree").dataset.prefix ?? "") + node.dataset.letter;
    const seen = counts.get(scope) ?? counts.set(scope, {}).get(scope);
    seen[letter] = (seen[letter] ?? 0) + 1;
    node.querySelector(".designator").textContent = letter + seen[letter];
  }
}

function equipmentChanged() {
  numberElements();
  document.body.dispatchEvent(new Event("equipment-changed"));
}

document.addEventListener("htmx:afterSwap", () => {
  const added = document.querySelector(".node[data-new]");
  if (!added) return;
  delete added.dataset.new;
  // An entry in a list answers the question above that list.
  const tree = added.closest(".tree");
  if (!tree.querySelector(":scope > .field :checked")) tree.querySelector(":scope > .field [value=yes]")?.click();
  added.querySelector(".fields input, .fields select").focus();
  equipmentChanged();
});

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-remove]")) {
    const node = target.closest(".node");
    if (node.querySelector(".node") && !confirm(target.dataset.remove)) return;
    node.remove();
    equipmentChanged();
  } else if (target.matches("[data-more]")) {
    for (const chip of target.parentElement.querySelectorAll("[hidden]")) chip.hidden = false;
    target.nextElementSibling.focus();
    target.remove();
  } else if (target.matches("[data-clear-route]")) {
    const route = target.closest(".route");
    htmx.trigger(route, "htmx:abort");
    route.querySelector("[type=file]").value = "";
    const input = route.querySelector("[data-route-value]");
    input.value = "";
    delete input.dataset.before;
    route.querySelector(".route-result").replaceChildren(input);
    typed(route);
  } else if (target.matches("[data-copy-address]")) {
    const fields = target.form.elements;
    for (const name of ADDRESS_FIELDS) fields[`site-${name}`].value = fields[`customer-${name}`].value;
    typed(target);
  } else if (target.matches("[data-condition]")) {
    const field = target.form.elements.conditions;
    if (!field.value.includes(target.dataset.condition)) {
      field.value = [field.value.trim(), target.dataset.condition].filter(Boolean).join("\n");
    }
    field.focus();
  }
});

function typed(element) {
  element.dispatchEvent(new Event("input", { bubbles: true }));
}

// While a route's file or answers are on their way, a form that is sent must not hold the route before.
const FILE_ON_ITS_WAY = "file_";
document.addEventListener("htmx:beforeRequest", ({ target }) => {
  const input = target.matches(".route") && target.querySelector("[data-route-value]");
  if (!input) return;
  const isNewFile = Boolean(target.querySelector("[type=file]").value);
  // A lost file is taken out of its field, but a lost answer stays on show, and the route before belies it.
  if (isNewFile) input.dataset.before ??= input.value;
  else delete input.dataset.before;
  if (!isNewFile) target.querySelector(".route-pending")?.remove(); // the new answer brings its own
  input.value = FILE_ON_ITS_WAY + (isNewFile ? "" : (target.querySelector("[name$=-seen]")?.value ?? ""));
});
for (const failure of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(failure, ({ target }) => {
    const input = target.matches(".route") && target.querySelector("[data-before]");
    if (input) input.value = input.dataset.before; // which is still the route on show
  });
}
// A reading that ends while the next answer is being typed is not shown. Leaving the field starts another.
let unsentAnswer = null;
document.addEventListener("input", ({ target }) => (unsentAnswer = target.closest(".route-options input")));
document.addEventListener("change", () => (unsentAnswer = null));
document.addEventListener("htmx:beforeSwap", ({ target, detail }) => {
  if (!target.matches(".route-pending") || unsentAnswer !== document.activeElement) return;
  if (target.closest(".route").contains(unsentAnswer)) detail.shouldSwap = false;
});
// The server keeps the file, so a later answer need not send it again.
document.addEventListener("htmx:afterRequest", ({ target, detail }) => {
  if (target.matches(".route") && detail.successful) target.querySelector("[type=file]").value = "";
});

// A page that renews itself keeps what was typed into its steps, and keeps them open.
document.addEventListener("htmx:beforeSwap", ({ detail: { target, xhr } }) => {
  if (target.id !== "review" || xhr.status !== 200) return;
  const opened = [...target.querySelectorAll("details[open][id]")].map(({ id }) => id);
  const focused = document.activeElement.id;
  const edited = [...target.querySelectorAll("[data-edited][id]")];
  const restore = () => {
    for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
    for (const field of edited) document.getElementById(field.id)?.replaceWith(field);
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  };
  target.addEventListener("htmx:afterSwap", restore, { once: true });
});
document.addEventListener("input", ({ target }) => {
  if (target.closest("#review")) target.dataset.edited = "";
});

// What has been typed into stays on show when the kind of target changes, since it is still sent.
document.addEventListener("input", ({ target }) => {
  target.closest(".field")?.querySelector("[data-only-for]")?.removeAttribute("data-only-for");
  target.closest("[data-only-for]")?.removeAttribute("data-only-for");
});

// In a long form, Enter after a value must not send a half-described installation.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("[data-editor] input")) event.preventDefault();
});

// Signing in again, in any tab, replaces the token that an open form still holds.
function refreshToken(form) {
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/);
  const field = form?.elements.csrfmiddlewaretoken;
  if (token && field) field.value = token[1];
}
document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
  refreshToken(event.target);
});
document.addEventListener("htmx:confirm", ({ target }) => refreshToken(target.closest("form")));

// A link to an input names its place in the case. If the form lacks that input, the nearest holder is meant.
function linkedPlace() {
  const steps = location.hash.slice(1).split("-");
  if (steps[0] !== "at") return null;
  for (; steps.length > 1; steps.pop()) {
    const anchor = CSS.escape(steps.join("-"));
    const place = document.querySelector(`#${anchor}, [data-anchors~=${anchor}]`);
    if (place) return place;
  }
  return null;
}

function showLinkedInput() {
  let place = linkedPlace();
  if (!place) return;
  for (let fold = place.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  if (!place.checkVisibility()) place = place.previousElementSibling ?? place; // a figure that waits for a Yes
  document.querySelector(".linked")?.classList.remove("linked");
  place.classList.add("linked");
  const controls = [...place.querySelectorAll("input, select, textarea, button.chip")];
  const control = controls.find((each) => each.checkVisibility());
  control?.focus({ preventScroll: true });
  (control ?? place).scrollIntoView({ block: "center" });
}
addEventListener("hashchange", showLinkedInput);
addEventListener("load", () => setTimeout(showLinkedInput)); // after the browser's own jump to the anchor

// A file that a worker has prepared is fetched at once, unless the user has had it before.
function startDownload() {
  const link = document.querySelector("a[data-starts-by-itself]");
  if (!link) return;
  delete link.dataset.startsByItself;
  link.click();
}
document.addEventListener("htmx:afterSettle", startDownload);
addEventListener("load", startDownload);

numberElements();
document.querySelector("#review form [role=alert]")?.scrollIntoView({ block: "center" });
[...document.querySelectorAll("[aria-invalid=true]")].find((field) => field.checkVisibility())?.focus();
