// The book's JupyterLab extension. It needs no build step, because it does by hand the little that a bundler would:
// JupyterLab calls `init` with the libraries that it shares, and then `get` for the plugins.
// This folder is not named static, since Jupyter would let browsers keep its files for a year, through any upgrade.
(() => {
  const HERE = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  const ARRIVAL = new URL(location.href);
  const part = (name) => import(new URL(name, HERE).href);
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties); // JupyterLab has no make.js
  let shared;

  async function library(name) {
    const [edition] = Object.values(shared[name]);
    return (await edition.get())();
  }

  // Jupytext's viewer opens a chapter, and JupyterLab's own restores it after a reload. Each must find the other's tab.
  function shareTabs(documents) {
    const viewers = ["Notebook", "Jupytext Notebook"];
    const find = documents.findWidget.bind(documents);
    documents.findWidget = (path, viewer) => {
      const name = (viewer ?? "default") === "default" ? documents.registry.defaultWidgetFactory(path)?.name : viewer;
      const twins = viewers.includes(name) ? viewers : [];
      return [...twins, viewer].map((each) => find(path, each)).find(Boolean);
    };
  }

  // On a class server nobody can run `cndp lecture`.
  function offerSlides(panel, lab) {
    const path = panel.context.path.split("/").map(encodeURIComponent).join("/");
    const href = `${lab.ServerConnection.makeSettings().baseUrl}voila/render/${path}`;
    const title = "Open this deck as slides, as it was last saved";
    const link = make("a", { className: "cndp-show", target: "_blank", textContent: "Show as slides", href, title });
    panel.toolbar.insertItem(0, "cndp-slides", new lab.Widget({ node: link }));
  }

  // An explorer's link to the studio opens a tab of JupyterLab, and not a second JupyterLab.
  function openStudio(event, notebooks, documents) {
    if (!event.target.closest?.(".jp-Notebook .cndp-to-studio")) return;
    event.preventDefault();
    documents.openOrReveal(notebooks.currentWidget.context.path.replace(/(lectures\/)?[^/]*$/, "studio.md"));
  }

  // On a phone, the list of files would leave a notebook the width of one letter.
  async function makeRoom(app) {
    if (innerWidth >= 760) return;
    await app.restored;
    app.shell.collapseLeft();
  }

  async function plugin() {
    const names = ["@jupyterlab/notebook", "@jupyterlab/cells", "@jupyterlab/docmanager", "@jupyterlab/services", "@lumino/widgets", "@lumino/messaging"];
    const lab = Object.assign({}, ...(await Promise.all(names.map(library))), { make });
    const [{ open }, { numberAsTheBook }, { findHeadings }] = await Promise.all(["opening.js", "numbers.js", "headings.js"].map(part));
    document.head.append(make("link", { rel: "stylesheet", href: new URL("lab.css", HERE) }));

    const opened = new WeakSet();
    function adopt(_, panel) {
      if (!panel.context.path.endsWith(".md")) return; // an .ipynb file keeps its own outputs
      numberAsTheBook(panel);
      findHeadings(panel, ARRIVAL);
      if (/(^|\/)lectures\/[^/]*$/.test(panel.context.path)) offerSlides(panel, lab);
      if (!opened.has(panel.context)) open(panel, lab); // a second view shares the cells and the kernel of the first
      opened.add(panel.context);
    }
    function activate(app, notebooks, documents) {
      notebooks.widgetAdded.connect(adopt);
      notebooks.widgetAdded.connect(() => makeRoom(app));
      shareTabs(documents);
      addEventListener("click", (event) => openStudio(event, notebooks, documents), true);
    }
    return { id: "cndp:chapters", autoStart: true, requires: [lab.INotebookTracker, lab.IDocumentManager], activate };
  }

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB.cndp = {
    init: (scope) => void (shared = scope),
    get: () => plugin().then((found) => () => ({ __esModule: true, default: found })),
  };
})();
