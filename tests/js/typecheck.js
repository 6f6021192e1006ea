// `tsc --checkJs`, less the scripts in exempt-scripts.json. Those still lend their inferred types
// to the scripts that import them, which is why tsconfig.json cannot simply exclude them.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";

import listed from "../../exempt-scripts.json" with { type: "json" };

const root = resolve(import.meta.dirname, "../..");
const exempt = new Set(listed.map((path) => resolve(root, path)));

function report(diagnostics) {
  const format = process.stderr.isTTY ? ts.formatDiagnosticsWithColorAndContext : ts.formatDiagnostics;
  process.stderr.write(format(ts.sortAndDeduplicateDiagnostics(diagnostics), ts.createCompilerHost({})));
  if (diagnostics.length) process.exitCode = 1;
}

function check({ fileNames, options, errors }) {
  const program = ts.createProgram(fileNames, options);
  const checked = program
    .getSourceFiles()
    .filter((file) => !program.isSourceFileDefaultLibrary(file) && !exempt.has(resolve(file.fileName)));
  return [
    ...errors,
    ...program.getOptionsDiagnostics(),
    ...program.getGlobalDiagnostics(),
    ...program.getSyntacticDiagnostics(),
    ...checked.flatMap((file) => program.getSemanticDiagnostics(file)),
  ];
}

for (const path of listed.filter((path) => !existsSync(resolve(root, path)))) {
  console.error(`exempt-scripts.json: ${path} does not exist. Take it off the list.`);
  process.exitCode = 1;
}

const config = ts.getParsedCommandLineOfConfigFile(resolve(root, "tsconfig.json"), undefined, {
  ...ts.sys,
  onUnRecoverableConfigFileDiagnostic: (diagnostic) => report([diagnostic]),
});
if (config) report(check({ ...config, errors: ts.getConfigFileParsingDiagnostics(config) }));
