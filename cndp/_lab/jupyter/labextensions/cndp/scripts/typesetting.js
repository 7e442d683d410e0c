// To show one cell of text, jupyterlab-myst typesets the whole notebook. On opening it does that once for each cell, which
// takes seconds. So the cells that are to be shown at the same moment share one run.
const batches = new WeakMap(); // by notebook

export function typesetTogether(cell) {
  const render = cell.render.bind(cell);

  async function run(notebook, cells) {
    await Promise.resolve(); // by then the others have joined
    batches.delete(notebook);
    await Promise.all(cells.map((each) => each.updateFragmentMDAST()));
    await render();
  }

  cell.render = async () => {
    const notebook = cell.parent;
    if (!notebook || !cell.isAttached) return render();
    if (!batches.has(notebook)) {
      const cells = [];
      batches.set(notebook, { cells, done: run(notebook, cells) });
    }
    const { cells, done } = batches.get(notebook);
    cells.push(cell);
    await done;
    await cell._mystWidget.renderPromise;
    cell.inputArea?.renderInput(cell._mystWidget); // it has none once it is closed
  };
}
