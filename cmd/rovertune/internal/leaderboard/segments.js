// The list of alignments, and what filters it. pagedata.go describes the data.

const data = dataOf("data");
const SUB = 1, DEL = 2, INS = 3;
const marks = ["", "sub", "del", "ins"];
const allSystems = data.systems.map((_, i) => i);
const refOf = (segment, system) => segment.o?.[system] ?? segment.r;
const errorsOf = (segment, system) => segment.e[system] ? segment.e[system].length / 2 : segment.s[system];

// eachError calls visit(op, index in the reference, the system's word).
function eachError(segment, system, visit) {
  const edits = segment.e[system] ?? [];
  for (let i = 0; i < edits.length; i += 2) visit(edits[i] & 3, edits[i] >> 2, edits[i + 1]);
}

// A mistake is a number that stands for an error's kind and words.
function mistakeOf(op, refWord, word) {
  const size = data.words.length;
  return ((op === INS ? 0 : data.keys[refWord]) * size + (op === DEL ? 0 : data.keys[word])) * 4 + op;
}

function describeMistake(mistake) {
  const op = mistake % 4, pair = (mistake - op) / 4, size = data.words.length;
  // Each word is isolated, so that the arrow points from the reference in any script.
  const ref = `\u2068${data.words[Math.floor(pair / size)]}\u2069`, hyp = `\u2068${data.words[pair % size]}\u2069`;
  return op === SUB ? `\u200e${ref} → ${hyp}` : op === DEL ? ref : hyp;
}

// hypothesisOf returns a system's words, and the index in the reference of each.
function hypothesisOf(segment, system) {
  const ref = refOf(segment, system), words = [], places = [];
  let next = 0;
  const copyTo = end => {
    for (; next < end; next++) {
      words.push(ref[next]);
      places.push(next);
    }
  };
  eachError(segment, system, (op, at, word) => {
    copyTo(at);
    if (op !== DEL) {
      words.push(word);
      places.push(op === INS ? at - 0.5 : at);
    }
    if (op !== INS) next++;
  });
  copyTo(ref.length);
  return { words, places };
}

// A finder returns the places in a segment that a reader asked for: indexes in the
// reference, or halfway between two for an insertion. It returns null for no match.

const searchKey = word => {
  const folded = word.toUpperCase().toLowerCase().normalize("NFC");
  return folded.replace(/^\p{P}+|\p{P}+$/gu, "") || folded;
};
let searchKeys;

function unitsOf(query) {
  const pattern = data.space === "" ? /\S/gu : data.unit === "mixed" ? /[!-~]+|\S/gu : /\S+/gu;
  if (data.unit === "spaced") query = query.replace(/\s+/gu, "␣");
  return (query.normalize("NFC").match(pattern) ?? []).map(searchKey);
}

// A last word that nobody said is taken as the start of one, as it is while typing.
function phraseFinder(query, systems) {
  searchKeys ??= data.words.map(searchKey);
  const units = unitsOf(query), id = query.toLowerCase();
  const fits = units.map((unit, i) => {
    const isStart = i === units.length - 1 && !searchKeys.includes(unit);
    return Uint8Array.from(searchKeys, key => isStart ? key.startsWith(unit) : key === unit);
  });
  const isWord = units.every(unit => searchKeys.includes(unit));
  return segment => {
    const found = [];
    const scan = (words, places) => {
      for (let i = 0; i + fits.length <= words.length; i++) {
        if (fits[0][words[i]] && fits.every((fit, k) => fit[words[i + k]])) fits.forEach((_, k) => found.push(places ? places[i + k] : i + k));
      }
    };
    scan(segment.r);
    // A single word of the reference is found already, wherever a system has it right.
    const begins = segment.o || fits.length > 1 && segment.r.some(word => fits[0][word]);
    for (const system of systems) {
      if (segment.e[system] && (begins || segment.e[system].some((word, i) => i % 2 && fits[0][word]))) {
        const { words, places } = hypothesisOf(segment, system);
        scan(words, places);
      }
    }
    const name = segment.n.toLowerCase();
    return found.length || name === id || !isWord && name.includes(id) ? found : null;
  };
}

