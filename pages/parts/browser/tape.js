const JOBS_A_SIDE = 16;
const JOBS_SPOKEN = 6;
const MOST_CHIPS = 3; // a job of more tools goes by its name

// The requests as they pass: those gone by, the present one, and the future, open or covered.
class Tape {
  // `sight` is how many jobs of the future are shown.
  constructor(tools, { past, present, future, sight }) {
    Object.assign(this, { tools, sight });
    const side = () => Array.from({ length: JOBS_A_SIDE }, () => element("span", "cell"));
    [this.past, this.future, this.present] = [side(), side(), element("span", "cell")];
    const part = (name, caption, cells) => element("div", name, element("small", "", caption), element("div", "cells", ...cells));
    this.node = element("div", "tape", part("past", past, this.past), part("present", present, [this.present]), part("future", future, this.future));
    this.tracks = [...this.node.querySelectorAll(".cells")];
    this.pastCaption = this.node.querySelector(".past small");
    for (const track of [this.tracks[0], this.tracks[2]]) track.role = "img";
  }

  // `jobs[index]` is the present one, and `ahead` jobs follow it. `marks` go behind the names.
  // A brisk tape shows the present alone: the rest would only flicker.
  show({ jobs, names, marks }, index, ahead, brisk = false) {
    const fill = (cell, at, suffix = marks?.[at] ?? "") => this.fill(cell, jobs[at], names[at], suffix);
    const job = jobs[index] ?? [];
    fill(this.present, index, job.length === 1 && !names[index] ? ` · ${slots(this.tools[job[0]].size)}` : "");
    this.node.classList.toggle("brisk", brisk);
    if (brisk) return;
    this.past.forEach((cell, back) => fill(cell, index - back - 1));
    this.future.forEach((cell, on) => {
      if (on < this.sight || on >= ahead) fill(cell, index + on + 1);
      else this.fill(cell, [], "?", "");
    });
    this.tracks[0].ariaLabel = `Latest first: ${this.spoken(this.past)}`;
    this.tracks[2].ariaLabel = this.sight || !ahead ? `Next: ${this.spoken(this.future)}` : "Unknown";
  }

  spoken(cells) {
    const known = cells.filter((cell) => !cell.style.display && cell.textContent !== "?").slice(0, JOBS_SPOKEN);
    const words = (cell) => [...cell.childNodes].map((part) => part.textContent).join(" ").trim();
    return known.map(words).join(", ") || "none";
  }

  fill(cell, job, name, suffix) {
    const key = `${job}|${name}|${suffix}`;
    if (cell.key === key) return;
    cell.key = key;
    cell.style.display = job ? "" : "none";
    if (!job) return;
    const single = job.length === 1 && !name;
    const byName = name || !job.length || job.length > MOST_CHIPS;
    cell.style.backgroundColor = single ? this.tools[job[0]].colour : "";
    cell.className = single ? "cell chip" : byName ? "cell" : "cell group";
    if (single) setText(cell, this.tools[job[0]].name + suffix);
    else if (byName) setText(cell, (name || `${job.length} tools`) + suffix);
    else cell.replaceChildren(...job.map((tool) => chip(this.tools, tool)), suffix);
  }

  advance() {
    if (!motionWanted()) return;
    for (const track of this.tracks) track.animate({ transform: ["translateX(2.4em)", "none"] }, { duration: 180, easing: "ease-out" });
  }
}
