function styled(node, properties) {
  for (const [name, value] of Object.entries(properties)) node.style.setProperty(name, value);
  return node;
}

function jobCell(tools, tool, { needs, held = [], out = [] }) {
  if (needs.includes(tool)) return styled(element("td", "needed", tools[tool].name), { "background-color": tools[tool].colour });
  if (out.includes(tool)) return element("td", "out", "↓ out");
  return held.includes(tool) ? element("td", "held", "stays") : element("td", "", "\u00a0");
}

// Each kind of block, from the tools and its own facts. Tools and magazines share one scale.
const BLOCKS = {
  tools: (tools) =>
    element(
      "div",
      "",
      ...Object.entries(tools).map(([tool, { size }]) => {
        const tile = styled(chip(tools, tool), { "--size": size });
        tile.append(element("small", "", slots(size)));
        return tile;
      }),
    ),
  magazine: (tools, block) => element("div", "", ...Array.from({ length: block.slots }, () => element("span"))),
  requests: (tools, block) =>
    element("div", "row", ...block.tools.map((tool) => (tool === null ? element("span", "chip unknown", "?") : chip(tools, tool)))),
  bars: (tools, { counts, most }) => {
    const bar = (count, tool) => styled(element("i"), { "--share": count / most, "background-color": tools[tool].colour });
    const bars = counts.map((count, tool) => element("span", "", `${count}`, bar(count, tool), element("b", "", tools[tool].name)));
    return styled(element("div", "", ...bars), { "--count": counts.length });
  },
  grid: (tools, { jobs }) =>
    element(
      "table",
      "",
      element("tr", "", ...jobs.map((job) => Object.assign(element("th", "", job.name), { scope: "col" }))),
      ...Object.keys(tools).map((tool) => element("tr", "", ...jobs.map((job) => jobCell(tools, Number(tool), job)))),
    ),
};

function mount({ parentElement, data }) {
  const figure = (block) => element("figure", block.kind, element("figcaption", "quiet", block.title), BLOCKS[block.kind](data.tools, block));
  parentElement.querySelector(".picture").replaceChildren(...data.blocks.map(figure));
}
