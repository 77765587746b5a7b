// The talk's keys. A clicker sends Page Down and Page Up, or the arrows.

import { isForPlayer } from "../player/keys.js";

/** What `key` asks of the deck. With none, the key is the player's. */
export function meaning(key, { player, slide }) {
  const always = { PageDown: "next", PageUp: "previous", n: "notes", N: "notes" }[key];
  if (always || !slide) return always;
  if (slide.kind !== "run") return { ArrowRight: "next", ArrowLeft: "previous", " ": "next" }[key];
  // A run that the speaker has paused is stepped through.
  if (key === "ArrowRight" && !(player.isPausedByVisitor && player.position < player.run.length)) return "next";
  if (key === "ArrowLeft" && !player.isPausedByVisitor) return "previous";
}

export function onClicker(deck, event) {
  const action = deck.talk && isForPlayer(deck.player, event) && meaning(event.key, deck);
  if (!action) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  deck.actions[action]();
}
