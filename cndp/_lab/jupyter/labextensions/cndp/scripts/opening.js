// What happens when a notebook is opened. A chapter as the book has it runs by itself. Any other waits for a click.
import { ask, codeCells, keep, restore } from "./outputs.js";

const DEFAULTS = { editable: "true", slideshow: '{"slide_type":""}', tags: "[]", raw_mimetype: '""' }; // as in _lab/saving.py

// All that the reader can have edited. Outputs are not part of it, since the file holds none.
function written(panel) {
  const isSet = ([name, value]) => name !== "trusted" && JSON.stringify(value) !== DEFAULTS[name];
  const cells = [...panel.model.cells].map((cell) => [cell.type, cell.sharedModel.getSource(), Object.entries(cell.metadata).filter(isSet).sort()]);
  return JSON.stringify(cells);
}

// The strip above the notebook. Its state is on the panel too, for whoever waits for it.
function strip(panel, lab, run) {
  const widget = new lab.Widget();
  const text = lab.make("span", { role: "status" });
  const button = lab.make("button", { textContent: "▶ Run this notebook", onclick: run });
  widget.addClass("cndp-strip");
  widget.node.append(button, text);
  widget.hide();
  panel.contentHeader.addWidget(widget);
  return (state, words = "") => {
    if (panel.isDisposed) return;
    panel.node.dataset.cndp = state;
    text.textContent = words;
    button.hidden = state !== "waiting";
    widget.setHidden(!words);
  };
}

// Whether the kernel has run any cell, and which widgets it holds. An error in a cell aborts the probe behind it.
async function examine(kernel) {
  if (!kernel) return { used: false, alive: new Set() };
  const probe = await kernel.requestExecute({ code: "", silent: true }).done;
  const widgets = await kernel.requestCommInfo({ target_name: "jupyter.widget" });
  return { used: probe.content.execution_count !== 0, alive: new Set(Object.keys(widgets.content.comms ?? {})) };
}

// Say when the kernel has gone, and when the reader has run the last cell.
function follow(panel, lab, say) {
  const session = panel.sessionContext;
  lab.NotebookActions.executed.connect((_, { cell, success }) => {
    if (success && !panel.isDisposed && cell === codeCells(panel).at(-1)) say("alive");
  }, panel);
  session.statusChanged.connect((_, status) => {
    if (status.endsWith("restarting")) say("waiting", "Python was restarted, so the pictures no longer answer.");
  });
  session.kernelChanged.connect((_, { oldValue, newValue }) => {
    if (oldValue && !newValue && codeCells(panel).length) say("waiting", "Python was shut down, so the pictures no longer answer.");
  });
}

// JupyterLab starts a kernel only when it has laid out the cells. The server starts a chapter's now, and JupyterLab finds it.
function warm(panel, lab) {
  const session = panel.sessionContext;
  const started = ask(panel, lab, { method: "POST" }, "warming").catch(() => {});
  const initialize = session.initialize.bind(session);
  session.initialize = () => started.then(initialize); // or it might start a second one
}

export async function open(panel, lab) {
  const session = panel.sessionContext;
  warm(panel, lab);
  const say = strip(panel, lab, run);
  const complain = (error) => say(panel.node.dataset.cndp, `The outputs could not be kept for next time: ${error.message}`);
  await panel.context.ready;
  const opened = written(panel);
  let saved = opened;
  let isTheBooks = () => false;
  panel.context.saveState.connect((_, state) => state === "completed" && (saved = written(panel)));

  // Running is no edit, and nor is looking at a cell in the Property Inspector. So closing the notebook asks no question.
  function settle() {
    if (!panel.isDisposed && written(panel) === saved) panel.model.dirty = false;
  }
  for (const cell of panel.model.cells) cell.metadataChanged.connect((_, { key }) => key in DEFAULTS && setTimeout(settle));

  // Unlike Run All Cells, this neither moves the cursor nor scrolls.
  async function run() {
    say("running", "Running the cells. The pictures appear one after another.");
    await session.ready;
    if (!session.session?.kernel) await session.startKernel();
    if (!session.session?.kernel) return say("waiting", "There is no kernel. Choose one in the Kernel menu first.");
    const metadata = { cndp_book: isTheBooks() }; // tells the server that the kernel need not be kept for this
    const replies = await Promise.allSettled(codeCells(panel).map((cell) => lab.CodeCell.execute(cell, session, metadata)));
    const stopped = replies.some((reply) => reply.status === "rejected" || (reply.value && reply.value.content.status !== "ok"));
    settle();
    if (stopped) say("waiting", "A cell has stopped the run. Its message is further down.");
    else say("alive");
  }

  if (codeCells(panel).length) say("starting", "Starting Python…");
  const unread = { original: false, cells: [], style: "" };
  const [stored] = await Promise.all([ask(panel, lab).catch(() => unread), session.ready]);
  const { used, alive } = await examine(session.session?.kernel).catch(() => ({ used: true, alive: new Set() }));
  if (panel.isDisposed) return;
  isTheBooks = () => stored.original && written(panel) === opened;
  panel.node.append(lab.make("style", { textContent: stored.style }));
  const whole = restore(panel, stored, alive);
  settle();
  keep(panel, lab, complain);
  follow(panel, lab, say);

  if (!codeCells(panel).length) return say("alive"); // its kernel is for a cell that the reader may add
  // A kernel that has been used may hold the reader's work, which another run would overwrite.
  if (used) return whole ? say("alive") : say("waiting", "Some cells have not run yet.");
  if (isTheBooks()) return run();
  say("waiting", "Only a chapter that you have not changed runs by itself.");
}
