// What every page has in the browser: the Save menu, and the sheet on a phone.

import { SaveMenu } from "../save/menu.js";
import { markEmptySidebar } from "./empty_sidebar.js";
import { closeSheet } from "./phone.js";

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".sss-save");
  // The code that makes the files is fetched only when the menu is first opened.
  root.menu ??= new SaveMenu(root, async () => (await import("../save/page_items.js")).pageItems(root.page));
  if (root.page !== data.page) {
    root.menu.task?.abort();
    if (data.isChangingPage) closeSheet();
  }
  root.page = data.page;
  markEmptySidebar();
  return () => {
    if (root.isConnected) return;
    root.menu?.destroy();
    root.menu = undefined;
  };
}
