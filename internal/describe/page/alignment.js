// An alignment is a list of columns. A column has a cell for each row, {text, mark},
// where mark is a class such as "sub", "del" or "ins"; it may also be marked as found.

const rightToLeft = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Syriac}\p{Script=Thaana}\p{Script=Nko}\p{Script=Adlam}\p{Script=Samaritan}\p{Script=Mandaic}]/u;

// directionOf follows most of the words, as the first may be a foreign name.
function directionOf(columns) {
  let lead = 0;
  for (const column of columns) {
    const text = column.cells.find(cell => cell.text)?.text ?? "";
    if (/\p{L}/u.test(text)) lead += rightToLeft.test(text) ? 1 : -1;
  }
  return lead > 0 ? "rtl" : "ltr";
}

// An AlignmentView sets texts under each other, in lines that fit the page.
class AlignmentView {
  // space stands between two words. Make a new view when the box changes its width.
  constructor(box, space = " ") {
    const style = getComputedStyle(box);
    this.rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    this.canvas = document.createElement("canvas").getContext("2d");
    this.canvas.font = `${0.875 * this.rem}px ${style.fontFamily}`;
    this.widths = new Map();
    this.space = space;
    this.room = box.clientWidth;
  }

  measure(text) {
    if (!this.widths.has(text)) {
      // The page's digits all have the width of a zero.
      this.widths.set(text, this.canvas.measureText(text.replace(/\d/g, "0")).width);
    }
    return this.widths.get(text);
  }

  // show appends the columns to parent, with a name before each row.
  show(parent, names, columns) {
    const label = Math.ceil(Math.min(Math.max(...names.map(name => this.measure(name))) + this.rem / 2, this.room * 0.27));
    const lines = make(parent, "div", "lines");
    lines.dir = directionOf(columns);
    lines.style.setProperty("--label", label + "px");
    for (const line of this.breakLines(columns, this.room - label - 2)) {
      const table = make(lines, "table", "alignment");
      names.forEach((name, i) => {
        const row = make(table, "tr"), head = make(row, "th");
        make(head, "bdi", "", name);
        head.title = name;
        for (const { cells, found } of line) {
          const cell = make(row, "td", found ? "found" : ""), { text, mark } = cells[i];
          if (mark) make(make(cell, "span", mark), "bdi", "", text);
          else cell.textContent = text;
        }
      });
    }
  }

  // Words on which all rows agree share a cell. That keeps the page small, and lets
  // the browser order a phrase of the other direction.
  breakLines(columns, room) {
    const isPlain = column => !column.found && column.cells.every(cell => !cell.mark && cell.text === column.cells[0].text);
    const lines = [[]];
    let used = 0;
    for (const column of columns) {
      const width = Math.max(...column.cells.map(cell => this.measure(cell.text) + (cell.mark === "ins" || cell.mark === "del" ? 0.8 * this.rem : 0)));
      const last = lines.at(-1).at(-1), plain = isPlain(column), joins = plain && last?.plain;
      used += width + (joins ? this.measure(this.space) : 0.6 * this.rem + 1);
      if (used > room && last) {
        lines.push([{ ...column, plain }]);
        used = width + 0.6 * this.rem + 1;
      } else if (joins) {
        const cell = { text: last.cells[0].text + this.space + column.cells[0].text };
        last.cells = last.cells.map(() => cell);
      } else {
        lines.at(-1).push({ ...column, plain });
      }
    }
    return lines;
  }
}

// onNewWidth calls redraw once the window has settled at another width.
function onNewWidth(redraw) {
  let width = innerWidth, timer;
  addEventListener("resize", () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (width !== innerWidth) redraw();
      width = innerWidth;
    }, 100);
  });
}

