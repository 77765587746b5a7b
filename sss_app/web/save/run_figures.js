// The player's run as a saved figure, and as the frames of a video.

import { FIGURES } from "../player/charts/charts.js";
import { advanced } from "../player/clock.js";
import { Geometry } from "../player/lanes/geometry.js";
import { Lane, LOST_COLOUR } from "../player/lanes/lane.js";
import { svgElement } from "../shared/dom.js";
import { clamp, counted, roundTicks } from "../shared/numbers.js";
import { placed, plotAsSvg } from "./layout.js";
import { FONT, INK, textWidth } from "./text.js";

const [TYPE_SIZE, LABEL_WIDTH, LANE_HEIGHT, KEY_HEIGHT, AXIS_HEIGHT] = [15, 190, 104, 24, 38];
const FRAME_SECONDS = 0.1;
const KEY = [
  ["#868c96", "▮", "truth"],
  [INK, "●", "found"],
  [INK, "╹", "false entry"],
  [LOST_COLOUR, "╻", "missed spike"],
  [INK, "▴", "off the scale"],
];

export class RunFigures {
  canBeSlide = true;

  constructor(player) {
    Object.assign(this, { player, charts: new Map() });
    this.videos = [{ label: "Video of the run playing", name: "playing", frames: () => this.playing() }];
  }

  get isReady() {
    return this.player.run.done && this.player.result.dataset.stale !== "true";
  }

  get headline() {
    return this.player.sweep.data ? "Where each method breaks" : this.player.run.inWords;
  }

  get name() {
    return `${this.player.enlarged || "run"} ${this.player.run.setting}`;
  }

  /** Returns the end of the run, unless the visitor has paused it. An enlarged plot is saved alone. */
  still() {
    const { run, isPausedByVisitor, iteration, enlarged, sweep } = this.player;
    const below = sweep.data ? [["scan"], ["residual", "rho", "cost"]] : [["residual", "rho", "cost"]];
    return this.figureAt(
      run,
      isPausedByVisitor ? iteration : run.length,
      enlarged ? [[enlarged]] : [["signal"], ...below],
    );
  }

  *playing() {
    const { run } = this.player;
    const positions = [1];
    while (positions.at(-1) < run.length) positions.push(advanced(positions.at(-1), FRAME_SECONDS, run.length, false));
    const rows = [["signal"], ["residual", "rho", "cost"]];
    for (const [i, position] of positions.entries()) {
      const figure = this.figureAt(run, Math.floor(Math.min(position, run.length)), rows);
      yield { figure, seconds: FRAME_SECONDS, share: (i + 1) / positions.length };
    }
  }

  figureAt(run, iteration, rows) {
    const isAlone = rows.length === 1;
    const cell = (name, row) => ({
      width: 12 / row.length,
      ...(name === "signal"
        ? lanesCell(run, iteration, this.player.lanes.span)
        : this.chartCell(name, run, iteration, isAlone ? 520 : row.length === 1 ? 360 : 200)),
    });
    return {
      title: `${run.inWords}: iteration ${counted(iteration)} of ${counted(run.length)}`,
      settings: `${run.setting} · ${run.otherSettings}`,
      rows: rows.map((row) => row.map((name) => cell(name, row))),
      finding: iteration < run.length ? "" : run.verdict,
      findingLines: 1,
      credit: `★ marks SSS's best iterate${run.marks.collapse ? ", and ▼ where ρ collapses" : ""}. ${run.credit}`,
    };
  }

  /** A small chart has no legend, since the lanes above it name each colour. */
  chartCell(name, run, iteration, height) {
    const look = { text: INK, background: "#fff", font: FONT, fontSize: TYPE_SIZE, legendRows: 1, ems: 80 };
    const figure = FIGURES[name](run, { ...look, large: height > 300, sweep: this.player.sweep.data });
    if (name === "cost") figure.layout.shapes = []; // They point to the saw-tooth plot, which is not beside it here.
    const title = this.player.figure(name).querySelector("b").textContent;
    const draw = async (width, room) => {
      const key = [name, run.id, width, room].join();
      if (!this.charts.has(key)) this.charts.set(key, await plotAsSvg(figure, width, room));
      const hasCursor = iteration < run.length && figure.layout.xaxis.type === "log";
      const cursor = hasCursor ? [cursorAt(iteration, figure.layout, width, room)] : [];
      return placed(0, 0, this.charts.get(key).cloneNode(true), ...cursor);
    };
    return { title: figure.note ? `${title} (${figure.note})` : title, height, draw };
  }
}

/** Returns a line at the iteration, and a veil over what comes after it. */
function cursorAt(iteration, { margin: { l, r, t, b }, xaxis }, width, height) {
  const [first, last] = xaxis.range;
  const x = l + clamp((Math.log10(iteration) - first) / (last - first), 0, 1) * (width - l - r);
  const veil = svgElement("rect", { width: width - r - x, height: height - t - b, fill: "#fff", opacity: 0.7 });
  return placed(x, t, veil, svgElement("path", { d: `M0 0V${height - t - b}`, stroke: INK }));
}

function text(x, y, content, style = {}) {
  return svgElement("text", { x, y, "font-size": TYPE_SIZE, fill: INK, ...style }, content);
}

function lanesCell(run, iteration, span) {
  const answers = run.answersAt(iteration);
  const draw = (width, height) => {
    const laneHeight = (height - KEY_HEIGHT - AXIS_HEIGHT) / run.lanes.length;
    const geometry = new Geometry(run, span, width - LABEL_WIDTH, laneHeight - 4, TYPE_SIZE);
    const lanes = run.lanes.map((method, i) =>
      placed(0, KEY_HEIGHT + i * laneHeight, ...drawLane(run, method, answers[method], geometry, width)),
    );
    return placed(0, 0, key(), ...lanes, placed(LABEL_WIDTH, height - AXIS_HEIGHT, ...axis(geometry)));
  };
  return { height: KEY_HEIGHT + AXIS_HEIGHT + LANE_HEIGHT * run.lanes.length, draw };
}

function drawLane(run, method, answer, geometry, width) {
  const [look, lane] = [run.looks[method], new Lane(method, run.looks[method])];
  lane.setUp(run, geometry);
  lane.show(answer);
  const line = Math.min(18, geometry.height / 3);
  const size = { "font-size": Math.min(TYPE_SIZE, line) };
  const middle = geometry.height / 2 + 0.4 * line;
  return [
    svgElement("path", { d: `M0 0H${width}`, stroke: "#d5d8dd" }),
    text(0, middle - line, look.label, { ...size, "font-weight": 700, fill: look.colour }),
    text(0, middle, lane.error.textContent, { ...size, "font-weight": 700 }),
    text(0, middle + line, lane.counts.textContent, { "font-size": 0.9 * size["font-size"] }),
    placed(LABEL_WIDTH, 2, ...lane.svg.children),
  ];
}

function key() {
  let x = LABEL_WIDTH + 2 * TYPE_SIZE;
  const entries = KEY.flatMap(([fill, mark, meaning]) => {
    const left = x;
    x += textWidth(meaning, TYPE_SIZE) + 40;
    return [text(left, 15, mark, { fill }), text(left + 16, 15, meaning)];
  });
  return placed(0, 0, text(0, 15, "Value of each entry", { "font-size": 17, "font-weight": 700 }), ...entries);
}

function axis(geometry) {
  const centred = { "text-anchor": "middle" };
  const ticks = roundTicks(geometry.first, geometry.last + 1, 10);
  return [
    ...ticks.map((position) => text(geometry.x(position), 16, counted(position), centred)),
    text(geometry.width / 2, 35, "position", centred),
  ];
}
