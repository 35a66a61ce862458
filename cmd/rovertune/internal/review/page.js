
// Shows what each system wrote at a word, and steps through the doubtful ones.
(() => {
  const data = id => JSON.parse(document.getElementById(id).textContent);
  const systems = data("systems"), texts = data("texts"), details = data("details");
  const words = [...document.querySelectorAll("#transcript p span")];
  const panel = document.getElementById("readings");
  let chosen = -1;

  function clock(ms) {
    if (ms < 0) return "";
    const minutes = Math.floor(ms / 60000);
    const seconds = (Math.floor(ms % 60000 / 100) / 10).toFixed(1).padStart(4, "0");
    if (minutes < 60) return `${minutes}:${seconds}`;
    return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}:${seconds}`;
  }

  function close() {
    words[chosen]?.classList.remove("chosen");
    panel.hidden = true;
  }

  function show(i) {
    close();
    chosen = i;
    const [confidence, start, ...readings] = details[i];
    const heading = document.createElement("p");
    heading.textContent = (start < 0 ? "Confidence " : `At ${clock(start)}, confidence `) + confidence + "%";
    const table = document.createElement("table");
    for (let k = 0; k < readings.length; k += 4) {
      const [system, text, agrees, own] = readings.slice(k, k + 4);
      const row = table.insertRow();
      row.insertCell().textContent = systems[system];
      const cell = row.insertCell();
      cell.dir = "auto";
      cell.textContent = texts[text] || "(nothing)";
      cell.className = agrees ? "" : "differs";
      row.insertCell().textContent = clock(own);
    }
    panel.replaceChildren(heading, table);
    panel.hidden = false;
    words[i].classList.add("chosen");
    panel.style.left = "0";
    const box = words[i].getBoundingClientRect();
    const room = document.documentElement.clientWidth - panel.offsetWidth - 8;
    panel.style.left = scrollX + Math.max(8, Math.min(box.left, room)) + "px";
    panel.style.top = scrollY + box.bottom + 8 + "px";
  }

  function step(by) {
    const wanted = document.getElementById("worst").checked ? "much" : "doubt";
    const from = chosen < 0 && by < 0 ? 0 : chosen;
    for (let n = 1; n <= words.length; n++) {
      const i = (from + by * n + words.length) % words.length;
      if (words[i].classList.contains(wanted)) {
        words[i].scrollIntoView({ block: "center" });
        words[i].focus({ preventScroll: true });
        return show(i);
      }
    }
  }

  document.getElementById("next").addEventListener("click", () => step(1));
  document.getElementById("previous").addEventListener("click", () => step(-1));
  document.addEventListener("click", event => {
    const i = words.indexOf(event.target);
    if (i >= 0) show(i);
    else if (!event.target.closest("#readings, #steps")) close();
  });
  document.addEventListener("keydown", event => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "n") step(1);
    if (event.key === "p") step(-1);
    if (event.key === "Escape") close();
    if (event.key === "Enter" && words.includes(event.target)) show(words.indexOf(event.target));
  });
})();
