// A chart that is part of no view, as a Streamlit component.

import { loadPlotly } from "../shared/plots.js";
import { Chart } from "../view/chart.js";

export default function ({ data, parentElement, setTriggerValue }, { plotly }) {
  parentElement.chart ??= new Chart(parentElement, { config: data.config });
  const { chart } = parentElement;
  chart.onClick = (clicked) => data.isClickable && clicked && setTriggerValue("clicked", clicked);
  chart.show(data.figure, data.alt);
  loadPlotly(plotly).then(
    () => chart.draw(),
    (error) => (chart.plot.textContent = error.message),
  );
  return () => {
    if (parentElement.isConnected) return;
    chart.destroy();
    parentElement.chart = undefined;
  };
}
