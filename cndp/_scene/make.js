// A new element with these properties and children. This script comes before all others that make one.
function cndpMake(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}
