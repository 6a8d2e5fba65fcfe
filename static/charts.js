"use strict";

const CHART_OPTIONS = {
  locale: "page",
  locales: { page: JSON.parse(document.getElementById("plotly-locale").textContent) },
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"],
};

// Each chart is drawn anew whenever its width changes, which includes opening its <details>.
// Plotly's own resizing leaves a legend that has wrapped on top of the curves.
function drawCharts() {
  for (const source of document.querySelectorAll(".chart > script")) {
    const chart = source.parentElement;
    let drawnWidth = 0;
    source.remove();
    new ResizeObserver(() => {
      const width = chart.clientWidth;
      if (width === 0 || width === drawnWidth) return;
      drawnWidth = width;
      const { data, layout } = JSON.parse(source.textContent);
      // On a touch screen, dragging must scroll the page.
      if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
      requestAnimationFrame(() => Plotly.newPlot(chart, data, { ...layout, width }, CHART_OPTIONS));
    }).observe(chart);
  }
}

document.addEventListener("htmx:afterSettle", drawCharts);
drawCharts();
