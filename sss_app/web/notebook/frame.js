// What every page in a notebook's frame does first.

/** Waits for plotly.js to be unpacked, keeps the frame as tall as the page, and returns the page's data. */
export async function start() {
  await window.plotlyIsUnpacked;
  const fit = () => (frameElement.style.height = `${Math.ceil(document.documentElement.offsetHeight) + 2}px`);
  if (frameElement) new ResizeObserver(fit).observe(document.documentElement);
  return JSON.parse(document.getElementById("run").textContent);
}