function mistakeFinder(mistake, systems) {
  return segment => {
    const found = [];
    for (const system of systems) {
      const ref = refOf(segment, system);
      eachError(segment, system, (op, at, word) => mistakeOf(op, ref[at], word) === mistake && found.push(op === INS ? at - 0.5 : at));
    }
    return found.length ? found : null;
  };
}

function runFinder(kind, systems) {
  return segment => {
    const found = [];
    for (const system of systems) {
      let length = 0, next = -1;
      eachError(segment, system, (op, at) => {
        length = op !== kind ? 0 : at === next ? length + 1 : 1;
        next = op === INS ? at : at + 1;
        if (length === data.runLength) found.push(op === INS ? at - 0.5 : at - length + 1);
      });
    }
    return found.length ? found : null;
  };
}

// columnsOf aligns systems that share a reference, from one of its words up to another.
function columnsOf(segment, systems, from, to, found) {
  const ref = refOf(segment, systems[0]), wrong = systems.map(() => new Map()), inserted = systems.map(() => new Map());
  systems.forEach((system, row) => eachError(segment, system, (op, at, word) => {
    if (at < from || at > to) return;
    const cell = { text: op === DEL ? "" : data.words[word], mark: marks[op] };
    if (op !== INS) wrong[row].set(at, cell);
    else if (inserted[row].has(at)) inserted[row].get(at).push(cell);
    else inserted[row].set(at, [cell]);
  }));
  // A loop of thousands of words would give every system as many empty cells.
  const mostInserted = 100;
  for (const cells of inserted.flatMap(gaps => [...gaps.values()])) {
    if (cells.length > mostInserted) cells.push({ text: `… ${count(cells.splice(mostInserted).length)} more`, mark: "" });
  }
  const columns = [], empty = { text: "" };
  for (let at = from; at < to || at === to && to === ref.length; at++) {
    const longest = Math.max(...inserted.map(gaps => gaps.get(at)?.length ?? 0));
    for (let k = 0; k < longest; k++) columns.push({ cells: [empty, ...inserted.map(gaps => gaps.get(at)?.[k] ?? empty)], found: found.has(at - 0.5) });
    if (at === ref.length) break;
    const right = { text: data.words[ref[at]] };
    columns.push({ cells: [right, ...wrong.map(errors => errors.get(at) ?? right)], found: found.has(at) });
  }
  return columns;
}

// stretchesOf returns the parts of a long segment that are shown at first: those
// around the places that were found, or else its start.
function stretchesOf(length, found, step) {
  if (length <= step) return [[0, length]];
  const context = 6, stretches = [];
  for (const place of [...found].sort((a, b) => a - b)) {
    const from = Math.max(Math.ceil(place) - context, 0), to = Math.min(Math.floor(place) + context + 1, length);
    if (stretches.length && from <= stretches.at(-1)[1]) stretches.at(-1)[1] = to;
    else stretches.push([from, to]);
  }
  return stretches.length ? stretches : [[0, step]];
}

class SegmentList {
  constructor() {
    [this.system, this.find, this.order, this.only, this.box] = ["system", "find", "order", "only", "segments"].map(byId);
    this.system.add(new Option("all", ""));
    data.systems.forEach((name, i) => data.segments[0]?.e[i] !== null && this.system.add(new Option(name, i)));
    this.system.parentNode.hidden = this.system.length < 3;
    this.sliceMenus = data.slicings.map(slicing => this.addSliceMenu(slicing));
    this.system.onchange = () => this.update(true);
    this.order.onchange = this.only.onchange = () => this.update();
    this.find.oninput = () => {
      this.mistake = null;
      this.update();
    };
    byId("more").onclick = () => this.extend();
    onNewWidth(() => this.redraw());
    this.mistake = null;
    this.update(true);
  }

  addSliceMenu(slicing) {
    const label = make(byId("filters"), "label");
    make(label, "bdi", "", slicing.by);
    label.append(" ");
    const menu = make(label, "select", "slice");
    menu.add(new Option("all", ""));
    // A long menu is filled when it is first used, as that takes a while.
    menu.fill = () => menu.length === 1 && slicing.slices.forEach((slice, i) => menu.append(new Option(slice.name, i)));
    menu.onfocus = menu.onpointerdown = menu.fill;
    if (slicing.slices.length <= 1000) menu.fill();
    menu.onchange = () => this.update(true);
    return menu;
  }

