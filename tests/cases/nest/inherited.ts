import { ArgumentsHost, Catch, Injectable, NotFoundException } from '@nestjs/common';
import { BaseExceptionFilter } from '@nestjs/core';
import { DataSource, Repository } from 'typeorm';
import { Member } from './member';

@Injectable()
export class MemberRepository extends Repository<Member> {
  constructor(dataSource: DataSource) {
    super(Member, dataSource.createEntityManager());
  }

  async require(id: number): Promise<Member> {
    const member = await this.findOne({ where: { id } });
    if (!member) throw new NotFoundException();
    return member;
  }

  newest(): Promise<Member[]> {
    return this.createQueryBuilder('member').orderBy('member.id', 'DESC').getMany();
  }
}

@Catch()
export class CountingFilter extends BaseExceptionFilter {
  count = 0;

  override catch(exception: unknown, host: ArgumentsHost): void {
    this.count++;
    super.catch(exception, host);
  }
}
