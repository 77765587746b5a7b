// Entry point of the exported talk. The part of the address after "#" is a slide's name or number.

import { Player } from "../player/player.js";
import { Deck } from "./deck.js";

const { talk, contents, presets } = JSON.parse(document.getElementById("run").textContent);
let loop = false;

function nameInAddress() {
  const name = location.hash.slice(1);
  return Object.hasOwn(contents, name) ? name : (talk.slides[Number(name) - 1] ?? talk.slides[0]).name;
}

function playPreset(index) {
  deck.go(presets[index]);
  deck.willWait = false;
}

const player = new Player(document.querySelector(".sss-player"), (command) => {
  const [word, argument] = command.split(" ");
  const preset = presets.indexOf(nameInAddress());
  if (word === "slide") location.hash = argument;
  if (word === "preset") playPreset(argument - 1);
  if (word === "next") playPreset((preset + 1) % presets.length);
  if (word === "loop" && presets.length) {
    loop = !loop;
    if (preset < 0 && loop) playPreset(0);
    else show();
  }
});
const deck = new Deck(player, (name) => contents[name].slide);
const show = () => deck.show({ ...contents[nameInAddress()], talk, stage: true, loop });

window.addEventListener("hashchange", show);
show();
