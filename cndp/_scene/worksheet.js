// A scene's worksheet: the lines of an algorithm, each a button that runs it, and the tables of its numbers.
// explorers/_worksheet.py makes it. The function that is returned shows one, or none. `go` is given a place of the slider.
function cndpWorksheet(panels, go) {
  const listing = cndpMake("ol", { ariaLabel: "The algorithm's lines" });
  const numbers = cndpMake("div", { className: "cndp-numbers", tabIndex: 0, role: "group", ariaLabel: "The numbers so far" });
  const element = cndpMake("div", { className: "cndp-worksheet" }, listing, numbers);

  return (sheet) => {
    if (!sheet) return element.remove();
    if (!element.isConnected) panels.after(element);
    sheet.lines.forEach(([code, place], i) => {
      const item = listing.children[i] ?? listing.appendChild(cndpMake("li", {}, cndpMake("button", { type: "button" }, code)));
      item.firstChild.onclick = () => go(place);
      item.firstChild.ariaCurrent = i + 1 === sheet.line ? "step" : null;
    });
    numbers.innerHTML = sheet.tables; // in which Python has escaped all text
    const row = numbers.querySelector("tbody").children[sheet.row];
    row?.classList.add("cndp-current");
    const isOutOfSight = row && (row.offsetTop < numbers.scrollTop + 30 || row.offsetTop > numbers.scrollTop + numbers.clientHeight - 30);
    if (isOutOfSight) numbers.scrollTop = row.offsetTop - numbers.clientHeight / 2;
  };
}
