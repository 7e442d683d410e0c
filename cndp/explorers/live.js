// The picture as an anywidget. The kernel answers each message by naming it in `heard`, together with the new scene.

// JupyterLab takes a plain key for a command: x cuts the cell, and an arrow leaves it. It listens above the body.
// Escape, Shift+Enter and the keys with Ctrl stay its own.
function keepKeys(event) {
  const isCommand = event.ctrlKey || event.metaKey || event.key === "Escape" || (event.key === "Enter" && (event.shiftKey || event.altKey));
  if (!isCommand && event.target.closest(".cndp-live")) event.stopPropagation();
}

// A click beside the marks and controls, as on the sentence, would hand the keys back to JupyterLab.
function keepFocus({ target }) {
  const explorer = target.closest(".jp-Notebook .cndp-live");
  if (!explorer) return;
  explorer.tabIndex = -1;
  explorer.onmousedown = (event) => event.stopPropagation();
}

// Reloading a deck starts a new kernel. So the browser's tab keeps each explorer's state, and hands it back.
function outliveReloads(model, cell, ask) {
  const { file, sentence } = JSON.parse(model.get("scene") || "{}"); // which differ if its cell has been edited
  const key = `cndp slide ${location.pathname} ${cell.getAttribute("cell-index")} ${file} ${sentence}`;
  const state = sessionStorage.getItem(key);
  if (state) ask({ state });
  model.on("change:state", () => sessionStorage.setItem(key, model.get("state")));
}

export default {
  render({ model, el }) {
    const awaited = new Map();
    function ask(content) {
      const id = String(Math.random());
      const answer = {};
      answer.promise = new Promise((done) => (answer.done = done));
      awaited.set(id, answer);
      model.send({ id, ...content });
      return answer.promise;
    }
    async function answered() {
      while (awaited.size) await Promise.all([...awaited.values()].map((answer) => answer.promise));
    }
    model.on("change:heard", () => {
      awaited.get(model.get("heard"))?.done();
      awaited.delete(model.get("heard"));
    });

    const studio = model.get("studio") && new URL(model.get("studio"), location.href.replace("/voila/render/", "/lab/tree/")).href;
    // Save waits only for what was typed. A click that a dead kernel never answers must not keep it from working.
    let typed = Promise.resolve();
    const show = cndpPicture(el, { studio, answered: () => typed.then(() => true), offers: () => true, stops: () => undefined, send: (acts) => ask({ acts }) });
    function redraw() {
      if (!model.get("scene")) return;
      show(JSON.parse(model.get("scene")));
      el.dataset.drawn = Number(el.dataset.drawn ?? 0) + 1; // for whoever waits for the next picture
    }
    model.on("change:scene", redraw);
    redraw();
    cndpTyping(el, answered);
    // ipywidgets sends what is typed into a box, and does not say when that is done. The answer to a later message does.
    document.body.addEventListener("change", ({ target }) => {
      if (target instanceof Element && target.closest(".cndp-fields")?.parentElement.contains(el)) typed = ask({});
    });
    document.body.addEventListener("keydown", keepKeys);
    if (!document.body.matches(".cndp-deck")) document.body.addEventListener("mousedown", keepFocus, true);
    else {
      const placed = new ResizeObserver(() => {
        const cell = el.closest("[cell-index]");
        if (!cell) return;
        placed.disconnect();
        outliveReloads(model, cell, ask);
      });
      placed.observe(el);
    }
  },
};
