// The viewer inside Streamlit, called again whenever Python sends new data.

import { Viewer } from "./viewer.js";

export default function ({ data, parentElement, setTriggerValue }, urls) {
  const root = parentElement.querySelector(".sss-viewer");
  root.viewer ??= new Viewer(root, urls.root);
  root.viewer.trigger = setTriggerValue;
  root.viewer.show(data);
}
