function setUpCopy() {
  const button = byId("copy");
  button.hidden = !navigator.clipboard;
  button.onclick = () => navigator.clipboard.writeText(byId("command").textContent).then(
    () => { button.textContent = "Copied"; },
    () => getSelection().selectAllChildren(byId("command")));
}

function setUpSplits() {
  const group = byId("splits");
  if (!group) return;
  const buttons = [...group.children], splits = document.querySelectorAll(".split");
  const show = chosen => buttons.forEach((button, i) => {
    button.setAttribute("aria-pressed", i === chosen);
    splits[i].hidden = i !== chosen;
  });
  buttons.forEach((button, i) => { button.onclick = () => show(i); });
  group.hidden = false;
  show(0);
}

// A Plane is a search seen along two of its axes. A cell holds its errors beyond
// the best point's, or -1 where no point was tried.
class Plane {
  constructor(search, x, y) {
    this.search = search;
    this.across = search.axes[x];
    this.up = search.axes[y];
    this.columns = this.across.from.length;
    this.rows = this.up.from.length;
    this.cells = search.planes[Math.max(x, y)][Math.min(x, y)];
    this.strides = x > y ? [1, this.columns] : [this.rows, 1];
    this.bounds = levelBounds(this.cells);
  }

  at(column, row) {
    const inside = column >= 0 && column < this.columns && row >= 0 && row < this.rows;
    return inside ? this.cells[column * this.strides[0] + row * this.strides[1]] : -1;
  }

  // Few levels are spread over the whole ramp, so that they stay distinct.
  colour(excess) {
    if (excess < 0) return "untried";
    const level = this.bounds.findIndex(bound => excess <= bound);
    return "level" + Math.round(level * 7 / Math.max(this.bounds.length - 1, 3));
  }

  wer(excess, decimals = 2) {
    return (100 * (this.search.errors + excess) / Math.max(this.search.words, 1)).toFixed(decimals);
  }

  describe(column, row) {
    const setting = (axis, bin) => axis.name + " = " + axis.from[bin] + (axis.to[bin] === axis.from[bin] ? "" : " to " + axis.to[bin]);
    const place = setting(this.across, column) + (this.up.name ? ", " + setting(this.up, row) : "");
    const excess = this.at(column, row);
    if (excess < 0) return place + ": not tried";
    const rank = excess > 0 ? `${excess.toLocaleString("en")} more error${excess > 1 ? "s" : ""} than the best`
      : column === this.across.best && row === this.up.best ? "the best point" : "on the plateau";
    return `${place}: ${this.search.rate} ${this.wer(excess)}%, ${rank}`;
  }
}

// levelBounds returns the highest value of each colour. The plateau has its own,
// and the rest grow geometrically, which shows the most detail near the best.
function levelBounds(cells) {
  const values = [...new Set(cells)].filter(excess => excess > 0).sort((a, b) => a - b);
  if (values.length <= 7) return [0, ...values];
  const most = values.at(-1), least = Math.max(values[0], most / 200);
  const bounds = [0];
  for (let level = 1, next = 0; level < 7; level++) {
    const target = least * (most / least) ** (level / 7);
    while (values[next + 1] <= target && values.length - next > 8 - level) next++;
    bounds.push(values[next++]);
  }
  return [...bounds, most];
}

const letterWidth = 7;
const longest = labels => Math.max(...labels.map(label => label.length));
const shortened = (label, room) => label.length * letterWidth <= room ? label : label.slice(0, Math.max(room / letterWidth - 1, 1)) + "…";

// labelledBins picks every so many bins, so that each label has some room.
function labelledBins(axis, cellSize, room) {
  const last = axis.from.length - 1;
  const step = [1, 2, 5, 10, 20, 25, 50].find(n => n * cellSize >= room) ?? last;
  const bins = axis.from.map((_, bin) => bin).filter(bin => bin % step === 0);
  if (axis.from[last] !== "unused" || step === 1) return { bins, step };
  return { bins: [...bins.filter(bin => (last - bin) * cellSize >= room), last], step };
}

class HeatMap {
  constructor(searches) {
    this.svg = byId("heat-map");
    [this.search, this.x, this.y] = ["heat-search", "heat-x", "heat-y"].map(byId);
    this.searches = searches;
    searches.forEach((search, i) => this.search.add(new Option(search.search, i, false, search.winner)));
    this.search.parentNode.hidden = searches.length === 1 && searches[0].winner;
    this.search.onchange = () => this.chooseSearch();
    this.x.onchange = () => this.chooseAxes(this.y, this.shown.x);
    this.y.onchange = () => this.chooseAxes(this.x, this.shown.y);
    this.svg.onpointermove = this.svg.onpointerdown = event => this.point(event);
    this.svg.onpointerleave = event => event.pointerType === "mouse" && this.focus(this.plane.across.best, this.plane.up.best);
    this.svg.onkeydown = event => this.step(event);
    byId("heat").hidden = false;
    this.chooseSearch();
    addEventListener("resize", () => this.render());
  }

  chooseSearch() {
    const search = this.searches[this.search.value];
    for (const [select, chosen] of [[this.x, search.x], [this.y, search.y]]) {
      select.replaceChildren(...search.axes.map((axis, i) => new Option(axis.name, i, false, i === chosen)));
      select.parentNode.hidden = !search.axes[0].name; // only one axis varies
    }
    this.chooseAxes();
  }

  // Choosing the axis that the other menu shows swaps the two.
  chooseAxes(other, former) {
    if (this.x.value === this.y.value) other.value = former;
    this.shown = { x: Number(this.x.value), y: Number(this.y.value) };
    this.plane = new Plane(this.searches[this.search.value], this.shown.x, this.shown.y);
    this.render();
    this.renderLegend();
  }

