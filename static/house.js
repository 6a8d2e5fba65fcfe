"use strict";

// The house form works without this script, which only saves taps.

// A device type knows its power. One that was typed by hand stays, so that the form can tell if it differs.
document.addEventListener("change", ({ target }) => {
  if (!target.matches("[name$=-device_type]")) return;
  const power = target.closest(".appliance").querySelector("[name$=-kw]");
  if (power.value && power.value !== power.dataset.ofType) return;
  power.value = power.dataset.ofType = target.selectedOptions[0].dataset.kw ?? "";
  typed(power);
});

// Enter goes on to the next input, so that a phone's keyboard does not send a form that is half filled in.
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.defaultPrevented) return;
  if (!event.target.matches("[data-draft] input:not([type=file])")) return;
  event.preventDefault();
  const controls = [...event.target.form.querySelectorAll("input, select, textarea, button")];
  const later = controls.slice(controls.indexOf(event.target) + 1);
  later.find((each) => each.checkVisibility() && each.name !== event.target.name)?.focus();
});

const faults = document.getElementById("faults");
faults?.focus();
faults?.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link) return;
  event.preventDefault();
  const question = document.getElementById(link.hash.slice(1));
  question.scrollIntoView();
  [...question.querySelectorAll("input, select")].find((each) => each.checkVisibility())?.focus({ preventScroll: true });
});
