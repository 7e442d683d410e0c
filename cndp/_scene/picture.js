// Draws a scene as SVG, and reports what the reader does to it. JupyterLab, the slides and the website all run this.
// marks.py says what a mark may hold. The host has four functions, and perhaps the address of the book's `studio`,
// and a further button by which to `share` a drawing:
//   send(acts)    carries the acts out, and resolves when their picture is shown
//   answered()    resolves when all that was typed is shown, and says whether it is
//   offers(act)   says whether a click can be answered
//   stops(track)  gives the places of a track that can be answered, or nothing if all can
function cndpPicture(root, host) {
  const BEHAVIOUR = new Set("tag text kids key name tip tips spots act located on tracks drag at pick only speed".split(" "));
  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const LARGEST_FILE = 2e6; // bytes. A drawing is far smaller, and a larger message would break the link to the kernel.
  const part = (tag, className, parent, properties = {}) => parent.appendChild(cndpMake(tag, { className, ...properties }));

  root.replaceChildren();
  root.classList.add("cndp-scene");
  const panels = part("div", "cndp-sheets", root);
  const footer = part("div", "cndp-footer", root);
  const sentence = part("p", "cndp-sentence", footer, { ariaLive: "polite" });
  const link = part("a", "cndp-to-studio", footer, { href: host.studio, target: "_blank" });
  const pause = part("button", "cndp-pause", footer);
  const copy = part("button", "cndp-copy", footer);
  const save = part("button", "cndp-save", footer, { textContent: "Save", title: "Save the drawing as a file" });
  const load = part("button", "cndp-open", footer, { textContent: "Open…", title: "Open a saved drawing" });
  const code = part("pre", "cndp-code", root, { hidden: true });
  const { explain, explainSpot, refresh } = cndpTips(root, part("div", "cndp-tip", root, { role: "tooltip", ariaLive: "polite", hidden: true }));
  const drive = cndpTraffic(root, pause);
  const showSheet = cndpWorksheet(panels, (place) => report([["step", place]]));

  let scene;
  let showTask;
  let picked = ""; // which marks with `only` show
  let press; // the pointer that is down
  let held; // a handle that is ahead of its picture
  const waiting = [];

  // Drawing

  function patch(parent, marks) {
    if (!marks.length && !parent.firstChild) return;
    const old = new Map([...parent.children].map((element) => [element.key, element]));
    const counts = {};
    const elements = marks.map((mark) => {
      const kind = `${mark.tag} ${mark.key ?? mark.name ?? ""}`;
      counts[kind] = (counts[kind] ?? 0) + 1;
      const key = `${kind} ${counts[kind]}`;
      const element = old.get(key) ?? document.createElementNS("http://www.w3.org/2000/svg", mark.tag);
      old.delete(key);
      element.key = key;
      dress(element, mark);
      return element;
    });
    old.forEach((element) => element.remove());
    let next = parent.firstElementChild;
    for (const element of elements) {
      if (element === next) next = next.nextElementSibling;
      else parent.insertBefore(element, next);
    }
  }

  function attributesOf(mark) {
    const all = {};
    for (const name in mark) if (!BEHAVIOUR.has(name)) all[name] = mark[name];
    const clickable = mark.pick || (mark.act && host.offers(mark.act));
    if (mark.name) Object.assign(all, { "aria-label": mark.name, role: "img" });
    if (mark.tip) Object.assign(all, { "aria-description": mark.tip, "data-use": "point", tabindex: -1 });
    if (mark.tips) Object.assign(all, { "data-use": "point", tabindex: -1 });
    if (clickable) Object.assign(all, { role: "button", "data-use": "click", tabindex: 0 });
    if (clickable) all["aria-pressed"] = mark.pick ? mark.pick === picked : mark.on;
    if (mark.located) Object.assign(all, { role: "img", "data-use": "place", tabindex: -1 });
    if (mark.drag) all["data-use"] = "drag";
    if (mark.tracks) {
      const [track] = mark.tracks;
      Object.assign(all, { role: "slider", "data-use": "drag", tabindex: 0, "aria-valuenow": track.place });
      all["aria-valuemax"] = (track.x ?? track.y).length - 1;
      all["aria-valuetext"] = mark.tracks.map((each) => each.reading).join(", ");
    }
    if (mark.at) all.transform = `translate(${held && held.name === mark.name ? held.at : mark.at})`;
    if (mark.only !== undefined && mark.only !== picked) all.display = "none";
    if (mark.speed) all["data-speed"] = mark.speed;
    return all;
  }

  function dress(element, mark) {
    const before = element.shown ?? {};
    const now = attributesOf(mark);
    for (const name of Object.keys({ ...before, ...now })) {
      const value = now[name];
      if (value === before[name]) continue;
      if (name === "fill" || name === "stroke") element.style[name] = value ? `var(--cndp-${value})` : "";
      else if (value === undefined) element.removeAttribute(name);
      else element.setAttribute(name, value);
    }
    if (mark.text !== element.mark?.text) element.textContent = mark.text ?? "";
    if (mark.text === undefined) patch(element, mark.kids ?? []);
    Object.assign(element, { mark, shown: now });
  }

  function show(next) {
    scene = next;
    const focused = root.contains(document.activeElement) && document.activeElement;
    while (panels.children.length > scene.panels.length) panels.lastChild.remove();
    scene.panels.forEach(({ width, height, alt, marks }, i) => {
      const sheet = panels.children[i] ?? part("div", "cndp-sheet", panels);
      sheet.style.setProperty("--width", width);
      patch(sheet, [{ tag: "svg", viewBox: `0 0 ${width} ${height}`, "aria-label": alt, role: "group", tabindex: -1, kids: marks }]);
      // Roads that can only be pointed at share one tab stop, and the arrow keys go from one to the next.
      sheet.querySelector("[data-use=point]")?.setAttribute("tabindex", 0);
      // So do the buttons that do the same, such as the edges of one variable.
      const acts = new Set();
      for (const button of sheet.querySelectorAll("[role=button]")) {
        const act = String(button.mark.act ?? button.mark.pick);
        button.setAttribute("tabindex", acts.has(act) ? -1 : 0);
        acts.add(act);
      }
    });
    if (focused && focused !== document.activeElement) {
      (focused.isConnected ? focused : panels.querySelector("svg"))?.focus({ preventScroll: true });
    }
    if (scene.task) (showTask ??= cndpTask(panels, footer, host, report))(scene.task);
    showSheet(scene.sheet);
    link.hidden = !host.studio || scene.drawing === undefined;
    link.textContent = scene.drawing ? "Change it in the studio" : "Draw your own in the studio";
    if (sentence.textContent !== scene.sentence) sentence.textContent = scene.sentence;
    if (code.textContent !== scene.code) copy.textContent = "Copy as code";
    code.textContent = scene.code;
    copy.hidden = !scene.code;
    save.hidden = load.hidden = !scene.file;
    refresh();
    drive();
  }

  // Reporting. One message is under way at a time, and a drag that waits is replaced by its newest position.

  async function report(acts, dragged) {
    if (dragged && waiting.length > 1 && waiting.at(-1).dragged === dragged) waiting.pop();
    waiting.push({ acts, dragged });
    if (waiting.length > 1) return;
    sentence.ariaBusy = true; // a screen reader may wait for the last answer
    while (waiting.length) {
      const message = waiting[0];
      // A drag says whether it goes on from its last message, so that one Undo takes all of it back.
      const more = message.dragged ? [message.dragged.begun ?? false] : [];
      if (message.dragged) message.dragged.begun = true;
      await host.send(message.acts.map((act) => [...act, ...more]));
      waiting.shift();
    }
    sentence.ariaBusy = false;
    settle();
  }

  function settle() {
    if (!held || press?.moved || waiting.length) return;
    held = undefined;
    show(scene);
  }

  const stopsOf = (track) => host.stops(track) ?? [...(track.x ?? track.y).keys()];
  const placesOf = (mark) => (held?.name === mark.name ? held.places : mark.tracks.map((track) => track.place));

  function hold(element, at, places) {
    held = { name: element.mark.name, at, places };
    dress(element, element.mark);
  }

  function slide(element, places, gesture) {
    const { tracks, at } = element.mark;
    if (String(places) === String(placesOf(element.mark))) return;
    const along = (axis) => tracks.map((track, i) => track[axis]?.[places[i]]).find((value) => value !== undefined);
    hold(element, [along("x") ?? at[0], along("y") ?? at[1]], places);
    report(tracks.map((track, i) => [...track.act, places[i]]), gesture);
  }

  function carry(element, [x, y], gesture) {
    const { width, height } = element.ownerSVGElement.viewBox.baseVal;
    const at = [Math.round(Math.max(0, Math.min(x, width))), Math.round(Math.max(0, Math.min(y, height)))];
    hold(element, at);
    report([[...element.mark.drag, ...at]], gesture);
  }

  function nearest(track, [x, y]) {
    const distance = (i) => Math.hypot(track.x ? track.x[i] - x : 0, track.y && !track.level ? track.y[i] - y : 0);
    return stopsOf(track).reduce((best, i) => (distance(i) < distance(best) ? i : best));
  }

  function activate({ mark, role }, point) {
    if (mark.located) return point && report([[...mark.act, ...point.map(Math.round)]]);
    if (role !== "button") return;
    if (!mark.pick) return report([mark.act]);
    picked = picked === mark.pick ? "" : mark.pick;
    show(scene);
  }

  // A reader who comes back from the studio may have changed the drawing.
  const catchUp = () => scene?.drawing && root.isConnected && report([]);
  root.addEventListener("pointerenter", catchUp);
  addEventListener("focus", catchUp);

  // The pointer

  const used = (event) => event.target.closest("[data-use]");

  function within(element, event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(element.ownerSVGElement.getScreenCTM().inverse());
    return [x, y];
  }

  function explainUnder(event) {
    const element = used(event);
    if (!element?.mark.spots) return explain(element, event.clientX, event.clientY);
    const [x, y] = within(element, event);
    const distances = element.mark.spots.map((spot) => Math.hypot(spot[0] - x, spot[1] - y));
    explainSpot(element, distances.indexOf(Math.min(...distances)));
  }

  panels.addEventListener("pointerdown", (event) => {
    const element = used(event);
    if (event.button || !event.isPrimary) return;
    element?.focus({ preventScroll: true });
    explainUnder(event);
    if (!element) return;
    press = { element, from: within(element, event), at: held?.name === element.mark.name ? held?.at : element.mark.at };
    if (element.dataset.use === "drag") panels.setPointerCapture(event.pointerId);
  });
  panels.addEventListener("pointermove", (event) => {
    if (press?.element.dataset.use !== "drag" || !press.element.isConnected) return explainUnder(event);
    const { element, from, at } = press;
    const [x, y] = within(element, event);
    press.moved ||= Math.hypot(x - from[0], y - from[1]) > (element.mark.act ? 5 : 0);
    if (!press.moved) return;
    explain();
    const point = /** @type {[number, number]} */ ([at[0] + x - from[0], at[1] + y - from[1]]);
    if (element.mark.drag) carry(element, point, press);
    else slide(element, element.mark.tracks.map((track) => nearest(track, point)), press);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    panels.addEventListener(type, (event) => {
      const { element, moved, from, again } = press ?? {};
      press = undefined;
      const onIt = element && (element.dataset.use === "drag" || element === used(event));
      if (type === "pointerup" && onIt && !moved && !again) activate(element, from);
      settle();
    });
  }
  panels.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && explain());
  // A finger on a handle moves the handle. Anywhere else it scrolls the page.
  panels.addEventListener("touchstart", (event) => used(event)?.dataset.use === "drag" && event.preventDefault(), { passive: false });
  panels.addEventListener("mousedown", (event) => {
    if (press) press.again = event.detail > 1; // a double click counts once
    event.stopPropagation(); // or JupyterLab takes the focus
  });

  // The keyboard

  function step(element, [right, down]) {
    const { mark } = element;
    if (mark.drag) {
      const [x, y] = held?.name === mark.name ? held.at : mark.at;
      return carry(element, [x + 10 * right, y + 10 * down], {});
    }
    if (mark.spots) return explainSpot(element, element.spot + right + down);
    if (!mark.tracks) {
      const all = [...element.ownerSVGElement.querySelectorAll(`[data-use=${element.dataset.use}]`)];
      return all.at((all.indexOf(element) + right + down) % all.length).focus();
    }
    const i = down ? mark.tracks.length - 1 : 0;
    const places = [...placesOf(mark)];
    const stops = stopsOf(mark.tracks[i]);
    const onward = right - down > 0 ? stops.find((stop) => stop > places[i]) : stops.findLast((stop) => stop < places[i]);
    places[i] = onward ?? places[i];
    slide(element, places, {});
  }

  panels.addEventListener("keydown", (event) => {
    const element = used(event);
    const command = event.ctrlKey || event.metaKey;
    const act = scene.keys[`${command ? "Ctrl+" : ""}${event.shiftKey ? "Shift+" : ""}${event.key.toLowerCase()}`];
    if (event.key === "Escape") explain();
    if (act) report([act]);
    else if (!element || command || event.shiftKey || event.altKey) return;
    else if (event.key in ARROWS) step(element, ARROWS[event.key]);
    else if (event.key === "Enter" || event.key === " ") activate(element);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
  panels.addEventListener("focusin", (event) => {
    if (event.target.mark.spots) return explainSpot(event.target, event.target.spot ?? 0);
    const { x, y, width, height } = event.target.getBoundingClientRect();
    explain(used(event), x + width / 2, y + height / 2);
  });
  panels.addEventListener("focusout", () => explain());

  // Code and files

  // What is still being typed belongs to the drawing that a button hands on. Leaving its box hands it in.
  function whenComplete(button, handOn) {
    button.addEventListener("click", async () => {
      button.focus(); // which Safari does not do by itself
      if (await host.answered()) handOn();
    });
  }

  whenComplete(save, () => {
    const href = URL.createObjectURL(new Blob([scene.file], { type: "application/json" }));
    cndpMake("a", { href, download: "drawing.json" }).click();
  });
  const chooser = part("input", "", footer, { type: "file", accept: ".json", hidden: true });
  load.addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", async () => {
    const content = await chooser.files[0].slice(0, LARGEST_FILE).text();
    chooser.value = ""; // so that the same file can be chosen again
    report([["open", content]]);
  });
  whenComplete(copy, async () => {
    try {
      await navigator.clipboard.writeText(scene.code);
      copy.textContent = "Copied";
    } catch {
      code.hidden = false; // the browser keeps the clipboard from this page, so the reader copies by hand
      getSelection().selectAllChildren(code);
    }
  });
  if (host.share) whenComplete(footer.insertBefore(host.share.button, copy), () => host.share.handOn(scene.file));
  return show;
}
