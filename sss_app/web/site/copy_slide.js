// "Copy as a slide": this page's link, as a slide of a talk's file.

export function slideText(headline, page, search, plot) {
  const query = new URLSearchParams(search);
  for (const name of [...query.keys()]) if (/^(embed|stage$|loop$)/.test(name)) query.delete(name);
  if (plot) query.set("plot", plot);
  return `# ${headline}\n\n/${page}${query.size ? `?${query}` : ""}\n\nWhat you will say.\n\n`;
}

export default function ({ data: { headline, page }, parentElement }) {
  const root = parentElement.querySelector(".sss-copy");
  const [box, status] = ["textarea", "[role=status]"].map((selector) => root.querySelector(selector));
  root.querySelector("button").onclick = async () => {
    const plot = document.querySelector(".sss-player")?.dataset.enlarged;
    Object.assign(box, { value: slideText(headline, page, location.search, plot), hidden: false });
    box.select();
    // A page that comes over plain HTTP from another machine has no clipboard.
    const isCopied = await navigator.clipboard?.writeText(box.value).then(
      () => true,
      () => false,
    );
    status.textContent = `${isCopied ? "Copied. Paste it" : "Copy this"} into a text file, and start the app with --talk FILE`;
  };
}
