export interface Loan {
  id: number;
  dueAt: string;
  takenOn: Date;
}

export interface Journal {
  note(text: string, when: Date): void;
}

const MINUTE = 60_000;

export class DueDates {
  constructor(private journal: Journal) {}

  isOverdue(loan: Loan): boolean {
    return new Date(loan.dueAt) < new Date();
  }

  expiry(seconds: number): number {
    return Date.now() + seconds * 1000;
  }

  age(loan: Loan): string {
    const minutes = Math.floor((Date.now() - loan.takenOn.getTime()) / MINUTE);
    if (minutes < 1) return 'just now';
    return minutes < 60 ? `${minutes} min ago` : 'earlier';
  }

  isOpenOn(day: Date): boolean {
    return day.getDay() !== 0 && day.getDay() !== 6;
  }

  renewed(from: Date): Date {
    const next = new Date(from);
    next.setDate(next.getDate() + 14);
    return next;
  }

  greeting(): string {
    const hour = new Date().getHours();
    return hour < 12 ? 'Good morning' : hour < 18 ? 'Good afternoon' : 'Good evening';
  }

  remind(loan: Loan): void {
    setTimeout(() => this.journal.note(`loan ${loan.id}`, new Date()), MINUTE);
  }

  desk(): string {
    const desks = ['north', 'east', 'south', 'west'];
    return desks[Math.floor(Math.random() * desks.length)];
  }
}
