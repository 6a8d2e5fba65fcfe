"use strict";

// Opens every fold around the element that an anchor names, and the element itself if it is one.
function reveal(hash) {
  const target = hash.length > 1 && document.getElementById(hash.slice(1));
  if (!target) return null;
  for (let fold = target.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  return target;
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("#review a[href^='#']");
  const target = link && reveal(link.hash);
  if (!target) return;
  const outcome = link.dataset.outcome && target.querySelector(`[name=outcome][value=${link.dataset.outcome}]`);
  if (outcome) outcome.click();
  // The browser moves the focus itself as it follows the link, so ours must come after that.
  const field = outcome || (target.matches(".step") && target.querySelector("textarea, select, input:not([type=hidden])"));
  if (field) setTimeout(() => field.focus({ preventScroll: true }));
});

addEventListener("hashchange", () => reveal(location.hash)?.scrollIntoView());
reveal(location.hash)?.scrollIntoView();
