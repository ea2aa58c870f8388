const NARROWEST_TARGET = 2.9; // ems: enough for a finger, and for what the rules know

// The player's magazine, in the solo game and in a class round. `act` is told of each choice:
// ("remove", tool), ("hint"), ("undo") or ("restart"). It returns false if it is still busy.
class Board {
  constructor(root, act) {
    Object.assign(this, { root, act, place: 0 });
    for (const name of ["prompt", "requests", "needs", "magazine", "legend", "hint"]) this[name] = root.querySelector(`.${name}`);
    this.buttons = [...root.querySelectorAll("[data-do]")];
    for (const button of this.buttons) button.onclick = () => act(button.dataset.do);
    this.magazine.onkeydown = (event) => this.press(event);
  }

  // `data.actions` names the buttons to show, and says of each whether it can be pressed.
  show(data) {
    const { root, shown } = this;
    const hadFocus = root.matches(":focus-within");
    this.shown = data;
    setText(this.prompt, data.prompt);
    this.showRequests(data);
    this.showMagazine(data, shown);
    for (const button of this.buttons) {
      button.hidden = !(button.dataset.do in data.actions);
      button.disabled = !data.actions[button.dataset.do];
    }
    if (data.hintFrom) setText(this.buttons[0], `Hint from ${data.hintFrom}`);
    const { hint } = data;
    if (hint?.words !== shown?.hint?.words) {
      this.hint.replaceChildren(...(hint ? [element("b", "", hint.words), element("small", "quiet", hint.figures)] : []));
    }
    this.moveTo(this.place, hadFocus && !root.querySelector(":focus:enabled") && !root.matches(":focus"));
  }

  showRequests({ tools, tape, over, ahead }) {
    const job = over ? [] : tape.jobs.at(-1);
    const requests = new Tape(tools, { past: "Past (✓ hit, ✗ miss)", present: over ? "Finished" : "Needed now", future: `${ahead} left`, sight: 0 });
    requests.show(tape, tape.jobs.length - (over ? 0 : 1), ahead);
    this.requests.replaceChildren(requests.node);
    const listed = job.length > MOST_CHIPS || (job.length && tape.names.length);
    this.needs.replaceChildren(...(listed ? ["It needs", ...job.map((tool) => chip(tools, tool))] : []));
  }

  showMagazine(data, before) {
    const { tools, known, hint } = data;
    const drawn = this.strip?.tools ?? {};
    const sameTools = Object.entries(tools).every(([tool, facts]) => JSON.stringify(drawn[tool] ?? facts) === JSON.stringify(facts));
    const fresh = !sameTools || this.strip?.capacity !== data.capacity;
    if (fresh) {
      this.strip = new Strip({}, data.capacity, { tag: "button", narrowest: NARROWEST_TARGET });
      this.magazine.replaceChildren(this.strip.node);
    }
    Object.assign(this.strip.tools, tools);

    const informed = Object.keys(known).length > 0;
    this.root.classList.toggle("informed", informed);
    setText(this.legend, informed ? "On each tool: its size, how many requests ago it was last needed, and how often so far." : "");

    const job = data.over ? [] : data.tape.jobs.at(-1);
    const decorate = (tile, tool) => {
      if (tile.tagName !== "BUTTON") return;
      const { name, size } = tools[tool];
      const hinted = Boolean(hint?.tools.includes(tool));
      tile.disabled = !data.removable.includes(tool);
      const facts = [`${tile.disabled ? "" : "Remove "}${name}`, slots(size), informed && data.spoken[tool], hinted && "hinted"];
      tile.ariaLabel = facts.filter(Boolean).join(", ");
      tile.classList.remove("chosen");
      tile.classList.toggle("hinted", hinted);
      tile.classList.toggle("wanted", job.includes(tool));
      setText(tile.lastChild, slots(size) + (informed ? `\n${known[tool]}` : ""));
      tile.onclick = () => this.choose(tool, tile);
      // The strip also draws its tiles anew when its width changes.
      if (!tile.classList.contains("continued")) tile.tabIndex = tool === this.current ? 0 : -1;
    };
    const left = !fresh && before.cost < data.cost && this.clicked in before.positions;
    this.strip.show(data.positions, decorate, left ? { [this.clicked]: before.positions[this.clicked] } : {}, left);
    this.strip.fit();
  }

  choose(tool, tile) {
    if (!this.act("remove", tool)) return;
    this.clicked = tool;
    this.place = this.choices().indexOf(tool);
    tile.classList.add("chosen");
  }

  // The tools that may be removed, from left to right.
  choices() {
    const { removable, positions } = this.shown;
    return [...removable].sort((a, b) => positions[a] - positions[b]);
  }

  // The magazine is one stop of the Tab key, however many tools it holds.
  moveTo(place, focus) {
    const choices = this.choices();
    this.place = Math.max(Math.min(place, choices.length - 1), 0);
    this.current = choices[this.place];
    let target = this.root;
    for (const { tool, tile } of this.strip.inOrder()) {
      tile.tabIndex = tool === this.current ? 0 : -1;
      if (tool === this.current) target = tile;
    }
    if (focus) target.focus({ preventScroll: true });
    return target;
  }

  press(event) {
    const count = this.choices().length;
    const [back, on] = [(this.place + count - 1) % count, (this.place + 1) % count];
    const place = { ArrowLeft: back, ArrowUp: back, ArrowRight: on, ArrowDown: on, Home: 0, End: count }[event.key];
    if (place === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    this.moveTo(place, true).scrollIntoView({ block: "nearest" });
  }
}
