// The plots on screen: drawn once a run, after which a frame moves the cursors and the reconstruction.

const SHARE_ITERATIONS = ["residual", "rho", "cost", "eta"];

function downloadButton(name, format) {
  return {
    name: format,
    title: `Download as ${format.toUpperCase()}`,
    icon: { svg: `<svg viewBox="0 0 30 16" style="width:30px;height:16px"><text y="13" font-size="13" font-weight="600" fill="currentColor">${format.toUpperCase()}</text></svg>` },
    click: (plot) => Plotly.downloadImage(plot, { format, filename: `sss-${name}`, width: 800, height: 450, scale: format === "png" ? 2 : 1 }),
  };
}

class Chart {
  constructor(figure) {
    this.figure = figure;
    this.name = figure.dataset.plot;
    this.plot = figure.querySelector(":scope > div");
    this.config = {
      displaylogo: false,
      showTips: false,
      doubleClick: "reset",
      modeBarButtons: [[downloadButton(this.name, "png"), downloadButton(this.name, "svg")]],
    };
    if (this.name !== "signal") {
      this.reveal = Object.assign(document.createElement("span"), { className: "sss-reveal" });
      this.veil = this.reveal.appendChild(document.createElement("div"));
      figure.append(this.reveal);
    }
  }

  draw(run, view, iteration) {
    const { data, layout } = FIGURES[this.name](run, view, iteration);
    const size = { width: this.plot.clientWidth, height: this.plot.clientHeight, uirevision: run.id };
    this.homeRange = layout.xaxis.range.slice();
    this.figure.classList.toggle("sss-focus", run.focus === this.name);
    Plotly.react(this.plot, data, { ...layout, ...size }, this.config);
    this.margin = layout.margin;
    this.inner = { width: size.width - layout.margin.l - layout.margin.r, height: size.height - layout.margin.t - layout.margin.b };
    if (!this.reveal) return;
    Object.assign(this.reveal.style, {
      left: `${layout.margin.l}px`,
      top: `${this.plot.offsetTop + layout.margin.t}px`,
      width: `${this.inner.width}px`,
      height: `${this.inner.height}px`,
    });
  }

  moveCursor(iteration, finished) {
    const { type, range } = this.plot.layout.xaxis;
    const share = ((type === "log" ? Math.log10(iteration) : iteration) - range[0]) / (range[1] - range[0]);
    const offset = finished ? this.inner.width : Math.min(Math.max(share * this.inner.width, -2), this.inner.width);
    this.veil.style.transform = `translateX(${offset}px)`;
  }
}

class Charts {
  constructor(root) {
    this.all = Object.fromEntries([...root.querySelectorAll("figure")].map((figure) => [figure.dataset.plot, new Chart(figure)]));
    this.note = this.all.signal.figure.querySelector("small");
  }

  draw(run, view, iteration) {
    this.run = run;
    for (const chart of Object.values(this.all)) chart.draw(run, view, iteration);
    this.shownFrames = this.framesOf(estimatesAt(run, iteration));
    this.linked ??= this.linkZoom();
    this.show(iteration);
  }

  show(iteration) {
    this.iteration = iteration;
    const estimates = estimatesAt(this.run, iteration);
    const snapshot = estimates.sss.iteration;
    this.note.textContent = snapshot < Math.min(iteration, this.run.tracks.sss.length) ? `SSS as of iteration ${snapshot}` : "";
    for (const chart of Object.values(this.all)) if (chart.veil) chart.moveCursor(iteration, iteration >= this.run.length);
    if (this.framesOf(estimates) === this.shownFrames) return;
    this.shownFrames = this.framesOf(estimates);
    const { plot } = this.all.signal;
    const spikes = Object.values(estimates);
    const traces = Object.keys(estimates).map((method) => plot.data.findIndex((trace) => trace.meta === method));
    Plotly.restyle(plot, { x: spikes.map(({ x }) => x), y: spikes.map(({ y }) => y) }, traces);
  }

  framesOf(estimates) {
    return Object.values(estimates).map((frame) => frame.iteration ?? frame.x.length).join();
  }

  /** Zooming in on some iterations does so in every plot that shares that axis. */
  linkZoom() {
    let following = false;
    for (const [name, chart] of Object.entries(this.all)) {
      chart.plot.on("plotly_relayout", () => {
        if (following) return;
        following = true;
        const range = chart.plot.layout.xaxis.range;
        const others = SHARE_ITERATIONS.includes(name) ? SHARE_ITERATIONS.filter((other) => other !== name) : [];
        Promise.all(others.map((other) => Plotly.relayout(this.all[other].plot, { "xaxis.range": range.slice() }))).finally(() => {
          following = false;
          this.show(this.iteration);
        });
      });
    }
    return true;
  }

  destroy() {
    for (const chart of Object.values(this.all)) Plotly.purge(chart.plot);
  }
}
