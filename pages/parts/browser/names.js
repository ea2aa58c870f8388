// The names at the lines' ends. As Plotly's annotations they took a third of its time to redraw.
const SVG = "http://www.w3.org/2000/svg";

function svgElement(tag, attributes) {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

// Removes the names from the layout, which must have fixed margins, and returns them.
function takeNames(layout) {
  const names = layout.annotations?.filter(({ name }) => name === "end") ?? [];
  layout.annotations = layout.annotations?.filter(({ name }) => name !== "end");
  return names;
}

// Plotly writes the ranges of a zoom into the layout, so the names can follow it.
function drawNames(holder, names, { width, height, margin, xaxis, yaxis, font }) {
  holder.querySelector(".ts-names")?.remove();
  if (!names.length) return;
  const share = (value, [low, high]) => (value - low) / (high - low);
  const across = (x) => margin.l + share(x, xaxis.range) * (width - margin.l - margin.r);
  const down = (y) => height - margin.b - share(y, yaxis.range) * (height - margin.t - margin.b);
  const inView = (value, range) => Math.abs(share(value, range) - 0.5) <= 0.5001;
  const layer = svgElement("svg", { class: "ts-names", width, height, "font-size": font.size });
  for (const label of names.filter(({ x, y }) => inView(x, xaxis.range) && inView(y, yaxis.range))) {
    const span = new DOMParser().parseFromString(label.text, "text/html").body.firstChild;
    const [x, y] = [across(label.x) + label.ax, down(label.ay)];
    const leader = { x1: across(label.x) + label.standoff, y1: down(label.y), x2: x, y2: y };
    const text = svgElement("text", { x: x + 2, y, dy: "0.35em", "font-weight": label.font.weight });
    text.style.fill = span.style.color;
    text.textContent = span.textContent;
    layer.append(svgElement("line", { ...leader, stroke: label.arrowcolor }), text);
  }
  holder.append(layer);
}
