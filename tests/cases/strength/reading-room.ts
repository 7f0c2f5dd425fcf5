import { Injectable } from '@angular/core';
import { FormControl, FormGroup } from '@angular/forms';
import { debounceTime, filter } from 'rxjs';

export interface Seat {
  name: string;
  floor: number;
  lamp: string;
  quiet: boolean;
}

export interface Column {
  field: string;
  format?: (seat: Seat) => string;
  buttons?: { click(seat: Seat): void }[];
}

@Injectable({ providedIn: 'root' })
export class Desk {
  reserve(name: string): void {}
  search(term: string): void {}
  resized(width: number): void {}
}

@Injectable()
export class ReadingRoom {
  seats: Seat[] = [
    { name: 'Heron', floor: 3, lamp: 'brass', quiet: true },
    { name: 'Badger', floor: 1, lamp: 'green', quiet: false },
    { name: 'Otter', floor: 5, lamp: 'white', quiet: true },
    { name: 'Finch', floor: 2, lamp: 'amber', quiet: false },
    { name: 'Marten', floor: 6, lamp: 'steel', quiet: true },
    { name: 'Dipper', floor: 4, lamp: 'paper', quiet: true },
  ];
  columns: Column[] = [
    { field: 'floor', format: (seat) => (seat.floor > 1 ? `floor ${seat.floor}` : 'ground') },
    { field: 'actions', buttons: [{ click: (seat) => this.desk.reserve(seat.name) }] },
  ];
  term = new FormControl('', { nonNullable: true });
  options?: FormGroup;
  onlyQuiet = false;
  closed = new Set<number>();
  language = navigator.language;

  constructor(private desk: Desk) {}

  listen(): void {
    this.term.valueChanges
      .pipe(
        debounceTime(200),
        filter((term) => term.length > 2),
      )
      .subscribe((term) => this.desk.search(term));
  }

  open(): void {
    this.options = new FormGroup({ quiet: new FormControl(false) });
    this.options.get('quiet')?.valueChanges.subscribe((quiet) => (this.onlyQuiet = quiet));
  }

  watch(element: Element): void {
    new ResizeObserver(([entry]) => this.desk.resized(entry.contentRect.width)).observe(element);
  }

  sorted(byName: boolean): Seat[] {
    return [...this.seats].sort((a, b) => (byName ? a.name.localeCompare(b.name) : a.floor - b.floor));
  }

  named(start: string): Seat[] {
    return this.seats.filter(({ name }) => name.toLowerCase().startsWith(start.toLowerCase()));
  }

  floorOf(taken: Map<string, Seat>, reader: string): number {
    return taken.get(reader)?.floor ?? -1;
  }

  link(floor: number, term: string): string {
    const query = new URLSearchParams({ floor: `${floor}` });
    if (term) query.set('q', term);
    return `/seats?${query}`;
  }

  openings(text: string): number[] {
    return text.split('\n').flatMap((line) => {
      const found = /^(\d{2}):(\d{2})/.exec(line);
      return found ? [Number(found[1]) * 60 + Number(found[2])] : [];
    });
  }

  lamps(seats: Seat[]): Map<string, number> {
    return new Map(seats.map(({ lamp, floor }) => [lamp, floor + 1]));
  }

  toggle(floor: number): void {
    if (!this.closed.delete(floor)) this.closed.add(floor);
  }

  dim(): void {
    const hall = document.getElementById('hall');
    if (hall && !hall.classList.contains('dim')) hall.classList.add('dim');
  }

  sign(): string {
    return this.language === 'fr' ? 'Silence, svp' : 'Quiet, please';
  }

  hasNextPage(page: number, size: number): boolean {
    return page * size + 1 < 41;
  }
}
