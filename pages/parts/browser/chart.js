const WIDE_EMS = 46; // from this width on there is room for a legend at the side
const PAGE_FONT = 14; // the size that a figure's own height is meant for

// Left to itself, Plotly draws a chart two or three times to find its margins.
function fixMargins(layout, size, wide) {
  const ticks = Math.max(...layout.yaxis.range.map((end) => wholeNumbers.format(Math.round(end)).length), 4);
  const titleOnTop = !wide && layout.yaxis.title.text;
  if (titleOnTop) {
    const corner = { xref: "paper", yref: "paper", x: 0, y: 1, xanchor: "left", yanchor: "bottom", xshift: -0.5 * size * ticks };
    (layout.annotations ??= []).push({ text: layout.yaxis.title.text, showarrow: false, ...corner });
    layout.yaxis.title.text = "";
  }
  layout.margin = {
    l: (0.55 * ticks + (wide ? 3.2 : 0.9)) * size,
    r: 24 + 0.5 * size * layout.meta.longest_label,
    t: titleOnTop ? 2 * size : 8,
    b: 3.5 * size,
    autoexpand: false,
  };
  layout.xaxis.automargin = layout.yaxis.automargin = false;
}

// A name takes on a little of the page's text colour, which lifts it in the light and in the dark.
// Where space is short, the total after it goes.
function fitNames(layout, wide) {
  const names = layout.annotations.filter(({ name }) => name === "end" || name === "side");
  for (const label of names) {
    label.text = label.text.replace(/color:(#\w+)/, "color:color-mix(in srgb, $1 80%, currentColor)");
    if (!wide && layout.meta.totals) label.text = label.text.replace(/ [\d,.]+( ↑)?<\/span>$/, "$1</span>");
  }
  const lengths = names.map((label) => (label.name === "end" ? label.text.replace(/<.*?>/g, "").length : 0));
  if (!wide && names.length) layout.meta.longest_label = Math.max(...lengths);
}

function draw(holder, plotly) {
  const { data, layout } = JSON.parse(holder.figure);
  const page = getComputedStyle(holder);
  const width = (holder.drawnWidth = holder.clientWidth);
  if (!width) return;
  const fullSize = 0.875 * parseFloat(page.fontSize);
  const wide = width > WIDE_EMS * fullSize;
  const size = wide ? fullSize : 0.82 * fullSize;
  const labelled = layout.meta?.longest_label !== undefined;
  const aside = wide && !labelled;
  const legendRows = aside || !layout.showlegend ? 0 : data.filter((trace) => trace.showlegend !== false).length;
  const rows = layout.yaxis?.tickvals?.length;
  if (rows) layout.yaxis.tickfont = { size: Math.min(size, (0.75 * layout.height) / rows) };
  if (labelled && layout.annotations) fitNames(layout, wide);
  const fixed = labelled && !layout.showlegend;
  if (fixed) fixMargins(layout, size, wide);
  const names = fixed ? takeNames(layout) : [];
  Object.assign(layout, {
    width,
    height: (labelled ? (layout.height * size) / PAGE_FONT : layout.height) + 10 * legendRows,
    font: { family: page.fontFamily, size },
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    legend: { ...(aside ? { x: 1.01, y: 1 } : layout.legend), tracegroupgap: 0, traceorder: "normal", itemwidth: 40, uirevision: 1 },
    // On a touch screen, dragging must scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
  });
  holder.style.minHeight = `${layout.height}px`;
  plotly.react(holder, data, layout, { displayModeBar: false, doubleClick: "reset" });
  if (!holder.followZoom) holder.on("plotly_relayout", () => holder.followZoom());
  holder.followZoom = () => drawNames(holder, names, holder.layout);
  holder.followZoom();
}

function mount({ parentElement, data }) {
  const holder = parentElement.querySelector(".ts-chart");
  const changed = holder.figure !== data.figure || holder.presenting !== data.presenting;
  Object.assign(holder, { figure: data.figure, presenting: data.presenting, ariaLabel: data.title });
  holder.style.minHeight ||= `${data.height}px`;
  const redraw = () => loadPlotly(data.library).then((plotly) => draw(holder, plotly), (error) => setText(holder, error.message));
  // A chart below the fold lets the one in view be painted first.
  const inView = holder.getBoundingClientRect().top < innerHeight;
  if (changed) inView ? redraw() : afterPaint(redraw);
  if (!holder.watcher) {
    holder.watcher = new ResizeObserver(() => holder.drawnWidth !== undefined && holder.drawnWidth !== holder.clientWidth && redraw());
    holder.watcher.observe(holder);
  }
}
