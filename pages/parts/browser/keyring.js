// Keeps a teacher's keys in the browser, and hands them to a server that does not know them yet.
function mount({ data, setTriggerValue }) {
  const keys = teacherKeys(data.current);
  if (JSON.stringify(keys) !== JSON.stringify(data.held)) setTriggerValue("held", keys);
}
