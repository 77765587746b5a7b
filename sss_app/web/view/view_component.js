// A view inside Streamlit, called again whenever Python sends new data.

import { loadPlotly } from "../shared/plots.js";
import { showChosenTabs } from "../site/phone.js";
import { View } from "./view.js";

export function mountView({ data, parentElement, setTriggerValue }, { plotly, root: appRoot }, makeMain) {
  const root = parentElement.querySelector(".sss-view");
  if (!root.view) showChosenTabs();
  root.view ??= new View(root, appRoot, setTriggerValue, makeMain);
  const { view } = root;
  view.send = setTriggerValue;
  view.show(data);
  if (plotly)
    loadPlotly(plotly).then(
      () => [view.main, view.details].map((grid) => grid.drawCharts?.()),
      (error) => (view.part("credit").textContent = error.message),
    );
  return () => {
    if (root.isConnected) return;
    view.destroy();
    root.view = undefined;
  };
}

export default (component, urls) => mountView(component, urls);