  render() {
    const { plane, svg } = this;
    const full = Math.max(byId("heat").clientWidth, 240);
    const left = plane.up.name ? Math.min(longest(plane.up.from) * letterWidth, full * 0.35) + 32 : 12;
    const width = full - left - 12, height = Math.min(plane.rows * 44, Math.max(width * 0.5, 260));
    const cellWidth = width / plane.columns, cellHeight = height / plane.rows;
    this.frame = { x: column => left + column * cellWidth, y: row => 8 + height - row * cellHeight, left, width, height, cellWidth, cellHeight };
    svg.setAttribute("viewBox", `0 0 ${full} ${height + 50}`);
    svg.replaceChildren();
    this.renderCells();
    this.renderAxes();
    this.cursor = draw(svg, "rect", { class: "cursor", width: cellWidth, height: cellHeight });
    draw(svg, "circle", { class: "best", r: 6, cx: this.frame.x(plane.across.best + 0.5), cy: this.frame.y(plane.up.best + 0.5) });
    this.focus(plane.across.best, plane.up.best);
  }

  // Each colour is one path, in which a run of cells is one rectangle.
  renderCells() {
    const { plane, frame: { x, y } } = this;
    const paths = new Map();
    let outline = "";
    for (let row = 0; row < plane.rows; row++) {
      for (let column = 0, start = 0; column < plane.columns; column++) {
        const colour = plane.colour(plane.at(column, row));
        const [left, right, top, bottom] = [x(column), x(column + 1), y(row + 1), y(row)];
        if (column + 1 === plane.columns || plane.colour(plane.at(column + 1, row)) !== colour) {
          paths.set(colour, (paths.get(colour) ?? "") + `M${x(start)} ${top}H${right}V${bottom}H${x(start)}z`);
          start = column + 1;
        }
        if (plane.at(column, row) !== 0) continue;
        if (plane.at(column - 1, row)) outline += `M${left} ${top}V${bottom}`;
        if (plane.at(column + 1, row)) outline += `M${right} ${top}V${bottom}`;
        if (plane.at(column, row - 1)) outline += `M${left} ${bottom}H${right}`;
        if (plane.at(column, row + 1)) outline += `M${left} ${top}H${right}`;
      }
    }
    for (const [colour, d] of paths) draw(this.svg, "path", { class: "cells " + colour, d });
    draw(this.svg, "path", { class: "plateau", d: outline });
  }

  renderAxes() {
    const { svg, plane: { across, up }, frame: { x, y, left, width, height, cellWidth, cellHeight } } = this;
    const columns = labelledBins(across, cellWidth, Math.min(longest(across.from), across.from.length > 12 ? 12 : 4) * letterWidth + 16);
    for (const bin of columns.bins) {
      const label = shortened(across.from[bin], Math.max(columns.step * cellWidth - 4, 6 * letterWidth));
      const centre = Math.min(x(bin + 0.5), left + width + 12 - label.length * letterWidth / 2);
      draw(svg, "text", { x: centre, y: y(0) + 17, "text-anchor": "middle" }, label);
    }
    for (const bin of labelledBins(up, cellHeight, 22).bins) {
      draw(svg, "text", { x: left - 8, y: y(bin + 0.5) + 4, "text-anchor": "end" }, shortened(up.from[bin], left - 32));
    }
    draw(svg, "text", { class: "title", id: "heat-x-title", x: left + width / 2, y: y(0) + 37, "text-anchor": "middle" }, across.name);
    draw(svg, "text", { class: "title", id: "heat-y-title", transform: `translate(12 ${8 + height / 2}) rotate(-90)`, "text-anchor": "middle" }, up.name);
  }

  renderLegend() {
    const { plane } = this, legend = byId("heat-legend");
    const add = (tag, attributes, text) => {
      const item = legend.appendChild(document.createElement("li"));
      draw(draw(item, "svg", { "aria-hidden": true }), tag, attributes);
      item.append(text);
    };
    const swatch = (colour, text) => add("rect", { class: colour, width: 14, height: 14 }, text);
    const decimals = [2, 3].find(n => new Set(plane.bounds.map(bound => plane.wer(bound, n))).size === plane.bounds.length) ?? 4;
    legend.replaceChildren();
    add("circle", { class: "best", r: 6, cx: 7, cy: 7 }, "best point");
    for (const bound of plane.bounds) swatch(plane.colour(bound), (bound ? "≤ " : "plateau, ") + plane.wer(bound, decimals));
    if (plane.cells.includes(-1)) swatch("untried", "not tried");
  }

  focus(column, row) {
    const { plane, frame } = this;
    this.column = Math.max(0, Math.min(column, plane.columns - 1));
    this.row = Math.max(0, Math.min(row, plane.rows - 1));
    this.cursor.setAttribute("x", frame.x(this.column));
    this.cursor.setAttribute("y", frame.y(this.row + 1));
    this.cursor.setAttribute("visibility", this.column === plane.across.best && this.row === plane.up.best ? "hidden" : "visible");
    byId("heat-readout").textContent = plane.describe(this.column, this.row);
  }

  point(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
    const { frame } = this;
    this.focus(Math.floor((x - frame.left) / frame.cellWidth), Math.floor((frame.y(0) - y) / frame.cellHeight));
  }

  step(event) {
    const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
    if (!move) return;
    event.preventDefault();
    this.focus(this.column + move[0], this.row + move[1]);
  }
}

setUpCopy();
setUpSplits();
if (byId("heat-data")) new HeatMap(JSON.parse(byId("heat-data").textContent));
