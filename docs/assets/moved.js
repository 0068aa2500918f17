// An anchor whose section has moved to another page is a link to it: see hooks/moved.py.
function followMoved() {
  const anchor = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (anchor?.matches("a.moved")) location.replace(anchor.href);
}
followMoved();
window.addEventListener("hashchange", followMoved);
