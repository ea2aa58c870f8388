// Text only ever enters the page as text nodes, so a tool's name cannot become markup.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

const wholeNumbers = new Intl.NumberFormat("en-US");

const fixedFormats = [0, 1, 2, 3].map((digits) => new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits }));

function amount(value, decimals = 0) {
  return fixedFormats[decimals].format(value);
}

function slots(count) {
  return `${wholeNumbers.format(count)} slot${count === 1 ? "" : "s"}`;
}

const afterPaint = (work) => requestAnimationFrame(() => setTimeout(work));

// Makes the page's first press of Tab offer a jump past the sidebar. The caller removes the link that is returned.
function skipLink(text, target) {
  const link = Object.assign(element("a", "", text), { href: "#" });
  link.style.cssText = "position: fixed; top: 0.5rem; left: 0.5rem; z-index: 2000000; padding: 0.5em 1em; color: white; background: #0b6aa8";
  (link.onblur = () => (link.style.translate = "0 -300%"))();
  link.onfocus = () => (link.style.translate = "");
  link.onclick = (event) => {
    event.preventDefault();
    target.focus();
  };
  document.body.prepend(link);
  return link;
}
