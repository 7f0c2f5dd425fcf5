import { Inject, Injectable, Logger, NotFoundException } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { InjectRepository } from '@nestjs/typeorm';
import fs from 'node:fs/promises';
import { DataSource, Repository } from 'typeorm';
import { Member } from './member';
import { settings } from './settings';

export interface Mailer {
  send(from: string, to: string, body: string): Promise<void>;
  decode<T extends object = any>(token: string): Promise<T>;
}

@Injectable()
export class MembersService {
  private readonly logger = new Logger(MembersService.name);
  /** A client of the service's own, which would connect to a database. */
  private readonly archive = new DataSource({ type: 'postgres', driver: {} });

  constructor(
    @InjectRepository(Member) private readonly members: Repository<Member>,
    @Inject('MAILER') private readonly mailer: Mailer,
    private readonly config: ConfigService,
  ) {}

  async find(id: number): Promise<Member> {
    const member = await this.members.findOne({ where: { id } });
    if (!member) throw new NotFoundException();
    return member;
  }

  async invite(email: string): Promise<void> {
    const link = new URL(this.config.getOrThrow<string>('app.origin') + '/join');
    const body = await fs.readFile('invite.txt', 'utf8');
    await this.members.save(this.members.create({ email, active: false }));
    try {
      await this.mailer.send(settings.from, email, `${body} ${link}`);
    } catch {
      this.logger.debug('not sent');
      await this.members.delete({ email });
    }
  }

  active(): Promise<Member[]> {
    return this.members.createQueryBuilder('member').where('member.active').orderBy('member.id').getMany();
  }

  async check(token: string): Promise<void> {
    await this.mailer.decode(token);
  }

  async purge(): Promise<void> {
    await this.archive.query('DELETE FROM member');
  }
}
