// What the contingency book's view says and offers, for each state of its run.

/**
 * @typedef {object} Progress
 * @property {boolean} isRunning
 * @property {string} fault
 * @property {number} done
 * @property {number} trials
 * @property {number} unsound How many plans failed the check.
 */

/**
 * @param {Progress} state
 * @returns {{label: string, action: string}} The main button.
 */
export function nextStep({ isRunning, done, trials }) {
  if (isRunning) return { label: "Stop", action: "stop" };
  if (done && done === trials) return { label: "Download the book", action: "file" };
  return { label: done ? "Go on" : "Make the book", action: "start" };
}

/**
 * @param {Progress} state
 * @returns {string}
 */
export function statusWords({ isRunning, fault, done, trials, unsound }) {
  if (fault) return fault;
  if (!done && !isRunning) {
    return "Plans and ranks each stretch, closed or on one track for two hours, and tries one more turning place. It takes a few minutes.";
  }
  const count = trials ? `${done.toLocaleString()} of ${trials.toLocaleString()} plans made.` : "";
  return [count, unsound ? `${unsound} failed the check.` : "", done ? "Click one to open that incident." : ""].filter(Boolean).join(" ");
}
