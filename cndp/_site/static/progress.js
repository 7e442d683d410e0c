// How far the reader has come. It follows from their work, and from the list of exercises that _site/overview.py writes.
const cndpProgress = (() => {
  const addressOf = (page, anchor = "") => new URL(`../${page.split("/").map(encodeURIComponent).join("/")}.html${anchor && `#${anchor}`}`, cndpPage.folder).href;
  const everyExercise = cndpCourse.pages.flatMap(({ page, exercises }) => exercises.map((exercise) => ({ ...exercise, page })));
  const exerciseOf = (key) => everyExercise.find(({ box }) => key === `answer ${box?.name}`); // whose box has this entry
  const dot = (state) => cndpMake("i", { className: `cndp-dot cndp-${state}` });
  const tickOf = (page, { id }) => `tick ${page} ${id}`;
  const isTicked = (page, exercise) => cndpWork.get(tickOf(page, exercise)).text === "solved";
  const isProgramRight = ({ text, checked, isRight }) => isRight && text === checked;

  // "right", "tried" or "untouched". An exercise that has neither a box nor a program is ticked off by the reader.
  function stateOf(page, exercise) {
    const { box, program, cells } = exercise;
    const cell = (key) => cndpWork.get(`cell ${page} ${key}`);
    const answer = box && cndpWork.get(`answer ${box.name}`);
    if ((box && cndpAnswers.isRight(box, answer)) || (program && isProgramRight(cell(program))) || isTicked(page, exercise)) return "right";
    return (box && cndpAnswers.textsIn(answer.text, box).some(Boolean)) || cells.some((key) => cell(key).text) ? "tried" : "untouched";
  }

  // Each chapter, with the `state` of each exercise, and the titles of the problems for practice that were `solved`.
  function chapters() {
    const solved = cndpWork.all("solved ");
    return cndpCourse.pages
      .filter(({ exercises, practice }) => exercises.length || practice)
      .map((chapter) => ({
        ...chapter,
        exercises: chapter.exercises.map((exercise) => ({ ...exercise, page: chapter.page, state: stateOf(chapter.page, exercise) })),
        solved: solved.filter(({ key }) => key.startsWith(`solved ${chapter.page} `)).map(({ text }) => text),
      }));
  }

  // Each state, with words for how many of these exercises have it.
  const tally = (exercises) => ["right", "tried", "untouched"].map((state) => [state, `${exercises.filter((each) => each.state === state).length} ${state}`]);

  // A dot for each exercise, beside each chapter of the menu that has been begun.
  function markMenu() {
    const links = /** @type {HTMLAnchorElement[]} */ ([...document.querySelectorAll(".bd-sidenav a")]);
    const here = addressOf(DOCUMENTATION_OPTIONS.pagename ?? "");
    for (const { page, exercises, solved } of chapters()) {
      const link = links.find((each) => (each.getAttribute("href") === "#" ? here : each.href) === addressOf(page));
      link?.querySelector(".cndp-dots")?.remove();
      if (!solved.length && exercises.every(({ state }) => state === "untouched")) continue;
      const counts = tally(exercises).map(([, words]) => words);
      const title = `Exercises: ${counts.join(", ")}${solved.length ? `. Problems for practice: ${solved.length} solved` : ""}`;
      const dots = exercises.map(({ state }) => dot(state));
      link?.append(cndpMake("span", { className: "cndp-dots", role: "img", title, ariaLabel: title }, ...dots, solved.length ? `+${solved.length}` : ""));
    }
  }

  function offerTick(page, exercise) {
    const key = tickOf(page, exercise);
    const box = cndpMake("input", { type: "checkbox", autocomplete: "off" });
    const show = () => (box.checked = isTicked(page, exercise));
    box.onchange = () => cndpWork.change(key, { text: box.checked ? "solved" : "open" });
    document.getElementById(exercise.id).append(cndpMake("label", { className: "cndp-tick" }, box, "I have solved this"));
    cndpWork.watch(key, show);
    show();
  }

  const { page, exercises = [] } = cndpCourse.pages.find((each) => each.page === DOCUMENTATION_OPTIONS.pagename) ?? {};
  for (const exercise of exercises) if (!exercise.box && (!exercise.program || cndpPython.absent)) offerTick(page, exercise);
  let timer;
  for (const kind of ["answer", "cell", "tick", "solved"]) {
    cndpWork.watch(kind, () => {
      clearTimeout(timer);
      timer = setTimeout(markMenu, 200); // and not at each key
    });
  }
  markMenu();

  // Whether an entry of the reader's work is a right answer.
  function isRight(key, entry) {
    const box = exerciseOf(key)?.box;
    return box ? cndpAnswers.isRight(box, entry) : isProgramRight(entry);
  }

  return { addressOf, chapters, dot, exerciseOf, isRight, tally };
})();
