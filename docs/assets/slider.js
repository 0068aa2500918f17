// A figure's slider shows one of its precomputed frames.
for (const slider of document.querySelectorAll(".drawing .slider input")) {
  const figure = slider.closest(".drawing");
  const values = slider.dataset.values.split(" ");

  const show = () => {
    const chosen = Number(slider.value);
    figure.querySelectorAll(".frame").forEach((frame, index) => (frame.hidden = index !== chosen));
    figure.querySelector("output").value = values[chosen];
    slider.setAttribute("aria-valuetext", values[chosen]);
  };

  // Fetch the hidden frames once the reader reaches for the slider, so that dragging is smooth.
  const fetchAll = () => figure.querySelectorAll("img").forEach((img) => (img.loading = "eager"));

  slider.addEventListener("input", show);
  slider.addEventListener("pointerenter", fetchAll, { once: true });
  slider.addEventListener("focus", fetchAll, { once: true });
  // A browser may restore the slider's position when the reader comes back.
  window.addEventListener("pageshow", show);
}
