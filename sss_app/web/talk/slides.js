// The talk's slides after the playground: one plot, or a picture before and after, with a few steps to choose from.

import { element } from "../shared/dom.js";

export class Slides {
  constructor(root, signal) {
    this.root = root;
    this.input = root.querySelector("input");
    this.plot = root.querySelector(".sss-slide-plot");
    this.input.addEventListener("input", () => this.draw(), { signal });
    window.addEventListener("resize", () => this.draw(), { signal });
  }

  show(slide) {
    const isNew = slide?.id !== this.slide?.id;
    this.slide = slide;
    this.root.hidden = !slide;
    this.root.dataset.slide = slide?.id ?? "";
    if (!slide || !isNew) return;
    Object.assign(this.input, { max: slide.steps.length - 1, value: slide.first, hidden: slide.steps.length < 2 });
    this.root.querySelector("h1").textContent = slide.title;
    this.draw();
  }

  step(by) {
    this.input.value = this.input.valueAsNumber + by;
    this.draw();
  }

  draw() {
    if (!this.slide) return;
    const { label, text, credit, figure, pictures = [] } = this.slide.steps[this.input.valueAsNumber];
    for (const [name, words] of Object.entries({ label, text, credit }))
      this.root.querySelector(`.sss-slide-${name}`).textContent = words;
    this.input.ariaValueText = label;
    const shown = ({ label: alt, score, picture }) =>
      element(
        "figure",
        "",
        element("figcaption", "", element("b", "", alt), ` ${score}`),
        Object.assign(element("img"), { src: picture, alt }),
      );
    this.root.querySelector(".sss-slide-pictures").replaceChildren(...pictures.map(shown));
    this.plot.hidden = !figure;
    if (figure) this.drawPlot(figure);
  }

  drawPlot({ data, layout: own }) {
    const { color, fontFamily, fontSize } = getComputedStyle(this.root);
    const font = { color, family: fontFamily, size: parseFloat(fontSize) };
    const axis = (given) => ({
      ...given,
      title: { text: given.title.text },
      tickfont: font,
      gridcolor: "rgba(128,128,128,0.2)",
      automargin: true,
    });
    const size = {
      width: this.plot.clientWidth,
      height: this.plot.clientHeight,
      margin: { l: 4 * font.size, r: font.size, t: 2 * font.size, b: 3 * font.size },
    };
    const look = {
      font,
      legend: { ...own.legend, font },
      xaxis: axis(own.xaxis),
      yaxis: axis(own.yaxis),
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
    };
    const bolder = data.map((trace) => ({
      ...trace,
      line: { ...trace.line, width: 2.5 },
      marker: { ...trace.marker, size: font.size },
    }));
    Plotly.react(this.plot, bolder, { ...own, ...look, ...size }, { staticPlot: true });
  }
}
