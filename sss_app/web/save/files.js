// The menu's items that make a file in the browser: the figure as PNG or SVG, and the videos.

import { element } from "../shared/dom.js";
import { download } from "../shared/download.js";
import { asImage, asText, layOut } from "./layout.js";
import { fileName } from "./text.js";
import { record } from "./video.js";
import { until } from "./waiting.js";

const PNG_SCALE = 2;

/**
 * `figures` is a `ViewFigures` or a `RunFigures`. It has `isReady`, `name`, `still()`, which returns a figure as
 * layout.js describes it, and `videos`, each with a `label`, a `name` and the `frames(signal)` that video.js takes.
 */
export function fileItems(figures) {
  const item = (label, make) => ({
    label,
    async choose(task) {
      const { signal, report } = task;
      await until(
        () => figures.isReady,
        signal,
        () => report("Waiting for the result"),
      );
      report("Drawing");
      const { name } = figures;
      const [blob, ending] = await make(task);
      signal.throwIfAborted();
      download(blob, fileName(name, ending));
    },
  });
  const still = () => layOut(figures.still());
  return [
    item("Figure as PNG", async () => [await asPng(await still()), ".png"]),
    item("Figure as SVG", async () => [new Blob([asText(await still())], { type: "image/svg+xml" }), ".svg"]),
    ...figures.videos.map(({ label, name, frames }) =>
      item(label, async (task) => {
        const video = await record(frames(task.signal), task);
        return [video, ` ${name}.${video.type.includes("mp4") ? "mp4" : "webm"}`];
      }),
    ),
  ];
}

async function asPng(svg) {
  const image = await asImage(svg);
  const canvas = Object.assign(element("canvas"), { width: PNG_SCALE * image.width, height: PNG_SCALE * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}
