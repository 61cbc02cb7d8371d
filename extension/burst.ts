/** Runs a job once after a burst of requests for it, and never twice at a time. */
export class Burst {
  private timer?: NodeJS.Timeout;
  /** When the oldest request that is still waiting came. */
  private since?: number;
  private running = false;
  private disposed = false;

  /**
   * @param job Must not reject.
   * @param longest The most milliseconds by which a burst that goes on and on puts off the job.
   */
  constructor(
    private readonly job: () => Promise<void>,
    private readonly longest = 1500,
  ) {}

  /** Asks for the job to run once there has been no further request for `quiet` milliseconds. */
  request(quiet: number): void {
    if (this.disposed) return;
    this.since ??= Date.now();
    clearTimeout(this.timer);
    const delay = Math.max(0, Math.min(quiet, this.since + this.longest - Date.now()));
    this.timer = setTimeout(() => {
      this.timer = undefined;
      void this.run();
    }, delay);
  }

  dispose(): void {
    this.disposed = true;
    this.since = undefined;
    clearTimeout(this.timer);
  }

  private async run(): Promise<void> {
    if (this.running) return;
    this.running = true;
    while (this.since !== undefined && this.timer === undefined) {
      this.since = undefined;
      await this.job();
    }
    this.running = false;
  }
}
