import { Component, Injectable, inject } from '@angular/core';
import { FormControl, FormGroup, ReactiveFormsModule, Validators } from '@angular/forms';
import { EMPTY, Observable, Subject, takeUntil } from 'rxjs';

@Injectable({ providedIn: 'root' })
export class Notices {
  latest(): Observable<string> {
    return EMPTY;
  }

  confirm(_options: { text: string; accept: () => void }): void {}

  clear(): void {}
}

@Component({ selector: 'app-notice', imports: [ReactiveFormsModule], template: '<p>{{ text }}</p>' })
export class Notice {
  private notices = inject(Notices);
  private gone = new Subject<void>();
  private onChange = (_text: string): void => {};
  text = '';
  form = new FormGroup({
    author: new FormControl('', { nonNullable: true, validators: [Validators.required] }),
    topic: new FormControl('news', [Validators.maxLength(8)]),
    urgent: new FormControl(false),
  });

  ngOnInit(): void {
    this.notices.latest().pipe(takeUntil(this.gone)).subscribe((text) => (this.text = text));
  }

  ngOnDestroy(): void {
    this.gone.next();
  }

  registerOnChange(listener: (text: string) => void): void {
    this.onChange = listener;
  }

  edit(text: string): void {
    this.onChange(text);
  }

  flash(text: string): void {
    this.text = text;
    setTimeout(() => (this.text = ''), 2000);
  }

  isAlarming(): boolean {
    return this.form.controls.topic.value === 'fire' || !!this.form.value.urgent;
  }

  reply(author: string) {
    return new FormGroup({ to: new FormControl(author), text: new FormControl('', Validators.required) });
  }

  watch(socket: { on(name: string, listener: (text: string) => void): void }): void {
    socket.on('notice', (text) => (this.text = text));
  }

  dismiss(): void {
    this.notices.confirm({ text: 'Sure?', accept: () => this.notices.clear() });
  }
}
