// Lays a figure out as one SVG that is complete without the page.
//
// A figure has a `title`, its `settings`, `rows` of cells, a `finding` and a `credit`. A cell has a `width` in twelfths
// of its row, a `title` and a `note` above it, and `draw(width, height)`, which returns SVG. It also has either the
// `height` that it would like, or the `ratio` of width to height that it must keep.

import { svgElement } from "../shared/dom.js";
import { FAINT_INK, FONT, INK, paragraph } from "./text.js";

const [WIDTH, MARGIN, GAP, TALLEST_PICTURE] = [1280, 28, 14, 560];
const INNER = WIDTH - 2 * MARGIN;
export const VIDEO_HEIGHT = 720;

export const placed = (x, y, ...children) => svgElement("g", { transform: `translate(${x} ${y})` }, ...children);

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Without a `height`, the figure is as tall as it needs. With one, its rows stretch or shrink to fit,
 * and the finding gets `findingLines` lines. */
export async function layOut({ title, settings, rows, finding, findingLines = 2, credit }, height) {
  const words = (text, style, lines) => paragraph(text ?? "", INNER, { ...style, lines: height && lines });
  const above = [words(title, { size: 26, weight: 700 }, 1), words(settings, { size: 16, colour: FAINT_INK }, 1)];
  const below = [words(finding, { size: 18 }, findingLines), words(credit, { size: 13, colour: FAINT_INK }, 2)];
  const measured = rows.map((cells) => measureRow(cells, Boolean(height)));
  const fixed = 2 * MARGIN + sum([...above, ...below].map((part) => part.height + GAP / 2));
  const room = height - fixed - sum(measured.map((row) => row.headingHeight + GAP));
  const stretch = height ? room / sum(measured.map((row) => row.height)) : 1;
  const drawn = [];
  for (const row of measured) drawn.push(await drawRow(row, stretch * row.height));
  let y = MARGIN;
  const parts = [...above, ...drawn, ...below].map((part) => {
    const top = y;
    y += part.height && part.height + GAP / 2;
    return placed(MARGIN, top, part.svg);
  });
  const size = { width: WIDTH, height: height ?? Math.ceil(y + MARGIN - GAP) };
  return svgElement(
    "svg",
    { ...size, viewBox: `0 0 ${WIDTH} ${size.height}`, "font-family": FONT, color: INK },
    svgElement("title", {}, title),
    svgElement("rect", { ...size, fill: "#fff" }),
    ...parts,
  );
}

function measureRow(cells, isVideo) {
  const widths = cells.map((cell) => (cell.width / 12) * (INNER + GAP) - GAP);
  const heights = cells.map((cell, i) => cell.height ?? Math.min(widths[i] / cell.ratio, TALLEST_PICTURE));
  const row = { cells, widths, isVideo, height: Math.max(...heights) };
  return { ...row, headingHeight: Math.max(...cells.map((cell, i) => heading(cell, widths[i], isVideo).height)) };
}

function heading({ title = "", note = "", colour }, width, isVideo) {
  const lines = (text) => (isVideo && text ? 1 : undefined);
  const first = paragraph(title, width, { size: 17, weight: 700, colour, lines: lines(title) });
  const second = paragraph(note, width, { size: 15, lines: lines(note) });
  const height = first.height + second.height;
  return { svg: placed(0, 0, first.svg, placed(0, first.height, second.svg)), height: height && height + 5 };
}

/** Pictures keep their shape, so a row of them may be smaller than its room. It is then centred. */
async function drawRow({ cells, widths, isVideo, headingHeight }, room) {
  const sizes = cells.map(({ ratio }, i) => {
    const width = ratio ? Math.min(widths[i], room * ratio) : widths[i];
    return [width, ratio ? width / ratio : room];
  });
  let x = (INNER + GAP - sum(sizes.map(([width]) => width + GAP))) / 2;
  const top = (room - Math.max(...sizes.map(([, height]) => height))) / 2;
  const svg = placed(0, GAP / 2 + top);
  for (const [i, cell] of cells.entries()) {
    const { svg: words, height } = heading(cell, sizes[i][0], isVideo);
    svg.append(placed(x, headingHeight - height, words), placed(x, headingHeight, await cell.draw(...sizes[i])));
    x += sizes[i][0] + GAP;
  }
  return { svg, height: headingHeight + room + GAP / 2 };
}

/** Returns a Plotly figure as SVG. It is drawn `times` smaller and then magnified, which enlarges all its marks. */
export async function plotAsSvg({ data, layout }, width, height, times = 1) {
  const size = { width: Math.round(width / times), height: Math.round(height / times) };
  const address = await Plotly.toImage({ data, layout }, { format: "svg", ...size });
  const text = decodeURIComponent(address.slice(address.indexOf(",") + 1));
  const { children } = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  return svgElement("g", { transform: `scale(${times})` }, ...children);
}

export const asText = (svg) => new XMLSerializer().serializeToString(svg);

export async function asImage(svg) {
  const image = new Image();
  await new Promise((onload, reject) => {
    const onerror = () => reject(new Error("The browser could not draw the figure."));
    Object.assign(image, { onload, onerror, src: `data:image/svg+xml,${encodeURIComponent(asText(svg))}` });
  });
  return image;
}
