// Reading a view's controls from the page, where they are ahead of the server.

const READERS = {
  slider(box) {
    const text = box.querySelector("input:enabled")?.getAttribute("aria-valuetext");
    return text ? parseFloat(text) : undefined;
  },
  choice: (box, { options }) =>
    options[[...box.querySelectorAll("[aria-checked]")].findIndex((button) => button.ariaChecked === "true")],
  switch: (box) => (box.querySelector("input")?.checked ? "1" : "0"),
};

/** Returns the server's `settings` with the value that each of the `widgets` shows now, as a query string. */
export function queryOnScreen(settings, widgets) {
  const query = new URLSearchParams(settings);
  for (const widget of widgets) {
    const box = document.querySelector(`.st-key-${widget.name}`);
    const value = box ? READERS[widget.kind](box, widget) : undefined;
    if (value !== undefined) query.set(widget.name, value);
  }
  // A page's own widget for a `Parameter` holds its value in these attributes, and raises "change" when it sets them.
  for (const { dataset } of document.querySelectorAll("[data-parameter]"))
    if (query.has(dataset.parameter)) query.set(dataset.parameter, dataset.value);
  return `${query}`;
}

/** Calls `onChange` whenever a control shows another value, whoever changed it. */
export function watchControls(onChange, signal) {
  const values = new MutationObserver(onChange);
  values.observe(document.body, { subtree: true, attributeFilter: ["aria-valuetext", "aria-checked"] });
  signal.addEventListener("abort", () => values.disconnect());
  document.addEventListener("change", onChange, { signal });
}
