// Small helpers. The player's files are joined in order, so they share one scope.

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function svgElement(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

const GLYPHS = { circle: "●", "square-open": "□", x: "✖", "diamond-open": "◇", "triangle-up": "▲", star: "★", "triangle-down": "▼", square: "■" };

function labelOf(look) {
  const mark = Object.assign(element("span", "sss-mark", `${GLYPHS[look.symbol]}\ufe0e`), { ariaHidden: "true" });
  mark.style.color = look.colour;
  return [mark, look.label];
}

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const counted = (value) => value.toLocaleString("en").replace("-", "−");

function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}
