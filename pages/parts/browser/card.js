const LONG_SENTENCE = 120; // letters

// One policy: its magazine, what moved, and why; in words first, then in figures.
class Card {
  constructor(film, reel) {
    Object.assign(this, { film, reel, frames: framesOf(reel) });
    const capacity = (this.capacity = reel.capacity ?? film.capacity);
    const swatch = svgElement("svg", { class: "swatch", "aria-hidden": true });
    swatch.append(svgElement("path", { d: "M0 5H26", ...stroke(reel.style) }));
    this.strip = new Strip(film.tools, capacity, { numbered: film.numbered });
    this.strip.node.style.width = `${(100 * capacity) / film.capacity}%`;
    this.outcome = element("b", "outcome");
    this.say = element("span", "say");
    this.cost = element("span", "cost");
    this.sum = element("summary");
    this.more = element("div");
    const name = element("b", "name", reel.label);
    name.title = reel.rule ?? "";
    const badge = reel.winner ? [element("small", "quiet winner", "Winner on Compare")] : [];
    this.strip.node.role = "img";
    this.node = element(
      "section",
      "card",
      element("div", "who", name, element("span", "row", swatch, this.cost), ...badge),
      element("p", "words", this.outcome, this.say),
      this.strip.node,
    );
    if (!film.planned) this.node.append(element("details", "figures quiet", this.sum, this.more));
    this.node.ariaLabel = reel.label;
    this.node.classList.toggle("wordy", reel.scenes.some((scene) => scene.say.length > LONG_SENTENCE));
  }

  // A brisk step leaves out the reasons, which would flash by unread.
  show(index, job, { brisk, animated }) {
    const { film, reel } = this;
    const scene = reel.scenes[index];
    const { positions, leaving } = this.frames[index];
    const marks = (!brisk && scene.marks) || {};
    const decorate = (tile, tool) => {
      tile.classList.toggle("wanted", job.includes(tool));
      const gone = tile.classList.contains("gone");
      const tag = gone && tool in positions ? "moves" : this.tag(marks[tool], gone ? Infinity : tile.room);
      const { minutes } = film.tools[tool];
      const price = gone && minutes !== undefined && `+${amount(minutes, film.decimals)} min`;
      setText(tile.lastChild, [tag, price].filter(Boolean).join(" · "));
    };
    this.strip.show(positions, decorate, brisk ? {} : leaving, animated);
    if (!brisk) this.strip.node.ariaLabel = this.contents(positions, leaving);
    setText(this.cost, film.total.replace("#", amount(scene.cost, film.decimals)));
    const missed = scene.loaded.length > 0;
    setText(this.outcome, brisk || film.planned ? "" : missed ? "✗ Miss " : "✓ Hit ");
    this.outcome.classList.toggle("miss", missed && !brisk);
    setText(this.say, brisk ? "Pause or slow down to see why." : scene.say);
    if (!brisk) this.say.style.setProperty("--letters", scene.say.length);
    const [first, ...rest] = brisk ? [] : [...(scene.sums ?? []), ...this.describe(marks, scene.removed)];
    setText(this.sum, first ?? reel.rule ?? "");
    setText(this.more, first ? [...rest, reel.rule].join("\n") : "");
  }

  // The magazine in words, for a screen reader.
  contents(positions, leaving) {
    const tools = (places) => Object.keys(places).map((tool) => this.film.tools[tool]);
    const named = (places) => tools(places).map(({ name, size }) => `${name} (${slots(size)})`).join(", ");
    const free = tools(positions).reduce((left, tool) => left - tool.size, this.capacity);
    const out = named(leaving);
    return `The magazine holds ${named(positions) || "nothing"}, with ${slots(free)} free.${out && ` Just removed: ${out}.`}`;
  }

  // The step in words, for a screen reader.
  spoken(index) {
    const scene = this.reel.scenes[index];
    const outcome = this.film.planned ? "" : scene.loaded.length ? "miss. " : "hit. ";
    return `${this.reel.name}: ${outcome}${scene.say} ${this.cost.textContent} so far.`;
  }

  // A distance in a word or two, or as a bare number on a tile too narrow for that.
  tag(mark, room) {
    if (mark === undefined) return "";
    const value = Number(mark.replaceAll(",", ""));
    if (mark in this.reel.onATile || Number.isNaN(value)) return this.reel.onATile[mark] ?? mark;
    const number = value >= 10 ? Math.round(value) : Number(value.toPrecision(2));
    const words = this.reel.tag.replace("#", number);
    return 0.68 * textWidth(words) < room ? words : `${number}`;
  }

  describe(marks, removed) {
    const isOut = ([tool]) => removed.includes(Number(tool));
    const listed = Object.entries(marks)
      .sort((a, b) => isOut(b) - isOut(a))
      .map((entry) => `${this.film.tools[entry[0]].name}: ${entry[1]}${isOut(entry) ? " (out)" : ""}`);
    return listed.length ? [`On the tools, ${this.reel.measure}: ${listed.join(", ")}.`] : [];
  }
}
