// The speaker's window: the notes, the next slide and a clock.
// It keeps asking the talk's window what to show (see notes_sender.js), so either window can be reloaded.

import { element, setText } from "../shared/dom.js";

const [ASK_EVERY_MS, MOST_UNANSWERED] = [250, 8];
const PAGE = `<title>Speaker's notes</title><link rel="icon" href="data:,"><style>
  body { display: grid; grid-template: "top top" auto "now next" minmax(0, 1fr) / 1fr 1fr; gap: 1em 2em;
    box-sizing: border-box; height: 100vh; margin: 0; padding: 1em 1.5em; color: #f2f4f8; background: #10141b;
    color-scheme: dark; font: 20px/1.4 system-ui, sans-serif; }
  header { grid-area: top; display: flex; align-items: center; gap: 0.6em; font-variant-numeric: tabular-nums; }
  button { padding: 0.2em 0.7em; font: inherit; font-size: 0.8em; }
  main, aside { overflow: auto; overflow-wrap: anywhere; }
  aside { display: flex; flex-direction: column; }
  h1, h2 { margin: 0.2em 0 0.6em; font-size: 1.15em; line-height: 1.25; }
  small { color: #8fc3f0; font-size: 0.8em; }
  #elapsed { font-size: 1.8em; font-weight: 700; }
  #clock { flex: 1; }
  #notes { font-size: 1.2em; }
  #notes, #words, #remarks { white-space: pre-wrap; }
  #words { flex: none; max-height: 60%; overflow: auto; }
  #remarks, #silence { color: #f0c36d; font-size: 0.8em; }
  #pictures { display: grid; flex: 1; grid-auto-rows: minmax(0, 1fr); gap: 0.4em; min-height: 40%; }
  #pictures:has(figure:nth-child(3)) { grid-template-columns: 1fr 1fr; }
  figure { display: flex; flex-direction: column; min-width: 0; margin: 0; font-size: 0.85em; }
  figure img { flex: 1; width: 100%; min-height: 0; object-fit: contain; object-position: left top; }
</style>
<header><span id="elapsed"></span><button id="reset">Reset</button><time id="clock"></time>
  <b id="silence" hidden>Waiting for the talk's window</b>
  <button id="previous">Previous</button><button id="next">Next</button></header>
<main><small id="place"></small><h1 id="headline"></h1><div id="notes"></div><p id="remarks"></p></main>
<aside><small id="coming"></small><h2 id="following"></h2><div id="words"></div><div id="pictures"></div></aside>`;

export function minutes(milliseconds) {
  const seconds = Math.floor(milliseconds / 1000);
  return `${Math.floor(seconds / 60)}:${`${seconds % 60}`.padStart(2, "0")}`;
}

/** Replaces this page by the speaker's window. */
export function showNotes() {
  document.documentElement.innerHTML = PAGE;
  const part = (id) => document.getElementById(id);
  // A file on disk has no origin that a message could name.
  const ask = (request) => opener?.postMessage(request, location.protocol === "file:" ? "*" : location.origin);
  let [unanswered, previewId] = [0, undefined];

  addEventListener("message", ({ source, data }) => {
    if (source !== opener || !data?.words) return;
    unanswered = 0;
    setText(part("elapsed"), minutes(data.elapsed));
    for (const [id, text] of Object.entries(data.words)) setText(part(id), text);
    if (!data.preview) return;
    previewId = data.preview.id;
    setText(part("words"), data.preview.words);
    part("pictures").replaceChildren(...data.preview.pictures.map(captioned));
  });
  setInterval(() => {
    setText(part("clock"), new Date().toLocaleTimeString([], { timeStyle: "short" }));
    part("silence").hidden = unanswered++ < MOST_UNANSWERED;
    ask({ action: "refresh", previewId });
  }, ASK_EVERY_MS);

  for (const action of ["reset", "previous", "next"]) part(action).onclick = () => ask({ action, previewId });
  // The clicker's keys go to whichever window has the focus, so they are passed on.
  addEventListener("keydown", (event) => {
    const { key, shiftKey } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || (key === " " && event.target.closest("button"))) return;
    if (/^(Page|Arrow(Left|Right)|Home|End| )/.test(key)) event.preventDefault();
    ask({ action: "key", previewId, keys: { key, shiftKey } });
  });
}

function captioned({ src, label }) {
  return element("figure", "", element("figcaption", "", label), Object.assign(element("img"), { src, alt: "" }));
}
