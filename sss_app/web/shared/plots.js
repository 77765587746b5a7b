// What every Plotly chart shares.

import { element } from "./dom.js";

const CLEAR = "rgba(0,0,0,0)";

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

/** A figure from Python, in the colour and the typeface of `style`. */
export function themed({ data, layout }, { color, fontFamily }, background = CLEAR) {
  const axis = { gridcolor: "#80808033", zerolinecolor: "#80808080", automargin: true };
  // A template holds defaults, so the figure's own choices win.
  const defaults = {
    font: { color, family: fontFamily },
    paper_bgcolor: background,
    plot_bgcolor: background,
    xaxis: { ...axis, showgrid: false, zeroline: false },
    yaxis: axis,
    legend: { bgcolor: CLEAR },
    coloraxis: { colorbar: { outlinewidth: 0 } },
    modebar: { bgcolor: CLEAR, color, activecolor: color },
  };
  return { data, layout: { ...layout, template: { layout: defaults } } };
}

/** Lets a swipe over the plot scroll the page, where Plotly would zoom. A tap still reaches Plotly as a click. */
export function leaveSwipesToThePage(plot) {
  plot.addEventListener("touchstart", (event) => event.stopPropagation(), { capture: true, passive: true });
}

/** Calls `onChange` when the theme changes. That raises no event, so this waits for a colour transition to end. */
export function watchTheme(box, onChange) {
  box.style.transition = "color 1ms";
  box.addEventListener("transitionend", ({ target }) => target === box && onChange());
  // No transition runs in a closed expander, so check again whenever the box comes into view.
  new IntersectionObserver(([{ isIntersecting }]) => isIntersecting && onChange()).observe(box);
}
