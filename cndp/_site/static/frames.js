// An explorer's frames, which need no Python. They are numbered in the order of the inputs, with the last changing fastest.
// `present` is given each scene, and `complain` a sentence if one cannot be loaded.
function cndpFrames(root, { first, start, files, each }, { key, present, complain }) {
  const form = root.querySelector("form");
  const inputs = [...form.querySelectorAll("input, select")];
  const buttons = [...form.querySelectorAll("[type=button]")];
  const property = (input) => ({ checkbox: "checked", "select-one": "selectedIndex" })[input.type] ?? "value";
  const size = (input) => (input.type === "checkbox" ? 2 : (input.length ?? +input.max + 1));
  const current = () => inputs.reduce((number, input) => number * size(input) + +input[property(input)], 0);
  const slider = (name) => inputs.find((input) => input.name === name);
  const stops = (name) => slider(name) && JSON.parse(slider(name).dataset.stops);
  const lead = (act) => scene?.leads[JSON.stringify(act)];
  const memory = cndpPage.entry("sessionStorage", key); // the frame that showed, for as long as the tab is open
  const waiting = cndpPage.make("p", { className: "cndp-waiting", role: "status", hidden: true });
  waiting.textContent = "Loading the picture for this setting…";
  root.querySelector(".cndp-scene").before(waiting);
  const loaded = new Map();
  let scene = first;

  async function unpack(name) {
    const script = cndpPage.make("script", { src: new URL(`frames/${name}`, cndpPage.folder), scenes: "" }); // which the script fills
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

  function setInputs(number) {
    for (const input of inputs.toReversed()) {
      input[property(input)] = number % size(input);
      number = Math.floor(number / size(input));
    }
  }

  async function update() {
    for (const input of form.querySelectorAll("[type=range]")) {
      input.ariaValueText = input.nextElementSibling.textContent = JSON.parse(input.dataset.captions)[input.value];
    }
    const number = current();
    memory.set(number);
    const slow = setTimeout(() => number === current() && (waiting.hidden = false), 300);
    try {
      const next = number === start ? first : (await load(number))[number % each];
      if (number !== current()) return;
      scene = next;
      for (const button of buttons) button.disabled = lead([button.name]) === undefined;
      present(scene);
    } catch {
      if (number === current()) complain("This setting could not be loaded, so the picture is still the last one. Check the connection.");
    } finally {
      clearTimeout(slow);
      if (number === current()) waiting.hidden = true;
    }
  }

  function send(acts) {
    for (const act of acts) {
      if (slider(act[0])) slider(act[0]).value = stops(act[0]).indexOf(act[1]);
      else if (lead(act) !== undefined) setInputs(lead(act));
    }
    return update();
  }

  form.addEventListener("input", update);
  form.addEventListener("reset", (event) => {
    event.preventDefault();
    setInputs(start);
    update();
  });
  for (const button of buttons) button.addEventListener("click", () => send([[button.name]]));
  // The first file is fetched when the reader's pointer or keyboard arrives, so a page that is only read loads none.
  for (const type of files.length ? ["pointerenter", "focusin"] : []) {
    root.addEventListener(type, () => load(current()).catch(() => {}), { once: true });
  }
  setInputs(memory.get() ?? start);
  const answers = (act) => Boolean(slider(act[0])) || lead(act) !== undefined;
  return { current, update, send, stops, answers, forget: () => memory.set(null) };
}
