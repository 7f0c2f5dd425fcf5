import { ConflictException, Injectable, NotFoundException } from '@nestjs/common';
import { type Author, Prisma, PrismaClient, Role } from '../../generated/classic';
@Injectable()
export class Authors {
  constructor(private readonly prisma: PrismaClient) {}
  one(where: Prisma.AuthorWhereUniqueInput): Promise<Author | null> { return this.prisma.author.findUnique({ where }); }
  list(params: { skip?: number; where?: Prisma.AuthorWhereInput; orderBy?: Prisma.AuthorOrderByWithRelationInput }) {
    const { skip, where, orderBy } = params;
    return this.prisma.author.findMany({ skip, take: 20, where, orderBy });
  }
  async titles(id: number) {
    const author = await this.prisma.author.findUnique({ where: { id }, include: { posts: { select: { title: true } } } });
    if (!author) throw new NotFoundException(`No author ${id}`);
    return author.posts.map(({ title }) => title);
  }
  postsOf(id: number) { return this.prisma.author.findUnique({ where: { id } }).posts(); }
  async add(data: Prisma.AuthorCreateInput) {
    try {
      return await this.prisma.author.create({ data });
    } catch (error) {
      if (error instanceof Prisma.PrismaClientKnownRequestError && error.code === 'P2002') throw new ConflictException('Taken');
      throw error;
    }
  }
  change(id: number, data: Prisma.AuthorUpdateInput) { return this.prisma.author.update({ where: { id }, data }); }
  async mayEdit(email: string) {
    const { role } = await this.prisma.author.findUniqueOrThrow({ where: { email }, select: { role: true } });
    return role === Role.EDITOR;
  }
  async page(skip: number) {
    const [posts, total] = await this.prisma.$transaction([this.prisma.post.findMany({ skip }), this.prisma.post.count()]);
    return { posts, total };
  }
  publish(id: number) {
    return this.prisma.$transaction(async (tx) => {
      const post = await tx.post.update({ where: { id }, data: { public: true } });
      await tx.author.update({ where: { id: post.authorId }, data: { balance: { increment: 5 } } });
      return post;
    });
  }
  async tag(tx: Prisma.TransactionClient, names: string[]) {
    const { count } = await tx.tag.createMany({ data: names.map((name) => ({ name })) });
    return count;
  }
  async owed() {
    const { _sum } = await this.prisma.author.aggregate({ _sum: { balance: true } });
    return _sum.balance?.toNumber() ?? 0;
  }
  async newest() {
    const rows = await this.prisma.$queryRaw<{ id: number }[]>`SELECT max(id) AS id FROM "Post"`;
    return rows[0].id;
  }
  label(author: Prisma.AuthorGetPayload<{ include: { posts: true } }>) { return `${author.name ?? author.email} (${author.posts.length})`; }
  async busiest() {
    const groups = await this.prisma.post.groupBy({ by: ['authorId'], _count: true });
    return groups.map(({ authorId }) => authorId);
  }
  exists(id: number) { return this.prisma.post.count({ where: { id } }).then((count) => count > 0); }
}
