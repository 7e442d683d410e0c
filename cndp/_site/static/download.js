// A downloaded notebook installs the library from this site. Only the browser knows where the site has been put.
document.querySelector("a.btn-download-notebook")?.addEventListener("click", async (event) => {
  if (!location.protocol.startsWith("http")) return;
  event.preventDefault();
  const { href } = event.currentTarget;
  const library = document.querySelector("a.btn-download-library").href;
  const notebook = await (await fetch(href)).json();
  const [first] = notebook.cells;
  first.source = first.source.map((line) => line.replace('address = ""', () => `address = ${JSON.stringify(library)}`));
  const file = URL.createObjectURL(new Blob([JSON.stringify(notebook, null, 1)], { type: "application/x-ipynb+json" }));
  Object.assign(document.createElement("a"), { href: file, download: decodeURIComponent(href.split("/").pop()) }).click();
});
