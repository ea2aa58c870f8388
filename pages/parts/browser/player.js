// In steps a second.
const FASTEST_ANIMATED = 5;
const FASTEST_EXPLAINED = 15;
// In pixels, when presenting.
const COMFORTABLE_TYPE = 15;
const SMALLEST_TYPE = 12;
// Browsers refuse to rewrite the address many times a second, as dragging would.
const ADDRESS_MILLISECONDS = 300;

// Plays one window of a run. Only leaving the window asks the server for anything.
class Player {
  constructor(root) {
    this.root = root;
    for (const name of ["speed", "scrub", "step", "period", "total", "arithmetic", "narration", "requests", "needs", "stage", "cards", "costs", "positions"]) {
      this[name] = root.querySelector(`.${name}`);
    }
    this.buttons = Object.fromEntries([...root.querySelectorAll("[data-do]")].map((button) => [button.dataset.do, button]));
    this.buttons.back.onclick = () => this.pauseAt(this.now - 1);
    this.buttons.step.onclick = () => this.pauseAt(this.now + 1);
    this.buttons.play.onclick = () => this.setPlaying(!this.playing);
    for (const kind of ["removals", "disagreements"]) this.buttons[kind].onclick = () => this.jump(kind, 1);
    this.scrub.oninput = () => this.pauseAt(this.scrub.valueAsNumber, false);
    this.scrub.onchange = () => this.pauseAt(this.scrub.valueAsNumber);
    this.period.onchange = () => this.pauseAt(Math.round(this.period.valueAsNumber || this.now));
    this.arithmetic.onchange = () => this.arrange();
    this.onKey = (event) => this.press(event);
    this.onResize = () => this.arrange();
  }

  // `linked` is the period that a link asked for, if any.
  load(json, fetchWindow, linked) {
    this.fetchWindow = fetchWindow;
    if (json === this.json) return;
    const film = JSON.parse(json);
    // Whoever has found a step keeps it while they try other capacities.
    const stay = film.story === this.film?.story && (this.now !== this.opened || film.capacity === this.film.capacity);
    Object.assign(this, { film, json, asked: null });
    this.last = film.first + film.reels[0].scenes.length - 1;
    // A saved player has no server behind it, so it keeps to its window.
    [this.start, this.end] = fetchWindow ? [1, film.periods] : [film.first, this.last];
    this.build();
    if (!stay) {
      this.setPlaying(false);
      this.opened = linked ?? film.openOn;
    }
    this.goTo(stay ? this.now : this.opened);
  }

  build() {
    const { film } = this;
    for (const input of [this.scrub, this.period]) Object.assign(input, { min: this.start, max: this.end });
    setText(this.step, (this.period.ariaLabel = film.step));
    setText(this.total, `of ${wholeNumbers.format(film.periods)}`);
    const ring = film.ring ? "The pockets form a ring: the last lies beside the first." : "";
    setText(this.positions, film.numbered ? ring : "Position has no cost: tools slide only to keep the picture tidy.");
    this.buttons.disagreements.hidden = film.reels.length < 2;
    this.arithmetic.parentElement.hidden = Boolean(film.planned);
    this.needs.hidden = !film.tape.names.length && film.tape.jobs.every((job) => job.length <= MOST_CHIPS);
    this.root.classList.toggle("several-tools", film.tape.jobs.some((job) => job.length > 1));
    const sight = Math.max(...film.reels.map((reel) => reel.sight));
    this.tape = new Tape(film.tools, { past: "Past", present: "Needed now", future: film.future, sight });
    this.magazines = film.reels.map((reel) => new Card(film, reel));
    this.curve = new Curve(film, (period) => this.pauseAt(period));
    this.requests.replaceChildren(this.tape.node);
    this.cards.replaceChildren(...this.magazines.map((card) => card.node));
    this.costs.replaceChildren(this.curve.node);
  }

  present(presenting) {
    if (presenting !== Boolean(this.presenting)) this.arithmetic.checked = !presenting;
    this.presenting = presenting;
    this.root.classList.toggle("presenting", presenting);
    this.arrange();
    // The page takes on its larger type a moment later.
    if (presenting) setTimeout(this.onResize, 400);
  }

  // When presenting, the magazines and the curve must fit the screen. Each sacrifice is made only if they
  // do not yet: smaller type, the figures on wrapped tiles, smaller type again, and last whole names.
  arrange() {
    const { root } = this;
    const strips = this.magazines.map((card) => card.strip);
    const overflows = () => {
      for (const strip of strips) strip.fit();
      return this.presenting && this.stage.getBoundingClientRect().bottom > innerHeight - 4;
    };
    const shrinkTo = (least) => {
      let size = parseFloat(getComputedStyle(root).fontSize);
      while (overflows() && size > least) root.style.fontSize = `${(size -= 0.5)}px`;
    };
    root.classList.toggle("with-figures", this.arithmetic.checked);
    root.classList.remove("squeezed");
    root.style.fontSize = "";
    for (const strip of strips) strip.mostRows = MOST_ROWS;
    shrinkTo(COMFORTABLE_TYPE);
    root.classList.toggle("squeezed", Boolean(overflows()));
    shrinkTo(SMALLEST_TYPE);
    while (overflows() && strips[0].rows > 1) for (const strip of strips) strip.mostRows = Math.max(Math.floor(0.85 * strip.rows), 1);
  }

