// Reads a typed answer, with the grammar of exercises/_reading.py, whose `spellings` it is given. A term is a value
// and the text that shows how it was read. `cndpReadings` throws a sentence if the answer cannot be read.
const cndpReadings = (() => {
  const FUNCTIONS = ["sqrt", "cbrt", "abs", "exp", "log", "sinh", "cosh", "tanh", "asinh", "atan", "sin", "cos", "tan"];
  const LETTERS = { ell: "ℓ", mu: "μ", lambda: "λ", pi: "π" };
  const NUMBER = /(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?/.source;
  const WORD = new RegExp([NUMBER, ...FUNCTIONS, ...Object.keys(LETTERS), "frac|root|pow|\\S"].join("|"), "gu");
  const isNumber = (word) => /^\.?[0-9]/.test(word);
  const term = (value, text) => ({ value, text });
  const closed = ({ text }) => (/^([0-9.]+|.|\([^()]*\))$/.test(text) ? text : `(${text})`);

  function parse(text, symbols) {
    const words = [...(text.match(WORD) ?? []), ""];
    const at = { e: Math.E, pi: Math.PI, ...symbols };
    const take = (...wanted) => wanted.includes(words[0]) && words.shift();
    function expect(word, complaint) {
      if (!take(word)) throw complaint;
    }

    function sum() {
      let { value, text } = product();
      while (["+", "-"].includes(words[0])) {
        const sign = words.shift();
        const next = product();
        value += sign === "+" ? next.value : -next.value;
        text += ` ${sign} ${next.text}`;
      }
      return term(value, text);
    }
    function product() {
      let { value, text } = power();
      let isQuotient = false;
      while (!["", "+", "-", ")", ","].includes(words[0])) {
        if (isNumber(words[0])) throw `A sign is missing before “${words[0]}”.`;
        if (isQuotient) text = `(${text})`;
        isQuotient = take("*", "/") === "/";
        const factor = power();
        value = isQuotient ? value / factor.value : value * factor.value;
        text += (isQuotient ? "/" : "·") + factor.text;
      }
      return term(value, text);
    }
    function power() {
      if (take("-")) {
        const { value, text } = power();
        return term(-value, `-${text}`);
      }
      take("+");
      let base = atom();
      if (take("%")) base = term(base.value / 100, `(${base.text}/100)`);
      if (!take("^")) return base;
      const exponent = power();
      return term(base.value ** exponent.value, `${base.text}^${closed(exponent)}`);
    }
    function atom() {
      if (!words[0]) throw "It ends too early.";
      const word = words.shift();
      const name = word === "l" ? "ell" : word;
      if (isNumber(word)) return term(Number(word), word);
      if (Object.hasOwn(at, name)) return term(at[name], LETTERS[name] ?? name);
      if (FUNCTIONS.includes(word)) {
        const { value, text } = atom();
        return term(Math[word](value), word + (text.startsWith("(") ? text : `(${text})`));
      }
      if (word === "frac" || word === "root") {
        const first = atom();
        const second = atom();
        if (word === "frac") return term(first.value / second.value, `(${first.text}/${second.text})`);
        return term(second.value ** (1 / first.value), `(${second.text}^(1/${first.text}))`);
      }
      if (word === "pow") {
        expect("(", "Write a power as in 2^3.");
        const base = sum();
        expect(",", "Write a power as in 2^3.");
        const exponent = bracket();
        return term(base.value ** exponent.value, `(${closed(base)}^${exponent.text})`);
      }
      if (word !== "(") throw `“${LETTERS[word] ?? word}” has no meaning here.`;
      return bracket();
    }
    function bracket() {
      const inner = sum();
      expect(")", "A bracket is not closed.");
      return term(inner.value, closed(inner));
    }
    const whole = sum();
    if (words[0]) throw words[0] === ")" ? "A bracket was never opened." : "A comma is out of place.";
    return whole;
  }

  function plain(text, spellings) {
    for (const [row, [pattern, replacement]] of spellings.entries()) {
      if (row === 3) text = text.normalize("NFKC").toLowerCase();
      text = text.replace(new RegExp(pattern, "g"), replacement.replaceAll("\\", "$$"));
    }
    return text;
  }

  function commasRead(text) {
    if (text.includes("pow")) return [text];
    const withPoints = text.replace(/(?<=\d)\.(?=\d{3},\d)/g, "").replace(/(?<=\d),(?=\d)/g, ".");
    const without = text.replace(/(?<![\d.,])([1-9]\d{0,2}),(?=\d{3}(?!\d))/g, "$1");
    if (without.includes(",")) return [withPoints];
    return /\.\d+\./.test(withPoints) ? [without] : [withPoints, without];
  }

  return (text, at, spellings) => {
    let complaint = "It is empty.";
    for (const side of plain(text, spellings).split("=").filter((each) => each.trim())) {
      try {
        return commasRead(side).map((each) => parse(each, at));
      } catch (reason) {
        complaint = typeof reason === "string" ? reason : "It is nested too deep.";
      }
    }
    const names = Object.keys(at).map((name) => LETTERS[name] ?? name).join(" and ");
    throw `This cannot be read as ${names ? `a formula in ${names}` : "a number"}. ${complaint}`;
  };
})();
