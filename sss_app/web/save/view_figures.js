// A view's scene as a saved figure, and as the frames of a video.

import { svgElement } from "../shared/dom.js";
import { evenlyChosen } from "../shared/numbers.js";
import { themed } from "../shared/plots.js";
import { inRows } from "../view/panel_grid.js";
import { plotAsSvg } from "./layout.js";
import { FONT, INK, paragraph, plainText } from "./text.js";

const [SWEEP_SECONDS, MOST_SWEEP_STEPS, SHARPENING_SECONDS] = [8, 32, 5];
const [MOST_PICTURES_IN_A_ROW, CHART_SCALE] = [5, 1.15];

export class ViewFigures {
  constructor(view) {
    this.view = view;
  }

  get isReady() {
    const { view } = this;
    return view.result.dataset.complete === "true" && view.isUpToDate() && (!this.hasCharts || "Plotly" in window);
  }

  get hasCharts() {
    return [...this.scene.panels, ...this.scene.details].some(({ kind }) => kind === "chart");
  }

  /** The scene on screen. */
  get scene() {
    const { latest, data } = this.view;
    const [panels, details] = ["panels", "details"].map((row) => latest.row(row).map(({ panel }) => panel));
    return { ...latest.outline.scene, ...latest.words, panels, details, settings: data.saving.settings };
  }

  get canBeSlide() {
    return this.view.data.saving.canBeSlide;
  }

  get headline() {
    return this.view.data.saving.title;
  }

  get name() {
    return `${this.headline} ${this.scene.label || this.view.data.saving.mainSettings}`;
  }

  still() {
    const { scene } = this;
    return this.figureOf(scene, this.view.data.saving, scene.details);
  }

  get videos() {
    const { sweep } = this.view.data.saving;
    const sharpens = this.scene.panels.some(({ frames, isData }) => frames && !isData && frames.length !== 1);
    const [label, frames] = ["Video of the picture sharpening", () => this.sharpening()];
    return [
      ...(sharpens ? [{ label, name: "sharpening", frames }] : []),
      ...(sweep ? [{ label: `Video sweeping “${sweep.label}”`, name: "sweep", frames: (s) => this.sweeping(s) }] : []),
    ];
  }

  /** Each picture goes through its own frames in the same time. The finding is about the end, and waits for it. */
  *sharpening() {
    const { scene } = this;
    const { saving } = this.view.data;
    const count = Math.max(...scene.panels.map(({ frames }) => frames?.length ?? 1));
    for (let done = 1; done <= count; done++) {
      const upTo = (frames) => frames?.slice(0, Math.ceil((done / count) * frames.length));
      const panels = scene.panels.map((panel) => {
        const frames = upTo(panel.frames);
        // A note, such as a held-back error, is about the last frame.
        return { ...panel, frames, note: frames?.length === panel.frames?.length ? panel.note : "", showsWhen: true };
      });
      const figure = this.figureOf({ ...scene, panels, finding: done === count ? scene.finding : "" }, saving);
      yield { figure, seconds: Math.min(SHARPENING_SECONDS / count, 0.5), share: done / count };
    }
  }

  /** Asks the server for the scene at each value, and waits for it however long that takes. */
  async *sweeping(signal) {
    const { appRoot, data } = this.view;
    const stops = evenlyChosen(data.saving.sweep.stops, MOST_SWEEP_STEPS);
    const sceneAt = async (stop) => {
      const query = new URLSearchParams({ ...data.settings, [data.saving.sweep.name]: stop, view: data.view });
      const scene = await (await fetch(`${appRoot}sss-result/frame?${query}`, { signal })).json();
      if (!scene.panels) throw new Error(scene.error ?? "The server could not compute one of its frames.");
      return scene;
    };
    for (const [i, stop] of stops.entries()) {
      const figure = this.figureOf(await sceneAt(stop), data.saving);
      yield { figure, seconds: Math.min(SWEEP_SECONDS / stops.length, 1.5), share: (i + 1) / stops.length };
    }
  }

  figureOf(scene, { title, zoom }, details = []) {
    const plots = details.filter(({ kind }) => kind !== "text");
    const rows = [...(scene.layout === "grid" ? inRows(scene.panels) : evenRows(scene.panels)), ...inRows(plots)];
    const isZoomed = zoom[0] > 1 && scene.panels.some(({ frames }) => frames);
    return {
      title,
      settings: scene.settings + (isZoomed ? ` · zoomed ${zoom[0]}×` : ""),
      rows: rows.map((row) => row.map((panel) => ({ width: panel.width, ...CELLS[panel.kind](panel, zoom) }))),
      finding: plainText(scene.finding),
      credit: scene.credit,
    };
  }
}

/** The viewer shows only some of its pictures at once, and a figure shows them all at one size. */
function evenRows(panels) {
  const across = Math.ceil(panels.length / Math.ceil(panels.length / MOST_PICTURES_IN_A_ROW));
  return inRows(panels.map((panel) => ({ ...panel, width: 12 / across })));
}

const CELLS = {
  text(panel) {
    const text = plainText(panel.html);
    const { height } = paragraph(text, panel.width * 100, { size: 17 });
    return { height, draw: (width, room) => paragraph(text, width, { size: 17, lines: room / 17 / 1.3 }).svg };
  },

  chart(panel) {
    const figure = themed(JSON.parse(panel.figure), { color: INK, fontFamily: FONT }, "#fff");
    return {
      title: plainText(panel.title),
      height: CHART_SCALE * (figure.layout.height ?? 380),
      draw: (width, height) => plotAsSvg(figure, width, height, height > 300 ? CHART_SCALE : 1),
    };
  },

  picture(panel, zoom) {
    const { picture, score, when } = panel.frames.at(-1);
    const [times, x, y] = panel.isData ? [1, 0, 0] : zoom;
    const [side, corner] = [100 / times, (centre) => centre * (1 - 1 / times)];
    const image = svgElement("image", { width: 100, height: 100, preserveAspectRatio: "none" });
    // Illustrator and older Inkscapes know only the xlink form.
    image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", picture);
    const crop = { viewBox: [corner(x), corner(y), side, side].join(" "), preserveAspectRatio: "none" };
    return {
      title: panel.label,
      note: [score || panel.note, panel.showsWhen && when].filter(Boolean).join(", "),
      ratio: panel.ratio,
      draw: (width, height) => svgElement("svg", { width, height, ...crop }, image),
    };
  },
};
