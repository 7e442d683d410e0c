// An explorer on the website. Frames answer what they can. At the first step that they cannot, Python takes over from the
// same values. `recipe` says which cell shows the explorer, and `begun` is the output of that cell if the reader has run it.
function cndpExplorer(root, { key, recipe, nth, lacks, begun }) {
  const data = JSON.parse(root.querySelector("script").textContent);
  const name = begun?.name ?? key;
  const row = root.querySelector(".cndp-controls");
  const alert = root.querySelector("[role=alert]");
  const picture = root.querySelector(".cndp-scene");
  const formulas = root.querySelector(".cndp-formulas");
  const fields = cndpMake("div", { className: "cndp-controls cndp-fields" });
  const more = cndpMake("p", { className: "cndp-more", hidden: true });
  const status = cndpPython.statusLine();
  const firstDrawing = (begun?.reply.scene ?? data.first)?.file || undefined; // only a studio has one
  const absent = cndpPython.absent || (lacks && !firstDrawing ? `This explorer's cell needs ${lacks}, which is not on the website.` : "");
  const memory = cndpPage.entry("sessionStorage", `${key} ${data.files[0]} state`);
  const steps = []; // that wait for Python
  const awaited = new Set(); // the controls whose entries Python has not answered yet
  let state = begun ? undefined : memory.get();
  let drawing = firstDrawing;
  let controls = []; // as they were last described
  let isLive = false;
  let sheets = Math.random(); // a new Python counts the studio's sheets afresh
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
    if (isLive) frames.forget();
  }

  function take(reply) {
    controls = reply.controls;
    state = reply.state;
    if (!begun) memory.set(state && !reply.isAtStart ? state : null);
    if (!isLive) setLive(true);
    complain(reply.message);
    if (!reply.scene) return;
    present(reply.scene);
    drawing = reply.scene.file || drawing;
    studio?.keep(drawing, `${sheets} ${reply.sheet}`);
  }

  // One request is under way at a time, and takes all the steps that have gathered.
  async function work() {
    try {
      let frame;
      do {
        frame = frames.current();
        const past = firstDrawing ? { first: firstDrawing, drawing: drawing !== firstDrawing && drawing } : { state };
        const reply = await cndpPython.ask({ explorer: name, recipe, nth, frame, ...past, earlier: cndpDrawings.earlier(), steps: steps.splice(0) }, status);
        if (reply.failure) throw { text: reply.failure, isFailure: true };
        if (reply.isNew) sheets = Math.random();
        take(reply);
      } while (steps.length || frame !== frames.current());
      showControls(controls);
      return true;
    } catch (reason) {
      steps.length = 0;
      if (isLive && reason.isFailure && data.first && !firstDrawing) {
        setLive(false);
        await frames.update();
      }
      showControls(controls.filter(({ kind }) => isLive || kind !== "text")); // what was typed stays, to be tried again
      complain(isLive || firstDrawing ? reason.text : `${reason.text} The settings that were drawn in advance still work.`);
      return false;
    } finally {
      working = undefined;
      awaited.clear();
    }
  }

  // Resolves once the steps are answered, and says whether they were.
  function ask(...next) {
    steps.push(...next);
    working ??= work();
    return working;
  }

  function send(next) {
    const isFramed = (step) => frames.answers(step) && !awaited.has((step.act ?? step.entry)[0]);
    if (absent || (!isLive && next.every(isFramed))) return frames.take(next);
    for (const { entry } of next) if (entry) awaited.add(entry[0]);
    return ask(...next);
  }

  function enter(control, entry, isDragged) {
    if (isDragged && steps.at(-1)?.entry?.[0] === control) steps.pop();
    send([{ entry: [control, entry] }]);
  }

  const frames = cndpFrames(root, data, { key: `${key} ${data.files[0]}`, present: presentFrame, complain });
  const stops = (control) => (isLive ? undefined : frames.stops(control));
  const showControls = cndpControls(row, fields, { enter, stops, offers: (...entry) => !absent || frames.answers({ entry }) });
  const show = cndpPicture(picture, {
    studio: absent ? "" : cndpPage.data.studio,
    send: (acts) => send(acts.map((act) => ({ act }))),
    offers: (act) => !absent || frames.answers({ act }),
    stops: (track) => stops(track.act[0]) ?? (absent ? [track.place] : undefined),
  });

  async function open(text) {
    if (absent) complain(`${absent} So the drawing in this link cannot be opened.`);
    return !absent && ask({ act: ["open", text] });
  }
  const studio = firstDrawing && cndpStudio(root, firstDrawing, { now: () => drawing, open, complain });
  cndpTyping(picture, () => working);
  root.addEventListener("keydown", (event) => event.stopPropagation()); // the theme turns pages on arrow keys
  if (begun) {
    take(begun.reply);
    showControls(controls);
    return { drawing: () => drawing };
  }

  if (absent && (data.more || data.controls.some(({ name, kind, hidden }) => !hidden && (kind === "text" || !data.framed.includes(name))))) {
    more.textContent = `${absent} So ${studio ? "you cannot draw here" : "there are only the settings that were drawn in advance"}.`;
    root.querySelector(".cndp-open").remove();
  } else if (data.more) {
    more.append(cndpMake("button", { type: "button", onclick: () => ask() }, "Start Python"), ` for ${data.more}.`);
  }
  more.hidden = !more.textContent;
  if (!absent) row.addEventListener("input", ({ target }) => target.type === "text" && cndpPython.start()); // while the reader is still typing
  presentFrame(data.first, data.controls);
  frames.update().then(async () => {
    if (studio && !absent) drawing = studio.resume();
    if (!absent && (state || drawing !== firstDrawing)) await ask();
    studio?.followLink();
  });
  return { drawing: () => drawing };
}

// The explorers that the build has put on the page, by the number of their cell.
const cndpExplorers = new Map();
addEventListener("load", () => {
  document.querySelectorAll(".cndp-explorer").forEach((root, place) => {
    const cell = root.closest(".cell, [cell-index]");
    const { index, lacks } = JSON.parse(cell.querySelector("[data-cell]").getAttribute("data-cell"));
    const nth = [...cell.querySelectorAll(".cndp-explorer")].indexOf(root);
    const recipe = { cells: cndpPage.data.cells.slice(0, index + 1), index };
    cndpExplorers.set(index, cndpExplorer(root, { key: `cndp explorer ${location.pathname} ${place}`, recipe, nth, lacks, begun: undefined }));
  });
});
