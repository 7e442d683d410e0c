// A scene's worksheet: the lines of an algorithm, each a button that runs it, and the tables of its numbers.
// The function that is returned shows a `Worksheet` from explorers/_worksheet.py, or none. `go` moves the slider.
function cndpWorksheet(panels, go) {
  const listing = cndpMake("ol", { ariaLabel: "The algorithm's lines" });
  const scrolling = (ariaLabel) => cndpMake("div", { className: "cndp-numbers", tabIndex: 0, role: "group", ariaLabel });
  const roads = scrolling("The roads' numbers");
  const others = scrolling("The trips' numbers");
  const element = cndpMake("div", { className: "cndp-worksheet" }, listing, roads, others);

  return (sheet) => {
    if (!sheet) return element.remove();
    if (!element.isConnected) panels.after(element);
    const [code, line, roadTable, otherTables, litRow, places] = sheet;
    code.forEach((words, i) => {
      const item = listing.children[i] ?? listing.appendChild(cndpMake("li", {}, cndpMake("button", { type: "button" }, words)));
      item.firstChild.onclick = () => go(places[i]);
      item.firstChild.ariaCurrent = i + 1 === line ? "step" : null;
    });
    roads.innerHTML = roadTable; // in which Python has escaped all text
    others.innerHTML = otherTables;
    const row = roads.querySelector("tbody").children[litRow];
    row?.classList.add("cndp-current");
    const isOutOfSight = row && (row.offsetTop < roads.scrollTop + 20 || row.offsetTop > roads.scrollTop + roads.clientHeight - 20);
    if (isOutOfSight) roads.scrollTop = row.offsetTop - roads.clientHeight / 2;
    const newest = [...(row ?? [...roads.querySelectorAll("tr")].at(-1)).cells].findLast((cell) => cell.textContent);
    roads.scrollLeft = Math.max(roads.scrollLeft, newest.offsetLeft + newest.offsetWidth - roads.clientWidth);
  };
}
