// A scene's task: its text above the picture, and below it a box for each question, the buttons and the solution.
// The function that is returned shows a task. `report` is given the name of a button, and what is typed.
function cndpTask(panels, footer, host, report) {
  const text = cndpMake("p");
  const questions = cndpMake("div");
  const solution = cndpMake("div", { className: "cndp-solution" });
  const button = (textContent, name) => cndpMake("button", { type: "button", textContent, onclick: (event) => press(event, name) });
  const buttons = [button("Check", "check"), button("", "solve"), button("Another one like this", "another")];
  const form = cndpMake("form", { className: "cndp-task" }, questions, ...buttons);
  let shown;
  buttons[0].type = "submit"; // so that Enter presses it
  panels.before(text);
  panels.after(form);
  footer.after(solution);

  function press(event, name) {
    event.preventDefault(); // a frame may forbid forms to be sent
    const inputs = [...form.querySelectorAll("input")];
    for (const input of inputs) delete input.dataset.edited;
    report([[name, inputs.map((input) => input.value)]]);
  }

  function row([words]) {
    const verdict = cndpMake("p", { role: "status" });
    const input = cndpMake("input", { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: false });
    input.oninput = () => {
      input.dataset.edited = "";
      verdict.textContent = "";
    };
    return cndpMake("div", {}, cndpMake("label", {}, cndpMake("span", {}, words), input), verdict);
  }

  // The boxes of a task stay, with whatever the reader has gone on to type while Python was asked.
  return (task) => {
    if (task.name !== shown) questions.replaceChildren(...task.questions.map(row));
    shown = task.name;
    text.textContent = task.text;
    task.questions.forEach(([, typed, state, words], i) => {
      const input = questions.children[i].querySelector("input");
      const verdict = questions.children[i].querySelector("p");
      if (!("edited" in input.dataset)) input.value = typed;
      verdict.dataset.state = state;
      verdict.textContent = input.value === typed ? words : "";
    });
    buttons[1].textContent = task.solution.length ? "Hide the solution" : "Show the solution";
    for (const each of form.elements) each.disabled = !host.offers(["check"]);
    solution.replaceChildren(...task.solution.map((textContent) => cndpMake("p", { textContent })));
  };
}
