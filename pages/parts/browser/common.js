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
