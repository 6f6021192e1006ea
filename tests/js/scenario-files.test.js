import assert from "node:assert/strict";
import { test } from "node:test";
import { fileName, isScenarioFile } from "../../assets/js/stored/file-names.js";

test("a file's name has nothing that a file system refuses", () => {
  assert.equal(fileName("A/B: 08:00?", "Case"), "A-B- 08-00-.scenario.json");
  assert.equal(fileName("", "京沪"), "京沪.scenario.json");
});

test("a scenario is known by its name or its stamp, and other JSON is left to the import", async () => {
  const files = [
    new File([""], "Flood.scenario (1).json"),
    new File(['\ufeff {"name": "x", "turnout_scenario": 1}'], "renamed.txt"),
    new File(['{"line": {}, "trains": []}'], "diagram.json"),
    new File(['name\n"turnout_scenario"'], "stations.csv"),
  ];
  assert.deepEqual(await Promise.all(files.map(isScenarioFile)), [true, true, false, false]);
});
