// On a phone the controls and the pages open as a sheet, and rows of tabs scroll (phone.css).

const RESULT = '[data-testid="sss-result"]';

const isSheet = () => getComputedStyle(document.documentElement).getPropertyValue("--sheet");

export function closeSheet() {
  if (isSheet())
    document.querySelector('[data-collapsed="false"] [data-testid="stSidebarCollapseButton"] button')?.click();
}

/** Scrolls each row of tabs so that its chosen tab is in sight. */
export function showChosenTabs() {
  for (const tab of document.querySelectorAll('[data-testid="stMain"] [aria-checked="true"]')) {
    const row = tab.closest('[role="radiogroup"]');
    if (!row || row.scrollWidth <= row.clientWidth) continue;
    row.scrollLeft += tab.getBoundingClientRect().left - (innerWidth - tab.offsetWidth) / 2;
  }
}

// When the sheet opens, the result moves into the room above it.
document.addEventListener("click", ({ target }) => {
  if (isSheet() && target.closest?.('[data-testid="stExpandSidebarButton"]'))
    document.querySelector(RESULT)?.scrollIntoView({ behavior: "smooth" });
});
