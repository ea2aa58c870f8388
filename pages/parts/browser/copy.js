// A button that copies a text without ever showing it.
function mount({ parentElement, data }) {
  const [button, status] = parentElement.querySelector(".copy").children;
  setText(button, data.label);
  button.onclick = () => {
    // The newer clipboard interface is missing on a page that was reached over plain HTTP.
    const fill = (event) => {
      event.clipboardData.setData("text/plain", data.text);
      event.preventDefault();
    };
    const report = (copied) => setText(status, copied ? "Copied." : "This browser did not allow it.");
    if (navigator.clipboard) return navigator.clipboard.writeText(data.text).then(() => report(true), () => report(false));
    document.addEventListener("copy", fill);
    report(document.execCommand("copy"));
    document.removeEventListener("copy", fill);
  };
}