  // jump shows one slice, phrase or mistake. Only a mistake keeps the slice that it was counted in.
  jump({ slicing, slice, query = "", mistake = null }) {
    if (mistake === null) for (const menu of this.sliceMenus) menu.value = "";
    if (slicing !== undefined) {
      this.sliceMenus[slicing].fill();
      this.sliceMenus[slicing].value = slice;
    }
    this.find.value = query;
    this.mistake = mistake;
    this.only.value = "all";
    this.update(mistake === null);
    byId("alignments").scrollIntoView();
  }

  get systems() { return this.system.value === "" ? allSystems : [Number(this.system.value)]; }

  update(newScope) {
    if (newScope) {
      this.scope = this.inSlices();
      this.showMistakes();
    }
    const { systems } = this, query = this.find.value.trim(), finders = [];
    if (query) finders.push(phraseFinder(query, systems));
    if (this.mistake !== null) finders.push(mistakeFinder(this.mistake, systems));
    if (this.only.value === "wrong") finders.push(segment => systems.some(system => errorsOf(segment, system)) ? [] : null);
    if (this.only.value === "hallucinations") finders.push(runFinder(INS, systems));
    if (this.only.value === "dropouts") finders.push(runFinder(DEL, systems));
    const matches = [];
    for (const segment of this.scope) {
      const places = finders.map(finder => finder(segment));
      if (!places.includes(null)) matches.push({ segment, found: places.flat() });
    }
    const key = this.sortKey(systems);
    this.matches = key ? sortBy(matches, match => key(match.segment), true) : matches;
    this.showStatus();
    this.redraw();
  }

  inSlices() {
    let indexes = data.segments.map((_, i) => i);
    this.sliceMenus.forEach((menu, i) => {
      if (menu.value === "") return;
      const own = new Set(data.slicings[i].slices[menu.value].segments);
      indexes = indexes.filter(index => own.has(index));
    });
    return indexes.map(index => data.segments[index]);
  }

  sortKey(systems) {
    const errors = segment => systems.reduce((sum, system) => sum + errorsOf(segment, system), 0);
    const each = segment => allSystems.map(system => errorsOf(segment, system));
    return {
      errors,
      rate: segment => rate(errors(segment), segment.r.length),
      spread: segment => Math.max(...each(segment)) - Math.min(...each(segment)),
      rise: segment => errorsOf(segment, data.systems.length - 1) - errorsOf(segment, 0),
    }[this.order.value];
  }

  // countMistakes returns pairs of a mistake and how often it was made.
  countMistakes(systems) {
    const all = [], counts = [];
    for (const segment of this.scope) {
      for (const system of systems) {
        const ref = refOf(segment, system);
        eachError(segment, system, (op, at, word) => all.push(mistakeOf(op, ref[at], word)));
      }
    }
    // Sorting counts them several times faster than a Map does.
    const sorted = Float64Array.from(all).sort();
    for (let from = 0, to = 0; from < sorted.length; from = to) {
      while (sorted[to] === sorted[from]) to++;
      counts.push([sorted[from], to - from]);
    }
    return counts;
  }

  // Between a baseline and a new release, the errors that were gained matter.
  showMistakes() {
    const gained = data.gate && this.systems.length === 2 && data.segments[0]?.e[0];
    let counts = this.countMistakes(gained ? [1] : this.systems);
    if (gained) {
      const before = new Map(this.countMistakes([0]));
      counts = counts.map(([mistake, times]) => [mistake, times - (before.get(mistake) ?? 0)]).filter(entry => entry[1] > 0);
    }
    for (const [op, id, title] of [[SUB, "confusions", "Confusions"], [DEL, "deletions", "Deletions"], [INS, "insertions", "Insertions"]]) {
      const name = nameColumn(title, ([mistake]) => describeMistake(mistake), ([mistake]) => this.jump({ mistake }));
      const rows = counts.filter(entry => entry[0] % 4 === op).sort((a, b) => b[1] - a[1]);
      showTable(byId(id), [name, numberColumn(gained ? "Gained" : "Times", entry => entry[1], gained ? change : count)], rows);
    }
  }

