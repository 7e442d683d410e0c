// A chapter's cells, to be edited and run where they stand. The reader's code is kept in the browser at each key.
addEventListener("load", () => {
  const { data } = cndpPage;
  if (!data) return;
  const BEGINNING = `cell ${data.name} `;
  const cells = [...data.cells]; // as they stand now
  const shownExplorers = new Map(); // in the outputs of the reader's runs, by the number of their cell
  const watchers = [];
  const markResults = () => watchers.forEach((mark) => mark());
  const { button } = cndpPage;

  function listCodes(details, title, codes) {
    details.replaceChildren(cndpMake("summary", { textContent: title }), ...codes.map((textContent) => cndpMake("pre", { textContent })));
    details.hidden = !codes.length;
  }

  function recipeOf(index) {
    const above = [...cells.keys()].slice(0, index);
    const studios = above.map((i) => [i, (shownExplorers.get(i) ?? cndpExplorers.get(i))?.studioState()]);
    return {
      cells: cells.slice(0, index + 1),
      index,
      edited: above.filter((i) => cells[i] !== data.cells[i]),
      studios: Object.fromEntries(studios.filter(([, state]) => state)),
    };
  }

  // Markup comes only from the library, which escapes what it is given, or from the reader's own code.
  function addOutput(result, output, recipe) {
    if (output.text) {
      const stream = result.lastChild?.matches("pre") ? result.lastChild : result.appendChild(cndpMake("pre"));
      return stream.append(output.text);
    }
    const element = result.appendChild(cndpMake("div", { className: "output text_html" }));
    if (output.latex) element.append(cndpMake("div", { className: "math", textContent: output.latex.replace(/^\$+(.*?)\$+$/s, "\\[$1\\]") }));
    else element.innerHTML = output.html ?? output.explorer;
    if (!output.explorer) return element.querySelector(".math") && cndpPage.typeset(element, () => {});
    const isTheBooks = recipe.cells[recipe.index] === data.cells[recipe.index] && !output.nth; // then it takes that one's place
    const settings = { key: isTheBooks && cndpExplorers.get(recipe.index)?.key, recipe, nth: output.nth, lacks: "", begun: output };
    shownExplorers.set(recipe.index, cndpExplorer(element.firstChild, settings));
  }

  // Whether a cell's result can depend on another cell. The build knows what the book's code `needs`. Where the reader
  // has written the cell itself, or has set a name that it uses, we must assume so.
  function dependsOn(index, needs, other) {
    const namesSetIn = (code) => code.match(/(?<=^def )\w+|^[\w, [\]]+(?=[-+*/]?=[^=])/gm)?.join(" ").match(/\w+/g) ?? [];
    const used = [index, ...needs].flatMap((i) => cells[i].match(/\w+/g) ?? []);
    const isNewlySet = (name) => used.includes(name) && !namesSetIn(data.cells[other]).includes(name);
    return cells[index] !== data.cells[index] || [index, ...needs].includes(other) || namesSetIn(cells[other]).some(isNewlySet);
  }

  // Marks a cell's result while it is out of date. `source` gives the cells that it was made from, if it shows any.
  function watch(bar, { index, needs }, source, run) {
    const cell = bar.closest(".cell");
    const words = run ? "This result is out of date, since the code has changed. " : "This result is still the book's. It does not follow your changes.";
    const mark = cndpMake("p", { className: "cndp-note cndp-stale", hidden: true }, words, run ? button("Bring it up to date", run) : "");
    cell.querySelector(".cell_output")?.before(mark);
    watchers.push(() => {
      mark.hidden = !source()?.some((code, other) => other <= index && code !== cells[other] && dependsOn(index, needs, other));
    });
  }

  function connect(bar, settings) {
    const { index, isExercise, isOpen } = settings;
    const key = BEGINNING + settings.key;
    const cell = bar.closest(".cell");
    const listing = bar.previousElementSibling;
    const built = cell.querySelector(".cell_output");
    const original = data.cells[index];
    const frame = cndpMake("div", { className: "cndp-editor" });
    const result = cndpMake("div", { className: "cell_output cndp-result", hidden: true });
    const note = cndpMake("p", { className: "cndp-note", role: "status" });
    const status = cndpPython.statusLine();
    const runButton = button(isExercise ? "Run and check" : "Run", run);
    const editButton = button("Edit", () => edit(true));
    const backButton = button("", switchCode);
    const keys = cndpMake("span", { className: "cndp-keys", textContent: "Shift+Enter runs, and Escape leaves.", hidden: true });
    const versions = cndpMake("details", { className: "cndp-earlier" });
    let opening;
    let editor;
    let isRunning = false;
    let source = built && data.cells; // the code that made the result which shows
    bar.before(frame);
    bar.append(keys, backButton, editButton, runButton, status.element, note, versions);
    (built ?? bar.parentElement).after(result);
    watch(bar, settings, () => source, run);

    // The book's code can come back without loss: the reader's is then set aside.
    function refresh() {
      const { text, isMine, earlier } = cndpWork.get(key);
      backButton.hidden = !isMine && !text;
      backButton.textContent = isMine ? "Back to the book's code" : "Back to my code";
      listCodes(versions, "Your earlier code for this cell", earlier);
      markResults();
    }

    // A key replaces only the code into which it was typed. What was set aside, or written in another tab, stays on.
    function change(code) {
      if (code === cells[index]) return;
      const mine = cndpWork.get(key);
      const isMine = code !== original;
      const earlier = mine.text === cells[index] ? mine.earlier : cndpWork.setAside(mine, code);
      cells[index] = code;
      cndpWork.change(key, { text: isMine ? code : "", isMine, earlier });
      note.textContent = "";
      refresh();
    }

    // The reader's code is never left in a fold, since the cells below it may run it.
    function showStored() {
      const { text, isMine, checked, verdict, isRight } = cndpWork.get(key);
      const code = isMine ? text : original;
      if (code !== cells[index]) {
        cells[index] = code;
        editor?.setOptions({ value: code });
      }
      if (verdict && checked === code && result.hidden) {
        showResult([...cells]);
        result.append(cndpMake("p", { className: `cndp-verdict cndp-${isRight ? "right" : "wrong"}` }, verdict));
      }
      refresh();
      if (!isMine) return;
      bar.closest("details")?.setAttribute("open", "");
      edit(false);
    }

    function showBuilt() {
      result.hidden = true;
      result.replaceChildren();
      shownExplorers.delete(index);
      if (built?.hidden) cndpExplorers.get(index)?.resume();
      if (built) built.hidden = false;
      source = built && data.cells;
    }

    function showResult(code) {
      result.replaceChildren();
      result.hidden = false;
      shownExplorers.delete(index);
      if (built) built.hidden = true;
      source = code;
    }

    function switchCode() {
      cndpWork.change(key, { isMine: !cndpWork.get(key).isMine });
      note.textContent = "";
      if (!isRunning) showBuilt();
      showStored();
    }

    async function edit(takesKeyboard) {
      const label = isExercise ? "Your answer, in Python" : "The code of this cell";
      const options = { value: cells[index], label, change, run, leave: () => runButton.focus() };
      const address = new URL("editor.js", cndpPage.folder);
      opening ??= import(address.href).then(({ openEditor }) => openEditor(frame, options));
      try {
        editor = await opening;
      } catch {
        opening = undefined;
        note.textContent = `The editor could not be loaded. ${await cndpPage.whyNotRun(address)}`;
        return;
      }
      if (editor.value !== cells[index]) editor.setOptions({ value: cells[index] }); // it has changed while the editor loaded
      listing.hidden = editButton.hidden = true;
      keys.hidden = false;
      if (!takesKeyboard) return;
      editor.textarea.focus({ preventScroll: true });
      cndpPython.start();
    }

    async function run() {
      if (isRunning) return;
      const recipe = recipeOf(index);
      let isEmpty = true;
      function show(output) {
        if (isEmpty) showResult(recipe.cells);
        isEmpty = false;
        if (output) addOutput(result, output, recipe);
      }
      isRunning = result.ariaBusy = runButton.ariaDisabled = true;
      note.textContent = "";
      try {
        const request = { run: String(Math.random()), recipe, earlier: cndpDrawings.earlier() };
        const { error, warning, hint, verdict, isRight } = await cndpPython.ask(request, status, show);
        const isOfTheBooksCode = recipe.cells[index] === original && cndpWork.get(key).text; // while the reader's is aside
        if (isExercise && !isOfTheBooksCode) cndpWork.change(key, { checked: recipe.cells[index], verdict, isRight });
        const isTheBooks = !recipe.edited.length && recipe.cells[index] === original;
        if (error && isTheBooks && built) {
          showBuilt();
          note.textContent = `This cell cannot be run here, so its result is still the book's.\n${warning || error}`;
          return;
        }
        note.textContent = warning ? `A cell above has an error, and was left out:\n${warning}` : isEmpty && !error ? "Done. It shows nothing." : "";
        note.textContent = `${hint}\n${note.textContent}`.trim();
        show();
        if (error) result.append(cndpMake("pre", { className: "cndp-error", role: "alert", textContent: error }));
      } catch (reason) {
        note.textContent = reason.text;
      } finally {
        isRunning = result.ariaBusy = runButton.ariaDisabled = false;
        markResults();
      }
    }

    cndpWork.watch(key, (isFromElsewhere) => isFromElsewhere && showStored());
    frame.addEventListener("input", cndpPython.start);
    showStored();
    if (isOpen) edit(false);
  }

  // Code that no cell here takes up: a new edition has changed its cell, or this page has no Python.
  function showLeftOver(taken) {
    const entries = cndpWork.all(BEGINNING).filter(({ key }) => !taken.includes(key));
    const codes = entries.flatMap((mine) => cndpWork.setAside(mine, ""));
    if (!codes.length) return;
    const details = cndpMake("details", { className: "cndp-left-over", open: Boolean(wanted) });
    listCodes(details, `Code that you wrote on this page${cndpPython.absent ? "" : ", for cells that are now different"}`, codes);
    document.querySelector("article").append(details);
  }

  const taken = [];
  const wanted = new URLSearchParams(location.hash.slice(1)).get("cell"); // by a link from the page of the reader's work
  let isSaid = false;
  for (const bar of document.querySelectorAll(".cell_input > [data-cell]")) {
    const settings = JSON.parse(bar.getAttribute("data-cell"));
    const say = (...words) => bar.append(cndpMake("p", { className: "cndp-why" }, ...words));
    if (cndpPython.absent) {
      if (settings.isExercise || !isSaid) say(`${cndpPython.absent} So cells cannot be run here. The download button at the top gives you a notebook. `, ...cndpPython.wayOut());
      isSaid ||= !bar.closest("details");
    } else if (settings.lacks) {
      say(`This cell needs ${settings.lacks}, which is not on the website. It runs in JupyterLab, and what it shows was made there.`);
      watch(bar, settings, () => data.cells);
    } else {
      connect(bar, settings);
      taken.push(BEGINNING + settings.key);
      if (settings.key === wanted) bar.closest(".cell").id = "my-cell";
    }
  }
  markResults();
  showLeftOver(taken);
  const place = wanted && (document.getElementById("my-cell") ?? document.querySelector(".cndp-left-over"));
  if (place) cndpPage.reveal(place);
});
