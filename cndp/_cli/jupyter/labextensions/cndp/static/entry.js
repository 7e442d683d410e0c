// The book's JupyterLab extension. It needs no build step, because it does by hand the little that a bundler would:
// JupyterLab calls `init` with the libraries that it shares, and then `get` for the plugins.
(() => {
  const HERE = document.currentScript.src;
  const part = (name) => import(new URL(name, HERE));
  let shared;

  async function library(name) {
    const [edition] = Object.values(shared[name]);
    return (await edition.get())();
  }

  async function plugin() {
    const names = ["@jupyterlab/notebook", "@jupyterlab/cells", "@jupyterlab/services", "@lumino/widgets", "@lumino/messaging"];
    const lab = Object.assign({}, ...(await Promise.all(names.map(library))));
    const [{ open }, { numberAsTheBook }, { findHeadings }] = await Promise.all(["opening.js", "numbers.js", "headings.js"].map(part));
    document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: new URL("lab.css", HERE) }));

    const opened = new WeakSet();
    function adopt(_, panel) {
      if (!panel.context.path.endsWith(".md")) return; // an .ipynb file keeps its own outputs
      numberAsTheBook(panel);
      findHeadings(panel);
      if (!opened.has(panel.context)) open(panel, lab); // a second view shares the cells and the kernel of the first
      opened.add(panel.context);
    }
    const activate = (_, notebooks) => notebooks.widgetAdded.connect(adopt);
    return { id: "cndp:chapters", autoStart: true, requires: [lab.INotebookTracker], activate };
  }

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB.cndp = {
    init: (scope) => void (shared = scope),
    get: () => plugin().then((found) => () => ({ __esModule: true, default: found })),
  };
})();
