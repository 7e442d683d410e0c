// The boxes under the exercises. What the reader types is kept at each key, and what was checked is checked again on return.
const cndpAnswers = (() => {
  const [WRONG, CLOSE, RIGHT] = [0, 1, 2];

  // The mark of each part of an answer, and how it was read. The best of a part's readings counts.
  function marks({ trials, negative }, texts) {
    const { spellings } = cndpCourse;
    if (negative) {
      const terms = texts.map((text) => cndpReadings(text, {}, spellings)[0]);
      const [a, b, c] = terms.map(({ value }) => value);
      const isRight = Math.min(a, b, c) > 0 && cndpReadings(negative, { a, b, c }, spellings)[0].value < 0;
      return terms.map(({ text }) => ({ text, mark: isRight ? RIGHT : WRONG }));
    }
    return texts.map((typed, part) => {
      const readings = trials.map(({ at }) => cndpReadings(typed, at, spellings));
      const marked = readings[0].map(({ text }, way) => {
        const values = readings.map((terms) => terms[way].value);
        const fits = (range) => trials.every((trial, i) => trial[range][part][0] <= values[i] && values[i] <= trial[range][part][1]);
        return { text, mark: fits("right") ? RIGHT : fits("close") ? CLOSE : WRONG };
      });
      return marked.sort((one, other) => other.mark - one.mark)[0];
    });
  }

  // A state, and the words for it.
  function verdict(box, typed) {
    const texts = typed.map((text) => text.trim());
    if (!texts.every(Boolean)) return ["unread", texts.length > 1 ? "Fill in every box first." : "Type your answer first."];
    try {
      const parts = marks(box, texts);
      const worst = Math.min(...parts.map(({ mark }) => mark));
      const read = `Read as ${parts.map(({ text }) => text).join(" and ")}.`;
      if (worst === RIGHT) return ["right", `✓ Right. ${read}`];
      return ["wrong", `Not yet${worst === CLOSE ? `, but close. ${read} ${box.precision}` : `. ${read}`} Hint: ${box.hint}`];
    } catch (reason) {
      return ["unread", reason];
    }
  }

  // What an entry's text puts into the fields of this box.
  function textsIn(text, box) {
    let texts = [];
    try {
      texts = JSON.parse(text) ?? [];
    } catch {}
    return Array.from({ length: box.fields }, (_, i) => String(texts[i] ?? ""));
  }

  function connect(form) {
    const box = JSON.parse(form.dataset.exercise);
    const inputs = [...form.querySelectorAll("input")];
    const symbols = Object.keys(box.trials?.[0].at ?? {});
    const isFormula = symbols.length > 0;
    const key = `answer ${box.name}`;
    const typed = () => JSON.stringify(inputs.map((input) => input.value));
    for (const input of inputs) input.placeholder = isFormula ? `as in 3 sqrt(${symbols[0]}) + 1/7` : "as in 5/7 or 0.7143";
    form.classList.toggle("cndp-formula", isFormula);

    function show() {
      const { text, checked } = cndpWork.get(key);
      const texts = textsIn(text, box);
      inputs.forEach((input, i) => input.value === texts[i] || (input.value = texts[i]));
      const [state, words] = text && text === checked ? verdict(box, texts) : ["", ""];
      form.dataset.state = state;
      form.querySelector("[role=status]").textContent = words;
    }
    form.addEventListener("input", () => cndpWork.change(key, { text: typed(), checked: "" }));
    // Enter presses the button too. The form itself is not sent, which a frame may forbid.
    form.querySelector("button").onclick = (event) => {
      event.preventDefault();
      cndpWork.change(key, { text: typed(), checked: typed() });
    };
    cndpWork.watch(key, show);
    show();
  }

  document.querySelectorAll(".cndp-answer").forEach(connect);
  return { textsIn, isRight: (box, { text, checked }) => text === checked && verdict(box, textsIn(text, box))[0] === "right" };
})();
