function mount({ data }) {
  const shown = new URLSearchParams(location.search);
  const kept = data.kept.filter((name) => shown.has(name)).map((name) => `${name}=${encodeURIComponent(shown.get(name))}`);
  const query = [...kept, data.query].filter(Boolean).join("&");
  history.replaceState(history.state, "", location.pathname + (query && `?${query}`));
}
