import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";

const PROGRAM = process.env.VAIVEN_TEST_PROGRAM ?? join(import.meta.dirname, "../../../artifacts/bin/Vaiven.Cli/release/vaiven");

/** A real `vaiven serve` on a folder of its own and a free port. */
export class Silo {
  url = "http://127.0.0.1:0";
  private readonly folder = mkdtempSync(join(tmpdir(), "vaiven-web-"));
  private process?: ChildProcess;

  async run(...command: string[]) {
    return (await promisify(execFile)(PROGRAM, [...command, "--data", this.folder])).stdout;
  }

  async start(...options: string[]) {
    const process = spawn(PROGRAM, ["serve", "--data", this.folder, "--http", this.url, ...options], {
      stdio: ["ignore", "pipe", "ignore"],
    });
    this.process = process;
    for await (const line of createInterface(process.stdout)) {
      this.url = /^ready.* (http:\S+)/.exec(line)?.[1] ?? this.url;
      if (line.startsWith("ready")) return this;
    }
    throw new Error("The silo ended before it was ready.");
  }

  async kill() {
    if (this.process?.kill("SIGKILL")) await once(this.process, "exit");
  }

  async remove() {
    await this.kill();
    rmSync(this.folder, { recursive: true });
  }

  async ask(path: string, request?: RequestInit) {
    const reply = await fetch(`${this.url}/api/v1/${path}`, request);
    if (!reply.ok) throw new Error(`${path}: ${await reply.text()}`);
    return reply.json();
  }

  post(path: string, body: string | string[] = "") {
    return this.ask(path, { method: "POST", body: [body].flat().join("\n") });
  }
}
