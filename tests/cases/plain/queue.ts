export interface Sink {
  write(line: string): Promise<boolean>;
}

export abstract class Worker<T> {
  protected constructor(protected readonly sink: Sink) {}

  protected abstract format(job: T): string;

  async run(jobs: T[], onFailure: (job: T) => void): Promise<number> {
    let done = 0;
    for (const job of jobs) {
      if (await this.sink.write(this.format(job))) done++;
      else onFailure(job);
    }
    return done;
  }
}

export class Envelope<T> {
  private readonly seen = new Map<string, T>();

  constructor(
    readonly content: T,
    private readonly sink: Sink,
  ) {}

  remember(key: string, value: T): number {
    this.seen.set(key, value);
    return this.seen.size;
  }

  'it\'s `odd` ${name} */'(text: string): void {
    void this.sink.write(`"${text}" <%= '\\' %>`);
  }
}
