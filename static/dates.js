// Writes the day that is picked in the browser's calendar into the text input beside it, in the page's format.
document.addEventListener("change", ({ target: calendar }) => {
  if (!calendar.matches("[data-calendar]") || !calendar.value) return;
  const [year, month, day] = calendar.value.split("-");
  // The letters are those of Django's date formats.
  const parts = {
    d: day,
    j: Number(day),
    m: month,
    n: Number(month),
    M: calendar.dataset.months.split(" ")[month - 1],
    Y: year,
  };
  const typed = calendar.parentElement.querySelector("input[type=text]");
  typed.value = calendar.dataset.calendar.replace(/[djmnMY]/g, (letter) => parts[letter]);
});

document.addEventListener("click", ({ target: calendar }) => {
  if (calendar.matches("[data-calendar]")) calendar.showPicker?.();
});
