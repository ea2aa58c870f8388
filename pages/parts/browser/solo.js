const MOST_SAVED_GAMES = 20;
const RESEND_AFTER = 3000; // ms

// The browser keeps the moves of each game, and sends the server all of them each time. So a reload,
// or a session that ended while the phone slept, loses none.
class SoloGame {
  constructor(root) {
    this.board = new Board(root, (action, tool) => this.act(action, tool));
    // The navigation and the sidebar come first in the page, some forty presses of Tab.
    if (!document.activeElement?.closest("[data-testid=stSidebar], input")) root.focus({ preventScroll: true });
  }

  show(data, tell) {
    this.tell = tell;
    if (data.game !== this.moves?.game) {
      const removals = recall("games", []).find(({ game }) => game === data.game)?.removals ?? [];
      this.moves = { game: data.game, removals, hint: false, stamp: removals.length ? Date.now() : 0 };
    }
    clearTimeout(this.timer);
    this.waiting = data.stamp !== this.moves.stamp;
    if (this.waiting) return this.send();
    this.moves.removals = data.removals;
    this.board.show(data);
  }

  act(action, tool) {
    if (this.waiting) return false; // a second click may come before the first is drawn
    const { game, removals: before, stamp } = this.moves;
    const removals = { remove: [...before, tool], undo: before.slice(0, -1), restart: [], hint: before }[action];
    this.moves = { game, removals, hint: action === "hint", stamp: Math.max(Date.now(), stamp + 1) };
    const others = recall("games", []).filter((saved) => saved.game !== game);
    remember("games", [...others, { game, removals }].slice(-MOST_SAVED_GAMES));
    this.waiting = true;
    this.send();
    return true;
  }

  send() {
    if (!this.board.root.isConnected) return;
    this.tell(this.moves);
    this.timer = setTimeout(() => this.send(), RESEND_AFTER);
  }
}

function mount({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".board");
  (root.game ??= new SoloGame(root)).show(data, (moves) => setTriggerValue("moves", moves));
}
