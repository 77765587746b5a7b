// Entry point of the exported file.
const exported = new Player(document.querySelector(".sss-player"), () => {});
exported.show(JSON.parse(document.getElementById("run").textContent), { stage: false, loop: false });
