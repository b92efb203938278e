import { type ChildProcess, fork, spawn } from 'node:child_process';
import { once } from 'node:events';

export interface Ended {
  code: number | null;
  stdout: string;
  stderr: string;
}

// Reading a bundle of certificates would be a good part of each start.
const { NODE_EXTRA_CA_CERTS: _, ...ENVIRONMENT } = process.env;

/** Runs Node in a process of its own. */
export function inNewProcess(folder: string, args: string[], env: Record<string, string>) {
  const child = spawn(process.execPath, args, { cwd: folder, env: { ...ENVIRONMENT, ...env } });
  const text = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (more) => {
      text[stream] += more;
    });
  }
  return { child, ended: new Promise<Ended>((end) => child.on('close', (code) => end({ code, ...text }))) };
}

const residents = new Set<ChildProcess>();
const idle: ChildProcess[] = [];

/** Runs a command line in a process that has Keelson loaded already, or in a new one if all such are busy. */
export async function inResident(folder: string, args: string[]): Promise<Ended> {
  const child = idle.pop() ?? fork(new URL('resident.js', import.meta.url), { env: ENVIRONMENT, execArgv: [] });
  residents.add(child);
  const ended = await new Promise<Ended>((end, fail) => {
    const died = (code: number | null) => fail(new Error(`keelson ${args.join(' ')}: its process ended with ${code}.`));
    child.once('exit', died).once('message', (message) => {
      child.off('exit', died);
      end(message as Ended);
    });
    child.send({ folder, args });
  });
  idle.push(child);
  return ended;
}

/** A resident that does not end when it is let go has been left a thread or a timer, and the hook times out. */
export async function dismissResidents(): Promise<void> {
  for (const child of residents) {
    if (!child.connected) continue;
    const exited = once(child, 'exit');
    if (idle.includes(child)) child.disconnect();
    else child.kill('SIGKILL');
    await exited;
  }
}
