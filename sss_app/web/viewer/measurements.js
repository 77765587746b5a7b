// One measurement of each kind of sensor. Each kind takes its description, and returns functions of a cell of the
// data: `snap` to the nearest measurement's, `step` to a neighbour's, `draw`, `words` for what that shows, and
// `pattern`, which is equal where the drawings are.

import { clamp, counted } from "../shared/numbers.js";
import { bitAt, bytesOf, cameraMask, nearest, setBits, stripes, wavesAt } from "./patterns.js";

const ACCENT = "#ffc83d";
const SIDE = 480;

/** `value` runs from −1, black, to 1, white. */
function shade(canvas, { columns, rows, channels = 1 }, value) {
  const image = new ImageData(columns, rows);
  const { data } = image;
  for (let y = 0, at = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++, at += 4) {
      for (let c = 0; c < 3; c++) data[at + c] = c < channels ? 127.5 * (1 + value(x, y, c)) : data[at];
      data[at + 3] = 255;
    }
  }
  Object.assign(canvas, { width: columns, height: rows }).getContext("2d").putImageData(image, 0, 0);
}

function onGrid({ columns, rows, taken }) {
  const bits = bytesOf(taken);
  return {
    snap: (cell) => cell,
    pattern: (cell) => cell,
    step: ([column, row], dx, dy) => [clamp(column + dx, 0, columns - 1), clamp(row + dy, 0, rows - 1)],
    status: ([column, row]) => (bitAt(bits, row * columns + column) ? "Measured." : "Not measured."),
  };
}

function kSpace(probe) {
  const grid = onGrid(probe);
  const draw = (canvas, cell) => shade(canvas, probe, stripes(wavesAt(cell, probe), probe));
  const words = (cell) => {
    const [across, down] = wavesAt(cell, probe).map(Math.abs);
    const what =
      across || down ? `Stripes: ${across}\u00a0across, ${down}\u00a0down.` : "No stripes: the mean brightness.";
    return `${what} ${grid.status(cell)}`;
  };
  return { ...grid, draw, words };
}

function pixels(probe) {
  const grid = onGrid(probe);
  const draw = (canvas, [column, row]) => {
    shade(canvas, probe, (x, y) => (x === column && y === row ? 1 : -1));
    const pen = Object.assign(canvas.getContext("2d"), { strokeStyle: ACCENT, lineWidth: probe.columns / 128 });
    pen.arc(column + 0.5, row + 0.5, probe.columns / 24, 0, 2 * Math.PI);
    pen.stroke();
  };
  const words = ([column, row]) => `The pixel in row ${row + 1}, column ${column + 1}. ${grid.status([column, row])}`;
  return { ...grid, draw, words };
}

function camera(probe) {
  const { columns, readings } = probe;
  const [terms, signs] = [setBits(bytesOf(probe.taken)), bytesOf(probe.signs)];
  const numberOf = ([column, row]) => row * columns + column;
  const cellOf = (number) => [number % columns, Math.floor(number / columns)];
  const lastRow = (column) => Math.floor((readings - 1 - column) / columns);
  const snap = ([column, row]) =>
    cellOf(clamp(numberOf([column, clamp(row, 0, Math.max(lastRow(column), 0))]), 0, readings - 1));
  return {
    snap,
    step: ([column, row], dx, dy) => snap([column + dx, row + dy]),
    draw: (canvas, cell) => shade(canvas, probe, cameraMask(terms[numberOf(cell)], signs, probe)),
    words: (cell) => `Reading ${counted(numberOf(cell) + 1)} is the picture times this mask, summed.`,
    pattern: (cell) => [terms[numberOf(cell)], probe.signs],
  };
}

function rays({ columns, taken, angles, shadows, axis, side }) {
  const [views, depths] = [setBits(bytesOf(taken)), bytesOf(shadows)];
  // In the canvas's sides. The picture behind it is twice `reach` wide, as viewer.css has it.
  const [reach, base, height] = [0.33, 0.345, 0.135];
  const draw = (canvas, [, row]) => {
    const view = views.indexOf(row);
    const pen = Object.assign(canvas, { width: SIDE, height: SIDE }).getContext("2d");
    pen.setTransform(SIDE, 0, 0, SIDE, SIDE / 2, SIDE / 2);
    pen.rotate((-angles[view] * Math.PI) / 180);
    Object.assign(pen, { strokeStyle: `${ACCENT}99`, fillStyle: ACCENT, lineWidth: 0.005 });
    for (let ray = -5; ray <= 5; ray++) {
      pen.moveTo((ray * reach) / 5.5, -0.4);
      pen.lineTo((ray * reach) / 5.5, base);
    }
    pen.stroke();
    const along = (column) => (2 * reach * (column - axis)) / side;
    pen.beginPath();
    pen.moveTo(along(0), base - 0.006);
    for (let i = 0; i < columns; i++) pen.lineTo(along(i), base + (height * depths[view * columns + i]) / 255);
    pen.lineTo(along(columns - 1), base - 0.006);
    pen.fill();
  };
  return {
    snap: ([column, row]) => [column, views[nearest(views, row)]],
    step: ([column, row], dx, dy) => [column, views[clamp(views.indexOf(row) + dx + dy, 0, views.length - 1)]],
    draw,
    words: ([, row]) => `The rays at ${counted(Math.round(angles[views.indexOf(row)]))}°, and their shadow.`,
    pattern: ([, row]) => [angles[views.indexOf(row)], axis, shadows],
  };
}

export const KINDS = { k_space: kSpace, pixels, camera, rays };
