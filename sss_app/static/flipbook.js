const PLAY_MS = 800;

/** Show the frame that is `share` of the way through a panel's run. */
function showFrame(figure, share) {
  const { frames, label } = figure.panel;
  const frame = frames[Math.round(share * (frames.length - 1))];
  if (!frame) return;
  const [picture, error] = figure.querySelectorAll("img");
  Object.assign(picture, { src: frame.picture, alt: label });
  if (!frame.error) return;
  Object.assign(error, { src: frame.error, alt: `Error of ${label}` });
  const score = frame.psnr > 100 ? "exact" : `${frame.psnr.toFixed(1)} dB`;
  figure.querySelector(".score").textContent = `${score} · ${frame.when}`;
}

function play(figure, scrub) {
  cancelAnimationFrame(figure.request);
  const started = performance.now();
  const step = () => {
    const share = Math.min((performance.now() - started) / PLAY_MS, 1);
    showFrame(figure, share);
    scrub.value = 100 * share;
    if (share < 1) figure.request = requestAnimationFrame(step);
  };
  step();
}

function newFigure(root, panel, data) {
  const figure = root.querySelector("template").content.firstElementChild.cloneNode(true);
  figure.panel = panel;
  figure.querySelector("figcaption").style.borderColor = panel.colour;
  figure.querySelector("b").textContent = panel.label;
  figure.querySelector(".note").textContent = panel.note ?? "";
  figure.querySelector(".error span").textContent = `none, to ${100 * data.fullError}% of the range or more`;
  Object.assign(figure.dataset, { label: panel.label, identity: data.identity, solved: panel.frames.length > 0 });
  play(figure, root.querySelector("input"));
  return figure;
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".flipbook");
  const [panels, scrub] = [root.querySelector(".panels"), root.querySelector("input")];
  panels.style.setProperty("--ratio", data.ratio);
  panels.style.setProperty("--columns", data.panels.length);
  const unchanged = (panel) =>
    [...panels.children].find(({ dataset }) => dataset.identity === data.identity && dataset.label === panel.label && dataset.solved === "true");
  panels.replaceChildren(...data.panels.map((panel) => unchanged(panel) ?? newFigure(root, panel, data)));
  root.dataset.run = data.identity;
  root.querySelector("button").onclick = () => [...panels.children].forEach((figure) => play(figure, scrub));
  scrub.oninput = () => {
    for (const figure of panels.children) {
      cancelAnimationFrame(figure.request);
      showFrame(figure, scrub.value / 100);
    }
  };
}
