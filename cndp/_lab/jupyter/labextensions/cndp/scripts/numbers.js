// Theorems, equations and exercises get the website's numbers: the chapter's number first, and none for a formula
// without a label. jupyterlab-myst does the counting. It is told how in the parsed text, so the file stays as it is.
import { typesetTogether } from "./typesetting.js";

function unnumber(node) {
  if (node.type === "math" && !node.label) node.enumerated = false;
  node.children?.forEach(unnumber);
}

function adapt(cell, panel) {
  const chapter = Number(/(?:^|(?<!\blectures)\/)(\d+)-[^/]*$/.exec(panel.context.path)?.[1]); // a deck has no number
  const first = panel.content.widgets.find((each) => each.model.type === "markdown");
  const tree = cell.fragmentMDAST;
  if (tree.adapted) return;
  tree.adapted = true;
  unnumber(tree);
  if (chapter && cell === first && tree.children[0]?.lang !== "yaml") {
    tree.children.unshift({ type: "code", lang: "yaml", value: `numbering: {enumerator: "${chapter}.%s"}` });
  }
}

export function numberAsTheBook(panel) {
  const factory = panel.content.contentFactory; // all notebooks share it
  const panels = (factory.cndpPanels ??= wrap(factory));
  panels.set(panel.content, panel);
}

function wrap(factory) {
  const panels = new WeakMap();
  const create = factory.createMarkdownCell.bind(factory);
  factory.createMarkdownCell = (options) => {
    const cell = create(options);
    const parse = cell.updateFragmentMDAST?.bind(cell);
    if (!parse) return cell; // jupyterlab-myst is switched off
    cell.updateFragmentMDAST = async () => {
      await parse();
      if (panels.has(cell.parent)) adapt(cell, panels.get(cell.parent));
    };
    typesetTogether(cell);
    return cell;
  };
  return panels;
}
