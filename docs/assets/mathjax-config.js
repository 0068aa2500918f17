window.MathJax = {
  tex: {
    inlineMath: [["\\(", "\\)"]],
    displayMath: [["\\[", "\\]"]],
    // With these two packages, bad TeX would pass unseen.
    packages: { "[-]": ["noerrors", "noundefined"] },
  },
  // The menu's other renderers and speech tools are not shipped.
  options: { ignoreHtmlClass: ".*|", processHtmlClass: "arithmatex", enableMenu: false },
};
