// A row of entries to click: each goes from 0 to +1 to −1 and back.

const WORDS = { 0: "zero", 1: "plus one", "-1": "minus one" };

/** The signal as a link holds it. `as_text` in learn/spikes.py writes the same. */
const asText = (x) => x.flatMap((entry, i) => (entry ? [`${entry < 0 ? "-" : ""}${i}`] : [])).join() || "none";

export default function ({ data, parentElement, setStateValue }) {
  const row = parentElement.querySelector(".spikes");
  // The server has yet to see the latest clicks, and its signal would undo them.
  if (data.clicks < row.clicks) return;
  row.clicks = data.clicks;
  const x = [...data.x];
  // The view reads these attributes, and so dims its result from the click until the server has answered.
  const tellTheView = (value) => {
    Object.assign(parentElement.host.dataset, { parameter: data.name, value });
    document.dispatchEvent(new Event("change"));
  };
  tellTheView(data.text);
  x.forEach((_, position) => {
    const button = row.children[position] ?? row.appendChild(document.createElement("button"));
    const draw = () =>
      Object.assign(button, { value: x[position], ariaLabel: `Entry ${position}: ${WORDS[x[position]]}` });
    button.onclick = () => {
      x[position] = ((x[position] + 2) % 3) - 1;
      draw();
      tellTheView(asText(x));
      setStateValue("clicked", { x: [...x], clicks: ++row.clicks });
    };
    draw();
  });
}
