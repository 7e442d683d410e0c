// On a narrow screen the page's contents open in a drawer, which would go on covering the section that was chosen.
for (const drawer of document.querySelectorAll("#pst-primary-sidebar-modal, #pst-secondary-sidebar-modal")) {
  if (!(drawer instanceof HTMLDialogElement)) continue;
  drawer.addEventListener("click", ({ target }) => target instanceof Element && target.closest("a[href]") && drawer.close());
}
