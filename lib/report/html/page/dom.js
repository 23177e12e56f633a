/** Building blocks. Text enters the page only as text nodes, never as markup. */

export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child) made.append(child);
  return made;
}

export function button(attributes, action, ...children) {
  const made = element("button", attributes, children);
  made.addEventListener("click", action);
  return made;
}

/** Replaces what an element holds. */
export function fill(parent, ...children) {
  parent.replaceChildren(element("div", {}, children));
}

export function remark(...children) {
  return element("p", { class: "remark" }, children);
}

/** Tells a screen reader what has changed. */
export function announce(text) {
  document.getElementById("announcement").textContent = text;
}

export function formatCount(count) {
  return count.toLocaleString("en");
}
