// On a phone the controls and the pages open as a sheet (phone.css).

const RESULT = '[data-testid="sss-result"]';

const isSheet = () => getComputedStyle(document.documentElement).getPropertyValue("--sheet");

export function closeSheet() {
  if (isSheet())
    document.querySelector('[data-collapsed="false"] [data-testid="stSidebarCollapseButton"] button')?.click();
}

// When the sheet opens, the result moves into the room above it.
document.addEventListener("click", ({ target }) => {
  if (isSheet() && target.closest?.('[data-testid="stExpandSidebarButton"]'))
    document.querySelector(RESULT)?.scrollIntoView({ behavior: "smooth" });
});
