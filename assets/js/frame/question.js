// A question in a dialog, for scripts whose types are checked.

import * as dialogs from "../dialogs.js";

/**
 * @typedef {{name: string, label: string, options?: unknown[][], [property: string]: unknown}} Field
 * @typedef {Record<string, string>} Answers
 * @typedef {{words?: string, fields?: Field[], action?: string, check?: (answers: Answers) => string}} Question
 */

/** Resolves with null if the user cancels. */
export const ask = /** @type {(title: string, question: Question) => Promise<Answers | null>} */ (dialogs.ask);
