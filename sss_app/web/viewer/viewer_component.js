// A view whose main panels are pictures in the viewer, inside Streamlit.

import { mountView } from "../view/view_component.js";
import { Viewer } from "./viewer.js";

export default (component, urls) =>
  mountView(component, urls, (view) => new Viewer(component.parentElement.querySelector(".sss-viewer"), view));
