// The tables of recordings and of slices. Each box holds its rows as JSON.

const rowsOf = box => JSON.parse(box.firstElementChild.textContent);

// A row is a recording's name, its words, and the errors of the system and of the combination.
function showRecordings(box) {
  showTable(box, [
    nameColumn("Recording", row => row[0]),
    numberColumn("Words", row => row[1], count, "wide faint"),
    numberColumn(box.dataset.single, row => rate(row[2], row[1]), fixed),
    numberColumn(box.dataset.combined, row => rate(row[3], row[4] ?? row[1]), fixed),
    numberColumn("Change in errors", row => row[3] - row[2], change),
  ], rowsOf(box));
}

function showSlices(box) {
  const rows = rowsOf(box), full = rows.reduce((most, row) => Math.max(most, Math.abs(row.gain)), 0.01);
  showTable(box, [
    nameColumn("Slice", row => row.name),
    numberColumn("Words", row => row.words, count, "wide faint"),
    numberColumn(box.dataset.single, row => row.single, fixed),
    numberColumn(box.dataset.combined, row => row.combined, fixed),
    { title: "Gain", key: row => row.gain, fill(cell, { gain, interval }) {
      cell.textContent = (gain > 0 ? "+" : "") + fixed(gain);
      if (!interval) return;
      cell.className = interval[0] > 0 ? "good" : interval[1] < 0 ? "bad" : "";
      make(cell, "small", "", interval.map(fixed).join(" to "));
    } },
    { title: "Loss or gain", className: "chart wide", key: row => row.gain, fill(cell, { gain }) {
      const bar = draw(cell, "svg", { class: gain < 0 ? "bar bad" : "bar good", "aria-hidden": true }), length = 50 * Math.abs(gain) / full;
      draw(bar, "rect", { x: (gain < 0 ? 50 - length : 50) + "%", y: 2, height: 12, width: length + "%" });
      draw(bar, "line", { x1: "50%", x2: "50%", y1: 0, y2: 16 });
    } },
  ], rows);
}

document.querySelectorAll(".recordings").forEach(showRecordings);
document.querySelectorAll(".slices").forEach(showSlices);

