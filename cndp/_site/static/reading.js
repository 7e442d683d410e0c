// Reads a typed answer without Python: a copy of _engine/grammar.py, whose `spellings` it is given, and of
// exercises/_reading.py. A term is a value and the text that shows how it was read. `cndpReadings` throws a sentence if the
// answer cannot be read.
const cndpReadings = (() => {
  // From the series 2/√π · exp(−x²) · Σ 2ⁿ x^(2n+1)/(1·3·…·(2n+1)), in which nothing cancels.
  function erf(x) {
    if (Math.abs(x) > 6) return Math.sign(x);
    let sum = 0;
    for (let n = 0, term = x; n < 200; n++, term *= (2 * x * x) / (2 * n + 1)) sum += term;
    return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
  }

  // By bisection, since w·exp(w) rises from w = −1 on.
  function lambertw(x) {
    if (x === 0 || x === Infinity) return x;
    let w = -1;
    for (let step = 512; step > 0; step /= 2) if ((w + step) * Math.exp(w + step) <= x) w += step;
    return x >= -1 / Math.E ? w : NaN;
  }

  const OF_MATH = "sqrt cbrt exp log sinh cosh tanh asinh acosh atanh sin cos tan asin atan max min abs sign".split(" ");
  const FUNCTIONS = { ...Object.fromEntries(OF_MATH.map((name) => [name, Math[name]])), erf, lambertw, heaviside: (x) => (Math.sign(x) + 1) / 2 };
  const LETTERS = { ell: "ℓ", l: "ℓ", mu: "μ", lambda: "λ", pi: "π" };
  const NUMBER = /(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?/.source;
  const COMMA = "it has a comma; write decimals with a point, as in 0.15, and nothing between thousands";
  const isNumber = (word) => /^\.?[0-9]/.test(word);
  const closed = (inner) => ({ value: inner.value, text: /^([0-9.]+|.|\([^()]*\))$/.test(inner.text) ? inner.text : `(${inner.text})`, inner });
  const opened = (term) => term.inner ?? term;
  const over = (a, b) => ({ value: a.value / b.value, text: `${a.text}/${b.text}` });
  const raised = (a, b) => ({ value: a.value === 1 ? 1 : a.value ** b.value, text: `${a.text}^${closed(b).text}` });

  function wordsOf(text, at) {
    const known = [...Object.keys({ ...FUNCTIONS, ...at }), "frac", "root", "pow", ..."+-*/^(),√∛%"];
    const names = known.filter((word) => /^[a-z]+$/.test(word)).sort((one, other) => other.length - one.length);
    const found = [...text.matchAll(new RegExp([NUMBER, ...names, "[<>]=|\\S"].join("|"), "gu"))];
    const unknown = found.find(([word]) => !known.includes(word) && !isNumber(word));
    if (!unknown) return [...found.map(([word]) => word), ""];
    const name = [...text.matchAll(/[a-z]+/g)].find((run) => run.index <= unknown.index && unknown.index < run.index + run[0].length);
    throw `'${(name ?? unknown)[0]}' is not known here`;
  }

  function parse(text, at) {
    const words = wordsOf(text, at);
    const accept = (...wanted) => wanted.includes(words[0]) && words.shift();
    let depth = 0;
    function nested(part) {
      if (++depth > 20) throw "it is nested more than 20 deep";
      const term = part();
      depth--;
      return term;
    }
    function sum() {
      let { value, text } = product();
      while (["+", "-"].includes(words[0])) {
        const sign = words.shift();
        const next = product();
        value += sign === "+" ? next.value : -next.value;
        text += sign === "+" && next.text.startsWith("-") ? ` - ${next.text.slice(1)}` : ` ${sign} ${next.text}`;
      }
      return { value, text };
    }
    function product() {
      let term = power();
      let isQuotient = false;
      while (!["", "+", "-", ")", ","].includes(words[0])) {
        if (isNumber(words[0])) throw `a sign such as * or ^ is missing before '${words[0]}'`;
        if (isQuotient) term.text = `(${term.text})`;
        isQuotient = accept("*", "/") === "/";
        const factor = power();
        term = isQuotient ? over(term, factor) : { value: term.value * factor.value, text: `${term.text}·${factor.text}` };
      }
      return term;
    }
    function power() {
      const sign = accept("+", "-");
      let term = sign ? nested(power) : atom();
      if (sign) return sign === "+" ? term : { value: -term.value, text: `-${term.text}` };
      if (accept("%")) term = closed(over(term, { value: 100, text: "100" }));
      return accept("^") ? raised(term, nested(power)) : term;
    }
    // What stands between the commas of a bracket. Anything else is one operand.
    function operands() {
      if (!accept("(")) return [opened(nested(atom))];
      const terms = [nested(sum)];
      while (accept(",")) terms.push(nested(sum));
      if (!accept(")")) throw "a closing bracket is missing";
      return terms;
    }
    function only(terms) {
      if (terms.length > 1) throw COMMA;
      return terms[0];
    }
    function call(name, terms) {
      if (name !== "max" && name !== "min") only(terms);
      return { value: FUNCTIONS[name](...terms.map(({ value }) => value)), text: `${name}(${terms.map(({ text }) => text).join(", ")})` };
    }
    const argument = () => (words[0] === "(" ? atom() : nested(atom));
    function atom() {
      if (["", ..."+-*/^%),"].includes(words[0])) throw words[0] ? `something is missing before '${words[0]}'` : "it ends too early";
      if (words[0] === "(") return closed(only(operands()));
      const word = words.shift();
      if (word === "√" || word === "∛") return call(word === "√" ? "sqrt" : "cbrt", [opened(nested(power))]);
      if (word === "frac") return closed(over(argument(), argument()));
      if (word === "root") {
        const exponent = closed(over({ value: 1, text: "1" }, argument()));
        return closed(raised(argument(), exponent));
      }
      if (word === "pow") {
        const terms = operands().map(closed);
        if (terms.length !== 2) throw "pow needs a base and an exponent with one comma between them, as in pow(2, 3)";
        return closed(raised(terms[0], terms[1]));
      }
      return word in FUNCTIONS ? call(word, operands()) : { value: at[word] ?? Number(word), text: LETTERS[word] ?? word };
    }
    const whole = sum();
    if (words[0]) throw words[0] === "," ? COMMA : "an opening bracket is missing";
    return whole;
  }

  function plain(text, { before, after }) {
    if ([...text].length > 1000) throw "it is longer than 1000 characters";
    const respelt = (typed, [pattern, replacement]) => typed.replace(new RegExp(pattern, "g"), replacement.replaceAll("\\", "$$"));
    return after.reduce(respelt, before.reduce(respelt, text).normalize("NFKC").toLowerCase());
  }

  function commasRead(text) {
    if (/pow|max|min|heaviside|piecewise/.test(text)) return [text];
    const withPoints = text.replace(/(?<=\d)\.(?=\d{3},\d)/g, "").replace(/(?<=\d),(?=\d)/g, ".");
    const without = text.replace(/(?<![\d.,])([1-9]\d{0,2}),(?=\d{3}(?!\d))/g, "$1");
    if (without.includes(",")) return [withPoints];
    return /\.\d+\./.test(withPoints) ? [without] : [withPoints, without];
  }

  function sidesOf(text, at) {
    let complaint = "it is empty";
    const sides = [];
    for (const side of text.replace(/^\s*[a-z]+\s*=/, "").split("=").filter((each) => each.trim())) {
      try {
        sides.push(commasRead(side).map((each) => parse(each, at)));
      } catch (reason) {
        complaint = reason;
      }
    }
    if (!sides.length) throw complaint;
    return sides;
  }

  function lastDigit({ text }) {
    const [isPlain, decimals, exponent, perCent] = text.match(/^-?\(?[0-9]*\.?([0-9]*)(?:e([-+]?[0-9]+))?(\/100\))?$/) ?? [];
    return isPlain ? Number(`1e${Number(exponent ?? 0) - decimals.length - (perCent ? 2 : 0)}`) : 0;
  }

  function agrees(term, exact) {
    const unit = lastDigit(term);
    const slack = 1e-9 * Math.abs(exact.value);
    const leftOut = exact.value < 0 ? term.value - exact.value : exact.value - term.value;
    return Math.abs(leftOut) <= unit / 2 + slack || (0 < leftOut && leftOut < unit - slack);
  }

  function mostExact(sides) {
    const best = sides.reduce((one, other) => (lastDigit(other[0]) < lastDigit(one[0]) ? other : one));
    const odd = sides.find((side) => side !== best && !side.some((term) => best.some((exact) => agrees(term, exact))));
    if (odd) throw `The sides disagree: ${best[0].text} is not ${odd[0].text}.`;
    const isAStep = best !== sides.at(-1) && best[0].text.includes(".") && !lastDigit(best[0]);
    return isAStep ? [...best, ...sides.at(-1)] : best;
  }

  return (text, at, spellings) => {
    let sides;
    try {
      sides = sidesOf(plain(text, spellings), { e: Math.E, pi: Math.PI, ...at, ...("ell" in at && { l: at.ell }) });
    } catch (reason) {
      const names = Object.keys(at).map((name) => LETTERS[name] ?? name).join(" and ");
      throw `This cannot be read as ${names ? `a formula in ${names}` : "a number"}: ${reason}.`;
    }
    return mostExact(sides);
  };
})();
