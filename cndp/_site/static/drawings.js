// The studio's drawings on the website: kept in the browser, and handed on in links. docs/reference/storage.md has both formats.
const cndpDrawings = (() => {
  const BEGINNING = "cndp drawing ";
  const LONGEST_LINK = 30_000; // characters after the #
  const LARGEST_DRAWING = 200_000; // bytes

  // Newest first, each with its `studio` and its text `drawing`.
  function all() {
    const entries = cndpPage.keys(BEGINNING).map((key) => cndpPage.entry("localStorage", key).get());
    return entries.filter((each) => typeof each?.drawing === "string").sort((one, other) => other.count - one.count);
  }

  // A studio writes only to entries that it has begun, so no tab and no visit overwrites the drawing of another.
  function shelf(studio) {
    const visit = Math.random().toString(36).slice(2);
    return {
      latest: () => all().find((each) => each.studio === studio)?.drawing,
      keep(drawing, sheet) {
        const count = (all()[0]?.count ?? 0) + 1;
        return cndpPage.entry("localStorage", `${BEGINNING}${visit} ${sheet}`).set({ version: 1, studio, count, drawing });
      },
    };
  }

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

  return { earlier: () => all().slice(0, 40).map(({ drawing }) => drawing), shelf, link, unpacked };
})();

// What a studio has beyond other explorers. `start` is the drawing of its cell, and `now` gives the one that it shows.
function cndpStudio(root, start, { now, open, complain }) {
  const { data } = cndpPage;
  let digest = 0;
  for (const letter of start) digest = (Math.imul(digest, 31) + letter.codePointAt(0)) | 0;
  const shelf = cndpDrawings.shelf(`${data.name} ${digest}`);
  const built = [...document.querySelectorAll(".cndp-explorer:not(.cndp-result *, .slide *)")].filter((each) =>
    JSON.parse(each.querySelector("script").textContent).first.file,
  );
  const place = Math.max(built.indexOf(root), 0);
  let kept = start;

  const button = cndpMake("button", { textContent: "Copy link", title: "Copy an address that opens this drawing", hidden: !built.length && !data.studio });
  const box = cndpMake("input", { className: "cndp-link", readOnly: true, ariaLabel: "The link to this drawing", hidden: true });
  root.querySelector(".cndp-copy").before(button);
  root.append(box);
  button.onclick = async () => {
    try {
      box.value = await cndpDrawings.link(built.length ? location.href : data.studio, now(), place);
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
  };

  // Once its drawing is kept, a link leaves the address. A reload would otherwise undo what has been drawn since.
  async function followLink() {
    const asked = new URLSearchParams(location.hash.slice(1));
    if (!asked.has("drawing") || root !== (built[Number(asked.get("studio"))] ?? built[0])) return;
    root.scrollIntoView({ behavior: "instant" });
    try {
      if (await open(await cndpDrawings.unpacked(asked.get("drawing")))) history.replaceState(null, "", location.pathname + location.search);
    } catch (error) {
      complain(error.message);
    }
  }
  addEventListener("hashchange", followLink);

  return {
    followLink,
    resume: () => (kept = shelf.latest() ?? start),
    keep(drawing, sheet) {
      if (drawing === kept) return;
      button.textContent = "Copy link";
      box.hidden = true;
      if (shelf.keep(drawing, sheet)) kept = drawing;
      else complain("This browser does not keep the drawing for your next visit. Press Save to keep it.");
    },
  };
}
