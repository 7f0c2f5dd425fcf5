import { assertSucceeded } from "../../tests/runners/assertions.ts";
import type { ScratchWorkspace } from "../../tests/runners/scratch_workspace.ts";

const MODELS = 30;

/** Prisma writes its client as sources in the project, or as one declaration file in a package. */
const PRISMA_CLIENTS = {
  sources: { provider: "prisma-client", output: "src/generated", from: "../generated/client" },
  package: { provider: "prisma-client-js", output: "node_modules/database", from: "database" },
} as const;

/**
 * Adds a real generated client to a Nest workspace, and in `src/<kind of client>` a service for each
 * model. Gives the services by their kind of client.
 */
export async function addPrismaApp(workspace: ScratchWorkspace): Promise<Record<string, string[]>> {
  const indexes = Array.from({ length: MODELS }, (_, index) => index);
  workspace.write({
    "schema.prisma": [
      'datasource db {\n  provider = "postgresql"\n}',
      "enum State {\n  DRAFT\n  LIVE\n  SOLD\n}",
      ...Object.entries(PRISMA_CLIENTS).map(([name, { provider, output }]) =>
        `generator ${name} {\n  provider = "${provider}"\n  output = "${output}"\n}`
      ),
      ...indexes.map(model),
    ].join("\n\n"),
  });
  assertSucceeded(await workspace.generatePrismaClient("schema.prisma"));

  return Object.fromEntries(
    Object.entries(PRISMA_CLIENTS).map(([name, { from }]) => {
      const services = indexes.map((i) => [`src/${name}/item${i}.service.ts`, service(i, from)]);
      workspace.write({
        [`src/${name}/prisma.service.ts`]: prismaService(from),
        ...Object.fromEntries(services),
      });
      return [name, services.map(([path]) => path)];
    }),
  );
}

/** The models form a ring, so each one's types reach those of all others. */
function model(index: number): string {
  const [before, after] = [index + MODELS - 1, index + 1].map((other) => other % MODELS);
  return `model Item${index} {
  id        Int      @id @default(autoincrement())
  slug      String   @unique
  title     String
  note      String?
  price     Float
  state     State    @default(DRAFT)
  tags      String[]
  extra     Json?
  createdAt DateTime @default(now())
  updatedAt DateTime @updatedAt
  parentId  Int?
  parent    Item${before}? @relation("Of${index}", fields: [parentId], references: [id])
  children  Item${after}[] @relation("Of${after}")
}`;
}

function prismaService(client: string): string {
  return `import { Injectable } from '@nestjs/common';
import { PrismaClient } from '${client}';

@Injectable()
export class PrismaService extends PrismaClient {}
`;
}

function service(index: number, client: string): string {
  const [name, Name] = [`item${index}`, `Item${index}`];
  return `import { Injectable, NotFoundException } from '@nestjs/common';
import { ${Name}, Prisma } from '${client}';
import { PrismaService } from './prisma.service';

@Injectable()
export class ${Name}Service {
  constructor(private readonly prisma: PrismaService) {}

  async page(where: Prisma.${Name}WhereInput, page: number) {
    const [items, total] = await Promise.all([
      this.prisma.${name}.findMany({ where, skip: page * 20, take: 20, orderBy: { id: 'asc' } }),
      this.prisma.${name}.count({ where }),
    ]);
    return { items, total };
  }

  async bySlug(slug: string) {
    const found = await this.prisma.${name}.findUnique({
      where: { slug },
      include: { parent: true, children: { select: { id: true, title: true } } },
    });
    if (!found) throw new NotFoundException(slug);
    return found;
  }

  create(data: Prisma.${Name}CreateInput): Promise<${Name}> {
    return this.prisma.${name}.create({ data });
  }

  async sell(id: number, price: number): Promise<${Name}> {
    return this.prisma.$transaction(async (tx) => {
      const item = await tx.${name}.findUniqueOrThrow({ where: { id } });
      if (item.state === 'SOLD') return item;
      return tx.${name}.update({ where: { id }, data: { state: 'SOLD', price } });
    });
  }

  async remove(id: number): Promise<void> {
    await this.prisma.${name}.delete({ where: { id } });
  }
}
`;
}
