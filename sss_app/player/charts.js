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
  /** `cover` lies over the plotting area: the veil of a curve, or the reconstruction's canvas. */
  constructor(figure) {
    this.figure = figure;
    this.name = figure.dataset.plot;
    this.plot = figure.querySelector(":scope > div");
    this.cover = figure.querySelector(".sss-cover");
    this.config = {
      displaylogo: false,
      showTips: false,
      doubleClick: "reset",
      modeBarButtons: [[downloadButton(this.name, "png"), downloadButton(this.name, "svg")]],
    };
  }

  /** Apart from `draw`, so that the browser lays the page out once for all six plots. */
  measure() {
    this.size = { width: this.plot.clientWidth, height: this.plot.clientHeight };
    this.top = this.plot.offsetTop;
  }

  draw(run, view) {
    const { data, layout } = FIGURES[this.name](run, view);
    const { l, r, t, b } = layout.margin;
    this.figure.classList.toggle("sss-focus", run.focus === this.name);
    Plotly.react(this.plot, data, { ...layout, ...this.size, uirevision: run.id }, this.config);
    this.inner = { width: this.size.width - l - r, height: this.size.height - t - b };
    Object.assign(this.cover.style, { left: `${l}px`, top: `${this.top + t}px`, width: `${this.inner.width}px`, height: `${this.inner.height}px` });
  }

  moveCursor(iteration, finished) {
    const { type, range } = this.plot.layout.xaxis;
    const share = ((type === "log" ? Math.log10(iteration) : iteration) - range[0]) / (range[1] - range[0]);
    const offset = finished ? this.inner.width : Math.min(Math.max(share * this.inner.width, -2), this.inner.width);
    this.cover.firstElementChild.style.transform = `translateX(${offset}px)`;
  }
}

class Charts {
  constructor(root) {
    this.all = Object.fromEntries([...root.querySelectorAll("figure")].map((figure) => [figure.dataset.plot, new Chart(figure)]));
    this.note = this.all.signal.figure.querySelector("small");
    this.estimates = new Estimates(this.all.signal);
  }

  draw(run, view) {
    const { signal, ...others } = this.all;
    const isReplacement = this.run && this.run !== run;
    this.run = run;
    cancelAnimationFrame(this.request);
    for (const chart of Object.values(this.all)) chart.measure();
    signal.draw(run, view);
    this.estimates.reset();
    const waiting = Object.values(others);
    if (!isReplacement) {
      for (const chart of waiting) chart.draw(run, view);
      this.linked ??= this.linkZoom();
      return;
    }
    // A new run starts with its curves still veiled, so they can follow its first frame, one a frame.
    const drawNext = () => {
      waiting.shift().draw(run, view);
      this.show(...this.shown);
      if (waiting.length) this.request = requestAnimationFrame(drawNext);
    };
    this.request = requestAnimationFrame(() => (this.request = requestAnimationFrame(drawNext)));
  }

  show(iteration, moving) {
    this.shown = [iteration, moving];
    const estimates = estimatesAt(this.run, iteration);
    const snapshot = estimates.sss.iteration;
    this.note.textContent = snapshot < Math.min(iteration, this.run.tracks.sss.length) ? `SSS as of iteration ${snapshot}` : "";
    for (const [name, chart] of Object.entries(this.all)) if (name !== "signal") chart.moveCursor(iteration, iteration >= this.run.length);
    this.estimates.show(estimates, moving);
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
          this.show(...this.shown);
        });
      });
    }
    return true;
  }

  destroy() {
    cancelAnimationFrame(this.request);
    for (const chart of Object.values(this.all)) Plotly.purge(chart.plot);
  }
}
