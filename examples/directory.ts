export class Directory {
  private readonly addresses = new Map<string, string>();

  async emailOf(name: string): Promise<string> {
    return this.addresses.get(name) ?? `${name}@example.com`;
  }
}
