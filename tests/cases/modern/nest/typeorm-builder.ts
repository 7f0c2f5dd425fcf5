import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { DataSource, Repository } from 'typeorm';
export class Seat { id!: number; row!: string; taken!: boolean; }
@Injectable()
export class Seats {
  constructor(@InjectRepository(Seat) private readonly seats: Repository<Seat>, private readonly db: DataSource) {}
  free(row: string) { return this.seats.createQueryBuilder('seat').where('seat.row = :row', { row }).andWhere('seat.taken = false').orderBy('seat.id').getMany(); }
  take(id: number) {
    return this.db.transaction('SERIALIZABLE', async (manager) => {
      const seat = await manager.findOneByOrFail(Seat, { id });
      if (seat.taken) throw new Error('Taken');
      return manager.save(Seat, { ...seat, taken: true });
    });
  }
  async clear() {
    const runner = this.db.createQueryRunner();
    await runner.startTransaction();
    try {
      await runner.manager.delete(Seat, { taken: false });
      await runner.commitTransaction();
    } catch (error) {
      await runner.rollbackTransaction();
      throw error;
    } finally {
      await runner.release();
    }
  }
}
