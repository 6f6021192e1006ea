// The page's side of Dash.

export const setProps = (id, props) => window.dash_clientside.set_props(id, props);

export const send = (store, data) => setProps(store, { data });

/** Lets the answer be painted before the work that can follow it. */
export const afterPaint = (work) => requestAnimationFrame(() => setTimeout(work));

const inKeyOrder = (_, value) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** Whether two JSON values are equal, whatever the order of their keys. */
export const same = (a, b) => JSON.stringify(a, inKeyOrder) === JSON.stringify(b, inKeyOrder);

/** Resolves with the first truthy result of `find`, which is tried again until there is one. */
export function whenFound(find) {
  return new Promise((resolve) => {
    const attempt = () => {
      const found = find();
      found ? resolve(found) : setTimeout(attempt, 15);
    };
    attempt();
  });
}

/** An element whose children are elements or text, and never markup. */
export function element(tag, attributes, ...children) {
  const made = Object.assign(document.createElement(tag), attributes);
  made.append(...children);
  return made;
}
