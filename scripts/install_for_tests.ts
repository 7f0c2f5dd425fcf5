/**
 * Installs and builds, side by side, what the tests would otherwise wait for one at a time. They
 * still do so themselves where this has not run.
 */
import { installScuri1 } from "../tests/migrate/scuri_1.ts";
import { installWorkspace, WORKSPACE_NAMES } from "../tests/runners/install.ts";
import { installNode } from "./executable/install_node.ts";
import { tarball } from "./npm/tarball.ts";

await Promise.all([
  ...WORKSPACE_NAMES.map(installWorkspace),
  installScuri1(),
  installNode(),
  tarball(),
]);
