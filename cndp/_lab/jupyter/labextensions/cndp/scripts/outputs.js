// A MyST file holds no outputs, so the server keeps them beside it. Each belongs to the code that stood above it.
const WIDGET = "application/vnd.jupyter.widget-view+json";
const OUTLASTS_THE_PAGE = 60_000; // bytes. A browser refuses to promise that for a larger request.

export const codeCells = (panel) => panel.content.widgets.filter((cell) => cell.model.type === "code");

export async function ask(panel, { ServerConnection }, options = {}, route = "outputs") {
  const settings = ServerConnection.makeSettings();
  const path = panel.context.path.split("/").map(encodeURIComponent).join("/");
  const reply = await ServerConnection.makeRequest(`${settings.baseUrl}cndp/${route}/${path}`, options, settings);
  if (!reply.ok) throw await ServerConnection.ResponseError.create(reply);
  return reply.json();
}

// An explorer lives in its kernel. This is what is left of it afterwards.
function still(scene) {
  const copy = scene.cloneNode(true);
  copy.querySelectorAll("button, input, .cndp-tip, .cndp-code, [display=none]").forEach((part) => part.remove());
  copy.querySelectorAll("[data-use]").forEach((part) => ["data-use", "tabindex", "role"].forEach((name) => part.removeAttribute(name)));
  return `<div class="cndp-still">${copy.outerHTML}<p>A still picture. Run the notebook to touch it again.</p></div>`;
}

function record(cell) {
  const { source, outputs, execution_count } = cell.model.toJSON();
  const shown = cell.node.querySelectorAll(".jp-OutputArea-child");
  const isOutdated = (output) => cell.model.isDirty && String(output.data?.["text/html"]).startsWith('<p class="cndp-right"');
  const kept = outputs.map((output, i) => {
    const scene = output.data?.[WIDGET] && shown[i]?.querySelector(".cndp-scene:has(svg)");
    return scene ? { ...output, data: { ...output.data, "text/html": still(scene) } } : output;
  });
  return { source, outputs: kept.filter((output) => !isOutdated(output)), execution_count, trusted: cell.model.trusted };
}

// Store the outputs a moment after each change, and at once when the notebook is closed or the page is left.
export function keep(panel, lab, complain) {
  let timer;
  function store(leaving = false) {
    clearTimeout(timer);
    timer = undefined;
    if (panel.isDisposed) return;
    const body = JSON.stringify(codeCells(panel).map(record));
    ask(panel, lab, { method: "PUT", body, keepalive: leaving && new Blob([body]).size < OUTLASTS_THE_PAGE }).catch(complain);
  }
  function soon() {
    clearTimeout(timer);
    timer = setTimeout(store, 700);
  }
  panel.model.contentChanged.connect(soon);
  panel.context.pathChanged.connect(soon);
  new MutationObserver(soon).observe(panel.node, { subtree: true, attributeFilter: ["data-drawn"] });
  addEventListener("beforeunload", () => void (timer && store(true)));
  lab.MessageLoop.installMessageHook(panel, (_, message) => {
    if (message.type === "close-request" && timer) store();
    return true;
  });
}

// Put the stored outputs back. `alive` holds the widgets that the kernel still has. Says whether every cell got its own.
export function restore(panel, stored, alive) {
  const unused = [...stored.cells];
  let whole = true;
  for (const { model } of codeCells(panel)) {
    const code = model.sharedModel.getSource().trim(); // the file keeps no blank line at either end of a cell
    const place = unused.findIndex((cell) => cell.source.trim() === code);
    const cell = place < 0 ? undefined : unused.splice(place, 1)[0];
    whole &&= !code || Boolean(cell?.execution_count);
    if (!cell || model.outputs.length || model.executionCount) continue;
    model.trusted = stored.trusted;
    model.executionCount = cell.execution_count;
    for (const output of cell.outputs) {
      const { [WIDGET]: view, ...others } = output.data ?? {};
      const gone = view && !alive.has(view.model_id);
      whole &&= !gone;
      model.outputs.add(gone ? { ...output, data: others } : output);
    }
  }
  return whole;
}
