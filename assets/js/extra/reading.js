// What the user types in the Extra train tab, as parts of the scenario.

/**
 * @param {Record<string, any>} train
 * @param {string} name A field; "via-1" for the second via; or "via" for one more.
 * @param {unknown} value Null takes a via away.
 * @returns {Record<string, any>}
 */
export function edited(train, name, value) {
  if (!name.startsWith("via")) return { ...train, [name]: value };
  const vias = train.vias ?? [];
  return { ...train, vias: vias.toSpliced(Number(name.split("-")[1] ?? vias.length), 1, ...(value ? [value] : [])) };
}

/**
 * @param {string} text Such as "2 / 4,5 / 7".
 * @returns {{low: number, mode: number, high: number} | null} Null unless they rise within 0 to 600.
 */
export function meanDelay(text) {
  const [low, mode, high, more] = text.split("/").map((part) => Number(part.trim().replace(",", ".") || NaN));
  return 0 <= low && low <= mode && mode <= high && high <= 600 && more === undefined ? { low, mode, high } : null;
}
