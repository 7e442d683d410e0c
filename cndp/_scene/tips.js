// Shows what a mark has to say, in a box beside the pointer. Its arguments x and y are the window's pixels.
function cndpTips(root, tip) {
  const tipOf = (element) => element?.mark.tip ?? element?.mark.tips?.[element.spot];
  let pointed;

  function explain(element, x, y) {
    pointed = element;
    tip.hidden = !tipOf(element);
    if (tip.hidden) return;
    tip.textContent = tipOf(element);
    const frame = root.getBoundingClientRect();
    const above = y - frame.top - tip.offsetHeight - 14;
    tip.style.left = `${Math.max(0, Math.min(x - frame.left + 12, frame.width - tip.offsetWidth))}px`;
    tip.style.top = `${above < 0 ? y - frame.top + 22 : above}px`;
  }

  function explainSpot(element, i) {
    element.spot = (i + element.mark.spots.length) % element.mark.spots.length;
    const ring = element.querySelector(".spot");
    ring.setAttribute("transform", `translate(${element.mark.spots[element.spot]})`);
    const { x, y } = ring.getBoundingClientRect();
    explain(element, x, y);
  }

  function refresh() {
    tip.hidden ||= !pointed.isConnected || !tipOf(pointed);
    if (!tip.hidden) tip.textContent = tipOf(pointed);
  }

  return { explain, explainSpot, refresh };
}
