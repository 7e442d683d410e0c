// Draws each explorer's first picture, has the formulas typeset, and then gives the page its title to say that it is ready.
const HOST = { offers: () => false, stops: () => undefined, send: async () => {} };
for (const root of document.querySelectorAll("[data-scene]")) cndpPicture(root, HOST)(JSON.parse(root.getAttribute("data-scene")));

// Paper cannot scroll, so what is too wide shrinks.
function fit() {
  const blocks = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("div.math, table")]);
  const room = blocks.map((block) => block.parentElement.getBoundingClientRect().width / block.scrollWidth);
  blocks.forEach((block, i) => room[i] < 0.995 && (block.style.zoom = String(room[i] * 0.99)));
}

window.MathJax = {
  options: { processHtmlClass: "math", enableAssistiveMml: false, enableMenu: false },
  chtml: { matchFontHeight: false },
  startup: {
    async pageReady() {
      await MathJax.startup.defaultPageReady();
      fit(); // this also makes the browser fetch the fonts
      await document.fonts.ready;
      fit();
      const untypeset = /** @type {HTMLElement} */ (document.querySelector("mjx-merror, .math:not(:has(mjx-container))"));
      document.title = untypeset ? `This cannot be typeset: ${untypeset.title || untypeset.textContent}` : document.getElementById("title").textContent;
    },
  },
};
