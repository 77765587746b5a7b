// On a phone the controls open as a sheet (site/phone.css). What answers them then moves into the room above it.

const ANSWERS = '.sss-player [data-plot="signal"], .sss-viewer :is(.wipe, .panels)';

document.addEventListener("click", ({ target }) => {
  const isSheet = getComputedStyle(document.documentElement).getPropertyValue("--sheet");
  if (!isSheet || !target.closest?.('[data-testid="stExpandSidebarButton"]')) return;
  [...document.querySelectorAll(ANSWERS)].find((answer) => answer.clientHeight)?.scrollIntoView({ behavior: "smooth" });
});
