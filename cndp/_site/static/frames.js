// An explorer's frames, which need no Python. Each of the `axes` is a control's name, and the values that it has frames for.
// Frames are numbered in the order of the axes, with the last changing fastest. `present` is given each scene with its
// controls, and `complain` a sentence if one cannot be loaded.
function cndpFrames(root, { first, controls, axes, start, files, each }, { present, complain }) {
  const places = axes.map(() => 0);
  const current = () => axes.reduce((number, [, entries], i) => number * entries.length + places[i], 0);
  const axisOf = (name) => axes.findIndex(([other]) => other === name);
  const stops = (name) => (controls.some((control) => control.name === name && control.kind === "slider") ? axes[axisOf(name)]?.[1] : undefined);
  const waiting = cndpMake("p", { className: "cndp-waiting", role: "status", hidden: true }, "Loading the picture for this setting…");
  root.querySelector(".cndp-scene").before(waiting);
  const loaded = new Map();
  let scene = first;

  async function unpack(name) {
    const script = cndpMake("script", { src: new URL(`frames/${name}`, cndpPage.folder), scenes: "" }); // which the script fills
    await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
    script.remove();
    const bytes = Uint8Array.from(atob(script.scenes), (letter) => letter.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const [marks, scenes] = await new Response(stream).json();
    for (const panel of scenes.flatMap((scene) => scene.panels)) panel.marks = panel.marks.map((place) => marks[place]);
    return scenes;
  }

  function load(number) {
    const name = files[Math.floor(number / each)];
    const scenes = loaded.get(name) ?? unpack(name);
    loaded.delete(name);
    loaded.set(name, scenes);
    if (loaded.size > 24) loaded.delete(loaded.keys().next().value); // the one that was used longest ago
    scenes.catch(() => loaded.delete(name));
    return scenes;
  }

  function goTo(number) {
    for (let i = axes.length - 1; i >= 0; i--) {
      places[i] = number % axes[i][1].length;
      number = Math.floor(number / axes[i][1].length);
    }
  }

  // A frame describes the controls that differ from the first frame's. A slider's place is that on its axis.
  function described(control) {
    const now = scene.controls[control.name] ?? control;
    return stops(control.name) ? { ...now, value: stops(control.name)[places[axisOf(control.name)]] } : now;
  }

  async function update() {
    const number = current();
    const slow = setTimeout(() => number === current() && (waiting.hidden = false), 300);
    try {
      const next = number === start ? first : (await load(number))[number % each];
      if (number !== current()) return;
      scene = next;
      present(scene, controls.map(described));
    } catch {
      if (number === current()) complain("This setting could not be loaded, so the picture is still the last one. Check the connection.");
    } finally {
      clearTimeout(slow);
      if (number === current()) waiting.hidden = true;
    }
  }

  // Whether the switches that are on `before` are those `after`, once one has been turned on or off.
  function isTurned(before, [option, isOn], after) {
    return String([...before.filter((each) => each !== option), ...(isOn ? [option] : [])].sort()) === String(after.toSorted());
  }

  // What a step does to the frame's number, if it leads to a frame. A slider's handle acts as the slider's entry does.
  function move({ act = undefined, entry = undefined }) {
    const [name, value] = entry ?? act;
    const lead = scene.leads[JSON.stringify(act ?? [name])];
    if (lead !== undefined) return () => goTo(lead);
    const i = entry || stops(name) ? axisOf(name) : -1;
    const shown = axes[i]?.[1] ?? [];
    const place = shown.findIndex((each) => (Array.isArray(each) ? isTurned(shown[places[i]], value, each) : each === value));
    return place < 0 ? undefined : () => (places[i] = place);
  }

  function take(steps) {
    for (const step of steps) move(step)?.();
    return update();
  }

  // The first file is fetched when the reader's pointer or keyboard arrives, so a page that is only read loads none.
  for (const type of files.length ? ["pointerenter", "focusin"] : []) {
    root.addEventListener(type, () => load(current()).catch(() => {}), { once: true });
  }
  goTo(start);
  const answers = (step) => Boolean(move(step)) || Boolean(step.act && stops(step.act[0]));
  return { current, goTo, update, take, stops, answers };
}
