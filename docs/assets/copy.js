// The copy button of a Python example copies what was typed, without the prompts and the output.
for (const code of document.querySelectorAll(".highlight code")) {
  const typed = code.textContent.split("\n").filter((line) => /^(>>>|\.\.\.)( |$)/.test(line));
  if (code.textContent.startsWith(">>>")) {
    code.dataset.copy = typed.map((line) => line.slice(4)).join("\n");
  }
}
