// Playback, the controls and the keys, and the text around the plots.

const GLYPHS = { circle: "●", "circle-open": "○", "square-open": "□", x: "✖", "diamond-open": "◇", "triangle-up": "▲", star: "★" };
const LOOP_PAUSE_MS = 5000;

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function labelOf(look) {
  const mark = Object.assign(element("span", `${GLYPHS[look.symbol]}\ufe0e`), { className: "sss-mark", ariaHidden: "true" });
  mark.style.color = look.colour;
  return [mark, look.label];
}

class Player {
  /** `sendCommand` asks the server for what only it can do, such as another preset. */
  constructor(root, sendCommand) {
    Object.assign(this, { root, sendCommand, hidden: new Set(), position: 1, playing: false });
    this.charts = new Charts(root);
    this.scrub = this.part("scrub");
    this.speed = this.part("speed");
    this.actions = {
      toggle: () => (this.playing ? this.pause() : this.play()),
      restart: () => (this.play(), this.seek(1)),
      back: (count = 1) => this.jump(this.iteration - count),
      forward: (count = 1) => this.jump(this.iteration + count),
    };
    this.listeners = new AbortController();
    const options = { signal: this.listeners.signal };
    this.part("transport").addEventListener("click", ({ target }) => this.actions[target.dataset.action]?.(), options);
    this.scrub.addEventListener("input", () => this.jump(Number(this.scrub.value)), options);
    document.addEventListener("keydown", (event) => this.onKey(event), options);
    this.resizes = new ResizeObserver(() => this.redrawIfLookChanged());
    this.resizes.observe(this.part("plots"));
    // A change of theme raises no event.
    this.watchdog = setInterval(() => (root.isConnected ? this.redrawIfLookChanged() : this.destroy()), 400);
  }

  part(name) {
    return this.root.querySelector(`.sss-${name}`);
  }

  get iteration() {
    return Math.floor(this.position);
  }

  show(packed, { stage, loop }) {
    Object.assign(this, { stage, loop });
    this.root.dataset.stage = stage;
    if (packed.id === this.run?.id) {
      this.redrawIfLookChanged();
      this.queueNextPreset();
      return;
    }
    this.run = unpackRun(packed);
    this.position = 1;
    this.scrub.max = this.run.length;
    this.writeText();
    this.play();
    this.redraw();
    this.root.dataset.run = packed.id;
  }

  writeText() {
    const { run } = this;
    for (const name of ["setting", "lesson", "verdict", "footnote"]) this.part(name).textContent = run[name];
    const row = (tag, cells) => element("tr", ...cells.map((cell) => element(tag, ...[cell].flat())));
    this.root.querySelector("thead").replaceChildren(row("th", run.header));
    this.root.querySelector("tbody").replaceChildren(...run.scores.map(([method, ...cells]) => row("td", [labelOf(run.looks[method]), ...cells])));
    const methods = ["truth", ...[...run.scores.map(([method]) => method), "lost"].filter((method) => method in estimatesAt(run, 1))];
    this.part("legend").replaceChildren(...methods.map((method) => this.legendButton(method)));
  }

  legendButton(method) {
    const button = element("button", ...labelOf(this.run.looks[method]));
    Object.assign(button, { title: "Show or hide", ariaPressed: !this.hidden.has(method) });
    button.onclick = () => {
      if (!this.hidden.delete(method)) this.hidden.add(method);
      button.ariaPressed = !this.hidden.has(method);
      this.redraw();
    };
    return button;
  }

  look() {
    const style = getComputedStyle(this.root);
    const { clientWidth, clientHeight } = this.part("plots");
    return {
      text: style.color,
      background: style.getPropertyValue("--st-background-color").trim(),
      font: style.fontFamily,
      fontSize: Math.round(parseFloat(style.fontSize) * 0.87),
      size: [clientWidth, clientHeight],
    };
  }

  redraw() {
    const look = this.look();
    this.drawnLook = JSON.stringify(look);
    this.charts.draw(this.run, { ...look, hidden: this.hidden });
    this.seek(this.position);
  }

  redrawIfLookChanged() {
    if (this.run && this.root.offsetWidth && JSON.stringify(this.look()) !== this.drawnLook) this.redraw();
  }

  seek(position) {
    this.position = Math.min(Math.max(position, 1), this.run.length);
    this.scrub.value = this.iteration;
    this.part("readout").textContent = `iteration ${this.iteration.toLocaleString("en")} of ${this.run.length.toLocaleString("en")}`;
    this.charts.show(this.iteration, this.playing);
    this.root.dataset.iteration = this.iteration;
  }

  jump(iteration) {
    this.setPlaying(false);
    this.seek(iteration);
  }

  play() {
    if (this.position >= this.run.length) this.position = 1;
    this.setPlaying(true);
    let before;
    const frame = (now) => {
      // Slow through the first iterations, where the quick methods do all their work, then steady.
      const perSecond = Math.min(Math.max(0.9 * this.position, 2), Math.max(this.run.length / 6, 4));
      // Streamlit marks the player stale while it solves the next run, and the cores are better spent there.
      if (!this.root.closest('[data-stale="true"]')) this.seek(this.position + (perSecond * this.speed.value * Math.min(now - (before ?? now), 200)) / 1000);
      before = now;
      if (this.position < this.run.length) {
        this.request = requestAnimationFrame(frame);
      } else {
        this.pause();
        this.queueNextPreset();
      }
    };
    this.request = requestAnimationFrame(frame);
  }

  pause() {
    this.jump(this.position);
  }

  setPlaying(playing) {
    cancelAnimationFrame(this.request);
    clearTimeout(this.nextPreset);
    this.playing = this.root.dataset.playing = playing;
    this.part("play").ariaLabel = playing ? "Pause" : "Play";
  }

  queueNextPreset() {
    clearTimeout(this.nextPreset);
    if (!this.stage || !this.loop || this.playing) return;
    if (this.position < this.run.length) this.play();
    else this.nextPreset = setTimeout(() => this.sendCommand("next"), LOOP_PAUSE_MS);
  }

  changeSpeed(notches) {
    this.speed.selectedIndex = Math.min(Math.max(this.speed.selectedIndex + notches, 0), this.speed.length - 1);
  }

  onKey(event) {
    const { target, key } = event;
    const typing = target !== this.scrub && target.closest?.("input, textarea, select, [role=slider], [role=listbox], [role=dialog], [role=menu]");
    const pressesButton = key === " " && target.closest?.("button:focus-visible, summary, a");
    if (!this.run || typing || pressesButton || event.ctrlKey || event.metaKey || event.altKey) return;
    const count = event.shiftKey ? 10 : 1;
    const keys = {
      " ": this.actions.toggle,
      ArrowLeft: () => this.actions.back(count),
      ArrowRight: () => this.actions.forward(count),
      Home: this.actions.restart,
      End: () => this.jump(this.run.length),
      "+": () => this.changeSpeed(1),
      "=": () => this.changeSpeed(1),
      "-": () => this.changeSpeed(-1),
    };
    const commands = { PageDown: "next", PageUp: "previous", l: "loop", L: "loop", Escape: "leave" };
    const command = /^[1-9]$/.test(key) ? `preset ${key}` : commands[key];
    const action = keys[key] ?? (this.stage && command ? () => this.sendCommand(command) : undefined);
    if (!action) return;
    event.preventDefault();
    action();
  }

  destroy() {
    this.setPlaying(false);
    this.listeners.abort();
    this.resizes.disconnect();
    clearInterval(this.watchdog);
    this.charts.destroy();
  }
}
