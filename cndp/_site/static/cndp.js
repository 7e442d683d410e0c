// An explorer without a kernel. Its frames are numbered in the order of the inputs, with the last changing fastest.
(() => {
  const FOLDER = new URL("frames/", /** @type {HTMLScriptElement} */ (document.currentScript).src);

  async function unpack(name) {
    const script = Object.assign(document.createElement("script"), { src: new URL(name, FOLDER), scenes: "" }); // which the script fills
    await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
    script.remove();
    const bytes = Uint8Array.from(atob(script.scenes), (letter) => letter.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const [marks, scenes] = await new Response(stream).json();
    for (const panel of scenes.flatMap((scene) => scene.panels)) panel.marks = panel.marks.map((place) => marks[place]);
    return scenes;
  }

  function typeset(formulas, lines) {
    if ((formulas.shown ?? "[]") === JSON.stringify(lines)) return;
    formulas.shown = JSON.stringify(lines);
    MathJax.startup.promise = MathJax.startup.promise.then(() => {
      const line = ([words, latex]) =>
        Object.assign(document.createElement("div"), {
          className: words ? "math cndp-line" : "math",
          textContent: `${words} \\(${latex}\\)`,
        });
      MathJax.typesetClear([formulas]);
      formulas.replaceChildren(...lines.map(line));
      return MathJax.typesetPromise([formulas]);
    });
  }

  // The frame that an explorer showed, for as long as the browser's tab is open. Some browsers keep nothing.
  function memoryOf(key) {
    return {
      get() {
        try {
          return JSON.parse(sessionStorage.getItem(key));
        } catch {
          return null;
        }
      },
      set(number) {
        try {
          sessionStorage.setItem(key, number);
        } catch {} // the explorer then starts afresh
      },
    };
  }

  function connect(explorer, place) {
    const { first, start, files, each } = JSON.parse(explorer.querySelector("script").textContent);
    const form = explorer.querySelector("form");
    const alert = explorer.querySelector("[role=alert]");
    const inputs = [...form.querySelectorAll("input, select")];
    const buttons = [...form.querySelectorAll("[type=button]")];
    const property = (input) => ({ checkbox: "checked", "select-one": "selectedIndex" })[input.type] ?? "value";
    const size = (input) => (input.type === "checkbox" ? 2 : (input.length ?? +input.max + 1));
    const current = () => inputs.reduce((number, input) => number * size(input) + +input[property(input)], 0);
    const slider = (name) => inputs.find((input) => input.name === name);
    const stops = (name) => JSON.parse(slider(name).dataset.stops);
    const lead = (act) => scene.leads[JSON.stringify(act)];
    const memory = memoryOf(`cndp explorer ${location.pathname} ${place} ${files[0]}`);
    const waiting = Object.assign(document.createElement("p"), { className: "cndp-waiting", role: "status", hidden: true });
    waiting.textContent = "Loading the picture for this setting…";
    alert.after(waiting);
    const loaded = new Map();
    let scene;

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

    function present(next) {
      scene = next;
      show(scene);
      for (const button of buttons) button.disabled = lead([button.name]) === undefined;
      typeset(explorer.querySelector(".cndp-formulas"), scene.formulas);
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
        present(next);
        alert.hidden = true;
      } catch {
        if (number !== current()) return;
        alert.textContent = "This setting could not be loaded, so the picture is still the last one. Check the connection.";
        alert.hidden = false;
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

    const show = cndpPicture(explorer.querySelector(".cndp-scene"), {
      send,
      offers: (act) => lead(act) !== undefined,
      stops: (track) => (slider(track.act[0]) ? stops(track.act[0]) : [track.place]),
    });
    form.addEventListener("input", update);
    form.addEventListener("reset", (event) => {
      event.preventDefault();
      setInputs(start);
      update();
    });
    form.addEventListener("keydown", (event) => event.stopPropagation()); // the theme turns pages on arrow keys
    for (const button of buttons) button.addEventListener("click", () => send([[button.name]]));
    // The first file is fetched when the reader's pointer or keyboard arrives, so a page that is only read loads none.
    for (const type of ["pointerenter", "focusin"]) explorer.addEventListener(type, () => load(current()).catch(() => {}), { once: true });
    present(first);
    setInputs(memory.get() ?? start);
    update();
  }

  addEventListener("load", () => document.querySelectorAll(".cndp-explorer").forEach(connect));
})();
