// The names at the lines' ends. As Plotly's annotations they took a third of its time to redraw.
const SVG = "http://www.w3.org/2000/svg";

function svgElement(tag, attributes) {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

function rangesOf({ xaxis, yaxis }) {
  return String([xaxis.range, yaxis.range]);
}

// Removes the names from the layout, which must have fixed margins, and returns them.
function takeNames(layout) {
  const names = layout.annotations?.filter(({ name }) => name === "end") ?? [];
  layout.annotations = layout.annotations?.filter(({ name }) => name !== "end");
  layout.meta.whole_view = rangesOf(layout);
  return names.map((label) => {
    const span = new DOMParser().parseFromString(label.text, "text/html").body.firstChild;
    return { ...label, text: span.textContent, colour: span.style.color };
  });
}

// The line's last point up to `edge`, which lies on the edge if the line goes on beyond it.
function lastPointUpTo({ x, y }, edge) {
  const next = x.findIndex((value, point) => value > edge && y[point] !== null);
  const last = x.findLastIndex((value, point) => value <= edge && y[point] !== null);
  if (last < 0) return null;
  if (next < 0) return { x: x[last], y: y[last], cut: false };
  return { x: edge, y: y[last] + ((y[next] - y[last]) * (edge - x[last])) / (x[next] - x[last]), cut: true };
}

// After a zoom, a name stands where its line leaves the view on the right, if it does.
// A total belongs to the line's true end, so it is left out anywhere else.
function zoomedNames(names, lines, { xaxis, yaxis, meta }, gap) {
  const bare = (text) => text.replace(meta.totals ? /( [\d,.]+)?( ↑)?$/ : / ↑$/, "");
  const [low, high] = yaxis.range;
  const moved = names.flatMap((label) => {
    const line = lines.find((each) => each.meta?.role === "line" && bare(each.meta.end_label) === bare(label.text));
    const end = line && lastPointUpTo(line, xaxis.range[1]);
    if (!end || end.x < xaxis.range[0] || end.y < low || end.y > high) return [];
    return [{ ...label, ...end, text: end.cut ? bare(label.text) : label.text }];
  });
  moved.sort((one, other) => one.y - other.y);
  // Each name keeps clear of the one below, and leaves room for those above.
  let below = low - gap / 2;
  for (const [place, label] of moved.entries()) {
    below = label.ay = Math.min(Math.max(label.y, below + gap), high - (moved.length - place - 0.5) * gap);
  }
  return moved;
}

// Plotly writes the ranges of a zoom into the layout, so the names can follow it.
function drawNames(holder, names, layout) {
  holder.querySelector(".ts-names")?.remove();
  if (!names.length) return;
  const { width, height, margin, xaxis, yaxis, font, meta } = layout;
  const zoomed = rangesOf(layout) !== meta.whole_view;
  const plotHeight = height - margin.t - margin.b;
  const share = (value, [low, high]) => (value - low) / (high - low);
  const across = (x) => margin.l + share(x, xaxis.range) * (width - margin.l - margin.r);
  const down = (y) => height - margin.b - share(y, yaxis.range) * plotHeight;
  const gap = (1.2 * font.size * (yaxis.range[1] - yaxis.range[0])) / plotHeight;
  const layer = svgElement("svg", { class: "ts-names", width, height, "font-size": font.size });
  for (const label of zoomed ? zoomedNames(names, holder.data, layout, gap) : names) {
    const [x, y] = [across(label.x) + label.ax, down(label.ay)];
    const leader = { x1: across(label.x) + label.standoff, y1: down(label.y), x2: x, y2: y };
    const text = svgElement("text", { x: x + 2, y, dy: "0.35em", "font-weight": label.font.weight });
    text.style.fill = label.colour;
    text.textContent = label.text;
    layer.append(svgElement("line", { ...leader, stroke: label.arrowcolor }), text);
  }
  holder.append(layer);
}
