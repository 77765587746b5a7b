// web/export.py puts plotly.js here, compressed, so that each output adds less to the notebook's file.
window.plotlyIsUnpacked = (async () => {
  const bytes = Uint8Array.from(atob("$packed"), (letter) => letter.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const text = await new Response(unpacked).text();
  document.head.append(Object.assign(document.createElement("script"), { text }));
})();
