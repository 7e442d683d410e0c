// What an explorer keeps with the reader's work, and the notice that stands in its place while Python brings that back.
// An explorer without a `key` keeps nothing.
function cndpKeeping(root, key) {
  const boxes = () => /** @type {HTMLInputElement[]} */ ([...root.querySelectorAll("input[type=text]")]);
  const notice = cndpMake("p", { className: "cndp-coming", role: "status", hidden: true });
  root.querySelector("[role=alert]").before(notice);
  const typedInto = new Set();
  let known; // the entry's text, if the explorer shows it. Any other is set aside, and not overwritten.

  // Each box whose text is not in the state yet is listed as its number and its text.
  function keep(fields = {}) {
    if (!key) return;
    const entry = cndpWork.get(key);
    const isNewState = "text" in fields;
    for (const box of isNewState ? typedInto : []) if (!("edited" in box.dataset)) typedInto.delete(box);
    const typed = boxes().flatMap((box, i) => (typedInto.has(box) ? [`${i} ${box.value}`] : []));
    const earlier = isNewState && entry.text !== known ? cndpWork.setAside(entry, fields.text) : entry.earlier;
    known = fields.text ?? known;
    cndpWork.change(key, { ...fields, typed, earlier });
  }

  // Leaving the page was leaving the box, which hands in a control's text. An answer waits for its button.
  function hasResumed(entry) {
    known = entry.text;
    for (const [, i, text] of entry.typed.map((each) => /^(\d*) ?(.*)/s.exec(each))) {
      const box = boxes()[i];
      if (!box) continue;
      typedInto.add(box);
      box.value = text;
      for (const type of ["input", "change"]) box.dispatchEvent(new Event(type));
    }
  }

  // Without words, the explorer shows again.
  function cover(...words) {
    notice.replaceChildren(...words);
    notice.hidden = !words.length;
  }

  // Resolves with true once `attempt` has succeeded, and with false if the reader gives up.
  async function untilBack(what, attempt) {
    let isWanted = true;
    while (isWanted) {
      cover(`${what} is on its way…`);
      if (await attempt()) break;
      isWanted = await new Promise((choose) => {
        const again = cndpPage.button("Try again", () => choose(true));
        cover(`${what} could not be shown. It is not lost. `, again, " ", cndpPage.button("Show the book's picture", () => choose(false)));
      });
    }
    cover();
    return isWanted;
  }

  root.addEventListener("input", ({ target }) => {
    if (target.type !== "text") return;
    typedInto.add(target);
    keep();
  });
  return { keep, hasResumed, untilBack };
}
