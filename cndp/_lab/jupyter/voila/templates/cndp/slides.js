// Groups a deck's cells into slides, by their slide types. Voilà and the website both run this.
(() => {
  const part = (tag, parent, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
  const STEPS = { ArrowRight: 1, ArrowDown: 1, " ": 1, PageDown: 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1, Home: -Infinity, End: Infinity };
  const slides = [];
  const stops = []; // each is a slide, and the number of its fragments that show
  let latest = {}; // the fragment of the slide's last text, and of its last picture

  function startSlide(cell) {
    slides.push(part("section", document.body, { className: "slide" }));
    cell.before(slides.at(-1));
    for (const className of ["steps", "figure", "notes"]) part("div", slides.at(-1), { className });
    stops.push([slides.at(-1), 0]);
    latest = { steps: 0, figure: 0 };
  }

  // A subslide is the next slide. A cell with no type comes with the last one of its kind, text or code.
  const cells = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[cell-index]")]);
  let isEmpty = true;
  for (const cell of cells) {
    const { slide: type, kind } = /** @type {HTMLElement} */ (cell.querySelector("[data-slide]"))?.dataset ?? { slide: "skip" };
    if (type === "skip") {
      cell.style.display = "none";
      continue;
    }
    if (!slides.length || (!isEmpty && ["slide", "subslide"].includes(type))) startSlide(cell);
    if (type === "notes") {
      slides.at(-1).querySelector(".notes").append(cell);
      continue;
    }
    isEmpty = false;
    const place = kind === "code" ? "figure" : "steps";
    if (type === "fragment") {
      latest[place] = stops.at(-1)[1] + 1;
      stops.push([slides.at(-1), latest[place]]);
    }
    cell.dataset.fragment = latest[place];
    slides.at(-1).querySelector(`.${place}`).append(cell);
  }
  if (!slides.length) startSlide(part("div", document.body));
  for (const slide of slides) {
    slide.classList.toggle("spoken", Boolean(slide.querySelector(".steps :is(p, li, table, pre)")));
    slide.classList.toggle("drawn", Boolean(slide.querySelector(".figure > *")) && !slide.querySelector(".steps h1"));
  }

  // In a live deck, a link to a chapter opens it in JupyterLab. The website's links lead to pages already.
  for (const link of /** @type {HTMLAnchorElement[]} */ ([...document.querySelectorAll(".slide a[href]")])) {
    if (link.origin !== location.origin || !link.pathname.endsWith(".md") || link.pathname.includes("/lectures/")) continue;
    link.pathname = link.pathname.replace("/voila/render/", "/lab/tree/");
    link.target = "_blank"; // leaving the deck would stop its kernel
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
    for (const cell of slide.querySelectorAll("[data-fragment]")) cell.classList.toggle("waiting", cell.dataset.fragment > shown);
    counter.textContent = `${slides.indexOf(slide) + 1} / ${slides.length}`;
    keys.hidden = at > 0;
    sendNotes();
    if (location.hash !== anchor(stops[at])) history.replaceState(null, "", anchor(stops[at]));
  }

  // The speaker's notes

  function sendNotes() {
    const blocks = [...stops[at][0].querySelectorAll(".notes :is(h1, h2, h3, p, li, pre, tr):not(:is(li, tr) *)")];
    notes?.postMessage({ notes: [counter.textContent, ...blocks.map((block) => block.textContent)] }, "*");
  }

  // This runs in the notes' own window. It keeps calling the deck, which forgets that window when it is reloaded.
  function showNotes(turning) {
    document.title = "Notes";
    document.body.style = "font: 22px/1.5 sans-serif; margin: 1.5em";
    let shown;
    addEventListener("message", ({ source, data }) => {
      if (source !== opener || !data.notes || String(data.notes) === shown) return;
      shown = String(data.notes);
      document.body.replaceChildren(...data.notes.map((textContent) => Object.assign(document.createElement("p"), { textContent })));
    });
    addEventListener("keydown", (event) => {
      if (!turning.includes(event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      opener?.postMessage({ fromNotes: event.key }, "*");
    });
    setInterval(() => opener?.postMessage({ fromNotes: "here" }, "*"), 250);
  }

  function openNotes() {
    if (notes && !notes.closed) return notes.focus();
    notes = open("", "_blank", "width=700,height=400");
    if (notes) part("script", notes.document.head, { textContent: `(${showNotes})(${JSON.stringify(Object.keys(STEPS))})` });
  }

  addEventListener("message", ({ source, data }) => {
    if (!data?.fromNotes || /** @type {Window} */ (source)?.opener !== window) return;
    notes = source;
    if (Object.hasOwn(STEPS, data.fromNotes)) go(at + STEPS[data.fromNotes]);
    else sendNotes();
  });

  // The keyboard

  // An explorer keeps the keys that it can use. A presenter's remote sends the page keys, which always turn.
  function isTaken({ key, target }) {
    if (key === "PageDown" || key === "PageUp") return false;
    if (key === "f" || key === "n") return target.closest?.("[type=text], textarea, select, .cndp-fields ~ * .cndp-sheets");
    return target.closest?.(key === " " ? ".cndp-live, .cndp-explorer, button" : ".cndp-live, .cndp-explorer");
  }

  addEventListener(
    "keydown",
    (event) => {
      if (event.key === "Escape") /** @type {HTMLElement} */ (document.activeElement).blur();
      if (event.ctrlKey || event.metaKey || event.altKey || isTaken(event)) return;
      const step = STEPS[event.key];
      // Browsers allow full screen only in answer to a key or a click.
      if (event.key === "f" || (step === 1 && !at)) document.documentElement.requestFullscreen?.().catch(() => {});
      if (event.key === "n") openNotes();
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
