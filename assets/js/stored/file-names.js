// What a scenario's file is called, and how one is told from other files.

const STAMP = '"turnout_scenario"';
const MOST_BYTES_SEARCHED = 2 ** 24;

/**
 * @param {string} scenario Its name, which may be empty.
 * @param {string} fallback
 * @returns {string}
 */
export const fileName = (scenario, fallback) => `${(scenario || fallback).replace(/[\\/:*?"<>|]+/g, "-")}.scenario.json`;

/**
 * By its name, so that a damaged one is still reported as such; or, if it was renamed, by its stamp.
 * @param {File} file
 * @returns {Promise<boolean>}
 */
export async function isScenarioFile(file) {
  if (/\.scenario( ?\(\d+\))?\.json$/i.test(file.name)) return true;
  if (file.size > MOST_BYTES_SEARCHED || !(await file.slice(0, 64).text()).trimStart().startsWith("{")) return false;
  return (await file.text()).includes(STAMP);
}
