// The copy button of an example gives code that runs, as a script or pasted at the prompt.
function runnable(session) {
  const examples = session.trimEnd().split(/^(?=>>>)/m);
  const statements = examples.map((example) => {
    const lines = example.trimEnd().split("\n");
    const end = lines.findIndex((line) => !/^(>>>|\.\.\.)( |$)/.test(line));
    const typed = (end < 0 ? lines : lines.slice(0, end)).map((line) => line.slice(4));
    // An example that shows an error would stop a script.
    if (lines[end]?.startsWith("Traceback")) {
      return ["This raises an error:", ...typed].map((line) => `# ${line}\n`).join("");
    }
    // At the prompt, only a blank line ends a block.
    const block = /^(def|class|for|while|if|with|try)\b|^@/.test(typed[0]);
    return typed.join("\n") + (block ? "\n\n" : "\n");
  });
  return statements.join("");
}

for (const code of document.querySelectorAll(".highlight code")) {
  const text = code.textContent;
  code.dataset.copy = text.startsWith(">>>") ? runnable(text) : text;
}
