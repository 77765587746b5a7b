// A view's result on its page. It follows the controls, and asks for previews while a slider or the brush moves.

import { Channel } from "../shared/channel.js";
import { setText } from "../shared/dom.js";
import { watchSliders } from "../shared/dragging.js";
import { newestMessage, watchFeeds } from "../shared/feed.js";
import { queryOnScreen, watchControls } from "./controls.js";
import { dim } from "./dimming.js";
import { LatestScene } from "./latest_scene.js";
import { PanelGrid, setHtml } from "./panel_grid.js";

// The slow part of a scene is asked for once the thumb has stayed on one value for this long.
const REST_MS = 400;

export class View {
  /** `makeMain` returns what draws the main panels, if that is not a grid. `send` reports a value to Python. */
  constructor(root, appRoot, send, makeMain) {
    Object.assign(this, { root, appRoot, send, life: new AbortController() });
    this.result = root.querySelector('[data-testid="sss-result"]');
    this.gridOptions = { onClick: (clicked) => this.send("clicked", clicked) };
    this.main = makeMain?.(this) ?? new PanelGrid(this.part("main"), this.gridOptions);
    this.details = new PanelGrid(this.part("details"), this.gridOptions);
    const receive = (scene, asked) => this.receive(scene, asked.replace(/^view=[^&]*&/, ""));
    for (const name of ["first", "second", "last"]) this[name] = new Channel(appRoot, name, receive);
    const { signal } = this.life;
    const whileShown = (act) => () => (root.isConnected ? this.data && act() : this.destroy());
    const follow = whileShown(() => this.follow());
    watchControls(follow, signal);
    watchSliders(whileShown(this.preview.bind(this)), follow, signal);
    watchFeeds(whileShown(this.readFeeds.bind(this)), signal);
  }

  part(name) {
    return this.root.querySelector(`.sss-view-${name}`);
  }

  /** Takes the page's own answer, from ui/view_result.py. */
  show(data) {
    if (data.upload !== this.data?.upload) this.latest = new LatestScene();
    Object.assign(this, { data, served: `${new URLSearchParams(data.settings)}` });
    this.gridOptions.config = data.chartConfig;
    this.main.setParameters?.(data.parameters, data.scene);
    this.updateWanted();
    if (!this.latest.leftAt.has(this.served) && this.served !== this.latest.wanted)
      this.latest.leftAt.set(this.served, performance.now());
    this.latest.take(data.scene, this.served);
    if (this.served === this.latest.wanted) this.latest.prune();
    this.readFeeds();
  }

  readFeeds() {
    this.takeFeeds();
    this.follow();
  }

  takeFeeds() {
    const { latest, served, data } = this;
    const fed = (topic) => [newestMessage(topic)].find((message) => message?.identity === data.identity)?.part;
    for (const { name } of [...data.scene.panels, ...data.scene.details]) {
      if (fed(`panel_${name}`)) latest.takePanel(fed(`panel_${name}`), served);
      if (fed(`note_${name}`)) latest.takeNote(fed(`note_${name}`), served);
    }
    if (fed("words")) latest.takeWords(fed("words"), served);
  }

  updateWanted() {
    this.latest.want(queryOnScreen({ ...this.data.settings, ...this.main.settings?.() }, this.data.widgets));
  }

  /** The visitor is dragging or painting, so previews are wanted until the page has caught up. */
  preview() {
    this.isPreviewing = !this.data.upload;
    this.follow();
  }

  follow() {
    const before = this.latest.wanted;
    this.updateWanted();
    const { wanted } = this.latest;
    // After a button or Back, the page's answer can arrive before the controls move, and is then passed over as old.
    if (wanted !== before && wanted === this.served) {
      this.latest.take(this.data.scene, wanted);
      this.takeFeeds();
    }
    if (wanted !== before && !this.latest.outline.scene.previewsAll) this.stopLast();
    if (this.isPreviewing && !this.isUpToDate()) this.first.want(this.address(wanted));
    else this.stopPreviews();
    this.draw();
  }

  /** Whether the page's own answer is for the controls' values, and no preview has replaced it since. */
  isUpToDate() {
    const { wanted, outline } = this.latest;
    return wanted === this.served && outline.query === wanted;
  }

  address(query) {
    return `view=${this.data.view}&${query}`;
  }

  receive(scene, query) {
    if (!this.root.isConnected || this.data.upload) return;
    this.latest.take(scene, query);
    if (scene.previewsNext && this.isPreviewing) this.second.want(this.address(query));
    if (!scene.isComplete && scene.previewsAll) this.last.want(this.address(query));
    else if (!scene.isComplete && query === this.latest.wanted) {
      clearTimeout(this.rest);
      this.rest = setTimeout(() => this.last.want(this.address(query)), REST_MS);
    }
    this.draw();
  }

  stopLast() {
    clearTimeout(this.rest);
    this.last.stop();
  }

  /** A slow preview of the wanted values goes on, since the page's own answer shares its work. */
  stopPreviews() {
    this.isPreviewing = false;
    this.first.stop();
    for (const slow of [this.second, this.last]) slow.stop(this.address(this.latest.wanted));
  }

  draw() {
    const { latest, result } = this;
    const [panels, details] = [latest.row("panels"), latest.row("details")];
    const wordsStaleSince = latest.words && latest.staleSince(latest.words.query);
    const times = [...panels.map((shown) => shown.staleSince), wordsStaleSince].filter((time) => time !== undefined);
    const isStale = times.length > 0 || latest.staleSince(latest.outline.query) !== undefined;
    setHtml(this.part("finding"), latest.words?.finding ?? "");
    setText(this.part("credit"), latest.words?.credit ?? "");
    setText(this.part("warning"), latest.warning?.text ?? "");
    dim(this.part("finding"), wordsStaleSince);
    this.part("finding").dataset.query = latest.words?.query ?? "";
    // The words and sounds that Streamlit draws around the view belong to the page's own answer.
    dim(this.root.querySelector(".sss-view-served"), latest.staleSince(this.served));
    this.main.draw(panels);
    this.details.draw(details);
    const isFinished = ({ panel, staleSince }) => !panel.isPending && !panel.isSolving && staleSince === undefined;
    const hooks = { stale: isStale, complete: !isStale && [...panels, ...details].every(isFinished) && !!latest.words };
    for (const [name, value] of Object.entries({ ...hooks, query: latest.outline.query }))
      if (result.dataset[name] !== `${value}`) result.dataset[name] = value;
  }

  destroy() {
    this.life.abort();
    for (const channel of [this.first, this.second]) channel.stop();
    this.stopLast();
    for (const grid of [this.main, this.details]) if (grid instanceof PanelGrid) grid.draw([]);
  }
}
