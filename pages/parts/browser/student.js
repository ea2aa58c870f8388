// In milliseconds.
const LOOK_EVERY = 4000;
const RETRY_AFTER = 1500;
const PATIENCE = 6000;

// A student's page in a class round. The server keeps the game; this browser keeps a key that says
// whose it is, and any move that the server has not yet confirmed.
class Student {
  constructor(holder, ask) {
    Object.assign(this, { ask, asked: 0 });
    for (const name of ["connection", "problem", "game", "note"]) this[name] = holder.querySelector(`.${name}`);
    [this.title, this.form] = [holder.querySelector("h1"), holder.querySelector("form")];
    this.board = new Board(holder.querySelector(".board"), (action, tool) => this.act(action, tool));
    this.board.prompt.classList.remove("spoken");
    this.game.append(this.board.root);

    this.key = recall("student") ?? [...crypto.getRandomValues(new Uint32Array(6))].map((part) => part.toString(16).padStart(8, "0")).join("");
    if (!remember("student", this.key)) setText(this.note, "This browser stores nothing for this page, so do not reload it.");
    this.code = this.form.code.value = new URLSearchParams(location.search).get("code") ?? "";
    this.form.player.value = recall("name", "");
    const unconfirmed = recall("unconfirmed");
    this.pending = unconfirmed?.code === this.code ? unconfirmed : null;

    this.form.onsubmit = (event) => this.join(event);
    const wake = () => this.code && !document.hidden && this.exchange();
    document.addEventListener("visibilitychange", wake);
    addEventListener("online", wake);
    this.code ? this.exchange() : this.showForm();
  }

  join(event) {
    event.preventDefault();
    this.code = this.form.code.value.trim();
    remember("name", this.form.player.value);
    this.submit({ do: "join", name: this.form.player.value });
  }

  act(action, tool) {
    if (this.pending) return false;
    this.submit({ do: action, tool, turn: this.answer.turn });
    return true;
  }

  submit(message) {
    setText(this.problem, "");
    remember("unconfirmed", (this.pending = { ...message, code: this.code }));
    this.exchange();
  }

  // Sends the pending move until it is answered, or else asks whether anything has changed.
  async exchange() {
    clearTimeout(this.timer);
    const number = (this.asked += 1);
    const silence = new Promise((resolve) => setTimeout(resolve, PATIENCE));
    const asking = this.ask({ do: "look", code: this.code, ...this.pending, key: this.key }).catch(() => null);
    const answer = await Promise.race([asking, silence]);
    if (number !== this.asked) return;
    if (!answer || answer.unsaved) {
      const kept = this.pending?.turn === undefined ? "" : " Your move is kept.";
      setText(this.connection, `${answer?.unsaved ?? "No connection to the teacher's computer."}${kept} Trying again…`);
      this.timer = setTimeout(() => this.exchange(), RETRY_AFTER);
      return;
    }
    setText(this.connection, "");
    const acted = Boolean(this.pending);
    if (acted) remember("unconfirmed", (this.pending = null));
    this.show(answer, acted);
    if (answer.board && !answer.closed) this.timer = setTimeout(() => document.hidden || this.exchange(), LOOK_EVERY);
  }

  show(answer, acted) {
    const before = this.answer;
    this.answer = answer;
    if (answer.problem) setText(this.problem, answer.problem);
    if (!answer.board) {
      if (before?.board && !answer.problem) setText(this.problem, "The teacher has removed your name from this round.");
      if (before?.board) setText(this.note, "");
      return this.showForm();
    }
    // A hint stays until the next move.
    if (answer.turn === before?.turn && answer.board.actions.hint) answer.board.hint ??= before.board.hint;
    if (!acted && JSON.stringify(answer) === JSON.stringify(before)) return;
    this.code = answer.code;
    history.replaceState(history.state, "", `?code=${answer.code}`);
    setText(this.title, `${answer.name} · round ${answer.code}`);
    setText(this.note, answer.note);
    [this.form.hidden, this.game.hidden] = [true, false];
    this.board.show(answer.board);
    if (!before?.board) this.board.root.focus({ preventScroll: true });
  }

  showForm() {
    if (!this.form.hidden) return;
    setText(this.title, "Join a class round");
    [this.form.hidden, this.game.hidden] = [false, true];
    (this.code ? this.form.player : this.form.code).focus();
  }
}

async function askByPost(message) {
  const response = await fetch(location.pathname, { method: "POST", body: JSON.stringify(message) });
  return response.ok ? response.json() : null;
}

// A teacher's link leads here, so that its key leaves the address before anything is shown.
function followTeacherLink() {
  const key = new URLSearchParams(location.hash.slice(1)).get("teacher");
  if (!key) return false;
  teacherKeys(key);
  location.replace("round");
  return true;
}

// Inside Streamlit, a question goes out as a trigger, and its answer comes back as `data`.
function mount({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".student");
  root.trigger = setTriggerValue;
  if (data?.number && data.number === root.question?.number) root.question.resolve(data.answer);
  if (root.student || followTeacherLink()) return;
  addEventListener("hashchange", followTeacherLink);
  const askByTrigger = (message) =>
    new Promise((resolve) => {
      root.question = { number: Math.random(), resolve };
      root.trigger("question", { number: root.question.number, message: JSON.stringify(message) });
    });
  root.student = new Student(parentElement, setTriggerValue ? askByTrigger : askByPost);
}
