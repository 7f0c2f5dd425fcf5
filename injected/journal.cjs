// This start's orders, and the log of events that SCuri follows (see lib/verify/stage/events.ts).
const { openSync, readFileSync, writeSync } = require("node:fs");
const process = require("node:process");

const { stringify } = JSON;
const job = JSON.parse(readFileSync(process.env.SCURI_JOB, "utf8"));
const log = openSync(job.log, "a");

exports.job = job;
exports.emit = (event) => void writeSync(log, `\n${stringify(event)}\n`);
