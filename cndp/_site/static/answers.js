// The boxes under the exercises. What the reader has entered stays in the browser, and is checked again on return.
(() => {
  const FUNCTIONS = new Map([["sqrt", Math.sqrt], ["√", Math.sqrt], ["abs", Math.abs], ["exp", Math.exp], ["ln", Math.log]]);
  const SPELLINGS = new Map([["l", "ell"], ["ℓ", "ell"], ["μ", "mu"], ["µ", "mu"], ["λ", "lambda"], ["lam", "lambda"]]);
  const SIGNS = { "−": "-", "–": "-", "·": "*", "×": "*", "÷": "/", "**": "^", "²": "^2", "³": "^3" };

  // The value of a formula where its symbols have the values `at`. Throws a sentence if it cannot be read.
  function evaluate(text, at) {
    const plain = text.replace(/\*\*|[−–·×÷²³]/g, (sign) => SIGNS[sign]);
    const words = plain.match(/(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[a-z]+|\S/gi) ?? [];
    const take = (...wanted) => wanted.includes(words[0]) && words.shift();

    function sum() {
      let value = product();
      for (let sign; (sign = take("+", "-")); ) value += sign === "+" ? product() : -product();
      return value;
    }
    function product() {
      let value = signed();
      while (words.length && !["+", "-", ")"].includes(words[0])) {
        if (take("/")) value /= signed();
        else if (take("*") || !/^[\d.]/.test(words[0])) value *= signed(); // 2d is a product, and 1 1/3 is not
        else throw `A sign is missing before “${words[0]}”.`;
      }
      return value;
    }
    function signed() {
      if (take("-")) return -signed();
      take("+");
      const base = atom();
      return take("^") ? base ** signed() : base;
    }
    function atom() {
      const word = words.shift();
      if (word === undefined) throw "It ends too early.";
      if (/^\.?\d/.test(word)) return Number(word);
      if (FUNCTIONS.has(word)) return FUNCTIONS.get(word)(atom());
      const symbol = SPELLINGS.get(word) ?? word;
      if (Object.hasOwn(at, symbol)) return at[symbol];
      if (word !== "(") throw `“${word}” has no meaning here.`;
      const value = sum();
      if (!take(")")) throw "A bracket is not closed.";
      return value;
    }
    const value = sum();
    if (words.length) throw "A bracket was never opened.";
    return value;
  }

  // A comma may be the decimal sign, or part thousands. In 1,333 it may be either, so both readings count.
  function readings(text) {
    const withPoints = text.replace(/(?<=\d)\.(?=\d{3},\d)/g, "").replace(/(?<=\d),(?=\d)/g, ".");
    const without = text.replace(/(?<=(?<![\d.,])[1-9]\d{0,2}),(?=\d{3}(?!\d))/g, "");
    if (without.includes(",")) return [withPoints];
    return /\.\d+\./.test(withPoints) ? [without] : [withPoints, without];
  }

  function isRight({ trials, negative, tolerance }, texts) {
    if (negative) {
      const [a, b, c] = texts.map((text) => evaluate(readings(text)[0], {}));
      return Math.min(a, b, c) > 0 && evaluate(negative, { a, b, c }) < 0;
    }
    const close = (given, wanted) => Number.isFinite(given) && Math.abs(given - wanted) <= tolerance * Math.max(Math.abs(given), Math.abs(wanted));
    const fits = (text, i) => readings(text).some((each) => trials.every(({ at, values }) => close(evaluate(each, at), values[i])));
    return texts.map(fits).every(Boolean);
  }

  function connect(form) {
    const exercise = JSON.parse(form.dataset.exercise);
    const inputs = [...form.querySelectorAll("input")];
    const status = form.querySelector("[role=status]");
    const symbols = Object.keys(exercise.trials?.[0].at ?? {});
    const isFormula = symbols.length > 0;
    const key = `cndp answer ${exercise.name}`;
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
        if (isRight(exercise, texts)) say("right", "✓ Right.");
        else say("wrong", `Not yet. Hint: ${exercise.hint}`);
      } catch (reason) {
        const wanted = isFormula ? `a formula in ${symbols.join(" and ")}` : "a number";
        say("unread", `This cannot be read as ${wanted}. ${reason}`);
      }
    }
    form.addEventListener("input", () => say("", ""));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      check();
      try {
        localStorage.setItem(key, JSON.stringify(inputs.map((input) => input.value)));
      } catch {
        status.append(" This browser keeps nothing for your next visit.");
      }
    });
    try {
      const stored = JSON.parse(localStorage.getItem(key));
      stored?.forEach((text, i) => (inputs[i].value = text));
      if (stored?.some(Boolean)) check();
    } catch {} // the browser keeps nothing, and the box starts empty
  }

  document.querySelectorAll(".cndp-answer").forEach(connect);
})();
