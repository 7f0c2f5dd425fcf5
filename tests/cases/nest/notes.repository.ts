import { Inject, Injectable } from '@nestjs/common';

/** A model that is also the class of its documents, as Mongoose's is. */
export interface Model<T> {
  new (fields: T): { save(): Promise<T> };
  findById(id: string): Promise<T | null>;
}

@Injectable()
export class NotesRepository {
  constructor(@Inject('NOTES') private readonly model: Model<{ text: string }>) {}

  create(text: string): Promise<{ text: string }> {
    return new this.model({ text }).save();
  }

  async textOf(id: string): Promise<string> {
    return (await this.model.findById(id))?.text ?? '';
  }
}
