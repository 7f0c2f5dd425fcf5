import { Component, inject } from '@angular/core';
import { FormBuilder, Validators } from '@angular/forms';
import { Observable } from 'rxjs';
export abstract class Bookings { abstract add(booking: object): Observable<{ code: string }>; }
@Component({ selector: 'x-booking', template: `` })
export class BookingForm {
  private readonly fb = inject(FormBuilder).nonNullable;
  private readonly bookings = inject(Bookings);
  code = '';
  readonly form = this.fb.group({
    email: ['', [Validators.required, Validators.email]],
    nights: [0, [Validators.min(1), Validators.max(30)]],
    address: this.fb.group({ zip: ['', [Validators.required, Validators.pattern(/^\d{5}$/)]], city: ['', Validators.minLength(3)] }),
    guests: this.fb.array([this.guest()]),
    terms: [false, Validators.requiredTrue],
  });
  addGuest() { this.form.controls.guests.push(this.guest()); }
  dropGuest(index: number) { this.form.controls.guests.removeAt(index); }
  save() {
    if (this.form.invalid) return;
    this.bookings.add(this.form.getRawValue()).subscribe(({ code }) => (this.code = code));
  }
  private guest() { return this.fb.group({ name: ['', Validators.required] }); }
}
