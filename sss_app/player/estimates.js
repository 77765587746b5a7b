// The markers that move. Plotly needs some 20 ms to redraw them, so a canvas does it during playback.
// At rest, or under the pointer, Plotly takes over, and hover, zoom and downloads have them.

const SHAPES = {
  circle: (pen, x, y, r) => (pen.moveTo(x + r, y), pen.arc(x, y, r, 0, 2 * Math.PI)),
  square: (pen, x, y, r) => pen.rect(x - r, y - r, 2 * r, 2 * r),
  diamond: (pen, x, y, r) => {
    pen.moveTo(x + 1.3 * r, y);
    for (const [dx, dy] of [[0, 1], [-1, 0], [0, -1], [1, 0]]) pen.lineTo(x + 1.3 * r * dx, y + 1.3 * r * dy);
  },
  x: (pen, x, y, r) => {
    for (const tilt of [1, -1]) pen.moveTo(x - 0.85 * r, y - 0.85 * r * tilt), pen.lineTo(x + 0.85 * r, y + 0.85 * r * tilt);
  },
};

class Estimates {
  constructor(chart) {
    this.chart = chart;
    this.canvas = chart.cover;
  }

  /** After the chart is drawn anew, with its estimates empty. */
  reset() {
    this.inPlotly = "";
    this.canvas.width = this.chart.inner.width * devicePixelRatio;
    this.canvas.height = this.chart.inner.height * devicePixelRatio;
  }

  show(estimates, moving) {
    const onCanvas = moving && !this.chart.figure.matches(":hover");
    const pen = this.canvas.getContext("2d");
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, this.chart.inner.width, this.chart.inner.height);
    const { plot } = this.chart;
    const traces = Object.keys(estimates).map((method) => plot.data.findIndex((trace) => trace.meta === method));
    const frames = Object.values(estimates);
    if (onCanvas) frames.forEach((frame, i) => this.paint(pen, frame, plot.data[traces[i]]));

    const wanted = onCanvas ? "" : frames.map((frame) => frame.iteration ?? frame.x.length).join();
    if (wanted === this.inPlotly) return;
    this.inPlotly = wanted;
    Plotly.restyle(plot, { x: frames.map(({ x }) => (onCanvas ? [] : x)), y: frames.map(({ y }) => (onCanvas ? [] : y)) }, traces);
  }

  paint(pen, frame, { marker, visible }) {
    if (!visible) return;
    const { width, height } = this.chart.inner;
    const [[left, right], [bottom, top]] = [this.chart.plot.layout.xaxis.range, this.chart.plot.layout.yaxis.range];
    const [shape, open] = marker.symbol.split("-");
    pen.fillStyle = pen.strokeStyle = marker.color;
    pen.lineWidth = open ? marker.line.width : 0.4 * marker.size;
    frame.x.forEach((x, i) => {
      pen.beginPath();
      SHAPES[shape](pen, ((x - left) / (right - left)) * width, ((top - frame.y[i]) / (top - bottom)) * height, marker.size / 2);
      if (open || shape === "x") pen.stroke();
      else pen.fill();
    });
  }
}
