import { Component, inject, Injectable } from '@angular/core';
import { FormControl, FormGroup, ReactiveFormsModule, Validators } from '@angular/forms';

@Injectable({ providedIn: 'root' })
export class Door {
  visitors: string[] = [];

  open(visitor: { email: string; password: string }): void {
    this.visitors.push(visitor.email);
  }
}

@Component({
  selector: 'app-sign-in',
  imports: [ReactiveFormsModule],
  template: `
    <form [formGroup]="form" (ngSubmit)="signIn()">
      <input type="email" formControlName="email" aria-label="Email" />
      @if (form.controls.email.invalid && form.controls.email.touched) {
        @if (form.controls.email.hasError('required')) { <p>An address is needed</p> }
        @if (form.controls.email.hasError('email')) { <p>That is no address</p> }
      }
      <input type="password" formControlName="password" placeholder="Password" />
      <button type="submit">Sign in</button>
    </form>
  `,
})
export class SignIn {
  private readonly door = inject(Door);
  readonly form = new FormGroup({
    email: new FormControl('', { nonNullable: true, validators: [Validators.required, Validators.email] }),
    password: new FormControl('', { nonNullable: true, validators: Validators.required }),
  });

  signIn(): void {
    if (this.form.invalid) return;
    this.door.open(this.form.getRawValue());
  }
}
