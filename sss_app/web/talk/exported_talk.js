// Entry point of the exported talk. The part of the address after "#" is a slide's name or number.
// With "?notes" in its address, the same file is the speaker's window.

import { Player } from "../player/player.js";
import { Deck } from "./deck.js";
import { showNotes } from "./notes_window.js";
import { printEverySlide } from "./printing.js";

function showTalk({ talk, contents, presets }) {
  let loop = false;

  function nameInAddress() {
    const name = location.hash.slice(1);
    return Object.hasOwn(contents, name) ? name : (talk.slides[Number(name) - 1] ?? talk.slides[0]).name;
  }

  function playPreset(index) {
    deck.go(presets[index]);
    deck.opening = "playing";
  }

  function onCommand(command) {
    const [word, argument] = command.split(" ");
    const preset = presets.indexOf(nameInAddress());
    if (word === "slide") location.hash = argument;
    if (word === "preset" && presets[argument - 1]) playPreset(argument - 1);
    if (word === "next") playPreset((preset + 1) % presets.length);
    if (word === "loop" && presets.length) {
      loop = !loop;
      if (preset < 0 && loop) playPreset(0);
      else show();
    }
  }

  const pages = talk.slides.map(({ name }) => contents[name]);
  printEverySlide(pages, document.querySelector("main").innerHTML);
  const player = new Player(document.querySelector(".sss-player"), onCommand);
  const deck = new Deck(player, (name) => contents[name].slide, "?notes");
  const show = () => deck.show({ ...contents[nameInAddress()], talk, stage: true, loop });
  window.addEventListener("hashchange", show);
  show();
}

if (location.search === "?notes") showNotes();
else showTalk(JSON.parse(document.getElementById("run").textContent));
