// The boxes under the exercises. What the reader has entered stays in the browser, and is checked again on return.
(() => {
  const [WRONG, CLOSE, RIGHT] = [0, 1, 2];

  // The mark of each part of an answer, and how it was read. The best of a part's readings counts.
  function marks({ trials, negative, spellings }, texts) {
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

  function connect(form) {
    const exercise = JSON.parse(form.dataset.exercise);
    const inputs = [...form.querySelectorAll("input")];
    const status = form.querySelector("[role=status]");
    const symbols = Object.keys(exercise.trials?.[0].at ?? {});
    const isFormula = symbols.length > 0;
    const stored = cndpPage.entry("localStorage", `cndp answer ${exercise.name}`);
    for (const input of inputs) input.placeholder = isFormula ? `as in 3 sqrt(${symbols[0]}) + 1/7` : "as in 5/7 or 0.7143";
    form.classList.toggle("cndp-formula", isFormula);

    function say(state, text) {
      form.dataset.state = state;
      status.textContent = text;
    }
    function check() {
      const texts = inputs.map((input) => input.value.trim());
      if (!texts.every(Boolean)) return say("unread", inputs.length > 1 ? "Fill in every box first." : "Type your answer first.");
      try {
        const parts = marks(exercise, texts);
        const worst = Math.min(...parts.map(({ mark }) => mark));
        const read = `Read as ${parts.map(({ text }) => text).join(" and ")}.`;
        if (worst === RIGHT) say("right", `✓ Right. ${read}`);
        else if (worst === CLOSE) say("wrong", `Not yet, but close. ${read} ${exercise.precision} Hint: ${exercise.hint}`);
        else say("wrong", `Not yet. ${read} Hint: ${exercise.hint}`);
      } catch (reason) {
        say("unread", reason);
      }
    }
    form.addEventListener("input", () => say("", ""));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      check();
      if (!stored.set(inputs.map((input) => input.value))) status.append(" This browser keeps nothing for your next visit.");
    });
    const texts = stored.get();
    if (!Array.isArray(texts)) return;
    inputs.forEach((input, i) => (input.value = texts[i] ?? ""));
    if (texts.some(Boolean)) check();
  }

  document.querySelectorAll(".cndp-answer").forEach(connect);
})();
