// A slide's pictures or plots, as large as their place allows.

import { element } from "../shared/dom.js";
import { themed, watchTheme } from "../shared/plots.js";

// The type size that the app's plots are designed for, and the width of the data beside a picture's.
const [PLOT_TYPE, DATA_WIDTH] = [15, 0.5];
const LEAST_WIDTH = 340;

export function drawStill(place, { pictures, figures, zoom } = { pictures: [], figures: [] }) {
  for (const plot of place.querySelectorAll(".js-plotly-plot")) Plotly.purge(plot);
  const plots = figures.map(() => element("div", "sss-still-plot", element("div")));
  place.replaceChildren(...pictures.map((picture) => framed(picture, zoom, () => fitPictures(place))), ...plots);
  for (const [i, box] of plots.entries()) {
    drawPlot(box, figures[i]);
    watchTheme(box, () => drawPlot(box, figures[i]));
  }
  fitPictures(place);
}

function framed({ label, source, score, is_data: isData }, [times, x, y], onload) {
  const image = Object.assign(element("img"), { src: source, alt: label, onload });
  if (times > 1 && !isData)
    Object.assign(image.style, { transform: `scale(${times})`, transformOrigin: `${x}% ${y}%` });
  const figure = element(
    "figure",
    "",
    element("figcaption", "", element("b", "", label), " ", element("span", "", score)),
  );
  figure.append(element("div", "", image));
  figure.dataset.isData = isData;
  return figure;
}

function fitPictures(place) {
  const figures = [...place.querySelectorAll("figure")];
  const type = parseFloat(getComputedStyle(place).fontSize);
  // On an upright screen they stand two to a row, and their captions may wrap.
  const isUpright = matchMedia("(orientation: portrait)").matches;
  const [across, captionLines] = isUpright ? [figures.length > 2 ? 2 : 1, 3.4] : [figures.length, 2.6];
  const shares = figures.map((figure) => (figure.dataset.isData === "true" && !isUpright ? DATA_WIDTH : 1));
  const tallness = figures.map((figure, i) => {
    const { naturalWidth, naturalHeight } = figure.querySelector("img");
    return shares[i] * (naturalHeight / naturalWidth || 1);
  });
  const width = Math.min(
    (place.clientWidth - 0.6 * type * (across - 1)) / shares.slice(0, across).reduce((sum, share) => sum + share, 0),
    (place.clientHeight / Math.ceil(figures.length / across) - captionLines * type) / Math.max(...tallness),
  );
  for (const [i, figure] of figures.entries()) figure.style.width = `${Math.floor(shares[i] * width)}px`;
}

/** It is drawn small and then magnified, so that its type, lines and marks all grow alike. */
function drawPlot(box, figure) {
  const style = getComputedStyle(box);
  const times = Math.max(Math.min((1.15 * parseFloat(style.fontSize)) / PLOT_TYPE, box.clientWidth / LEAST_WIDTH), 1);
  const { data, layout } = themed(figure, style);
  const [width, height] = [box.clientWidth / times, box.clientHeight / times];
  box.firstElementChild.style.transform = `scale(${times})`;
  Plotly.react(box.firstElementChild, data, { ...layout, width, height }, { staticPlot: true });
}
