const MOST_ROWS = 60;
const MOST_TALL_ROWS = 3; // with more, a tile has room for its name alone
const FEWEST_IN_A_ROW = 2.5; // tools, on average
const LETTER = 0.52; // ems
const LONGEST_NAME = 14; // letters that a tile is widened for
const FINEST_RULING = 0.4; // ems a slot
const ARRIVAL = { transform: ["translateY(-70%)", "none"], opacity: [0, 1] };

function chip(tools, tool, suffix = "") {
  const made = element("span", "chip", tools[tool].name + suffix);
  made.style.backgroundColor = tools[tool].colour;
  return made;
}

function motionWanted() {
  return !matchMedia("(prefers-reduced-motion: reduce)").matches;
}

// In ems. Chinese, Japanese and Korean characters are twice as wide as Latin ones.
function textWidth(text) {
  return LETTER * (text.length + (text.match(/[\u2e80-\uffe6]/g)?.length ?? 0));
}

// One magazine: a tile for each tool, as wide as its size, in as many rows as keep names legible.
// Rows break between tools, as lines break between words. Only a tool that is wider than a row, or that
// passes the end of a ring, is drawn in pieces. Tiles last from step to step, so that they can slide.
class Strip {
  constructor(tools, capacity, { tag = "div", numbered = false, mostRows = MOST_ROWS, narrowest = 1.9 } = {}) {
    Object.assign(this, { tools, capacity, tag, numbered, mostRows, narrowest, tiles: new Map() });
    this.shelves = element("div");
    this.shelves.ariaHidden = true;
    this.holder = element("div");
    this.lane = element("div", "lane");
    this.node = element("div", numbered ? "strip numbered" : "strip", element("div", "pockets", this.shelves, this.holder), this.lane);
    // Rows change the strip's height, which must not happen while sizes are being observed.
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(this.lane);
  }

  // Chooses the rows. Each starts with `perRow` slots, and is `columns` wide so that its last tool can stay whole.
  fit() {
    const ems = this.node.clientWidth / parseFloat(getComputedStyle(this.node).fontSize);
    if (!ems) return;
    const wanted = ({ name, size }) => Math.max(0.8 * Math.min(textWidth(name), LONGEST_NAME * LETTER) + 0.6, this.narrowest) / size;
    const tools = Object.values(this.tools);
    const largest = Math.max(1, ...tools.map((tool) => tool.size));
    const slotsAcross = ems / Math.max(0, ...tools.map(wanted));
    const needed = this.capacity <= slotsAcross ? 1 : Math.ceil(this.capacity / Math.max(slotsAcross - largest + 1, slotsAcross / 2));
    // One tiny tool among large ones must not spread a few tiles over many rows.
    const held = Math.min((this.capacity * tools.length) / tools.reduce((sum, tool) => sum + tool.size, 0), tools.length) || 1;
    const rows = Math.max(Math.min(needed, this.mostRows, Math.ceil(held / FEWEST_IN_A_ROW)), 1);
    if (ems === this.ems && rows === this.rowsWanted && largest === this.largest) return;
    Object.assign(this, { ems, largest, rowsWanted: rows, starts: [] });
    this.perRow = Math.ceil(this.capacity / rows);
    this.rows = Math.ceil(this.capacity / this.perRow);
    this.overhang = this.rows > 1 ? Math.min(largest, this.perRow) - 1 : 0;
    this.columns = this.perRow + this.overhang;
    this.slotEms = ems / this.columns;
    this.node.style.setProperty("--rows", this.rows);
    this.node.classList.toggle("compact", this.rows > MOST_TALL_ROWS && this.tag === "div");
    this.node.classList.toggle("wrapped", this.rows > 1);
    this.node.classList.toggle("ruled", this.slotEms >= FINEST_RULING);
    this.holder.replaceChildren();
    this.tiles.clear();
    this.breakRows({});
    if (this.shown) this.show(...this.shown);
  }

