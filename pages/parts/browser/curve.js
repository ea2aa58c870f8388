function svgElement(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

function stroke({ colour, dash }) {
  return { fill: "none", stroke: colour, "stroke-width": 2.5, "stroke-dasharray": dash === "solid" ? "none" : dash };
}

// Each policy's running cost over the window. The lines end at the present step, where each is
// labelled with its total so far, so that nothing tells how the run will end.
class Curve {
  constructor(film, goTo) {
    const played = film.reels[0].scenes.length;
    const steps = film.steps ?? played;
    const costs = film.reels.map((reel) => [reel.openingCost, ...reel.scenes.map((scene) => scene.cost)]);
    const low = Math.min(...costs.map((each) => each[0]));
    const rise = Math.max(...costs.map((each) => each.at(-1))) - low || 1;
    Object.assign(this, { film, steps, costs, depth: (cost) => 100 * (1 - (cost - low) / rise) });
    this.lines = svgElement("svg", { viewBox: `0 0 ${steps} 100`, preserveAspectRatio: "none", "aria-hidden": true });
    film.reels.forEach((reel, number) => {
      const points = costs[number].map((cost, step) => `${step},${this.depth(cost)}`).join(" ");
      this.lines.append(svgElement("polyline", { points, "vector-effect": "non-scaling-stroke", ...stroke(reel.style) }));
    });
    const labels = {
      title: `${film.planned ? "Total" : "Cost"} so far (${film.unit})`,
      low: amount(low, low ? film.decimals : 0),
      start: `${film.step} ${amount(film.first - 1)}`,
      end: amount(film.first + steps - 1),
    };
    const texts = Object.entries(labels).map(([place, text]) => element("span", place, text));
    for (const tick of texts.slice(1)) tick.ariaHidden = true;
    this.endings = element("div", "endings");
    this.plot = element("div", "plot", ...texts, ...this.shiftMarks(), this.lines, element("div", "cursor"), this.endings);
    this.node = element("div", "curve", this.plot);
    this.show(played - 1);
    if (!goTo) return;
    this.plot.onclick = (event) => {
      const { left, width } = this.plot.getBoundingClientRect();
      goTo(film.first - 1 + Math.min(Math.max(1, Math.round(((event.clientX - left) / width) * steps)), steps));
    };
  }

  // A line after the last period of each phase. The first is named, on the side where there is room.
  shiftMarks() {
    const { film, steps } = this;
    const inView = (film.shifts ?? []).filter((period) => period >= film.first - 1 && period < film.first - 1 + steps);
    return inView.map((period, number) => {
      const share = (period - film.first + 1) / steps;
      const mark = element("div", "shift", element("span", "spoken", `Demand shifts after period ${period}.`));
      mark.style.left = `${100 * share}%`;
      if (!number) mark.appendChild(element("span", share < 0.2 ? "right" : "left", "demand shifts")).ariaHidden = true;
      return mark;
    });
  }

  // The labels stand in a column whose gaps stretch as the lines lie apart, so that no two overlap.
  show(index) {
    this.plot.style.setProperty("--played", `${(100 * (index + 1)) / this.steps}%`);
    let above = 0;
    const gapTo = (level) => {
      const gap = element("div");
      gap.style.flexGrow = level - above;
      above = level;
      return gap;
    };
    const labels = this.film.reels
      .map((reel, number) => ({ reel, cost: this.costs[number][index + 1] }))
      .sort((a, b) => b.cost - a.cost)
      .flatMap(({ reel, cost }) => {
        const label = element("div", "ending", element("b", "", amount(cost, this.film.decimals)), " ", element("em", "", reel.name));
        label.style.borderColor = reel.style.colour;
        return [gapTo(this.depth(cost)), label];
      });
    this.endings.replaceChildren(...labels, gapTo(100));
  }
}
