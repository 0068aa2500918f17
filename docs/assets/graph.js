// Pointing at a result in a graph, or tabbing to it, picks out its arrows.
for (const node of document.querySelectorAll(".graph [data-node]")) {
  const id = node.dataset.node;
  const edges = node.closest("svg").querySelectorAll(`[data-from="${id}"], [data-to="${id}"]`);
  const light = (on) => () => edges.forEach((edge) => edge.classList.toggle("lit", on));
  for (const event of ["pointerenter", "focus"]) node.addEventListener(event, light(true));
  for (const event of ["pointerleave", "blur"]) node.addEventListener(event, light(false));
}
