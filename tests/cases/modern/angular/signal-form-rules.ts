import { Injectable, inject, signal } from '@angular/core';
import { applyEach, form, maxLength, min, pattern, required, submit, validate } from '@angular/forms/signals';
interface Parcel { zip: string; grams: number; note: string; items: { sku: string }[] }
export abstract class Post { abstract send(parcel: Parcel): Promise<boolean>; }
@Injectable()
export class ParcelDesk {
  private readonly post = inject(Post);
  private readonly parcel = signal<Parcel>({ zip: '', grams: 0, note: '', items: [{ sku: '' }] });
  readonly fields = form(this.parcel, (p) => {
    required(p.zip, { message: 'Where to?' });
    pattern(p.zip, /^\d{4}$/);
    min(p.grams, 1);
    maxLength(p.note, 20);
    validate(p.note, ({ value }) => (value() === 'glass' ? { kind: 'fragile' } : undefined));
    applyEach(p.items, (item) => { required(item.sku); });
  });
  send() {
    return submit(this.fields, async (fields) => ((await this.post.send(fields().value())) ? undefined : { kind: 'refused' }));
  }
}
