// The one store for the reader's work. Each piece is an entry with a key of its own, so that two tabs can work side by
// side. A key is a kind and a name, as in "answer two-roads". docs/reference/storage.md has the format.
const cndpWork = (() => {
  const BLANK = {
    text: "", // the work itself
    earlier: [], // other texts, which were set aside
    time: 0,
    title: "",
    isMine: false, // whether a cell shows the text, or the book's code
    checked: "", // the text that was last checked, with the `verdict` on it
    verdict: "",
    isRight: false,
    frame: "", // an explorer's, if it needs no Python
    typed: [], // what stands in its boxes, and is not handed in yet
    studio: "",
  };
  const OF_VERSION_1 = {
    answer: (texts) => ({ text: JSON.stringify(texts), checked: JSON.stringify(texts) }),
    cell: ({ code, isAside, earlier }) => ({ text: code ?? "", isMine: typeof code === "string" && !isAside, earlier }),
    drawing: ({ drawing, count, studio }) => ({ text: drawing, time: count, studio }),
  };
  const unkept = new Map(); // what the browser has refused to store. It lasts as long as the page.
  const watchers = [];
  const kindOf = (key) => key.split(" ")[0];
  const storage = (key) => (kindOf(key) === "slide" ? sessionStorage : localStorage); // the next lecture starts afresh
  let isWarned = false;

  // Whether an entry has such a field, with a value of this type.
  function fits([name, value]) {
    if (Array.isArray(BLANK[name])) return Array.isArray(value) && value.every((each) => typeof each === "string");
    return Object.hasOwn(BLANK, name) && typeof value === typeof BLANK[name];
  }

  function stored(key) {
    try {
      const entry = JSON.parse(storage(key).getItem(`cndp ${key}`));
      return entry.version === 2 ? entry : OF_VERSION_1[kindOf(key)](entry);
    } catch {
      return {}; // it is missing or damaged, or the browser blocks its storage
    }
  }

  const get = (key) => ({ ...BLANK, ...Object.fromEntries(Object.entries(unkept.get(key) ?? stored(key)).filter(fits)) });
  const isEmpty = ({ text, earlier, typed, frame, isMine }) => !(text || earlier.length || typed.length || frame || isMine);
  const brief = (entry) => Object.fromEntries(Object.entries(entry).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(BLANK[name])));

  // The entries whose keys begin so, newest first, each with its `key`.
  function all(beginning) {
    const keys = new Set(unkept.keys());
    try {
      for (const key of Object.keys(localStorage)) if (key.startsWith("cndp ")) keys.add(key.slice("cndp ".length));
    } catch {}
    const entries = [...keys].filter((key) => key.startsWith(beginning)).map((key) => ({ ...get(key), key }));
    return entries.filter((entry) => !isEmpty(entry)).sort((one, other) => other.time - one.time);
  }

  // The list `earlier` of an entry, once this `text` has replaced its own. A studio's state is left out, since its drawing
  // has an entry of its own.
  function setAside(entry, text, ...more) {
    const texts = new Set([entry.text, ...entry.earlier, ...more]);
    return [...texts].filter((each) => each && each !== text && !each.startsWith('{"drawing": {"format": "cndp drawing"'));
  }

  function save() {
    const entries = all("").filter(({ key }) => kindOf(key) !== "slide").map(({ key, ...entry }) => [key, brief(entry)]);
    const file = JSON.stringify({ format: "cndp work", version: 1, entries: Object.fromEntries(entries) }, null, 1);
    cndpPage.download(`cndp-work-${new Date().toLocaleDateString("sv")}.json`, new Blob([file], { type: "application/json" }));
  }

  const words = cndpMake("span");
  const warning = cndpMake("p", { className: "cndp-notice cndp-unkept", role: "alert" }, words);
  warning.append(cndpPage.button("Save my work as a file", save), cndpPage.button("Close", () => warning.remove()));

  function warn(error) {
    const cause = error.name === "QuotaExceededError" ? "This browser's storage is full" : "This browser blocks storage for this page";
    words.replaceChildren(`${cause}, so what you do here is lost when you leave the page. `, ...cndpPage.wayOut());
    if (!isWarned) document.body.append(warning);
    isWarned = true;
  }

  // What was refused before is tried again, since there may be room now.
  function putAll(entries) {
    for (const [key, entry] of entries) unkept.set(key, entry);
    for (const each of unkept.keys()) {
      try {
        storage(each).setItem(`cndp ${each}`, JSON.stringify({ version: 2, ...brief(get(each)) }));
        unkept.delete(each);
      } catch (error) {
        warn(error);
      }
    }
    if (!unkept.size) warning.remove();
    isWarned &&= unkept.size > 0;
    for (const [key] of entries) tell(key, false);
  }
  const put = (key, entry) => putAll([[key, entry]]);

  function tell(key, isFromElsewhere) {
    for (const { beginning, react } of watchers) if (key === undefined || key.startsWith(beginning)) react(isFromElsewhere);
  }

  addEventListener("storage", ({ key }) => tell(key?.replace(/^cndp /, ""), true));
  addEventListener("pageshow", ({ persisted }) => persisted && tell(undefined, true)); // Back has brought the page as it was
  try {
    if (document.querySelector(".cndp-cell, .cndp-answer, .cndp-work")) localStorage.getItem("cndp");
  } catch (error) {
    warn(error);
  }

  return {
    BLANK,
    get,
    all,
    put,
    putAll,
    fits,
    save,
    kindOf,
    newDrawing: () => `drawing ${Math.random().toString(36).slice(2)}`,
    change: (key, fields) => put(key, { ...get(key), ...fields, time: Date.now() }),
    setAside,
    // `react` is called when such an entry may have changed, and is told whether another tab did that.
    watch: (beginning, react) => watchers.push({ beginning, react }),
  };
})();
