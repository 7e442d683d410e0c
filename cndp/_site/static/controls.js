// An explorer's controls as plain HTML, from their descriptions in explorers/_forms.py, whether frames or Python answer.
// The host's `enter` gets a control's name and the reader's entry, `offers` says whether such an entry can be answered, and
// `stops` lists the places at which a slider may rest, if not all. The function that is returned shows a list of descriptions.
function cndpControls(row, fields, { enter, offers, stops }) {
  const made = new Map();
  const labelled = (label, ...inputs) => cndpMake("label", {}, cndpMake("span", {}, label), " ", ...inputs);
  const option = (name, text, value) => cndpMake("option", { value, disabled: !offers(name, value) }, text);

  // Makes the children anew only if the list has changed, so that the one in use keeps the keyboard.
  function fill(parent, list, child) {
    if (parent.list === JSON.stringify(list)) return;
    parent.list = JSON.stringify(list);
    parent.replaceChildren(...list.map(child));
  }

  // What the reader is typing stays, and is marked as edited, until Enter or leaving the box hands it in.
  function textBox(name, handOver = (text) => enter(name, text)) {
    const input = cndpMake("input", { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: false, enterKeyHint: "done" });
    input.setAttribute("autocorrect", "off");
    input.readOnly = !offers(name);
    const isTyping = () => "edited" in input.dataset;
    function handIn() {
      if (!isTyping()) return;
      delete input.dataset.edited;
      handOver(input.value);
    }
    input.oninput = () => (input.dataset.edited = "");
    input.onchange = input.onblur = handIn;
    input.onkeydown = (event) => {
      if (event.key !== "Enter" || input.readOnly) return;
      input.dataset.edited = ""; // so that it can be tried again
      handIn();
    };
    return { input, set: (text) => isTyping() || input.value === text || (input.value = text) };
  }

  // Boxes to tick or to choose from, one for each option.
  function ticks({ name, label }, type, entry, isOn) {
    const boxes = cndpMake("span");
    const group = String(Math.random());
    function box(option) {
      const input = cndpMake("input", { type, name: group, disabled: !offers(name, entry(option, true)) });
      input.onchange = () => enter(name, entry(option, input.checked));
      return cndpMake("label", {}, input, ` ${option}`);
    }
    function set({ options, value }) {
      fill(boxes, options, box);
      boxes.querySelectorAll("input").forEach((input, i) => (input.checked = isOn(value, options[i], i)));
    }
    return { element: cndpMake("span", { className: "cndp-ticks", role: "group", ariaLabel: label }, cndpMake("span", {}, label), boxes), set };
  }

  const KINDS = {
    button({ name, label, standsOut }) {
      const element = cndpMake("button", { type: "button", name, className: standsOut ? "cndp-stands-out" : "", onclick: () => enter(name, null) }, label);
      return { element, set: ({ disabled }) => (element.disabled = disabled || !offers(name, null)) };
    },
    // It has all its places from the start. Where only some are stops, a drag goes to the nearest and a key to the next.
    // A number can also be typed beside it. Python finds the nearest place, unless the text is that of one.
    slider({ name, label, options, isNumber }) {
      const input = cndpMake("input", { type: "range", name });
      const box = textBox(name, (text) => enter(name, options.includes(text) ? options.indexOf(text) : text));
      const output = isNumber ? Object.assign(box.input, { ariaLabel: `${label}: type a number` }) : cndpMake("output");
      if (isNumber) output.style.width = `${Math.max(4, ...options.map((text) => text.length)) + 1.5}ch`;
      let place;
      let isDragged = false;
      function set({ value, options: now = options }) {
        options = now;
        input.max = options.length - 1;
        input.value = place = value;
        input.ariaValueText = options[value];
        if (isNumber) box.set(options[value] ?? "");
        else output.textContent = options[value];
      }
      input.onpointerdown = () => (isDragged = true);
      input.onkeydown = input.onblur = () => void (isDragged = false);
      input.oninput = () => {
        const wanted = +input.value;
        const allowed = (stops(name) ?? [wanted]).filter((stop) => isDragged || Math.sign(stop - place) === Math.sign(wanted - place));
        const [value = place] = allowed.sort((one, other) => Math.abs(one - wanted) - Math.abs(other - wanted));
        if (value !== place) enter(name, value, true);
        set({ value });
      };
      return { element: cndpMake("span", { className: "cndp-slider" }, labelled(label, input), output), set };
    },
    menu({ name, label }) {
      const menu = cndpMake("select", { onchange: () => enter(name, menu.value) });
      function set({ options, value }) {
        fill(menu, options, (text) => option(name, text, text));
        menu.selectedIndex = value;
      }
      return { element: labelled(label, menu), set };
    },
    choice: (control) => ticks(control, "radio", (option) => option, (value, _option, i) => value === i),
    switches: (control) => ticks(control, "checkbox", (option, isOn) => [option, isOn], (value, option) => value.includes(option)),
    field({ name, label }) {
      const { input, set } = textBox(name);
      return { element: Object.assign(labelled(label, input), { className: "cndp-field" }), set: ({ value }) => set(value) };
    },
    text({ name, label }) {
      const box = textBox(name);
      const menu = cndpMake("select", { ariaLabel: "Presets", onchange: () => menu.value && enter(name, menu.value) });
      function set({ presets, value }) {
        fill(menu, [["presets…", ""], ...presets], ([title, text]) => option(name, title, text));
        menu.value = presets.some(([, text]) => text === value) ? value : "";
        box.set(value);
      }
      return { element: cndpMake("span", { className: "cndp-text" }, labelled(label, box.input), menu), set };
    },
  };

  return (controls) => {
    for (const control of controls) {
      if (!made.has(control.name)) {
        made.set(control.name, KINDS[control.kind](control));
        (control.kind === "field" ? fields : row).append(made.get(control.name).element);
      }
      const { element, set } = made.get(control.name);
      element.hidden = Boolean(control.hidden);
      set(control);
    }
  };
}
