// Groups a deck's cells into slides, by the slide types of the Markdown cells. Voilà and the website both run this.
(() => {
  const part = (tag, parent, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
  const slides = [];
  const stops = []; // each is a slide, and the number of its fragments that show
  for (const cell of document.querySelectorAll("[cell-index]")) {
    const type = cell.querySelector("[data-slide]")?.dataset.slide;
    if (type === "slide" || !slides.length) {
      slides.push(Object.assign(document.createElement("section"), { className: "slide" }));
      cell.before(slides.at(-1));
      for (const className of ["steps", "figure"]) part("div", slides.at(-1), { className });
      stops.push([slides.at(-1), 0]);
    }
    if (type === "fragment") stops.push([slides.at(-1), stops.at(-1)[1] + 1]);
    if (type === "fragment" || type === "notes") cell.classList.add(type);
    slides.at(-1).querySelector(type === undefined ? ".figure" : ".steps").append(cell);
  }
  for (const slide of slides) {
    const hasText = slide.querySelector(".steps > :not(.notes) :is(p, li, table, pre)");
    slide.classList.toggle("spoken", Boolean(hasText));
    slide.classList.toggle("drawn", Boolean(slide.querySelector(".figure > *")) && !slide.querySelector("h1"));
  }

  const footer = part("nav", document.body, { id: "footer" });
  if (document.body.dataset.home) part("a", footer, { href: document.body.dataset.home, textContent: "Back to the book" });
  const keys = part("span", footer, { textContent: "→ next · ← back · F full screen · N notes" });
  part("button", footer, { textContent: "‹", ariaLabel: "Back", onclick: (event) => turn(event, -1) });
  const counter = part("span", footer, { id: "counter" });
  part("button", footer, { textContent: "›", ariaLabel: "Next", onclick: (event) => turn(event, 1) });
  let at = 0;
  let notes;

  function turn(event, step) {
    if (event.detail) event.target.blur(); // after a click, the space bar goes on again
    go(at + step);
  }

  // The address ends in #7 on slide 7, and in #7.2 when two of its fragments show.
  const anchor = ([slide, shown]) => `#${slides.indexOf(slide) + 1}${shown ? `.${shown}` : ""}`;

  function go(stop) {
    at = Math.max(0, Math.min(stop, stops.length - 1));
    const [slide, shown] = stops[at];
    for (const each of slides) {
      each.classList.toggle("present", each === slide);
      each.inert = each !== slide;
    }
    slide.querySelectorAll(".fragment").forEach((fragment, i) => fragment.classList.toggle("waiting", i >= shown));
    counter.textContent = `${slides.indexOf(slide) + 1} / ${slides.length}`;
    keys.hidden = at > 0;
    history.replaceState(null, "", anchor(stops[at]));
    if (notes && !notes.closed) {
      const words = slide.querySelector(".notes :is(.jp-MarkdownOutput, [data-slide] > p)")?.textContent ?? "";
      notes.document.body.style = "font: 22px/1.5 sans-serif; margin: 1.5em";
      notes.document.body.textContent = `${counter.textContent}. ${words}`;
    }
  }

  // An explorer keeps the keys that it can use. A presenter's remote sends the page keys, which always turn.
  function isTaken({ key, target }) {
    if (key === "PageDown" || key === "PageUp") return false;
    if (key === "f" || key === "n") return target.matches?.("[type=text], textarea, select");
    return target.closest?.(key === " " ? ".cndp-live, .cndp-explorer, button" : ".cndp-live, .cndp-explorer");
  }

  addEventListener(
    "keydown",
    (event) => {
      if (event.key === "Escape") document.activeElement.blur();
      if (event.ctrlKey || event.metaKey || event.altKey || isTaken(event)) return;
      const step = { ArrowRight: 1, ArrowDown: 1, " ": 1, PageDown: 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1, Home: -Infinity, End: Infinity }[event.key];
      // Browsers allow full screen only in answer to a key or a click.
      if (event.key === "f" || (step === 1 && !at)) document.documentElement.requestFullscreen?.().catch(() => {});
      if (event.key === "n") notes = open("", "notes", "width=700,height=400");
      if (step || event.key === "n") {
        event.preventDefault();
        event.stopPropagation();
        go(at + (step ?? 0));
      }
    },
    true,
  );
  const follow = () => go(stops.findIndex((stop) => anchor(stop) === location.hash));
  addEventListener("hashchange", follow);
  follow();
})();
