// What keys mean.

const TEXT_BOX = "textarea, input:not([type=radio], [type=checkbox], [type=range])";

/**
 * The empty search box does not count, since it has the focus back after each place that it finds.
 * @param {EventTarget | null} target
 * @returns {boolean} Whether keys belong to a text that the user is typing.
 */
export const isTypingIn = (target) => target instanceof Element && target.matches(TEXT_BOX) && !target.matches("#search:placeholder-shown");

/**
 * A slash is text while the user types. Some keyboards need Shift or AltGr for it.
 * @param {{key: string, ctrlKey?: boolean, metaKey?: boolean, altKey?: boolean}} pressed
 * @param {boolean} isTyping
 * @returns {boolean}
 */
export function isSearchKey({ key, ctrlKey, metaKey, altKey }, isTyping) {
  const isCommand = Boolean(ctrlKey || metaKey) && !altKey;
  return isCommand ? key.toLowerCase() === "k" : key === "/" && !isTyping;
}

/**
 * @param {number} index
 * @param {"ArrowDown" | "ArrowUp"} key
 * @param {number} count
 * @returns {number} The next entry of a list, going round at its ends.
 */
export const stepped = (index, key, count) => (count ? (index + (key === "ArrowDown" ? 1 : -1) + count) % count : 0);
