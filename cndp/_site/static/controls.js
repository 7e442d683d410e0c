// An explorer's controls as plain HTML, from their descriptions in explorers/_forms.py. `enter` gets a control's name and
// the reader's entry. The function that is returned shows a list of descriptions, and keeps the inputs that exist.
function cndpControls(row, fields, enter) {
  const { make } = cndpPage;
  const made = new Map();

  function labelled(label, ...inputs) {
    const element = make("label");
    element.append(make("span", { textContent: label }), " ", ...inputs);
    return element;
  }

  // Makes the children anew only if the list has changed, so that the one in use keeps the keyboard.
  function fill(parent, list, child) {
    if (parent.list === JSON.stringify(list)) return;
    parent.list = JSON.stringify(list);
    parent.replaceChildren(...list.map(child));
  }

  // What the reader is typing stays, until Enter or leaving the box hands it in.
  function textBox(name) {
    const input = make("input", { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: false, enterKeyHint: "done" });
    input.setAttribute("autocorrect", "off");
    let isTyping = false;
    function handIn() {
      if (isTyping) enter(name, input.value);
      isTyping = false;
    }
    input.oninput = () => (isTyping = true);
    input.onchange = input.onblur = handIn;
    input.onkeydown = (event) => {
      if (event.key !== "Enter") return;
      isTyping = true; // so that it can be tried again
      handIn();
    };
    return { input, set: (text) => isTyping || input.value === text || (input.value = text) };
  }

  // Boxes to tick or to choose from, one for each option.
  function ticks({ name, label }, type, entry, isOn) {
    const element = make("span", { className: "cndp-ticks", role: "group", ariaLabel: label });
    const boxes = make("span");
    const group = String(Math.random());
    element.append(make("span", { textContent: label }), boxes);
    function box(option) {
      const input = make("input", { type, name: group, onchange: () => enter(name, entry(option, input.checked)) });
      const wrapper = make("label");
      wrapper.append(input, ` ${option}`);
      return wrapper;
    }
    function set({ options, value }) {
      fill(boxes, options, box);
      boxes.querySelectorAll("input").forEach((input, i) => (input.checked = isOn(value, options[i], i)));
    }
    return { element, set };
  }

  const KINDS = {
    button({ name, label, standsOut }) {
      const element = make("button", { type: "button", name, textContent: label, onclick: () => enter(name, null) });
      element.classList.toggle("cndp-stands-out", standsOut);
      return { element, set: ({ disabled }) => (element.disabled = disabled) };
    },
    slider({ name, label, options }) {
      const input = make("input", { type: "range", name, max: options.length - 1 });
      const output = make("output");
      const read = () => (input.ariaValueText = output.textContent = options[input.value]);
      input.oninput = () => {
        read();
        enter(name, +input.value, true);
      };
      function set({ value }) {
        input.value = value;
        read();
      }
      return { element: labelled(label, input, output), set };
    },
    menu({ name, label }) {
      const menu = make("select", { onchange: () => enter(name, menu.value) });
      function set({ options, value }) {
        fill(menu, options, (text) => new Option(text, text));
        menu.selectedIndex = value;
      }
      return { element: labelled(label, menu), set };
    },
    choice: (control) => ticks(control, "radio", (option) => option, (value, _option, i) => value === i),
    switches: (control) => ticks(control, "checkbox", (option, isOn) => [option, isOn], (value, option) => value.includes(option)),
    field({ name, label }) {
      const { input, set } = textBox(name);
      const element = labelled(label, input);
      element.className = "cndp-field";
      return { element, set: ({ value }) => set(value) };
    },
    text({ name, label }) {
      const box = textBox(name);
      const menu = make("select", { ariaLabel: "Presets", onchange: () => menu.value && enter(name, menu.value) });
      const element = make("span", { className: "cndp-text" });
      element.append(labelled(label, box.input), menu);
      function set({ label, presets, value }) {
        element.querySelector("span").textContent = label;
        menu.hidden = !presets.length;
        fill(menu, [["presets…", ""], ...presets], ([title, text]) => new Option(title, text));
        menu.value = presets.some(([, text]) => text === value) ? value : "";
        box.set(value);
      }
      return { element, set };
    },
  };

  return (controls) => {
    const names = controls.map(({ name }) => name);
    for (const [name, { element }] of made) element.hidden ||= !names.includes(name);
    const last = new Map(); // in each of the two rows
    for (const control of controls) {
      const parent = control.kind === "field" ? fields : row;
      if (!made.has(control.name)) {
        made.set(control.name, KINDS[control.kind](control));
        const before = last.get(parent);
        parent.insertBefore(made.get(control.name).element, before ? before.nextSibling : parent.firstChild);
      }
      const { element, set } = made.get(control.name);
      element.hidden = Boolean(control.hidden);
      set(control);
      last.set(parent, element);
    }
  };
}
