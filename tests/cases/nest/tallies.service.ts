import { Inject, Injectable } from '@nestjs/common';

/** An active record, whose queries are static. */
export class Tally {
  count = 0;

  static findAll(): Promise<Tally[]> {
    return Promise.resolve([]);
  }
}

@Injectable()
export class TalliesService {
  constructor(@Inject('TALLY_MODEL') private readonly model: typeof Tally) {}

  async total(): Promise<number> {
    const tallies = await this.model.findAll();
    return tallies.reduce((sum, { count }) => sum + count, 0);
  }
}