  showStatus() {
    const status = byId("status");
    status.textContent = `${count(this.matches.length)} of ${plural(data.segments.length, "segment")}`;
    const chip = (text, clear) => makeButton(status, "", text + " ×", () => {
      clear();
      this.update(true);
    });
    if (this.system.value !== "") chip(data.systems[this.system.value], () => { this.system.value = ""; });
    this.sliceMenus.forEach((menu, i) => menu.value !== "" &&
      chip(`\u2068${data.slicings[i].by}\u2069: \u2068${menu.selectedOptions[0].text}\u2069`, () => { menu.value = ""; }));
    if (this.mistake !== null) chip(["", "", "deleted: ", "inserted: "][this.mistake % 4] + describeMistake(this.mistake), () => { this.mistake = null; });
  }

  redraw() {
    this.view = new AlignmentView(this.box, data.space);
    this.box.replaceChildren();
    this.extend();
  }

  // extend adds about as many cells whatever the number of systems, so that it is always quick.
  extend() {
    let cells = 0;
    for (const match of this.matches.slice(this.box.children.length, this.box.children.length + 10)) {
      cells += this.showSegment(make(this.box, "figure"), match);
      if (cells > 4000) break;
    }
    byId("more").hidden = this.box.children.length === this.matches.length;
  }

  showSegment(figure, { segment, found }) {
    const { systems } = this, caption = make(figure, "figcaption");
    make(make(caption, "b"), "bdi", "", segment.n);
    if (segment.p) make(caption, "bdi", "", " · " + segment.p);
    const errors = systems.map(system => errorsOf(segment, system));
    const [least, most] = [Math.min(...errors), Math.max(...errors)];
    const summary = data.gate && errors.length === 2 ? `${count(errors[0])} → ${plural(errors[1], "error")}`
      : (least < most ? count(least) + " to " : "") + plural(most, "error");
    caption.append(` · ${plural(segment.r.length, data.space === "" ? "character" : "word")} · ${summary}`);

    // Systems that took other branches of an alternation get their own reference.
    const groups = new Map();
    for (const system of systems.filter(system => segment.e[system])) {
      const key = segment.o?.[system]?.join() ?? null;
      groups.set(key, [...groups.get(key) ?? [], system]);
    }
    let cells = 0;
    for (const group of groups.values()) cells += this.showGroup(figure, segment, group, new Set(found));
    return cells;
  }

  showGroup(figure, segment, systems, found) {
    const length = refOf(segment, systems[0]).length, names = ["reference", ...systems.map(system => data.systems[system])];
    const step = Math.max(40, Math.floor(600 / names.length));
    const box = make(figure, "div"), button = makeButton(figure, "link", "", () => next(5 * step));
    let stretches = stretchesOf(length, found, step), shown = 0;
    // next shows more of the places that were found, and after the last of them the text from its start.
    const next = room => {
      if (!stretches.length) {
        const start = box.dataset.end ? Number(box.dataset.end) : 0;
        if (!start) box.replaceChildren();
        stretches = [[start, Math.min(start + room, length)]];
        shown = start;
      }
      let cells = 0;
      while (stretches.length && cells < room * names.length) {
        const [from, to] = stretches.shift(), columns = columnsOf(segment, systems, from, to, found);
        if (from > shown) make(box, "small", "", `… from word ${count(from + 1)}`);
        this.view.show(box, names, columns);
        box.dataset.end = from === shown && (from === 0 || box.dataset.end) ? to : "";
        shown = to;
        cells += columns.length * names.length;
      }
      const whole = box.dataset.end !== "";
      button.hidden = whole && shown === length;
      button.textContent = stretches.length ? `Show ${plural(stretches.length, "more place")}` : whole ? `Show more of the ${count(length - shown)} words left` : "Show from the start";
      return cells;
    };
    return next(step);
  }
}

