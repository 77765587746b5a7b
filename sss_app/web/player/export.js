// Entry point of the exported file.
new Player(document.querySelector(".sss-player")).show(JSON.parse(document.getElementById("run").textContent));
