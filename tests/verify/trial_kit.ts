import { createSocket } from "node:dgram";
import * as fs from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { diskTree } from "../../lib/tree/disk_host.ts";
import { type Conditions, openTrial, type TrialOptions } from "../../lib/verify/trial.ts";
import { Workspace } from "../../lib/workspace/workspace.ts";
import type { ScratchWorkspace } from "../runners/scratch_workspace.ts";

/** A trial of a scratch workspace, with paths relative to it. Declare it with `await using`. */
export async function trialOf(
  { root, node }: ScratchWorkspace,
  options: Partial<TrialOptions> = {},
) {
  const workspace = new Workspace(diskTree(root), () => {});
  const trial = await openTrial({ workspace, root, node, ...options });
  const absolute = (path: string) => join(root, path);
  return {
    trial,
    write: (files: Record<string, string>) =>
      trial.write(new Map(Object.entries(files).map(([path, text]) => [absolute(path), text]))),
    typeCheck: (specs: string[]) => trial.typeCheck(specs.map(absolute)),
    async run(specs: string[], conditions?: Conditions) {
      const outcomes = await trial.run(specs.map(absolute), { conditions });
      return specs.map((spec) => outcomes.get(absolute(spec))!);
    },
    [Symbol.asyncDispose]: () => trial.close(),
  };
}

/** TCP and UDP servers on loopback that count what reaches them. */
export async function listeners() {
  let heard = 0;
  const tcp = createServer((socket) => (heard++, socket.destroy()));
  const udp = createSocket("udp4").on("message", () => heard++);
  await new Promise<void>((done) => tcp.listen(0, "127.0.0.1", done));
  await new Promise<void>((done) => udp.bind(0, "127.0.0.1", done));
  return {
    port: (tcp.address() as AddressInfo).port,
    udpPort: udp.address().port,
    heard: () => heard,
    async [Symbol.asyncDispose]() {
      await new Promise((done) => tcp.close(done));
      await new Promise<void>((done) => udp.close(done));
    },
  };
}

/** Every entry under a folder with its time and size. Links are not followed. */
export function fingerprint(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    const { mtimeMs, size } = fs.lstatSync(path);
    return [`${path} ${mtimeMs} ${size}`, ...entry.isDirectory() ? fingerprint(path) : []];
  });
}
