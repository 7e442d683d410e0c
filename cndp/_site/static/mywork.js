// The page of the reader's work. All that comes from the store is put on the page as text.
(() => {
  const { button } = cndpPage;
  const { addressOf, dot, exerciseOf, tally } = cndpProgress;
  const part = (name) => document.querySelector(`.cndp-work[data-part=${name}]`) ?? cndpMake("div"); // an edition may lack one
  const link = (href, ...words) => cndpMake("a", { href }, ...words);
  const small = (...words) => cndpMake("small", {}, ...words);
  const counted = (count, word) => `${count} ${word}${count === 1 ? "" : "s"}`;
  const pageOf = (key) => cndpCourse.pages.find(({ page }) => key.startsWith(`${cndpWork.kindOf(key)} ${page} `));
  let redrawing; // a timer

  // The exercises

  // The first that is not right, from the chapter on in which the reader has last worked.
  function nextExercise(chapters) {
    const latest = cndpWork.all("").map(({ key }) => exerciseOf(key) ?? pageOf(key));
    const pages = chapters.map(({ page }) => page);
    const from = Math.max(pages.indexOf(latest.find((each) => pages.includes(each?.page))?.page), 0);
    const onward = [...chapters.slice(from), ...chapters.slice(0, from)];
    return onward.flatMap(({ exercises }) => exercises).find(({ state }) => state !== "right");
  }

  function chip({ page, id, number, title, stars, state }) {
    const words = `${number} ${title}, ${counted(stars.length, "star")}: ${state}`;
    const properties = { href: addressOf(page, id), className: `cndp-chip cndp-${state}`, title: words, ariaLabel: words };
    return cndpMake("a", properties, dot(state), number.split(" ").at(-1), small(stars));
  }

  function chapterRow({ page, title, exercises, practice, solved }) {
    const kinds = [...new Set(solved)].map((kind) => `${kind}: ${solved.filter((each) => each === kind).length}`);
    const problems = practice ? link(addressOf(page, practice), solved.length ? `Practice: ${solved.length} solved` : "Practice: none yet") : "";
    const chips = cndpMake("div", { className: "cndp-chips" }, ...exercises.map(chip));
    return cndpMake("li", {}, cndpMake("div", {}, link(addressOf(page), title), cndpMake("small", { title: kinds.join("\n") }, problems)), chips);
  }

  function showExercises() {
    const chapters = cndpProgress.chapters();
    const all = chapters.flatMap((chapter) => chapter.exercises);
    const next = nextExercise(chapters);
    const onward = next ? link(addressOf(next.page, next.id), `Next: ${next.number}, ${next.title} ${next.stars}`) : "None is left.";
    const legend = tally(all).map(([state, words]) => cndpMake("span", {}, dot(state), words));
    part("exercises").replaceChildren(
      cndpMake("p", { className: "cndp-standing" }, ...legend, cndpMake("strong", {}, onward)),
      cndpMake("ul", { className: "cndp-chapters" }, ...chapters.map(chapterRow)),
    );
  }

  // Drawings, cells, and what was set aside

  // Deleting asks no question, and can be taken back. The keyboard goes to that button, since its own is gone.
  function offerUndo(words, undo) {
    const back = button("Undo", undo);
    cndpPage.notify(words, back);
    back.focus();
  }

  // A studio that was left with this drawing has its text in its own.
  function remove({ key, text }, name) {
    const studios = cndpWork.kindOf(key) === "drawing" ? cndpWork.all("explorer ").filter((each) => each.text.includes(text)) : [];
    const before = new Map([key, ...studios.map((each) => each.key)].map((each) => [each, cndpWork.get(each)]));
    cndpWork.putAll(new Map([...before.keys()].map((each) => [each, { time: Date.now() }])));
    offerUndo(`Deleted: ${name}. `, () => cndpWork.putAll(before));
  }

  function row(entry, name, preview, href, ...more) {
    const title = cndpMake("input", { type: "text", value: entry.title, placeholder: name, ariaLabel: `Name of ${name}`, maxLength: 100, autocomplete: "off" });
    title.oninput = () => {
      cndpWork.put(entry.key, { ...cndpWork.get(entry.key), title: title.value });
      clearTimeout(redrawing); // the box shows the name already, and keeps the keyboard
    };
    const date = entry.time > 1e12 ? new Date(entry.time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" }) : "";
    const actions = cndpMake("p", {}, href ? link(href, "Open") : "", ...more, button("Delete", () => remove(entry, title.value || name)), small(date));
    return cndpMake("li", {}, preview, cndpMake("div", {}, title, actions));
  }

  // A drawing's size in words, and its roads in miniature.
  function sketch(text) {
    const canvas = cndpMake("canvas", { width: 230, height: 178, ariaHidden: "true" });
    const pen = Object.assign(canvas.getContext("2d"), { lineWidth: 5, strokeStyle: "#7d8893", fillStyle: "#2a938f" });
    try {
      const { nodes, roads, trips, origin, scale } = JSON.parse(text);
      const spots = nodes.map(({ position: [x, y] }) => [(origin[0] + scale * x) / 2, (origin[1] - scale * y) / 2]);
      for (const { tail, head } of roads) pen.stroke(new Path2D(`M${spots[tail]}L${spots[head]}`));
      for (const [x, y] of spots) pen.fill(new Path2D(`M${x - 9},${y}a9,9 0 1 0 0,-0.01`));
      return { canvas, size: `${counted(nodes.length, "node")}, ${counted(roads.length, "road")}, ${counted(trips.length, "trip")}` };
    } catch {
      return { canvas, size: "A damaged drawing" };
    }
  }

  function drawingRow(entry) {
    const { canvas, size } = sketch(entry.text);
    return row(entry, size, canvas, cndpCourse.studio && addressOf(cndpCourse.studio, `studio=0&kept=${encodeURIComponent(entry.key)}`));
  }

  function cellRow(entry) {
    const chapter = pageOf(entry.key);
    const name = chapter && entry.key.slice(`cell ${chapter.page} `.length);
    const exercise = chapter?.exercises.find(({ cells }) => cells.includes(name));
    const code = cndpMake("pre", { tabIndex: 0 }, cndpWork.setAside(entry, "").join("\n\n# Earlier:\n"));
    const notebook = () => cndpDownloads.download(new URL(`../${cndpCourse.notebooks}/${chapter.page}.ipynb`, cndpPage.folder).href, chapter.page);
    const download = chapter && cndpPage.isServed ? button("Download the chapter", notebook) : "";
    const place = exercise ? `${exercise.number}, ${exercise.title}` : `A cell in ${chapter?.title ?? "a page that this edition lacks"}`;
    return row(entry, place, code, chapter && addressOf(chapter.page, `cell=${encodeURIComponent(name)}`), download);
  }

  // An explorer's name, and the values in which this state differs from the one that it shows.
  function settingIn({ key, text: shown }, text) {
    const name = key.split(" ").at(-2).replaceAll("_", " ");
    const words = (value) => [value].flat(3).filter((each) => typeof each !== "boolean").join(" ");
    try {
      const others = JSON.parse(shown || "{}");
      const values = Object.entries(JSON.parse(text)).filter(([control, value]) => words(value) && words(value) !== words(others[control]));
      return `${name} (${values.map(([control, value]) => `${control}: ${words(value)}`).join("; ").slice(0, 160)})`;
    } catch {
      return name;
    }
  }

  function asideRows(entry) {
    const { key, earlier } = entry;
    const exercise = exerciseOf(key);
    const chapter = pageOf(key);
    const place = exercise ? link(addressOf(exercise.page, exercise.id), exercise.number) : chapter ? link(addressOf(chapter.page), chapter.title) : key;
    const words = (text) => (exercise ? cndpAnswers.textsIn(text, exercise.box).join("; ") : settingIn(entry, text));
    const use = (text) => cndpWork.change(key, { text, checked: text, frame: "", typed: [], earlier: cndpWork.setAside(entry, text) });
    function drop(text) {
      cndpWork.put(key, { ...entry, earlier: earlier.filter((each) => each !== text) });
      offerUndo("Deleted. ", () => cndpWork.put(key, entry));
    }
    return earlier.map((text) =>
      cndpMake("li", {}, cndpMake("p", {}, cndpMake("span", {}, place, `: ${words(text)}`), button("Use this one", () => use(text)), button("Delete", () => drop(text)))),
    );
  }

  function showList(name, rows, ifNone) {
    part(name).replaceChildren(rows.length ? cndpMake("ul", { className: "cndp-pieces" }, ...rows) : cndpMake("p", { className: "cndp-why" }, ifNone));
  }

  function show() {
    showExercises();
    showList("drawings", cndpWork.all("drawing ").map(drawingRow), "You have not drawn a network yet.");
    showList("cells", cndpWork.all("cell ").map(cellRow), "You have not changed a cell yet.");
    const others = [...cndpWork.all("answer "), ...cndpWork.all("explorer ")];
    showList("aside", others.flatMap(asideRows), "Nothing is set aside.");
  }

  // The file

  const status = cndpMake("p", { role: "status", className: "cndp-note" });
  const chooser = cndpMake("input", { type: "file", accept: ".json,application/json", hidden: true });
  chooser.onchange = async () => {
    const [file] = chooser.files;
    try {
      const count = await cndpMerge(file);
      status.textContent = count ? `${file.name} has brought ${counted(count, "piece")} of work.` : `All that is in ${file.name} is here already.`;
    } catch (error) {
      status.textContent = `${file.name} was not opened, and your work is as it was. ${error.message}`;
    }
    chooser.value = ""; // so that the same file can be chosen again
  };
  part("file").replaceChildren(button("Save my work as a file", cndpWork.save), button("Open a file of my work…", () => chooser.click()), chooser, status);

  cndpWork.watch("", () => {
    clearTimeout(redrawing);
    redrawing = setTimeout(show); // once for all the entries of a file
  });
  show();
})();
