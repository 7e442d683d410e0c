// The studio's drawings on the website: kept with the reader's work, and handed on in links. docs/reference/storage.md has both formats.
const cndpDrawings = (() => {
  const OFFERED = 10; // by the menu of a studio
  const LONGEST_LINK = 30_000; // characters after the #
  const LARGEST_DRAWING = 200_000; // bytes

  async function link(page, drawing, place) {
    const packed = new Response(new Blob([drawing]).stream().pipeThrough(new CompressionStream("deflate")));
    const letters = Array.from(new Uint8Array(await packed.arrayBuffer()), (byte) => String.fromCharCode(byte));
    const code = btoa(letters.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
    if (code.length > LONGEST_LINK || new Blob([drawing]).size > LARGEST_DRAWING) {
      throw new Error("This drawing is too large for a link. Press Save, and hand on the file.");
    }
    const address = new URL(page, location.href);
    address.hash = `studio=${place}&drawing=${code}`;
    return address.href;
  }

  // The text in a link. It is unpacked piece by piece, since a short link could unpack to fill the memory.
  async function unpacked(code) {
    const pieces = [];
    let size = 0;
    try {
      const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
      const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
      while (code.length <= LONGEST_LINK && size <= LARGEST_DRAWING) {
        const { done, value } = await reader.read();
        if (done) return await new Blob(pieces).text();
        pieces.push(value);
        size += value.length;
      }
      await reader.cancel();
    } catch {
      throw new Error("This link is damaged, so its drawing cannot be opened. It may have been cut short.");
    }
    throw new Error("This link holds more than the studio takes, so it was not opened.");
  }

  const earlier = () => [...new Set(cndpWork.all("drawing ").map(({ text }) => text))].slice(0, OFFERED + 1); // one may be the cell's
  return { earlier, link, unpacked };
})();

// What a studio has beyond other explorers. `start` is the drawing of its cell.
function cndpStudio(root, start, { open, complain }) {
  const { data } = cndpPage;
  const built = [...document.querySelectorAll(".cndp-explorer:not(.cndp-result *, .slide *)")].filter((each) =>
    JSON.parse(each.querySelector("script").textContent).first.file,
  );
  const button = cndpMake("button", { textContent: "Copy link", title: "Copy an address that opens this drawing", hidden: !built.length && !data.studio });
  const box = cndpMake("input", { className: "cndp-link", readOnly: true, ariaLabel: "The link to this drawing", hidden: true });
  root.append(box);
  const sheets = new Map(); // for each of Python's sheets, the `key` of its entry, and the `text` that was last put there
  let shown; // the drawing
  let named = ""; // the key that a link has asked for

  async function handOn(drawing) {
    try {
      box.value = await cndpDrawings.link(built.length ? location.href : data.studio, drawing, Math.max(built.indexOf(root), 0));
    } catch (error) {
      return complain(error.message);
    }
    try {
      await navigator.clipboard.writeText(box.value);
      button.textContent = "Link copied";
    } catch {
      box.hidden = false; // the browser keeps the clipboard from this page, so the reader copies by hand
      box.select();
    }
  }

  // A drawing that is opened goes on in the entry that has it. It gets a new one if another tab has changed that since.
  // Python names no `sheet` for an example that the reader has only looked at. A new Python says what it has `resumed`.
  function keep({ scene, sheet, isNew, resumed }) {
    const text = scene.file;
    const keyOf = (drawing) => (cndpWork.get(named).text === drawing ? named : cndpWork.all("drawing ").find((entry) => entry.text === drawing)?.key);
    if (isNew) sheets.clear();
    if (resumed) sheets.set(0, { key: keyOf(resumed), text: resumed });
    shown = resumed || shown;
    const held = sheets.get(sheet);
    if (!text || (text === shown && held)) return;
    shown = text;
    button.textContent = "Copy link";
    box.hidden = true;
    if (sheet === undefined) return;
    const isUntouched = held?.key && cndpWork.get(held.key).text === held.text;
    const key = isUntouched ? held.key : (keyOf(text) ?? cndpWork.newDrawing());
    sheets.set(sheet, { key, text });
    cndpWork.change(key, { text });
  }

  // The address may hold a drawing, or name one that is kept. A sentence's full stop or bracket may have stuck to it.
  // Once the drawing is open, it leaves the address. A reload would otherwise undo what has been drawn since.
  async function followLink() {
    const asked = new URLSearchParams(location.hash.slice(1));
    if (!(asked.has("drawing") || asked.has("kept")) || root !== (built[Number(asked.get("studio"))] ?? built[0])) return;
    cndpPage.reveal(root);
    named = asked.get("kept")?.match(/^drawing .*/)?.[0] ?? "";
    try {
      const text = asked.has("kept") ? cndpWork.get(named).text : await cndpDrawings.unpacked(/^[\w-]*/.exec(asked.get("drawing"))[0]);
      if (!text) throw new Error("This link names a drawing that this browser does not keep. Use Copy link to hand one on.");
      if (await open(text)) history.replaceState(null, "", location.pathname + location.search);
    } catch (error) {
      complain(error.message);
    }
  }
  addEventListener("hashchange", followLink);

  // An entry of version 1 says itself which studio showed it: by the page, and a digest of the first drawing.
  function stateOfVersion1() {
    let digest = 0;
    for (const letter of start) digest = (Math.imul(digest, 31) + letter.codePointAt(0)) | 0;
    const text = cndpWork.all("drawing ").find(({ studio }) => studio === `${data.name} ${digest}`)?.text ?? start;
    return text === start ? "" : `{"drawing": ${text}}`;
  }

  return { share: { button, handOn }, keep, followLink, stateOfVersion1 };
}
