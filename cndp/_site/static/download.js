// The download menu. A link would fail in silence, so each file is fetched first, and a notice says how that goes.
(() => {
  if (!location.protocol.startsWith("http")) return; // a page on disk may fetch nothing, and its links just work
  const notice = cndpMake("p", { className: "cndp-notice", role: "alert" });
  notice.addEventListener("click", () => notice.remove());

  function say(words) {
    notice.textContent = words;
    document.body.append(notice);
  }

  // A downloaded notebook installs the library from this site. Only the browser knows where the site has been put.
  async function withAddress(reply) {
    const library = /** @type {HTMLAnchorElement} */ (document.querySelector("a.btn-download-library")).href;
    const notebook = await reply.json();
    const [first] = notebook.cells;
    first.source = first.source.map((line) => line.replace('address = ""', () => `address = ${JSON.stringify(library)}`));
    return new Blob([JSON.stringify(notebook, null, 1)], { type: "application/x-ipynb+json" });
  }

  async function download(event) {
    event.preventDefault();
    const link = event.currentTarget;
    const name = decodeURIComponent(link.href.split("/").pop());
    say(`Fetching ${name}…`);
    try {
      const reply = await fetch(link.href);
      if (!reply.ok) throw new Error(reply.statusText);
      const file = await (link.matches(".btn-download-notebook") ? withAddress(reply) : reply.blob());
      cndpMake("a", { href: URL.createObjectURL(file), download: name }).click();
      notice.remove();
    } catch {
      say(`${name} could not be downloaded. Check the connection, and try again.`);
    }
  }

  for (const link of document.querySelectorAll("a.btn-download-notebook, a.btn-download-library")) {
    link.addEventListener("click", download);
  }
})();
