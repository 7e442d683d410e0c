// Two mends to Sphinx's search, which drops the numbers from a query, and shows an excerpt's formulas as TeX.
(() => {
  if (typeof Search === "undefined") return;
  const AROUND = 18; // words on either side of the match

  let phrase = "";
  const parse = Search._parseQuery;
  Search._parseQuery = (query) => {
    phrase = query.trim().toLowerCase();
    const parsed = parse(query);
    const [, terms] = parsed;
    for (const word of splitQuery(query)) if (/^\d+$/.test(word)) terms.add(word);
    return parsed;
  };

  // The text as words and whole formulas. A fraction is found as it is spoken, 49/41.
  function piecesOf(node) {
    if (node.nodeType === Node.TEXT_NODE) return node.data.split(/(?<=\s)(?=\S)/).map((text) => ({ text }));
    if (!node.matches || node.matches("script, style, form, .headerlink, .eqno, .cell, .cndp-explorer")) return [];
    if (!node.matches(".math")) return [...node.childNodes].flatMap(piecesOf);
    const tex = [...node.childNodes].filter((part) => part.nodeType === Node.TEXT_NODE).map((part) => part.data).join("");
    const inner = tex.trim().slice(2, -2).replace(/\\(begin|end)\{split\}/g, "\\$1{aligned}");
    return [{ text: inner.replace(/\\[dt]?frac\{(\w+)\}\{(\w+)\}/g, "$1/$2"), tex: inner }];
  }

  function shown({ text, tex }) {
    if (!tex) return text;
    const formula = cndpMake("span");
    MathJax.startup.promise = MathJax.startup.promise.then(() => {
      formula.textContent = `\\(${tex}\\)`; // only now, or Sphinx would highlight words within it
      return MathJax.typesetPromise([formula]);
    });
    return formula;
  }

  Search.makeSearchSummary = (html, keywords, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    const section = (anchor && page.getElementById(anchor.slice(1))) || page.querySelector("article, [role=main]");
    if (!section) return null;
    const pieces = piecesOf(section);
    const places = [phrase, ...keywords].map((word) => pieces.findIndex(({ text }) => text.toLowerCase().includes(word)));
    const place = places.find((each) => each >= 0) ?? 0;
    const from = Math.max(place - AROUND, 0);
    return cndpMake("p", { className: "context math" }, from ? "… " : "", ...pieces.slice(from, from + 2 * AROUND).map(shown), " …");
  };
})();
