"use strict";

const CHART_OPTIONS = {
  locale: "page",
  locales: { page: JSON.parse(document.getElementById("plotly-locale").textContent) },
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"],
};
const NARROW_CHART = 520; // in pixels
const LOW_CHART = 300;
const WRAPPED_LEGEND = 40;
const MOST_NARROW_DATES = 3;
const LONGEST_NARROW_TITLE = 36; // in characters
const AROUND_A_MAP = 110; // in pixels, for its legend and its labels

// A map that is to scale gets lower as it gets narrower, or most of its figure would be empty.
function fitNarrowMap(data, layout, width) {
  const span = (axis) => {
    const values = data.flatMap((trace) => trace[axis]).filter(Number.isFinite);
    return values.reduce((a, b) => Math.max(a, b), -Infinity) - values.reduce((a, b) => Math.min(a, b), Infinity);
  };
  const height = (width * span("y")) / span("x") + AROUND_A_MAP;
  if (height < layout.height) layout.height = Math.max(height, LOW_CHART);
}

// On a phone, the legend takes several rows, and a long title of an axis would be cut off.
function fitNarrowChart(layout) {
  if (layout.showlegend !== false) layout.height += WRAPPED_LEGEND;
  if (layout.xaxis?.type === "date") layout.xaxis.nticks = MOST_NARROW_DATES;
  const title = layout.xaxis?.title;
  if (title?.text.length > LONGEST_NARROW_TITLE) {
    const space = title.text.lastIndexOf(" ", LONGEST_NARROW_TITLE);
    title.text = `${title.text.slice(0, space)}<br>${title.text.slice(space + 1)}`;
  }
}

function drawChart(chart, { data, layout }, width) {
  const isTouched = matchMedia("(pointer: coarse), (hover: none)").matches;
  const isNarrow = width < NARROW_CHART;
  // A low chart is read at a glance. On any other, the toolbar gets a row of its own where it would cover text.
  const hasToolbar = layout.height > LOW_CHART;
  chart.classList.toggle("toolbar-below", hasToolbar && (isTouched || isNarrow));
  if (isTouched) layout.dragmode = false; // dragging must scroll the page
  if (isNarrow && layout.yaxis?.scaleanchor && layout.yaxis.visible === false) fitNarrowMap(data, layout, width);
  if (isNarrow) fitNarrowChart(layout);
  const displayModeBar = hasToolbar && (isTouched || "hover");
  Plotly.newPlot(chart, data, { ...layout, width }, { ...CHART_OPTIONS, displayModeBar });
}

// Each chart is drawn anew whenever its width changes. Plotly's own resizing leaves a legend that has wrapped
// on top of the curves. A chart in a closed <details> waits until that is opened.
function drawCharts() {
  for (const source of document.querySelectorAll(".chart > script")) {
    const chart = source.parentElement;
    let drawnWidth = 0;
    source.remove();
    const drawIfResized = () => {
      if (chart.closest("details:not([open])")) return;
      const width = chart.clientWidth;
      if (width === 0 || width === drawnWidth) return;
      drawnWidth = width;
      requestAnimationFrame(() => drawChart(chart, JSON.parse(source.textContent), width));
    };
    new ResizeObserver(drawIfResized).observe(chart);
    for (let fold = chart.closest("details"); fold; fold = fold.parentElement.closest("details")) {
      fold.addEventListener("toggle", drawIfResized);
    }
  }
}

document.addEventListener("htmx:afterSettle", drawCharts);
drawCharts();
