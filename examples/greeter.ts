import type { Directory } from './directory';
import type { Mailer } from './mailer';

export class Greeter {
  constructor(
    private readonly directory: Directory,
    private readonly mailer: Mailer,
  ) {}

  async welcome(name: string): Promise<void> {
    const address = await this.directory.emailOf(name);
    this.mailer.send(address, 'Welcome!');
  }
}