  // Sets `starts`, each row's first slot and last the capacity. Returns whether they have changed.
  breakRows(positions) {
    const starts = Array.from({ length: this.rows + 1 }, (_, row) => Math.min(row * this.perRow, this.capacity));
    for (const [tool, place] of this.overhang ? Object.entries(positions) : []) {
      for (const [slot, count] of this.runs(tool, place)) {
        const next = Math.floor(slot / this.perRow) + 1;
        if (slot + count <= next * this.perRow + this.overhang) starts[next] = Math.max(starts[next], slot + count);
      }
    }
    if (starts.every((start, row) => start === this.starts[row])) return false;
    this.starts = starts;
    this.shelves.replaceChildren(...starts.slice(1).flatMap((end, row) => (end > starts[row] ? [this.shelf(row)] : [])));
    return true;
  }

  shelf(row) {
    const first = this.starts[row];
    const count = this.starts[row + 1] - first;
    const shelf = element("div", "shelf");
    shelf.style.setProperty("--slots", count);
    this.put(shelf, { row, column: 0, count });
    if (!this.numbered) return shelf;
    const every = [1, 2, 5, 10, 50, 100, 1000].find((step) => step * this.slotEms >= textWidth(`${this.capacity}`)) ?? Infinity;
    for (let pocket = first + 1; pocket <= first + count; pocket += 1) {
      if (pocket % every && pocket > 1) continue;
      const number = element("i", "", pocket);
      number.style.left = `${(100 * (pocket - first - 0.5)) / count}%`;
      shelf.append(number);
    }
    return shelf;
  }

  put(node, { row, column, count }) {
    node.style.setProperty("--row", row);
    node.style.left = `${(100 * column) / this.columns}%`;
    node.style.width = `${(100 * count) / this.columns}%`;
  }

  // A tool's stretches of adjacent slots, each as [first, count]. `place` is a first slot, or a list of slots.
  runs(tool, place) {
    if (!Array.isArray(place)) {
      const { size } = this.tools[tool];
      const beyond = place + size - this.capacity;
      return beyond > 0 ? [[place, size - beyond], [0, beyond]] : [[place, size]];
    }
    const runs = [];
    for (const slot of place) {
      const before = runs.at(-1);
      if (before && before[0] + before[1] === slot) before[1] += 1;
      else runs.push([slot, 1]);
    }
    return runs;
  }

  // The runs, cut where rows end. The longest piece comes first, and carries the name.
  pieces(tool, place) {
    const pieces = [];
    for (let [slot, left] of this.runs(tool, place)) {
      while (left > 0) {
        const row = this.starts.findLastIndex((start) => start <= slot);
        const count = Math.min(left, this.starts[row + 1] - slot);
        pieces.push({ row, column: slot - this.starts[row], count });
        [slot, left] = [slot + count, left - count];
      }
    }
    pieces.forEach((piece, index) => (piece.cut = `${index ? "left" : ""} ${index < pieces.length - 1 ? "right" : ""}`));
    return pieces.sort((a, b) => b.count - a.count);
  }

  // `leaving` has the places that tools have just left; they drop out, and lie below until the next step.
  show(positions, decorate, leaving = {}, animated = false) {
    this.shown = [positions, decorate, leaving];
    if (!this.ems) return;
    const moving = animated && motionWanted();
    this.node.classList.toggle("moving", moving);
    for (const [tool, { nodes }] of this.tiles) {
      if (tool in positions && !(tool in leaving)) continue;
      for (const node of nodes) node.remove();
      this.tiles.delete(tool);
    }
    const rebroken = this.breakRows(positions);
    for (const [key, place] of Object.entries(positions)) {
      const tool = Number(key);
      const arrives = moving && !this.tiles.has(tool);
      if (rebroken || this.tiles.get(tool)?.place !== place) this.place(tool, place);
      for (const tile of this.tiles.get(tool).nodes) {
        decorate(tile, tool);
        if (arrives) tile.animate(ARRIVAL, { duration: 250, delay: 250, fill: "backwards" });
      }
    }
    if (this.tag === "button") this.sortTiles();
    if (this.lane.firstChild || Object.keys(leaving).length) this.drop(leaving, decorate);
  }

  // Each loaded tool with its tile, in reading order. Of a tool in pieces, this is the piece with the name.
  inOrder() {
    const firstSlot = ({ place }) => (Array.isArray(place) ? place[0] : place);
    return [...this.tiles].sort(([, a], [, b]) => firstSlot(a) - firstSlot(b)).map(([tool, { nodes }]) => ({ tool, tile: nodes[0] }));
  }

