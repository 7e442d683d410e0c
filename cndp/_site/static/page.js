// What the scripts for explorers and cells share: the page's own data, formulas, notices and downloads.
const cndpPage = {
  folder: new URL(".", /** @type {HTMLScriptElement} */ (document.currentScript).src),

  isServed: location.protocol.startsWith("http"), // and not opened from disk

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

  // Scrolls to an element, and again when the formulas above it have their size.
  reveal(element) {
    const scroll = () => element.scrollIntoView({ behavior: "instant" });
    scroll();
    window.MathJax?.startup?.promise?.then(scroll);
  },

  button: (textContent, onclick) => cndpMake("button", { type: "button", textContent, onclick }),

  // A line above the page, which goes at a click. Without words, it goes now.
  notify(...words) {
    document.querySelector(".cndp-passing")?.remove();
    const notice = cndpMake("p", { className: "cndp-notice cndp-passing", role: "alert", onclick: () => setTimeout(() => notice.remove()) }, ...words);
    if (words.length) document.body.append(notice);
  },

  // The words that lead out of a frame, as in a learning platform. The address shows, since the frame may forbid the link too.
  wayOut() {
    if (top === self) return [];
    const link = cndpMake("a", { href: location.href, target: "_blank" }, "Open this page by itself");
    return [link, ", or copy its address: ", cndpMake("span", { className: "cndp-address" }, location.href), " "];
  },

  // A frame may forbid this, and then gives no sign.
  download(name, blob) {
    cndpMake("a", { href: URL.createObjectURL(blob), download: name }).click();
    cndpPage.notify(...(top === self ? [] : [`If ${name} was not saved, this frame forbids downloads. `, ...cndpPage.wayOut()]));
  },

  // A browser does not say why it has not run a script. So the server is asked.
  async whyNotRun(address) {
    const reply = await fetch(address).catch(() => undefined);
    const type = reply?.headers.get("Content-Type") ?? "no type";
    if (reply && !reply.ok) return `The server answers with the status ${reply.status} for ${address.pathname}.`;
    if (reply && !/(java|ecma)script/i.test(type)) return `The server sends scripts as ${type}, which browsers refuse to run. It must send them as text/javascript.`;
    if (cndpPage.forbidden) return `The server's Content-Security-Policy forbids it, by ${cndpPage.forbidden}. That must allow 'self'.`;
    return "Check the connection, and reload the page.";
  },
  forbidden: "",
};

addEventListener("securitypolicyviolation", ({ blockedURI, effectiveDirective }) => {
  if (blockedURI.startsWith(location.origin)) cndpPage.forbidden ||= effectiveDirective;
});

// An old link to an entry of the reference arrives at its name in the index, or at its owner's, and goes on from there.
const cndpEntry = [location.hash, location.hash.replace(/\.\w+$/, "")].map((hash) => document.getElementById(hash.slice(1))).find(Boolean);
const cndpLink = cndpEntry?.closest("a[href^='reference/']");
if (cndpLink) location.replace(`${cndpLink.getAttribute("href").split("#")[0]}#${cndpEntry.id}`);
