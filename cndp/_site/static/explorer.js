// An explorer on the website. Frames answer what they can. At the first step that they cannot, Python takes over from the
// same values. `recipe` says which cell shows the explorer, and `begun` is the output of that cell if the reader has run it.
function cndpExplorer(root, { key, recipe, nth, lacks, begun }) {
  const { make } = cndpPage;
  const data = JSON.parse(root.querySelector("script").textContent);
  const name = begun?.name ?? key;
  const framed = root.querySelector("form");
  const alert = root.querySelector("[role=alert]");
  const picture = root.querySelector(".cndp-scene");
  const formulas = root.querySelector(".cndp-formulas");
  const row = make("div", { className: "cndp-whole" });
  const fields = make("div", { className: "cndp-controls cndp-fields" });
  const more = make("p", { className: "cndp-more", hidden: true });
  const status = cndpPython.statusLine();
  const firstDrawing = (begun?.reply.scene ?? data.first)?.file || undefined; // only a studio has one
  const absent = cndpPython.absent || (lacks && !firstDrawing ? `This explorer's cell needs ${lacks}, which is not on the website.` : "");
  const memory = cndpPage.entry("sessionStorage", `${key} ${data.files[0]} state`);
  const steps = []; // that wait for Python
  let state = begun ? undefined : memory.get();
  let drawing = firstDrawing;
  let controls = []; // as they were last described
  let isLive = false;
  let sheets = Math.random(); // a new Python counts the studio's sheets afresh
  let working;
  framed.after(row);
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
    const line = ([words, latex]) => make("div", { className: words ? "math cndp-line" : "math", textContent: `${words} \\(${latex}\\)` });
    cndpPage.typeset(formulas, () => formulas.replaceChildren(...scene.formulas.map(line)));
  }

  // Beside the frames' own inputs stand the controls that need Python.
  function presentFrame(scene) {
    if (isLive) return;
    present(scene);
    complain("");
    const hasMenu = Boolean(framed.querySelector("select"));
    controls = (absent ? [] : scene.controls).map((control) => {
      if (control.kind === "text" && hasMenu) return { ...control, label: `Your own ${control.label.split(" ")[0].toLowerCase()}`, presets: [] };
      return control.name === "back" && cndpDrawings.earlier().length ? { ...control, hidden: false, disabled: false } : control;
    });
    if (!working) showControls(controls);
  }

  function setLive(value) {
    const hadKeyboard = framed.contains(document.activeElement) || more.contains(document.activeElement);
    isLive = value;
    framed.hidden = isLive || !framed.querySelector(":not([type=hidden])");
    more.hidden = isLive || !more.textContent;
    root.classList.toggle("cndp-awake", isLive);
    if (!isLive) return;
    frames.forget();
    showControls(controls);
    if (hadKeyboard) row.querySelector("input, select, button").focus({ preventScroll: true });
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
        const past = firstDrawing ? { first: firstDrawing, drawing: drawing !== firstDrawing && drawing, earlier: cndpDrawings.earlier() } : { state };
        const reply = await cndpPython.ask({ explorer: name, recipe, nth, frame, ...past, steps: steps.splice(0) }, status);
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
      if (isLive) showControls(controls);
      complain(isLive || firstDrawing ? reason.text : `${reason.text} The settings that were drawn in advance still work.`);
      return false;
    } finally {
      working = undefined;
    }
  }

  // Resolves once the steps are answered, and says whether they were.
  function ask(...next) {
    steps.push(...next);
    working ??= work();
    return working;
  }

  function enter(control, entry, isDragged) {
    if (isDragged && steps.at(-1)?.entry?.[0] === control) steps.pop();
    ask({ entry: [control, entry] });
  }

  const showControls = cndpControls(row, fields, enter);
  const frames = cndpFrames(root, data, { key: `${key} ${data.files[0]}`, present: presentFrame, complain });
  const show = cndpPicture(picture, {
    send(acts) {
      if (absent || (!isLive && acts.every(frames.answers))) return frames.send(acts);
      return ask(...acts.map((act) => ({ act })));
    },
    offers: (act) => !absent || frames.answers(act),
    stops: (track) => (isLive ? undefined : (frames.stops(track.act[0]) ?? (absent ? [track.place] : undefined))),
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
    return { drawing: () => drawing };
  }

  if (absent && (data.more || data.first.controls.some(({ hidden }) => !hidden))) {
    more.textContent = `${absent} So ${studio ? "you cannot draw here" : "there are only the settings that were drawn in advance"}.`;
    root.querySelector(".cndp-open").remove();
  } else if (data.more) {
    more.append(make("button", { type: "button", textContent: "Start Python", onclick: () => ask() }), ` for ${data.more}.`);
  }
  if (!absent) row.addEventListener("input", cndpPython.start); // it can load while the reader is still typing
  setLive(false);
  presentFrame(data.first);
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
