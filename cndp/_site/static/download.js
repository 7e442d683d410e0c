// The download menu. A link would fail in silence, so each file is fetched first, and a notice says how that goes.
const cndpDownloads = (() => {
  // A downloaded notebook installs the library from this site. Only the browser knows where the site has been put.
  // `page` is given if the notebook is to have the reader's code.
  async function notebookIn(reply, page) {
    const library = new URL(`../${cndpCourse.library}`, cndpPage.folder).href;
    const notebook = await reply.json();
    const [first] = notebook.cells;
    first.source = first.source.map((line) => line.replace('address = ""', () => `address = ${JSON.stringify(library)}`));
    for (const cell of page ? notebook.cells : []) {
      const { text, isMine } = cndpWork.get(`cell ${page} ${cell.metadata.cndp}`);
      if (isMine) Object.assign(cell, { source: text, metadata: {} }); // which also unfolds it
    }
    return new Blob([JSON.stringify(notebook, null, 1)], { type: "application/x-ipynb+json" });
  }

  // Each file has a twin that ends in .bin, since some servers refuse an extension that they do not know.
  async function download(address, page = "") {
    const name = decodeURIComponent(address.split("/").pop());
    cndpPage.notify(`Fetching ${name}…`);
    let cause = "Check the connection, and try again.";
    try {
      const reply = await fetch(`${address}.bin`);
      if (!reply.ok) {
        cause = `The server answers with the status ${reply.status}.`;
        throw new Error(cause);
      }
      cndpPage.download(name, await (name.endsWith(".ipynb") ? notebookIn(reply, page) : reply.blob()));
    } catch {
      const wayOut = cndpPython.wayOut();
      cndpPage.notify(`${name} could not be downloaded. ${wayOut.length ? "This page is shown in a sandboxed frame." : cause} `, ...wayOut);
    }
  }

  const { isServed } = cndpPage; // a page on disk may fetch nothing, and its links just work
  for (const link of /** @type {HTMLAnchorElement[]} */ ([...document.querySelectorAll("a.btn-download-notebook, a.btn-download-mine, a.btn-download-library")])) {
    const isMine = link.matches(".btn-download-mine");
    if (!isServed && isMine) link.remove();
    if (!isServed) continue;
    link.onclick = (event) => {
      event.preventDefault();
      download(link.href, isMine ? cndpPage.data?.name : "");
    };
  }
  return { download };
})();
