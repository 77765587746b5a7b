// Loads a component's modules by absolute URL. Streamlit runs this from a blob: URL, where relative imports fail.

function urlOf(path) {
  // Streamlit's own bundle tells where the app's root is, on any page and behind any proxy.
  const bundle = document.querySelector('script[type="module"][src*="static/js/"]');
  return new URL(`../../${path}`, bundle.src).href;
}

/** The entry comes first in `modules`. All are asked for at once, which spares a round trip for each level of imports. */
export function loader({ modules, scripts }) {
  const loading = Promise.all(modules.map((path) => import(urlOf(path))));
  const urls = Object.fromEntries(Object.entries(scripts).map(([name, path]) => [name, urlOf(path)]));
  for (const href of Object.values(urls)) {
    document.head.append(Object.assign(document.createElement("link"), { rel: "preload", as: "script", href }));
  }
  return (component) =>
    loading.then(
      ([entry]) => entry.default(component, { ...urls, root: urlOf("") }),
      (cause) => {
        throw new Error("This part did not load. Is the server still running? Reload to try again.", { cause });
      },
    );
}
