// Runs a program, and prints the calls between its own functions as `line -> line`.
//
// The first line is the call's, and the second is where the callee's definition starts. A call that
// passes through a library belongs to the program's nearest frame; one from the event loop has `*`.

"use strict";

const { readFileSync } = require("node:fs");
const { Session } = require("node:inspector");
const { resolve } = require("node:path");
const process = require("node:process");
const { pathToFileURL } = require("node:url");

/** @typedef {import("node:inspector").Debugger.CallFrame} CallFrame */
/** @typedef {import("node:inspector").Debugger.GetPossibleBreakpointsReturnType} PossibleBreakpoints */

const path = resolve(process.argv[2]);
const lines = readFileSync(path, "utf8").split("\n");
const session = new Session();
/** @type {Set<string>} */
const edges = new Set();
/** @type {string | undefined} */
let script;

/**
 * Field initializers and default constructors are functions of the engine's own making.
 * @param {CallFrame} frame
 * @returns {boolean}
 */
function isSynthetic(frame) {
  const { lineNumber, columnNumber = 0 } = frame.functionLocation ?? frame.location;
  return frame.functionName.startsWith("<") || lines[lineNumber].startsWith("class", columnNumber);
}

/**
 * @param {CallFrame[]} stack Innermost first.
 * @returns {void}
 */
function record(stack) {
  const [callee, ...outer] = stack.filter((frame) => frame.location.scriptId === script);
  const caller = outer.find((frame) => !isSynthetic(frame));
  const definition = callee?.functionLocation;
  const isTopLevel = definition?.lineNumber === 0 && definition.columnNumber === 0;
  if (definition && !isTopLevel && !isSynthetic(callee)) {
    const line = caller ? caller.location.lineNumber + 1 : "*";
    edges.add(`${line} -> ${definition.lineNumber + 1}`);
  }
}

/**
 * Stopping wherever it is possible to stop is sure to stop in every function that runs.
 * @param {string} scriptId
 * @returns {void}
 */
function stopEverywhere(scriptId) {
  const start = { scriptId, lineNumber: 0 };
  session.post("Debugger.getPossibleBreakpoints", { start }, (error, found) => {
    if (error) throw error;
    const { locations } = /** @type {PossibleBreakpoints} */ (found);
    for (const { lineNumber, columnNumber } of locations) {
      session.post("Debugger.setBreakpoint", { location: { scriptId, lineNumber, columnNumber } });
    }
  });
}

session.connect();
session.on("Debugger.scriptParsed", ({ params }) => {
  if (params.url === pathToFileURL(path).href) {
    script = params.scriptId;
    stopEverywhere(script);
  }
});
session.on("Debugger.paused", ({ params }) => {
  record(params.callFrames);
  session.post("Debugger.resume");
});
session.post("Debugger.enable");

process.on("exit", () => {
  const sorted = [...edges].sort(new Intl.Collator("en", { numeric: true }).compare);
  process.stdout.write(sorted.map((edge) => `${edge}\n`).join(""));
});
require(path);
