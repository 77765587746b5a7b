import { element } from "../../shared/dom.js";

let loading;

/** Fetches plotly.js once for the page, and again only after a failure. */
export function loadPlotly(url) {
  loading ??= new Promise((resolve, reject) => {
    const onerror = () => {
      loading = undefined;
      reject(new Error("The plotting library did not load. Is the server still running? Reload to try again."));
    };
    document.head.append(Object.assign(element("script"), { src: url, onload: resolve, onerror }));
  });
  return loading;
}