  // The Tab key and screen readers follow the document's order. A tile already in order is not moved, so it keeps the focus.
  sortTiles() {
    let next = this.holder.firstChild;
    for (const { tile } of this.inOrder()) {
      while (next?.classList.contains("continued")) next = next.nextSibling;
      if (tile === next) next = next.nextSibling;
      else this.holder.insertBefore(tile, next);
    }
  }

  place(tool, place) {
    const pieces = this.pieces(tool, place);
    const old = this.tiles.get(tool)?.nodes ?? [];
    const nodes = pieces.map((piece, index) => {
      const tile = old[index] ?? this.holder.appendChild(index ? this.continuation(tool) : this.tile(tool, this.tag));
      const room = (tile.room = piece.count * this.slotEms);
      const scale = (room - 0.4) / textWidth(this.tools[tool].name);
      tile.style.setProperty("--scale", scale);
      tile.classList.toggle("tight", scale < 0.8 || room < 4.2);
      tile.classList.toggle("sliver", room < 1.1 || (index > 0 && room < textWidth(tile.firstChild.textContent)));
      tile.dataset.cut = piece.cut;
      this.put(tile, piece);
      return tile;
    });
    for (const node of old.slice(pieces.length)) node.remove();
    this.tiles.set(tool, { place, nodes });
  }

  tile(tool, tag) {
    const { name, size, resident, colour } = this.tools[tool];
    const tile = element(tag, resident ? "tile resident" : "tile", element("b", "", name), element("span"));
    tile.title = `${name}: ${slots(size)}${resident ? ", resident" : ""}`;
    tile.style.backgroundColor = colour;
    return tile;
  }

  // A further piece of a tool. It can be clicked, but the keyboard and screen readers meet the tool only once.
  continuation(tool) {
    const tile = this.tile(tool, this.tag);
    tile.classList.add("continued");
    tile.firstChild.textContent = `rest of ${this.tools[tool].name}`;
    tile.ariaHidden = true;
    if (this.tag === "button") tile.tabIndex = -1;
    return tile;
  }

  pocketNumbers(tool, place) {
    const { size } = this.tools[tool];
    const slots = Array.isArray(place) ? place : Array.from({ length: size }, (_, step) => (place + step) % this.capacity);
    const adjacent = slots.every((slot, step) => slot === slots[0] + step);
    return adjacent && size > 1 ? `${slots[0] + 1}–${slots.at(-1) + 1}` : slots.map((slot) => slot + 1).join(", ");
  }

  // Each lies under its old place, or as near as the others allow.
  drop(leaving, decorate) {
    const fallen = Object.entries(leaving).map(([tool, place]) => ({
      ...this.pieces(tool, place)[0],
      tool: Number(tool),
      count: Math.min(this.tools[tool].size, this.perRow),
    }));
    let edge = 0;
    const nodes = fallen
      .sort((a, b) => a.column - b.column)
      .flatMap(({ tool, row, column, count }) => {
        const [gap, tile] = [element("span", "gap"), this.tile(tool, "div")];
        gap.style.width = `${(100 * Math.max(column - edge, 0)) / this.columns}%`;
        edge = Math.max(column, edge) + count;
        tile.className = "gone";
        tile.dataset.from = this.numbered ? ` of ${this.pocketNumbers(tool, leaving[tool])}:` : "";
        tile.style.setProperty("--row", row);
        tile.style.minWidth = `${(100 * count) / this.columns}%`;
        decorate(tile, tool);
        return [gap, tile];
      });
    this.lane.replaceChildren(...nodes);
  }
}

// The magazine after each of a reel's steps, so that any step is drawn at once.
function framesOf({ opening, scenes }) {
  let positions = opening;
  return scenes.map(({ loaded, removed, placed }) => {
    const leaving = Object.fromEntries(removed.map((tool) => [tool, positions[tool] ?? 0]));
    if (loaded.length || removed.length) {
      positions = { ...positions };
      for (const tool of removed) delete positions[tool];
      Object.assign(positions, placed);
    }
    return { positions, leaving };
  });
}
