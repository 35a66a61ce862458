// The tables of slices and terms, and the page's start.

const sum = numbers => numbers.reduce((a, b) => a + b, 0);

function systemColumns(key, fill) {
  return data.systems.map((title, system) => ({ title, key: row => key(row, system), fill: (cell, row) => fill(cell, row, system) }));
}

function showSlices(list) {
  data.slicings.forEach((slicing, i) => {
    make(make(byId("slices"), "h3"), "bdi", "", slicing.by);
    const columns = [
      nameColumn("Slice", slice => slice.name, slice => list.jump({ slicing: i, slice: slicing.slices.indexOf(slice) })),
      numberColumn("Words", slice => slice.words, count, "faint"),
      ...systemColumns((slice, system) => slice.rates[system][0], (cell, slice, system) => {
        const [value, low, high] = slice.rates[system], all = slice.rates.map(rates => rates[0]);
        cell.textContent = fixed(value);
        if (!data.gate && value === Math.min(...all) && value < Math.max(...all)) cell.className = "good";
        if (low !== undefined) make(cell, "small", "", `${fixed(low)} to ${fixed(high)}`);
      }),
    ];
    let rows = slicing.slices;
    if (data.gate && data.systems.length === 2) {
      const rise = slice => slice.rates[1][0] - slice.rates[0][0];
      columns.push(numberColumn("Change", rise, x => (x > 0 ? "+" : "") + fixed(x)));
      rows = sortBy(rows, rise, true);
    }
    showTable(make(byId("slices"), "div"), columns, rows);
  });
}

// A term's counts are its occurrences, how many were missed, and how many are spurious.
function showTerms(list) {
  const share = (part, whole) => whole ? 100 * part / whole : null;
  const recall = counts => counts && share(counts[0] - counts[1], counts[0]);
  const precision = counts => counts && share(counts[0] - counts[1], counts[0] - counts[1] + counts[2]);
  const occurrences = numberColumn("In the reference", row => row.counts.find(Boolean)[0], count, "faint");
  const menu = byId("term-class");
  const showWorst = () => {
    const classes = menu.value === "" ? data.classes : [data.classes[menu.value]];
    const errors = counts => counts && counts[1] + counts[2];
    showTable(byId("worst-terms"), [
      nameColumn("Term", term => term.text, term => list.jump({ query: term.key.replaceAll(" ", data.space) })),
      occurrences,
      ...systemColumns((term, system) => errors(term.counts[system]), (cell, term, system) => {
        const counts = term.counts[system];
        cell.textContent = counts ? count(counts[1]) : "–";
        if (!errors(counts)) cell.className = "faint";
        if (counts?.[2]) make(cell, "small", "", `${count(counts[2])} spurious`);
      }),
    ], sortBy(classes.flatMap(c => c.terms), term => sum(term.counts.map(errors)), true));
  };
  menu.add(new Option("all", ""));
  data.classes.forEach((c, i) => menu.add(new Option(c.name, i, false, i === 0)));
  menu.onchange = showWorst;
  showWorst();
  showTable(byId("classes"), [
    nameColumn("Class", c => c.name, c => {
      menu.value = data.classes.indexOf(c);
      showWorst();
    }),
    occurrences,
    ...systemColumns((c, system) => recall(c.counts[system]), (cell, c, system) => {
      cell.textContent = fixed(recall(c.counts[system]));
      make(cell, "small", "", fixed(c.tagged ? null : precision(c.counts[system])));
    }),
  ], data.classes);
}

makeSortable(byId("board"));
const segmentList = new SegmentList();
showSlices(segmentList);
if (byId("terms")) showTerms(segmentList);
