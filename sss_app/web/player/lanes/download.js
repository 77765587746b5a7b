// The lanes as they stand, as a file.

import { element, svgElement } from "../../shared/dom.js";

function lanesAsSvg({ figure }) {
  const frame = figure.getBoundingClientRect();
  const style = getComputedStyle(figure);
  const picture = svgElement("svg", {
    width: frame.width,
    height: frame.height,
    color: style.color,
    "font-family": `${style.fontFamily}`,
  });
  picture.append(svgElement("rect", { width: "100%", height: "100%", fill: style.backgroundColor }));
  for (const part of figure.querySelectorAll(
    ".sss-lane svg, .sss-axis svg, .sss-lane-label > *, .sss-axis > span, .sss-key > span",
  )) {
    const { left, top, width, height } = part.getBoundingClientRect();
    const [x, y] = [left - frame.left, top - frame.top];
    const { color, fontSize, fontWeight } = getComputedStyle(part);
    const text = { x, y: y + height / 2, dy: "0.35em", fill: color, "font-size": fontSize, "font-weight": fontWeight };
    picture.append(
      part instanceof SVGElement
        ? svgElement("svg", { x, y, width, height, overflow: "visible" }, ...part.cloneNode(true).children)
        : svgElement("text", text, part.textContent),
    );
  }
  return picture;
}

export async function downloadLanes(stack, format) {
  let address = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(lanesAsSvg(stack)))}`;
  if (format === "png") {
    const image = Object.assign(new Image(), { src: address });
    await image.decode();
    const canvas = Object.assign(element("canvas"), { width: 2 * image.width, height: 2 * image.height });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    address = canvas.toDataURL();
  }
  Object.assign(element("a"), { href: address, download: `sss-signal.${format}` }).click();
}
