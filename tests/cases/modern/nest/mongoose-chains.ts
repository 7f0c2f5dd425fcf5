import { Injectable, NotFoundException } from '@nestjs/common';
import { InjectConnection, InjectModel } from '@nestjs/mongoose';
import { Connection, Model } from 'mongoose';
export class Recipe { title!: string; votes!: number; }
@Injectable()
export class Recipes {
  constructor(@InjectModel(Recipe.name) private readonly recipes: Model<Recipe>, @InjectConnection() private readonly connection: Connection) {}
  best(page: number) { return this.recipes.find({ votes: { $gt: 0 } }).sort({ votes: -1 }).skip(page * 10).limit(10).lean().exec(); }
  async titleOf(id: string) {
    const recipe = await this.recipes.findById(id).select('title');
    if (!recipe) throw new NotFoundException(`No recipe ${id}`);
    return recipe.title;
  }
  async count() { return (await this.recipes.countDocuments()) + 1; }
  vote(id: string) { return this.recipes.findByIdAndUpdate(id, { $inc: { votes: 1 } }, { new: true }).exec(); }
  add(title: string) { return new this.recipes({ title, votes: 0 }).save(); }
  async purge() {
    await this.connection.transaction(async (session) => { await this.recipes.deleteMany({ votes: 0 }).session(session); });
  }
}
