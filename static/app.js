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
    route.querySelector("[type=file]").value = "";
    route.querySelector(".route-result").replaceChildren();
  } else if (target.matches("[data-copy-address]")) {
    const fields = target.form.elements;
    for (const name of ADDRESS_FIELDS) fields[`site-${name}`].value = fields[`customer-${name}`].value;
  }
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
document.addEventListener("submit", ({ target }) => refreshToken(target));
document.addEventListener("htmx:confirm", ({ target }) => refreshToken(target.closest("form")));

document.addEventListener("htmx:afterRequest", ({ detail: { xhr } }) => {
  if (xhr.status === 0) return;
  document.getElementById("signed-out").hidden = xhr.status !== 401;
  document.getElementById("offline").hidden = xhr.status < 500;
});
document.addEventListener("htmx:sendError", () => (document.getElementById("offline").hidden = false));

numberElements();
[...document.querySelectorAll("[aria-invalid=true]")].find((field) => field.checkVisibility())?.focus();