  goTo(period, mayFetch = true) {
    const animated = period === this.now + 1 && !(this.playing && Number(this.speed.value) > FASTEST_ANIMATED);
    const now = (this.now = Math.min(Math.max(period, this.start), this.end));
    this.scrub.value = this.period.value = now;
    this.scrub.ariaValueText = `${this.film.step} ${now} of ${this.film.periods}`;
    this.waiting = now < this.film.first || now > this.last;
    this.root.classList.toggle("waiting", this.waiting);
    if (this.waiting) {
      if (mayFetch && this.asked !== now) this.fetchWindow((this.asked = now));
      return;
    }
    const { tools, tape, first, periods } = this.film;
    const job = tape.jobs[now - tape.first];
    this.brisk = this.playing && Number(this.speed.value) > FASTEST_EXPLAINED;
    this.tape.show(tape, now - tape.first, periods - now, this.brisk);
    setText(this.tape.pastCaption, this.film.past?.[now] ?? "Past");
    if (animated) this.tape.advance();
    if (!this.needs.hidden) this.needs.replaceChildren("It needs", ...job.map((tool) => chip(tools, tool)));
    for (const card of this.magazines) card.show(now - first, job, { brisk: this.brisk, animated });
    this.curve.show(now - first);
    // A button that is really disabled would drop the keyboard's focus.
    for (const kind of ["removals", "disagreements"]) this.buttons[kind].ariaDisabled = !this.next(kind, 1);
    if (!this.playing) this.report(job);
  }

  // At rest, the step is read out and written into the address.
  report(job) {
    const { film, now } = this;
    const name = film.tape.names[now - film.tape.first];
    const needs = job.map((tool) => film.tools[tool].name).join(", ") || "no tool";
    const shift = film.shifts?.includes(now - 1) ? "Demand has just shifted. " : "";
    const cards = this.magazines.map((card) => card.spoken(now - film.first));
    setText(this.narration, `${shift}${film.step} ${now}${name ? `, ${name},` : ""} needs ${needs}. ${cards.join(" ")}`);
    clearTimeout(this.addressTimer);
    this.addressTimer = setTimeout(() => this.writeAddress(now), ADDRESS_MILLISECONDS);
  }

  // Without a period, it is taken out of the address.
  writeAddress(period) {
    if (location.pathname !== this.linkedPage) return;
    const others = location.search.slice(1).split("&").filter((part) => part && !part.startsWith("period="));
    const query = [...others, ...(period ? [`period=${period}`] : [])].join("&");
    history.replaceState(history.state, "", location.pathname + (query && `?${query}`));
  }

  pauseAt(period, mayFetch = true) {
    this.setPlaying(false);
    this.goTo(period, mayFetch);
  }

  next(kind, direction) {
    const periods = this.film[kind].filter((period) => period >= this.start && period <= this.end);
    return direction > 0 ? periods.find((period) => period > this.now) : periods.findLast((period) => period < this.now);
  }

  jump(kind, direction) {
    this.pauseAt(this.next(kind, direction) ?? this.now);
  }

  setPlaying(playing) {
    cancelAnimationFrame(this.frame);
    const stopped = this.playing && !playing;
    this.playing = playing;
    setText(this.buttons.play, playing ? "Pause" : "Play");
    if (!playing) {
      if (stopped) this.goTo(this.now, false);
      return;
    }
    if (this.now === this.end) this.goTo(this.start);
    let due = 0;
    let before = performance.now();
    const tick = (time) => {
      const speed = Number(this.speed.value);
      due = this.waiting ? 0 : Math.min(due + (speed * Math.max(time - before, 0)) / 1000, 2);
      before = time;
      if (due >= 0.9) {
        due -= 1;
        this.goTo(this.now + 1);
      }
      if (this.now === this.end) this.setPlaying(false);
      else this.frame = requestAnimationFrame(tick);
    };
    this.frame = requestAnimationFrame(tick);
  }

  changeSpeed(steps) {
    this.speed.selectedIndex = Math.min(Math.max(this.speed.selectedIndex + steps, 0), this.speed.length - 1);
  }

  press(event) {
    const path = event.composedPath();
    const target = path[0];
    const nothingFocused = target.matches?.("body, section, [data-testid=stApp]") && !target.closest("[data-testid=stSidebar]");
    if (!(path.includes(this.root) || nothingFocused) || event.ctrlKey || event.metaKey || event.altKey) return;
    // Streamlit would otherwise take R and C as its own shortcuts.
    if (event.key.length === 1) event.stopPropagation();
    if (target.matches("select, .period") || (event.key === " " && target.matches("button, summary, .arithmetic"))) return;
    const direction = event.shiftKey ? -1 : 1;
    const action = {
      " ": () => this.setPlaying(!this.playing),
      arrowleft: () => this.pauseAt(this.now - 1),
      arrowright: () => this.pauseAt(this.now + 1),
      home: () => this.pauseAt(this.start),
      end: () => this.pauseAt(this.end),
      r: () => this.jump("removals", direction),
      d: () => this.jump("disagreements", direction),
      a: () => this.arithmetic.click(),
      "+": () => this.changeSpeed(1),
      "=": () => this.changeSpeed(1),
      "-": () => this.changeSpeed(-1),
    }[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  }
}

function mount({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".player");
  const player = (root.player ??= new Player(root));
  player.linkedPage = data.inAddress ? location.pathname : null;
  player.load(data.film, setTriggerValue && ((period) => setTriggerValue("period", period)), data.period);
  player.present(Boolean(data.presenting));
  if (data.inAddress) player.skip ??= skipLink("Skip to the player", root);
  window.addEventListener("keydown", player.onKey, true);
  window.addEventListener("resize", player.onResize);
  return () => {
    window.removeEventListener("resize", player.onResize);
    window.removeEventListener("keydown", player.onKey, true);
    player.setPlaying(false);
    clearTimeout(player.addressTimer);
    player.writeAddress(null);
    player.skip?.remove();
    player.skip = null;
  };
}
