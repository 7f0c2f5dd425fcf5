import { Injectable, inject } from '@angular/core';
import { Api, Log, User } from './api';

const sleep = (time: number) => new Promise<void>((resolve) => setTimeout(resolve, time));

@Injectable({ providedIn: 'root' })
export class Waits {
  private api = inject(Api);
  private log = inject(Log);

  async twice(): Promise<void> {
    await sleep(100);
    this.log.info('first');
    await sleep(100);
    this.log.info('second');
  }

  async slowest(): Promise<string> {
    await Promise.allSettled([sleep(10), sleep(20)]);
    return 'done';
  }

  async quickest(): Promise<string> {
    return Promise.race([sleep(50).then(() => 'slow'), sleep(10).then(() => 'quick')]);
  }

  async perhapsSave(user: User): Promise<number> {
    if (performance.now() > -1) await this.api.put(user);
    this.log.info('done');
    return user.id;
  }
}
