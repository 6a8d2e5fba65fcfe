// The list of applications and its batches. Both work without this script too.
"use strict";

// The style sheet folds the filters on a phone, but only once this button is there to unfold them.
const fold = document.querySelector(".filters .fold");
if (fold) {
  fold.hidden = false;
  fold.addEventListener("click", () => {
    const isOpen = fold.getAttribute("aria-expanded") === "true";
    fold.setAttribute("aria-expanded", String(!isOpen));
  });
}

// On a phone the tabs scroll sideways, and the present one must be in sight.
const currentTab = document.querySelector(".views [aria-current]");
if (currentTab) {
  const tabs = currentTab.parentElement;
  tabs.scrollLeft = currentTab.offsetLeft - (tabs.clientWidth - currentTab.offsetWidth) / 2;
}

function followTicks() {
  const approve = document.querySelector("[data-needs-ticks]");
  if (approve) approve.disabled = !approve.form.querySelector(".tick :checked");
}
document.addEventListener("change", followTicks);
// After "Back", the browser has ticked the boxes again by the time that the page is shown.
addEventListener("pageshow", followTicks);
followTicks();
