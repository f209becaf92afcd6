// Does what `ruff check` and `ruff format --check` do, for the files that it is given.
const { readFileSync } = require("node:fs");
const { PositionEncoding, Workspace } = require("@astral-sh/ruff-wasm-nodejs");

const select = ["ANN", "B", "C4", "E", "F", "I", "N", "PTH", "RET", "RUF", "SIM", "UP", "W"];
const ruff = new Workspace({ "target-version": "py311", lint: { select } }, PositionEncoding.Utf16);

for (const file of process.argv.slice(2)) {
  const text = readFileSync(file, "utf8");
  const findings = ruff.check(text).map(({ start_location: at, code, message }) => `${file}:${at.row}:${at.column}: ${code} ${message}`);
  if (findings.length === 0 && ruff.format(text) !== text) {
    findings.push(`${file}: ruff would format it like this:\n${ruff.format(text)}`);
  }
  for (const finding of findings) {
    console.error(finding);
    process.exitCode = 1;
  }
}
