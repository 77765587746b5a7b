// Streamlit's sliders while they are held. Each has a hidden input whose text follows the thumb.

const SLIDER = '[data-testid="stSlider"]';

/** The value of every slider that can be moved, by its key in Python. */
export function sliderValues() {
  const named = (input) => [
    input.closest('[class*="st-key-"]')?.className.match(/st-key-(\S+)/)[1],
    parseFloat(input.getAttribute("aria-valuetext")),
  ];
  return Object.fromEntries([...document.querySelectorAll(`${SLIDER} input:enabled`)].map(named));
}

/** `onMove` is called at each new value under the thumb, and `onRelease` at the end of a drag that had one. */
export function watchSliders(onMove, onRelease, signal) {
  let hasMoved = false;
  const values = new MutationObserver(() => {
    hasMoved = true;
    onMove();
  });
  const release = () => {
    if (values.takeRecords().length) onMove();
    values.disconnect();
    if (hasMoved) onRelease();
    hasMoved = false;
  };
  const press = ({ target }) => {
    const slider = target.closest?.(SLIDER);
    if (slider) values.observe(slider, { subtree: true, attributeFilter: ["aria-valuetext"] });
  };
  window.addEventListener("pointerdown", press, { signal, capture: true });
  for (const name of ["pointerup", "pointercancel"]) window.addEventListener(name, release, { signal, capture: true });
  signal.addEventListener("abort", () => values.disconnect());
}
