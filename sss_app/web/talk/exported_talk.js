// Entry point of the exported talk. The part of the address after "#" names the stop.

import { Player } from "../player/player.js";
import { element } from "../shared/dom.js";

const { stops, presets } = JSON.parse(document.getElementById("run").textContent);
const position = () =>
  Math.max(
    stops.findIndex(({ name }) => `#${name}` === location.hash),
    0,
  );
const goTo = (index) => (location.hash = stops[(index + stops.length) % stops.length].name);
let loop = false;

const chooser = Object.assign(element("select", "", ...stops.map(({ title }) => new Option(title))), {
  ariaLabel: "Slide",
});
const turn = (text, command) => Object.assign(element("button", "", text), { onclick: () => talk.command(command) });
const hint = element("span", "", "Page Down: next · Space: pause · End: the result");
document
  .querySelector("main")
  .before(element("nav", "sss-talk", turn("Previous", "previous"), turn("Next", "next"), chooser, hint));
chooser.onchange = () => {
  goTo(chooser.selectedIndex);
  chooser.blur();
};

const talk = new Player(document.querySelector(".sss-player"), (command) => {
  const [word, number] = command.split(" ");
  if (word === "preset" && number <= presets) goTo(number - 1);
  if (word === "next") goTo(loop && position() + 1 >= presets ? 0 : position() + 1);
  if (word === "previous") goTo(position() - 1);
  if (word === "loop") {
    loop = !loop;
    showStop();
  }
});

function showStop() {
  chooser.selectedIndex = position();
  talk.show({ ...stops[position()], stage: true, loop });
}

window.addEventListener("hashchange", showStop);
showStop();
