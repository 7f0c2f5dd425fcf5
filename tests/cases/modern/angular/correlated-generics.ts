interface Events { joined: { user: string }; scored: number }
export abstract class Wire { abstract send(text: string, data: unknown): void; }
export class Hub {
  private readonly last: Partial<Events> = {};
  constructor(private readonly wire: Wire) {}
  emit<K extends keyof Events>(key: K, data: Events[K]) { this.last[key] = data; this.wire.send(key, data); }
  on<K extends keyof Events>(key: K, listener: (data: Events[K]) => void) { const data = this.last[key]; if (data !== undefined) listener(data); }
}
export function withField<T extends { id: number; name: string }, K extends keyof T>(item: T, key: K, value: T[K]): T { return { ...item, [key]: value }; }
