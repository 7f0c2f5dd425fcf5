export interface Book {
  id: number;
  title: string;
  year: number;
  lent: boolean;
}

export interface Ledger {
  write(entry: string): void;
}

export interface Database {
  transaction(work: (ledger: Ledger) => Promise<void>): Promise<void>;
  save(book: Book): Promise<void>;
}

export class NoSuchBook extends Error {}

export class Shelf {
  books: Book[] = [];
  saving = false;
  private wishes = new Set<string>();

  constructor(private database: Database) {}

  available(books: Book[]): string[] {
    return books.filter((book) => !book.lent).map((book) => book.title);
  }

  oldestFirst(books: Book[]): Book[] {
    return [...books].sort((a, b) => a.year - b.year);
  }

  remove(book: Book): void {
    this.books = this.books.filter((each) => each !== book);
  }

  fee(days: number, member: boolean): number {
    return days > 14 && !member ? (days - 14) * 5 : 0;
  }

  section(code: string): string {
    switch (code) {
      case 'F':
        return 'fiction';
      case 'H':
        return 'history';
      case 'P':
        return 'poetry';
      default:
        return 'other';
    }
  }

  wish(title: string): void {
    this.wishes.add(title.trim().toLowerCase());
  }

  wishCount(): number {
    return this.wishes.size;
  }

  titleOf(book: Book | undefined): string {
    if (!book?.title) throw new NoSuchBook('no such book');
    return book.title;
  }

  async save(book: Book): Promise<void> {
    this.saving = true;
    await this.database.save(book);
    this.saving = false;
  }

  async lend(id: number): Promise<void> {
    if (id === 0) throw new Error('no book has that number');
    await this.database.transaction(async (ledger) => ledger.write(`lent ${id}`));
  }
}
