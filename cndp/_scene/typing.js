// What is typed in the picture goes into the first box of the part that is chosen. That box may still be on its way
// from Python, so the keys wait until `answered`.
function cndpTyping(el, answered) {
  let keys = [];
  async function deliver() {
    await answered();
    const box = [...el.closest(".cndp-live, .cndp-explorer").querySelectorAll(".cndp-field input")].find((input) => input.offsetParent);
    const typed = keys;
    keys = [];
    if (!box) return;
    box.focus({ preventScroll: true });
    box.select();
    for (const key of typed) {
      if (key === "Enter") box.dispatchEvent(new Event("change", { bubbles: true }));
      else document.execCommand(key === "Backspace" ? "delete" : "insertText", false, key); // as if it were typed there
    }
  }
  function listen(event) {
    if (!event.target.closest(".cndp-sheets") || !el.closest(".cndp-live, .cndp-explorer")?.querySelector(".cndp-fields")) return;
    if ((event.ctrlKey && !event.altKey) || event.metaKey) return; // Ctrl with Alt is AltGr, which types signs
    const begins = event.key.length === 1 && event.key !== " ";
    const goesOn = keys.length && [" ", "Backspace", "Enter"].includes(event.key) && !event.shiftKey;
    if (!begins && !goesOn) return;
    event.preventDefault();
    event.stopPropagation();
    if (keys.push(event.key) === 1) deliver();
  }
  el.addEventListener("keydown", listen, true);
}
