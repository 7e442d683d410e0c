// What the scripts for explorers and cells share: the page's own data, formulas and the browser's storage.
const cndpPage = {
  folder: new URL(".", /** @type {HTMLScriptElement} */ (document.currentScript).src),

  // Its `name`, the code of its `cells`, and the address of the book's `studio`. _site/python.py writes them.
  data: JSON.parse(document.querySelector("script.cndp-page")?.textContent ?? "null"),

  // MathJax takes one job at a time, if it has loaded at all. `fill` puts the new content into the element.
  typeset(element, fill) {
    if (!window.MathJax?.startup?.promise) return fill();
    MathJax.startup.promise = MathJax.startup.promise
      .then(() => {
        MathJax.typesetClear([element]);
        fill();
        return MathJax.typesetPromise([element]);
      })
      .catch(() => {}); // the formula then stays as text, and later ones are still typeset
  },

  // One entry of the "localStorage" or the "sessionStorage". Some browsers keep nothing, so `set` says whether it did.
  entry: (storage, key) => ({
    get() {
      try {
        return JSON.parse(/** @type {any} */ (window)[storage].getItem(key));
      } catch {
        return null;
      }
    },
    set(value) {
      try {
        if (value === null) /** @type {any} */ (window)[storage].removeItem(key);
        else /** @type {any} */ (window)[storage].setItem(key, JSON.stringify(value));
        return true;
      } catch {
        return false;
      }
    },
  }),

  // The keys of the "localStorage" that begin so.
  keys(beginning) {
    try {
      return Object.keys(localStorage).filter((key) => key.startsWith(beginning));
    } catch {
      return [];
    }
  },
};

// An old link to an entry of the reference arrives at its name in the index, or at its owner's, and goes on from there.
const cndpEntry = [location.hash, location.hash.replace(/\.\w+$/, "")].map((hash) => document.getElementById(hash.slice(1))).find(Boolean);
const cndpLink = cndpEntry?.closest("a[href^='reference/']");
if (cndpLink) location.replace(`${cndpLink.getAttribute("href").split("#")[0]}#${cndpEntry.id}`);
