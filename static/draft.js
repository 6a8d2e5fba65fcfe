"use strict";

// Saves the application form as it is typed, one request at a time.
(() => {
  const form = document.querySelector("[data-draft]");
  const status = document.getElementById("draft-status");
  const PAUSE_MS = 600, RETRY_MS = 5000, MOST_KEEPALIVE_BYTES = 60_000;
  let unsaved = false, timer, saving = Promise.resolve(), submitting = false;

  async function send() {
    if (!unsaved) return;
    unsaved = false;
    refreshToken(form);
    const body = new URLSearchParams([...new FormData(form)].filter(([, value]) => typeof value === "string"));
    try {
      const keepalive = body.toString().length < MOST_KEEPALIVE_BYTES;
      const response = await fetch(form.dataset.draft, { method: "POST", body, keepalive });
      const { text, signedIn } = await response.json();
      status.textContent = text;
      if (!response.ok) return;
      document.getElementById("signed-out").hidden = signedIn;
      history.replaceState(null, "", form.getAttribute("action"));
      document.querySelector(".languages [name=next]").value = form.getAttribute("action");
    } catch {
      status.textContent = status.dataset.failed;
      unsaved = true;
      timer = setTimeout(save, RETRY_MS);
    }
  }

  function save() {
    clearTimeout(timer);
    return (saving = saving.then(send));
  }

  function changed(event) {
    if (event.target.closest("#files")) return;
    if (!event.target.closest("#customer, #site, #sending")) form.classList.add("changed-since-check");
    unsaved = true;
    status.textContent = "";
    clearTimeout(timer);
    timer = setTimeout(save, PAUSE_MS);
  }

  form.addEventListener("input", changed);
  form.addEventListener("htmx:afterSwap", (event) => {
    if (event.target.matches(".route-result")) changed(event), save(); // at once, so that a reload finds it
    else if (event.target.closest("#files")) (unsaved = true), save();
  });
  document.body.addEventListener("equipment-changed", changed);
  document.addEventListener("visibilitychange", save);
  addEventListener("beforeunload", (event) => {
    if (submitting || !unsaved) return;
    if (status.textContent === status.dataset.failed) event.preventDefault();
    else send();
  });

  // Saved first, so that a sign-in on the way loses nothing and no late save follows the submission.
  document.addEventListener("submit", async (event) => {
    if (submitting) return;
    event.preventDefault();
    await save();
    setTimeout(() => {
      submitting = true;
      event.target.requestSubmit(event.submitter);
    });
  });
  addEventListener("pageshow", () => (submitting = false));
})();
