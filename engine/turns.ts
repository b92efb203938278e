import type { ArtifactId } from './artifact.js';

interface Turn {
  rank: number;
  /** The first large artifact that the job reads. */
  data?: ArtifactId;
  start(seat: number): Promise<unknown>;
}

/** How far down the line a free seat looks for a job whose data it has. */
const LOOKAHEAD = 64;

/**
 * Gives jobs to a number of seats, the lowest rank first. A job waits for the seat that last had its data, and so may
 * still have it in memory, so long as the other seats have something else to do.
 */
export class Turns {
  private readonly waiting: Turn[] = [];
  private readonly busy = new Set<number>();
  private readonly homes = new Map<ArtifactId, number>();
  private seats = 0;

  resize(seats: number): void {
    this.seats = seats;
    this.fill();
  }

  take<T>(rank: number, data: ArtifactId | undefined, work: (seat: number) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const turn = { rank, data, start: (seat: number) => work(seat).then(resolve, reject) };
      this.waiting.splice(this.waiting.findLastIndex((earlier) => earlier.rank <= rank) + 1, 0, turn);
      // Jobs become ready in batches, and the choice should be made among all of a batch.
      queueMicrotask(() => this.fill());
    });
  }

  /** Notes that a seat has some artifacts in memory. */
  holds(seat: number, artifacts: readonly ArtifactId[]): void {
    for (const id of artifacts) this.homes.set(id, seat);
  }

  private fill(): void {
    const free = () => Array.from({ length: this.seats }, (_, seat) => seat).filter((seat) => !this.busy.has(seat));
    if (this.waiting.length === 0 || this.busy.size >= this.seats) return;
    for (const seat of free()) {
      const line = this.waiting.slice(0, LOOKAHEAD);
      const own = line.findIndex(({ data }) => data === undefined || (this.homes.get(data) ?? seat) === seat);
      if (own >= 0) this.start(seat, own);
    }
    for (const seat of free()) if (this.waiting.length > 0) this.start(seat, 0);
  }

  private start(seat: number, position: number): void {
    const [{ data, start }] = this.waiting.splice(position, 1);
    if (data && !this.homes.has(data)) this.holds(seat, [data]);
    this.busy.add(seat);
    start(seat).finally(() => {
      this.busy.delete(seat);
      this.fill();
    });
  }
}
