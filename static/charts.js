"use strict";

const CHART_OPTIONS = {
  responsive: true,
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"],
};

// A chart inside a closed <details> has no width yet, so it waits until that opens.
function drawCharts() {
  for (const source of document.querySelectorAll(".chart > script")) {
    const chart = source.parentElement;
    if (chart.closest("details:not([open])")) continue;
    const { data, layout } = JSON.parse(source.textContent);
    source.remove();
    // On a touch screen, dragging must scroll the page.
    if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
    Plotly.newPlot(chart, data, layout, CHART_OPTIONS);
  }
}

document.addEventListener("htmx:afterSettle", drawCharts);
document.addEventListener("toggle", drawCharts, true);
drawCharts();
