// A link from another chapter leads to its heading. JupyterLab does not know MyST's anchors, and would stay at the top.
export function findHeadings({ content: notebook, context }, arrival) {
  const ordinary = notebook.setFragment.bind(notebook);
  notebook.setFragment = (fragment) => {
    const selector = `.myst #${CSS.escape(decodeURIComponent(fragment.slice(1)))}`;
    // The text and the pictures above it may still be to come. So follow the heading until the reader does something.
    const watcher = new ResizeObserver(() => notebook.node.querySelector(selector)?.scrollIntoView());
    notebook.widgets.forEach((cell) => watcher.observe(cell.node));
    for (const type of ["pointerdown", "wheel", "keydown"]) addEventListener(type, () => watcher.disconnect(), { capture: true, once: true });
    return ordinary(fragment);
  };
  // A link from a deck opens a new tab, whose address has the heading.
  if (arrival.hash && decodeURIComponent(arrival.pathname).endsWith(`/tree/${context.path}`)) {
    context.ready.then(() => notebook.setFragment(arrival.hash));
  }
}
