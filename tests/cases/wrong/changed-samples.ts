import { User } from './api';

export class ChangedSamples {
  copyThenRename(user: User): string {
    const copy = { ...user };
    user.name = 'new';
    return copy.name;
  }

  restThenRename(user: User): string {
    const { id, ...rest } = user;
    user.name = `user ${id}`;
    return rest.name;
  }

  hide(user: Partial<User>): string {
    delete user.email;
    return user.email ?? 'hidden';
  }

  rename(user: User): string {
    Reflect.set(user, 'name', 'new');
    return user.name;
  }

  addTotal(counts: Record<string, number>): string[] {
    counts['total'] = 2;
    return Object.keys(counts);
  }

  sizeBesideFirst(counts: Record<string, number>): number[] {
    return [Object.keys(counts).length, counts['first']];
  }
}
