// The Save menu: its items, its keys, and the progress of whatever it is making.

import { element } from "../shared/dom.js";

const REFRESH_MS = 300;

export class SaveMenu {
  /**
   * `listItems` resolves to groups of items. An item has a `label` and
   * `choose(task)`, where `task` has an abort `signal`, `report(text, share)` and `copy(text, advice)`.
   */
  constructor(root, listItems) {
    const find = (selector) => root.querySelector(selector);
    Object.assign(this, { root, listItems, button: find("button"), popup: find(".sss-save-popup") });
    Object.assign(this, { list: find("[role=menu]"), status: find("[role=status]"), box: find("textarea") });
    this.progress = find(".sss-save-progress");
    this.life = new AbortController();
    this.button.onclick = () => (this.popup.hidden ? this.open() : this.close());
    this.progress.querySelector("button").onclick = () => this.task?.abort();
    root.onkeydown = (event) => this.onKey(event);
    const closeIfOutside = ({ target }) => root.contains(target) || this.close();
    document.addEventListener("pointerdown", closeIfOutside, { signal: this.life.signal, capture: true });
  }

  async open() {
    this.showOnly("");
    this.labels = undefined;
    this.list.replaceChildren();
    this.list.hidden = false;
    await this.refresh();
    this.list.firstChild?.focus();
  }

  /** Lists the items, and goes on doing so while they show, since a page that is still loading gains some. */
  async refresh() {
    clearTimeout(this.nextRefresh);
    if (this.popup.hidden || this.list.hidden || this.life.signal.aborted) return;
    const groups = await this.listItems().catch(() => undefined);
    if (!groups) return this.showOnly("The menu did not load. Is the server still running? Reload to try again.");
    const labels = `${groups.flat().map(({ label }) => label)}`;
    if (labels !== this.labels) {
      const rows = groups.flatMap((group) => (group.length ? [element("hr"), ...group.map(this.buttonFor, this)] : []));
      this.list.replaceChildren(...rows.slice(1));
    }
    Object.assign(this, { labels, nextRefresh: setTimeout(() => this.refresh(), REFRESH_MS) });
  }

  /** The menu stays open while it makes something, since it holds the progress bar and the way to cancel. */
  close() {
    if (this.task) return;
    this.popup.hidden = true;
    this.button.ariaExpanded = false;
  }

  showOnly(text) {
    this.popup.hidden = false;
    this.button.ariaExpanded = true;
    this.list.hidden = this.box.hidden = this.progress.hidden = true;
    this.status.textContent = text;
  }

  buttonFor(item) {
    const button = Object.assign(element("button", "", item.label), { onclick: () => this.choose(item) });
    button.setAttribute("role", "menuitem");
    return button;
  }

  async choose(item) {
    this.showOnly("");
    this.button.focus();
    this.task = new AbortController();
    const { signal } = this.task;
    const report = (text, share = 0) => {
      this.status.textContent = text;
      this.progress.hidden = false;
      this.progress.firstChild.value = share;
    };
    const failure = await item.choose({ signal, report, copy: this.copy.bind(this) }).catch((error) => error);
    this.task = undefined;
    if (failure instanceof Error && !signal.aborted) this.showOnly(`That could not be saved. ${failure.message}`);
    else if (this.box.hidden) this.close();
  }

  /** The text is also shown, because a page that comes over plain HTTP from another machine has no clipboard. */
  async copy(text, advice) {
    Object.assign(this.box, { value: text, hidden: false }).select();
    const isCopied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    this.status.textContent = `${isCopied ? "Copied." : "Copy this."} ${advice}`;
  }

  onKey(event) {
    if (this.popup.hidden) return;
    event.stopPropagation(); // These keys would otherwise also steer the player.
    const items = [...this.list.querySelectorAll("button")];
    const at = items.indexOf(document.activeElement);
    const next = { ArrowDown: (at + 1) % items.length, ArrowUp: Math.max(at, 0) - 1, Home: 0, End: -1 }[event.key];
    if (next !== undefined && !this.list.hidden) {
      event.preventDefault();
      items.at(next).focus();
    } else if (event.key === "Escape") {
      this.task?.abort();
      this.close();
      this.button.focus();
    }
  }

  destroy() {
    this.life.abort();
    this.task?.abort();
  }
}
