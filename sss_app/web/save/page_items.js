// What the Save menu offers on a page of the app.

import { fileItems } from "./files.js";
import { RunFigures } from "./run_figures.js";
import { ViewFigures } from "./view_figures.js";
import { until } from "./waiting.js";

/** Returns the page's link as a Markdown slide, with the ruler that ends it. */
export function slideText(headline, page, search, plot) {
  const query = new URLSearchParams(search);
  for (const name of [...query.keys()]) if (/^(embed|stage$|loop$|question$)/.test(name)) query.delete(name);
  if (plot) query.set("plot", plot);
  const heading = headline.replace(/[\\`*_[\]<$]/g, "\\$&");
  return `## ${heading}\n\n/${page}${query.size ? `?${query}` : ""}\n\n<!-- What you will say. -->\n\n---\n\n`;
}

/** Returns the menu's groups of items: the figure and the video, the server's downloads, and the link. */
export function pageItems(page) {
  const { view } = document.querySelector(".sss-view") ?? {};
  const { player } = document.querySelector(".sss-player:not([hidden])") ?? {};
  const figures = view ? new ViewFigures(view) : player && new RunFigures(player);
  const copies = [{ label: "Copy the link", choose: ({ copy }) => copy(location.href, "It holds every setting.") }];
  if (figures?.canBeSlide) {
    const advice = "Paste it into a Markdown file, and start the app with --talk FILE.";
    const text = () => slideText(figures.headline, page, location.search, player?.enlarged);
    copies.push({ label: "Copy as a slide", choose: ({ copy }) => copy(text(), advice) });
  }
  const answers = document.querySelector(".sss-hand-in")?.menuItem;
  return [answers ? [answers] : [], figures ? fileItems(figures) : [], serverItems(), copies];
}

/** Returns an item for each of the hidden buttons that ui/save_menu.py has drawn. */
function serverItems() {
  const buttons = () => [...document.querySelectorAll(".st-key-save_downloads button:enabled")];
  return [...new Set(buttons().map((button) => button.textContent))].map((label) => ({
    label,
    async choose({ signal, report }) {
      // A button that belongs to the last run of the page would give the last result.
      const current = () => buttons().find((one) => one.textContent === label && !one.closest('[data-stale="true"]'));
      await until(current, signal, () => report("Waiting for the result"));
      current().click();
    },
  }));
}
