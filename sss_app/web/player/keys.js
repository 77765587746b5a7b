// Which key does what, and when a key belongs to something else on the page.

const SLIDER_KEYS = /^(Arrow|Page|Home|End)/;
const STAGE_COMMANDS = { l: "loop", L: "loop", Escape: "leave" };

export function isForPlayer(player, event) {
  const { target, key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey) return false;
  if (target === player.scrub || target.closest?.(".sss-slide-steps")) return true;
  if (target.closest?.("input[type=range], [role=slider]"))
    return !SLIDER_KEYS.test(key) || (player.stage && key.startsWith("Page"));
  if (target.closest?.("input[type=checkbox]")) return key !== " ";
  if (target.closest?.("input, textarea, select, [role=listbox], [role=dialog], [role=menu]")) return false;
  // Space presses a focused button, unless that button was just clicked. Then it plays or pauses.
  const button = target.closest?.("button, summary, a");
  return key !== " " || !button || button === player.lastPressed;
}

export function onKey(player, event) {
  if (!isForPlayer(player, event)) return;
  const { key } = event;
  const { actions } = player;
  const count = event.shiftKey ? 10 : 1;
  const keys = player.root.hidden
    ? {}
    : {
        " ": actions.toggle,
        ArrowLeft: () => actions.back(count),
        ArrowRight: () => actions.forward(count),
        Home: actions.restart,
        End: () => player.jump(Infinity),
        "+": () => player.changeSpeed(1),
        "=": () => player.changeSpeed(1),
        "-": () => player.changeSpeed(-1),
        e: actions.enlarge,
        E: actions.enlarge,
      };
  if (player.enlarged && !player.stage) keys.Escape = actions.enlarge;
  if (player.slide) keys.e = keys.E = undefined;
  if (event.target === player.sweep.input) keys.Enter = actions.open;
  const command = (player.stage || player.slide) && (/^[1-9]$/.test(key) ? `preset ${key}` : STAGE_COMMANDS[key]);
  if (!keys[key] && !command) return;
  event.preventDefault();
  if (keys[key]) keys[key]();
  else player.command(command);
}
