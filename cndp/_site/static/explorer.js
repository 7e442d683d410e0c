// An explorer on the website. Frames answer what they can. At the first step that they cannot, Python takes over from the
// same values. Its work is kept under the `key`. `recipe` says which cell shows the explorer, and `begun` is the output of
// that cell if the reader has run it.
function cndpExplorer(root, { key, recipe, nth, lacks, begun }) {
  const data = JSON.parse(root.querySelector("script").textContent);
  const row = root.querySelector(".cndp-controls");
  const alert = root.querySelector("[role=alert]");
  const picture = root.querySelector(".cndp-scene");
  const formulas = root.querySelector(".cndp-formulas");
  const fields = cndpMake("div", { className: "cndp-controls cndp-fields" });
  const more = cndpMake("p", { className: "cndp-more", hidden: true });
  const status = cndpPython.statusLine();
  const firstDrawing = (begun?.reply.scene ?? data.first)?.file || undefined; // only a studio has one
  const absent = cndpPython.absent || (lacks && !firstDrawing ? `This explorer's cell needs ${lacks}, which is not on the website.` : "");
  const steps = []; // that wait for Python
  const awaited = new Set(); // the controls whose entries Python has not answered yet
  let session = begun?.name; // Python's name for it
  let state = ""; // the values, from which a new Python goes on
  let controls = []; // as they were last described
  let isLive = false;
  let isResuming = false;
  let hasStepped = false; // whether a step is unanswered. All after it then wait for Python, as a frame would not know of it.
  let working;
  if (firstDrawing && !absent) alert.before(fields);
  alert.after(status.element);
  root.append(more);

  function complain(text) {
    alert.textContent = text;
    alert.hidden = !text;
  }

  function present(scene) {
    show(scene);
    state = scene.state ?? state;
    picture.dataset.drawn = Number(picture.dataset.drawn ?? 0) + 1; // for whoever waits for the next picture
    if ((formulas.shown ?? "[]") === JSON.stringify(scene.formulas)) return;
    formulas.shown = JSON.stringify(scene.formulas);
    const line = ([words, latex]) => cndpMake("div", { className: words ? "math cndp-line" : "math" }, cndpMake("span", {}, words), ` \\(${latex}\\)`);
    cndpPage.typeset(formulas, () => formulas.replaceChildren(...scene.formulas.map(line)));
  }

  // Without Python, only the controls that have frames show.
  function presentFrame(scene, described) {
    if (isLive) return;
    present(scene);
    complain("");
    controls = described.map((control) => {
      if (absent) return { ...control, hidden: control.hidden || !data.framed.includes(control.name) };
      return control.name === "back" && cndpDrawings.earlier().length ? { ...control, hidden: false, disabled: false } : control;
    });
    showControls(controls.filter((control) => !awaited.has(control.name)));
  }

  // The offer to start Python keeps its room, so that the page stays where it is.
  function setLive(value) {
    if (more.contains(document.activeElement)) row.querySelector("input, select, button").focus({ preventScroll: true });
    isLive = value;
    more.style.visibility = isLive ? "hidden" : "";
    root.classList.toggle("cndp-awake", isLive);
  }

  function take(reply) {
    controls = reply.controls;
    state = reply.state;
    if (!isLive) setLive(true);
    complain(reply.message);
    if (!reply.scene) return;
    present(reply.scene);
    studio?.keep(reply);
    const { solved, name } = reply.scene.task ?? {};
    if (solved) cndpWork.change(`solved ${cndpPage.data.name} ${name}`, { text: solved });
  }

  // One request is under way at a time, and takes all the steps that have gathered.
  async function work() {
    try {
      let frame;
      do {
        frame = frames.current();
        const past = { first: firstDrawing, state: isLive || isResuming ? state : "", earlier: cndpDrawings.earlier() };
        const reply = await cndpPython.ask({ explorer: session, recipe, nth, frame, ...past, steps: steps.splice(0) }, status);
        if (reply.failure) throw { text: reply.failure };
        take(reply);
      } while (steps.length || frame !== frames.current());
      showControls(controls);
      if (hasStepped) keeping.keep({ text: state, frame: "" });
      return true;
    } catch (reason) {
      steps.length = 0;
      showControls(controls.filter(({ kind }) => isLive || kind !== "text")); // what was typed stays, to be tried again
      complain(isLive || isResuming || firstDrawing ? reason.text : `${reason.text} The settings that were drawn in advance still work.`);
      return false;
    } finally {
      working = undefined;
      hasStepped = false;
      awaited.clear();
    }
  }

  // Resolves once the steps are answered, and says whether they were.
  function ask(...next) {
    steps.push(...next);
    hasStepped ||= next.length > 0;
    working ??= work();
    return working;
  }

  async function send(next) {
    if (absent || (!isLive && !hasStepped && next.every(frames.answers))) {
      await frames.take(next);
      const frame = frames.current() === data.start ? "" : `${data.numbering} ${frames.current()}`;
      if (next.length && !isLive && !hasStepped) keeping.keep({ text: state, frame });
      return;
    }
    for (const { entry } of next) if (entry) awaited.add(entry[0]);
    await ask(...next);
  }

  function enter(control, entry, isDragged) {
    if (isDragged && steps.at(-1)?.entry?.[0] === control) steps.pop();
    send([{ entry: [control, entry] }]);
  }

  const frames = cndpFrames(root, data, { present: presentFrame, complain });
  const stops = (control) => (isLive ? undefined : frames.stops(control));
  const showControls = cndpControls(row, fields, { enter, stops, offers: (...entry) => !absent || frames.answers({ entry }) });
  const keeping = cndpKeeping(root, key);
  const studio = firstDrawing && cndpStudio(root, firstDrawing, { open, complain });
  const show = cndpPicture(picture, {
    studio: absent ? "" : cndpPage.data.studio,
    share: studio?.share,
    send: (acts) => send(acts.map((act) => ({ act }))),
    answered: () => working ?? true,
    offers: (act) => !absent || frames.answers({ act }),
    stops: (track) => stops(track.act[0]) ?? (absent ? [track.place] : undefined),
  });

  function showFrame(number) {
    setLive(false);
    frames.goTo(number);
    return frames.update();
  }

  // Shows what is kept: a frame if there is one for it, and else what Python makes of its state.
  async function resume() {
    const entry = cndpWork.get(key);
    const [numbering, number] = entry.frame.split(" ");
    const kept = entry.time || !studio ? entry.text : studio.stateOfVersion1();
    session = String(Math.random());
    if (numbering === data.numbering || !kept || absent) {
      await showFrame(numbering === data.numbering ? Number(number) : data.start);
      if (kept && numbering !== data.numbering) return complain(`What you left here is kept, but cannot be shown. ${absent}`);
      return keeping.hasResumed(entry);
    }
    function attempt() {
      state = kept;
      return ask();
    }
    isResuming = true;
    const isBack = await keeping.untilBack(studio ? "Your drawing" : "What you left here", attempt);
    isResuming = false;
    if (isBack) keeping.hasResumed(entry);
    else await showFrame(data.start);
  }

  async function open(text) {
    if (absent) complain(`${absent} So the drawing in this link cannot be opened.`);
    return !absent && keeping.untilBack("The drawing in this link", () => ask({ act: ["open", text] }));
  }

  // Two tabs show the same, or the next step in one would overwrite the work of the other.
  function followOtherTab() {
    if (document.hidden) document.addEventListener("visibilitychange", followOtherTab, { once: true });
    else if (!isResuming && !working && cndpWork.get(key).text !== state) resume();
  }

  const handle = { key, resume, studioState: () => (studio ? state : "") };
  cndpTyping(picture, () => working);
  root.addEventListener("keydown", (event) => event.stopPropagation()); // the theme turns pages on arrow keys
  if (begun) {
    take(begun.reply);
    showControls(controls);
    return handle;
  }

  if (absent && (data.more || data.controls.some(({ name, kind, hidden }) => !hidden && (kind === "text" || !data.framed.includes(name))))) {
    more.textContent = `${absent} So ${studio ? "you cannot draw here" : "there are only the settings that were drawn in advance"}. `;
    more.append(...cndpPython.wayOut());
    root.querySelector(".cndp-open").remove();
  } else if (data.more) {
    more.append(cndpPage.button("Start Python", () => ask()), ` for ${data.more}.`);
  }
  more.hidden = !more.textContent;
  if (!absent) row.addEventListener("input", ({ target }) => target.matches(".cndp-text *") && cndpPython.start()); // while the reader is still typing
  presentFrame(data.first, data.controls);
  resume().then(() => studio?.followLink());
  if (!studio) cndpWork.watch(key, (isFromElsewhere) => isFromElsewhere && followOtherTab()); // each studio has its own drawing
  return handle;
}

// The explorers that the build has put on the page, by the number of their cell.
// A key has the name of the explorer's function, and counts those of that name, so that it outlasts other changes to the page.
const cndpExplorers = new Map();
addEventListener("load", () => {
  const names = [];
  for (const root of document.querySelectorAll(".cndp-explorer")) {
    const cell = root.closest(".cell, [cell-index]");
    const { index, lacks } = JSON.parse(cell.querySelector("[data-cell]").getAttribute("data-cell"));
    const nth = [...cell.querySelectorAll(".cndp-explorer")].indexOf(root);
    const recipe = { cells: cndpPage.data.cells.slice(0, index + 1), index };
    const name = /explorers\.(\w+)\(/.exec(recipe.cells[index])?.[1] ?? "Explorer";
    names.push(name);
    const key = `${root.closest(".slide") ? "slide" : "explorer"} ${cndpPage.data.name} ${name} ${names.filter((each) => each === name).length}`;
    cndpExplorers.set(index, cndpExplorer(root, { key, recipe, nth, lacks, begun: undefined }));
  }
});
