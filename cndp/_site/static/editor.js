// The editor for a cell, which is loaded when one is first opened. It is prism-code-editor: colours behind a plain text
// area, so a tablet's own keyboard, selection and dictation work in it.
const FOLDER = new URL("python/editor/", import.meta.url);
const FILES = ["index.js", "extensions/commands/index.js", "prism/languages/python.js", "languages/python.js"];

export async function openEditor(parent, { value, label, change, run, leave }) {
  const [{ createEditor }, { editorCommands, defaultKeymap, editHistory }] = await Promise.all(
    FILES.map((name) => import(new URL(name, FOLDER).href)),
  );
  if (!document.querySelector("link.cndp-editing")) {
    const style = cndpMake("link", { className: "cndp-editing", rel: "stylesheet", href: new URL("layout.css", FOLDER) });
    await new Promise((done) => document.head.prepend(Object.assign(style, { onload: done, onerror: done })));
  }
  const editor = createEditor(parent, { language: "python", value, tabSize: 4 }, editorCommands(defaultKeymap), editHistory());
  editor.on("update", change);
  editor.textarea.ariaLabel = label;
  editor.textarea.setAttribute("aria-description", "Shift+Enter runs the code. Tab indents, and Escape leaves the editor.");
  editor.textarea.setAttribute("autocorrect", "off");
  function command(event) {
    const action = event.key === "Escape" ? leave : event.key === "Enter" && (event.shiftKey || event.ctrlKey || event.metaKey) && run;
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }
  parent.addEventListener("keydown", command, true);
  parent.addEventListener("keydown", (event) => event.stopPropagation()); // the theme has keys of its own
  return editor;
}
