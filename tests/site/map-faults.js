// Evaluated on the map: what would make its graphs or tables hard to read.
() => {
  const faults = [];
  const width = document.documentElement.clientWidth;
  for (const table of document.querySelectorAll(".results table")) {
    const clipped = table.getBoundingClientRect().right > width;
    const spilt = [...table.querySelectorAll("td")].some((td) => td.scrollWidth > td.clientWidth);
    if (clipped || spilt) faults.push(`clipped table: ${table.rows[1].textContent}`);
  }
  const brightness = (colour) => {
    const scale = colour.startsWith("color(") ? 1 : 255;
    return colour.match(/[\d.]+/g).slice(0, 3).reduce((sum, part) => sum + part / scale / 3, 0);
  };
  for (const graph of document.querySelectorAll(".graph")) {
    const [svg, ...others] = [...graph.children].filter((drawing) => drawing.checkVisibility());
    if (others.length) faults.push("a graph is shown twice");
    const boxes = [];
    for (const node of svg.querySelectorAll("a")) {
      const report = (kind) => faults.push(`${kind}: ${node.dataset.node}`);
      const rect = node.querySelector("rect");
      const box = rect.getBoundingClientRect();
      const meets = (b) =>
        b.left < box.right && box.left < b.right && b.top < box.bottom && box.top < b.bottom;
      if (boxes.some(meets) || box.left < 0 || box.right > width) report("no room");
      boxes.push(box);
      for (const text of node.querySelectorAll("text")) {
        const { fontSize, fill } = getComputedStyle(text);
        if (parseFloat(fontSize) * text.getScreenCTM().a < 11) report("small text");
        if (text.getBoundingClientRect().width > box.width + 8) report("text out of its box");
        const contrast = Math.abs(brightness(fill) - brightness(getComputedStyle(rect).fill));
        if (contrast < 0.5) report("faint text");
      }
    }
  }
  return faults;
}
