"use strict";

// What people see when the server cannot take what they have sent.
(() => {
  const STORE = "sent-form";
  const NEVER_NOTED = "[type=hidden], [type=password], [type=file], [autocomplete=one-time-code], button";

  function shownValue(field) {
    if (field.matches("select")) return field.value && [...field.selectedOptions].map(({ text }) => text).join(", ");
    if (field.matches("[type=checkbox], [type=radio]")) return field.checked ? "✓" : "";
    return field.value;
  }

  function labelOf(field) {
    return field.labels?.[0]?.textContent.trim().replace(/\s+/g, " ") ?? field.ariaLabel ?? "";
  }

  // The server keeps the values for sending again, but only the form's own page knows what they are called.
  function noteWhatIsSent({ target: form, submitter }) {
    if (form.id === "kept-form" || form.getAttribute("method") !== "post") return;
    const action = submitter?.getAttribute("formaction") ?? form.getAttribute("action") ?? "";
    const entries = [...form.elements]
      .filter((field) => field.name && !field.disabled && !field.matches(NEVER_NOTED))
      .filter((field) => field.checkVisibility() || field.closest("details:not([open])"))
      .map((field) => [labelOf(field), shownValue(field)])
      .filter(([, value]) => value);
    sessionStorage.setItem(STORE, JSON.stringify({ path: new URL(action, location).pathname, entries }));
  }

  function showWhatWasSent(section) {
    const sent = JSON.parse(sessionStorage.getItem(STORE));
    if (sent?.path !== location.pathname || !sent.entries.length) return;
    for (const [label, value] of sent.entries) {
      const entry = section.querySelector("template").content.cloneNode(true);
      entry.querySelector("small").textContent = label;
      entry.querySelector("span").innerText = value; // as text, with its line breaks
      section.append(entry);
    }
    section.hidden = false;
  }

  // A file that stayed in its field would look as if it had arrived.
  function askForFilesAgain(sender) {
    for (const field of sender.querySelectorAll("[type=file]")) {
      if (!field.value) continue;
      field.value = "";
      field.after(document.getElementById("file-lost").content.cloneNode(true));
    }
  }

  document.addEventListener("submit", noteWhatIsSent);
  document.addEventListener("htmx:beforeRequest", ({ target }) => {
    if (target.matches("[hx-encoding]")) target.querySelector("[data-file-lost]")?.remove();
  });
  document.addEventListener("htmx:afterRequest", ({ detail: { xhr } }) => {
    if (xhr.status === 0) return;
    document.getElementById("signed-out").hidden = xhr.status !== 401;
    document.getElementById("offline").hidden = xhr.status < 500;
  });
  document.addEventListener("htmx:sendError", () => (document.getElementById("offline").hidden = false));
  for (const failure of ["htmx:sendError", "htmx:responseError"]) {
    document.addEventListener(failure, ({ target }) => target.matches("[hx-encoding]") && askForFilesAgain(target));
  }

  const section = document.getElementById("typed");
  if (section) showWhatWasSent(section);
  else sessionStorage.removeItem(STORE);
})();
