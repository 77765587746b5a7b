// Streamlit keeps the last page's sidebar open until a run ends, and misses that end if the whole run arrives at once.
// So this marks a sidebar that is still empty when a run has ended, and site.css then hides it.
// A :has() could do the same, but the browser would work it out again at every frame.

const RUN_STATE = "data-test-script-state";
const changes = new MutationObserver(markEmptySidebar);

export function markEmptySidebar() {
  const [app, sidebar] = [`[${RUN_STATE}]`, '[data-testid="stSidebar"]'].map((name) => document.querySelector(name));
  changes.disconnect();
  changes.observe(app, { attributeFilter: [RUN_STATE] });
  if (!sidebar) return;
  const hasEnded = app.getAttribute(RUN_STATE) === "notRunning" || sidebar.hasAttribute("data-empty");
  const isMarked = sidebar.toggleAttribute("data-empty", hasEnded && !sidebar.querySelector(".stElementContainer"));
  // The mark goes as soon as the sidebar is filled again.
  if (isMarked) changes.observe(sidebar, { childList: true, subtree: true });
}
