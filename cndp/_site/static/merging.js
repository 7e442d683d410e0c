// Opens a file of the reader's work, as work.js saves it, and merges it with what this browser has. Nothing is replaced:
// where the two differ, one is shown and the other is set aside. A file that is refused changes nothing.
const cndpMerge = (() => {
  const LARGEST_FILE = 20e6; // bytes. No browser's storage holds as much.
  const MOST_ENTRIES = 20_000;
  const KEY = /^(answer|cell|drawing|explorer|solved|tick) .{1,500}$/;
  const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

  async function entriesIn(file) {
    if (file.size > LARGEST_FILE) throw new Error(`It is too large: a file of work has at most ${LARGEST_FILE / 1e6} MB.`);
    const work = await new Response(file).json().catch(() => {
      throw new Error("It is damaged, or no file of your work: it cannot be read as JSON.");
    });
    if (work?.format === "cndp drawing") throw new Error("It holds a single drawing. Open it in the studio.");
    if (work?.format !== "cndp work") throw new Error("It is no file of your work.");
    if (Number.isInteger(work.version) && work.version > 1) throw new Error("It comes from a later edition of the book. Open it there.");
    if (work.version !== 1 || !isRecord(work.entries)) throw new Error("It is damaged: it lacks its version or its entries.");
    const entries = Object.entries(work.entries);
    if (entries.length > MOST_ENTRIES) throw new Error(`It is too large: a file of work has at most ${MOST_ENTRIES} entries.`);
    const damaged = entries.find(([key, entry]) => !KEY.test(key) || !isRecord(entry) || !Object.entries(entry).every(cndpWork.fits));
    if (damaged) throw new Error(`It is damaged at “${damaged[0].slice(0, 60)}”.`);
    return entries.map(([key, entry]) => [key, { ...cndpWork.BLANK, ...entry, time: Math.min(entry.time ?? 0, Date.now()) }]);
  }

  const titleOf = (one, other) => [...new Set([one.title, other.title].flatMap((title) => title.split(" / ")))].filter(Boolean).join(" / ");

  // A right answer is shown before a wrong one, and else the later one.
  function merged(key, ours, theirs) {
    const rank = (entry) => (cndpProgress.isRight(key, entry) ? 2 : entry.text || entry.typed.length ? 1 : 0);
    const [shown, other] = (rank(theirs) - rank(ours) || theirs.time - ours.time) > 0 || !rank(ours) ? [theirs, ours] : [ours, theirs];
    const typed = shown.typed.length || shown.text !== other.text ? shown.typed : other.typed;
    return { ...shown, typed, title: titleOf(shown, other), earlier: cndpWork.setAside(shown, shown.text, other.text, ...other.earlier) };
  }

  // Resolves with the number of entries that have brought something new.
  return async (file) => {
    const entries = await entriesIn(file);
    const drawings = new Map(cndpWork.all("drawing ").map(({ key, text }) => [text, key]));
    const changes = new Map();
    for (const [theirKey, theirs] of entries) {
      // A drawing is known by its content. Two versions of one become two drawings.
      const freeKey = cndpWork.get(theirKey).text ? cndpWork.newDrawing() : theirKey;
      const key = cndpWork.kindOf(theirKey) === "drawing" ? (drawings.get(theirs.text) ?? freeKey) : theirKey;
      const ours = changes.get(key) ?? cndpWork.get(key);
      const entry = merged(key, ours, theirs);
      if (JSON.stringify({ ...entry, time: 0 }) !== JSON.stringify({ ...ours, time: 0 })) changes.set(key, entry);
    }
    cndpWork.putAll(changes);
    return changes.size;
  };
})();
