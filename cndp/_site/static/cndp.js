// Swaps an explorer's frames. They are listed in the order of the inputs, with the last one changing fastest.
function connect(explorer) {
  const frames = JSON.parse(explorer.querySelector("script").textContent);
  const form = explorer.querySelector("form");
  const formulas = explorer.querySelector(".cndp-formulas");
  const inputs = [...form.querySelectorAll("input, select")];
  const property = (input) => ({ checkbox: "checked", range: "value" })[input.type] ?? "selectedIndex";
  const size = (input) => (input.type === "checkbox" ? 2 : (input.length ?? +input.max + 1));
  const current = () => frames[inputs.reduce((index, input) => index * size(input) + +input[property(input)], 0)];
  let typeset = "[]";

  function show() {
    const [source, sentence, lines] = current();
    for (const image of explorer.querySelectorAll("img")) {
      image.src = source;
      if (!image.ariaHidden) image.alt = sentence;
    }
    explorer.querySelector(".cndp-sentence").textContent = sentence;
    for (const slider of form.querySelectorAll("[type=range]")) {
      slider.ariaValueText = slider.nextElementSibling.textContent = JSON.parse(slider.dataset.captions)[slider.value];
    }
    if (typeset === JSON.stringify(lines)) return;
    typeset = JSON.stringify(lines);
    MathJax.startup.promise = MathJax.startup.promise.then(() => {
      const line = ([words, latex]) =>
        Object.assign(document.createElement("div"), { className: "math", textContent: `${words} \\(${latex}\\)` });
      MathJax.typesetClear([formulas]);
      formulas.replaceChildren(...lines.map(line));
      return MathJax.typesetPromise([formulas]);
    });
  }

  form.addEventListener("input", show);
  form.addEventListener("reset", () => setTimeout(show));
  form.addEventListener("keydown", (event) => event.stopPropagation()); // the theme turns pages on arrow keys
  form.querySelectorAll("[type=button]").forEach((button, b) =>
    button.addEventListener("click", () => {
      current()[3][b].forEach((position, i) => (inputs[i][property(inputs[i])] = position));
      show();
    }),
  );
  show();
}

addEventListener("load", () => {
  // A phone shows the two panels of a picture one above the other, each cut from its own copy.
  for (const image of document.querySelectorAll(".cndp-panels img")) {
    image.after(Object.assign(image.cloneNode(), { alt: "", ariaHidden: "true" }));
  }
  document.querySelectorAll(".cndp-explorer").forEach(connect);
});
