// A row of entries to click: each goes from 0 to +1 to −1 and back.

const WORDS = { 0: "zero", 1: "plus one", "-1": "minus one" };

export default function ({ data, parentElement, setStateValue }) {
  const row = parentElement.querySelector(".spikes");
  if (row.children.length) return;
  const x = [...data];
  x.forEach((_, position) => {
    const button = row.appendChild(document.createElement("button"));
    const draw = () =>
      Object.assign(button, { value: x[position], ariaLabel: `Entry ${position}: ${WORDS[x[position]]}` });
    button.onclick = () => {
      x[position] = ((x[position] + 2) % 3) - 1;
      draw();
      setStateValue("x", [...x]);
    };
    draw();
  });
}
