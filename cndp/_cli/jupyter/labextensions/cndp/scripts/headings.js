// A link from another chapter leads to its heading. JupyterLab does not know MyST's anchors, and would stay at the top.
export function findHeadings({ content: notebook }) {
  const ordinary = notebook.setFragment.bind(notebook);
  notebook.setFragment = (fragment) => {
    const selector = `.myst #${CSS.escape(decodeURIComponent(fragment.slice(1)))}`;
    // The text and the pictures above it may still be to come. So follow the heading until the reader does something.
    const watcher = new ResizeObserver(() => notebook.node.querySelector(selector)?.scrollIntoView());
    notebook.widgets.forEach((cell) => watcher.observe(cell.node));
    for (const type of ["pointerdown", "wheel", "keydown"]) addEventListener(type, () => watcher.disconnect(), { capture: true, once: true });
    return ordinary(fragment);
  };
}
