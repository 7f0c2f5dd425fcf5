import process from "node:process";
import { main } from "./lib/terminal/main.ts";

process.exitCode = await main(process.argv.slice(2));
