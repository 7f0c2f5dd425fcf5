export class Money {
  private constructor(readonly cents: number) {}

  static of(cents: number): Money {
    return new Money(cents);
  }

  plus(other: Money): Money {
    return new Money(this.cents + other.cents);
  }
}

export class Range {
  constructor(readonly from: number, readonly to: number) {}

  length(): number {
    return this.to - this.from;
  }

  isLongerThan(other: Range): boolean {
    return this.length() > other.length();
  }
}

export function doubled(money: Money): number {
  return money.plus(money).cents;
}
