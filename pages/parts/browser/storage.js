// What this browser keeps between visits. Where storage is switched off, nothing is kept.
function recall(name, otherwise) {
  try {
    return JSON.parse(localStorage.getItem(`toolswitch.${name}`)) ?? otherwise;
  } catch {
    return otherwise;
  }
}

// Returns whether it could be stored.
function remember(name, value) {
  try {
    localStorage.setItem(`toolswitch.${name}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

const MOST_TEACHER_KEYS = 100;

// The keys of this browser's class rounds, with `current` last.
function teacherKeys(current) {
  const stored = recall("teacher", []);
  if (!current) return stored;
  const keys = [...stored.filter((key) => key !== current), current].slice(-MOST_TEACHER_KEYS);
  remember("teacher", keys);
  return keys;
}
