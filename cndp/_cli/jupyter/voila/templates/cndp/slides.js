// Groups Voilà's cells into slides, by the slide types of the Markdown cells.
(() => {
  const slides = [];
  const stops = []; // each is a slide, and the number of its fragments that show
  for (const cell of document.querySelectorAll("[cell-index]")) {
    const type = cell.querySelector("[data-slide]")?.dataset.slide;
    if (type === "slide" || !slides.length) {
      slides.push(Object.assign(document.createElement("section"), { className: "slide" }));
      cell.before(slides.at(-1));
      stops.push([slides.at(-1), 0]);
    }
    if (type === "fragment") stops.push([slides.at(-1), stops.at(-1)[1] + 1]);
    if (type === "fragment" || type === "notes") cell.classList.add(type);
    slides.at(-1).append(cell);
  }
  const counter = document.body.appendChild(Object.assign(document.createElement("div"), { id: "counter" }));
  let at = 0;
  let notes;

  function go(stop) {
    at = Math.max(0, Math.min(stop, stops.length - 1));
    const [slide, shown] = stops[at];
    for (const each of slides) {
      each.classList.toggle("present", each === slide);
      each.inert = each !== slide;
    }
    slide.querySelectorAll(".fragment").forEach((part, i) => part.classList.toggle("waiting", i >= shown));
    const place = `${slides.indexOf(slide) + 1} / ${slides.length}`;
    counter.textContent = at ? place : "→ next · ← back · F full screen · N notes";
    history.replaceState(null, "", `#${at}`);
    if (notes && !notes.closed) {
      notes.document.body.style = "font: 22px/1.5 sans-serif; margin: 1.5em";
      notes.document.body.textContent = `${place}. ${slide.querySelector(".notes .jp-MarkdownOutput")?.textContent ?? ""}`;
    }
  }

  addEventListener(
    "keydown",
    (event) => {
      // An explorer keeps the keys that it can use. A presenter's remote sends the page keys, which always turn.
      const paging = event.key === "PageDown" || event.key === "PageUp";
      if (event.key === "Escape") document.activeElement.blur();
      if (event.ctrlKey || event.metaKey || event.altKey || (!paging && event.target.closest?.(".cndp-live"))) return;
      const step = { ArrowRight: 1, ArrowDown: 1, " ": 1, PageDown: 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1 }[event.key];
      // Browsers allow full screen only in answer to a key or a click.
      if (event.key === "f" || (step > 0 && !at)) document.documentElement.requestFullscreen().catch(() => {});
      if (event.key === "n") notes = open("", "notes", "width=700,height=400");
      if (step || event.key === "n") {
        event.preventDefault();
        event.stopPropagation();
        go(at + (step ?? 0));
      }
    },
    true,
  );
  go(+location.hash.slice(1) || 0);
})();
